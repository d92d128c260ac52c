"""One option in full: the plan from CBC, the epidemic from `solve_ivp`."""

import numpy as np

from vaxdash.calibration.fitted import as_fitted, model_of
from vaxdash.calibration.strategies import strategy_of
from vaxdash.compute.arrays import Floats, daily_from
from vaxdash.compute.cache import cached
from vaxdash.compute.lanes import Precision
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.measures import ADMISSIONS, BEDS, CASES, DEATHS, OUTCOMES, Measure
from vaxdash.engine.model import Model
from vaxdash.engine.simulate import Simulation, doses_by_week_and_group, simulate
from vaxdash.engine.strategy import Strategy
from vaxdash.loading.load import load_scenario
from vaxdash.questions.dose_interval.analysis import operating_plan
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.analysis.results import Daily, Run, Week
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import FORMAT_VERSION, Scenario
from vaxdash.version import MODEL_VERSION


def run(scenario: Scenario) -> Run:
    """Run the scenario's own option, or else the advised one, day by day."""
    return run_option(scenario, chosen_option(scenario))


@cached(on_disk=False)
def run_option(scenario: Scenario, option: Option) -> Run:
    """Run one option, and add what the scenario holds that the engine was not given."""
    not_counted = {
        "borrowed": list(as_fitted(scenario).place.borrowed),
        "doses_delivered_before_start": float(
            sum(row.doses for row in scenario.supply.deliveries if scenario.day_of(row.date) < 0)
        ),
        "doses_given_from_start": float(
            sum(
                row.first_doses + row.second_doses
                for row in scenario.campaign.doses_given
                if scenario.day_of(row.date) >= 0
            )
        ),
    }
    return _run(model_of(scenario), strategy_of(scenario, option)).model_copy(update=not_counted)


def _daily(model: Model, strategy: Strategy, simulation: Simulation) -> Daily:
    by_age = model.population.by_band
    first, second = by_age(simulation.trajectory.first_doses), by_age(simulation.second_doses)

    def on_the_day(measure: Measure) -> Floats:
        so_far = measure.by_group(model.population, simulation.trajectory.states)
        return np.diff(by_age(so_far), axis=0)

    def coverage(before: Floats, doses: Floats) -> Floats:
        # Adding up days can pass a whole group, or empty a store, by a rounding error.
        so_far = by_age(before) + doses.cumsum(axis=0)
        return np.asarray(so_far / by_age(model.population.people)).round(12)

    by_day_and_age = {
        "first_doses": first,
        "second_doses": second,
        "first_dose_coverage": coverage(model.vaccinated_before, first),
        "full_coverage": coverage(model.history.second_doses_by_group, second),
        **{one.name: on_the_day(one) for one in (ADMISSIONS, DEATHS, CASES)},
    }
    return Daily(
        supply=strategy.supply.arrivals(model.days).tolist(),
        first_doses=first.sum(axis=1).tolist(),
        second_doses=second.sum(axis=1).tolist(),
        stock=(np.round(simulation.ledger.stock, 2) + 0.0).tolist(),
        expired=daily_from(np.asarray(simulation.ledger.expired)).round(2).tolist(),
        beds=BEDS.by_group(model.population, simulation.trajectory.states[1:]).sum(axis=1).tolist(),
        **{f"{name}_by_age": values.T.tolist() for name, values in by_day_and_age.items()},
    )


def _with_groups(weeks: list[Week], model: Model, simulation: Simulation) -> list[Week]:
    if not np.any(model.population.risk_group):
        return weeks
    first, second = doses_by_week_and_group(model, simulation).tolist()
    return [
        week.model_copy(update={"first_doses_by_group": ones, "second_doses_by_group": twos})
        for week, ones, twos in zip(weeks, first, second, strict=True)
    ]


@cached
def _run(model: Model, strategy: Strategy) -> Run:
    simulation, population = simulate(model, strategy), model.population
    trajectory, daily = simulation.trajectory, _daily(model, strategy, simulation)
    by_age = {
        name: population.by_band(measure.by_group(population, trajectory.states[-1]))
        for name, measure in OUTCOMES.items()
    }
    totals = without_vaccine = {name: values.sum() for name, values in by_age.items()}
    # With no doses to give, the run is its own baseline: two solvers must not "avert" a death.
    if any(daily.first_doses) or any(daily.second_doses):
        without_vaccine = evaluate(model, [strategy.without_doses()]).totals(0, 0)
    people = trajectory.people.sum(axis=(1, 3))
    full_coverage = np.array(daily.full_coverage_by_age)[:, -1]
    fully_vaccinated = float(full_coverage @ population.by_band(population.people))
    return Run(
        model_version=MODEL_VERSION,
        interval_days=strategy.wait_days,
        age_groups=np.unique(population.first_age_years).tolist(),
        **totals,
        **{f"{name}_by_age": values.tolist() for name, values in by_age.items()},
        **{f"{name}_without_vaccine": total for name, total in without_vaccine.items()},
        fully_vaccinated=fully_vaccinated,
        fully_vaccinated_share=fully_vaccinated / population.people.sum(),
        first_doses=sum(daily.first_doses),
        expired_doses=sum(daily.expired),
        smallest_compartment=trajectory.people.min(),
        largest_population_error=np.abs(people - people[0]).max(),
        campaign_under_way=bool(model.vaccinated_before.any()),
        borrowed=[],
        doses_delivered_before_start=0,
        doses_given_from_start=0,
        shortfall=operating_plan.shortfall(simulation.plan),
        weeks=_with_groups(operating_plan.weeks(simulation.plan, daily), model, simulation),
        daily=daily,
    )


def warm_up(precision: Precision = np.float64) -> None:
    """Compile every kernel of the engine, so that no request has to."""
    scenario = load_scenario({"version": FORMAT_VERSION, "horizon_days": 2})
    model, strategy = model_of(scenario), strategy_of(scenario, scenario.schedule.options[0])
    simulate(model, strategy, "highs")
    evaluate(model, [strategy], precision=precision)


def warm_up_jobs() -> None:
    warm_up(np.float32)
