"""One scenario in full: the plan from CBC, the epidemic from `solve_ivp`."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.loading.ignored import ignored_warnings
from vaxdash.loading.load import load_scenario
from vaxdash.questions.dose_interval.analysis import operating_plan
from vaxdash.questions.dose_interval.analysis.compare import chosen_option, following_the_advice
from vaxdash.questions.dose_interval.analysis.outcomes import Outcomes, sweep_plans
from vaxdash.questions.dose_interval.analysis.plans import Plan, plan_with_cbc, rollout_for
from vaxdash.questions.dose_interval.analysis.results import Daily, Run
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.highs import solve_with_highs
from vaxdash.questions.dose_interval.model.integration import Trajectory
from vaxdash.questions.dose_interval.model.rollout import plan_first_doses
from vaxdash.questions.dose_interval.model.waiting import running_total, total_at
from vaxdash.questions.dose_interval.setup.by_day import arrivals_by_day, usable_stock
from vaxdash.questions.dose_interval.setup.epidemics import Setup, setup_of
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import FORMAT_VERSION, Scenario
from vaxdash.version import MODEL_VERSION


def follow(setup: Setup, plan: Plan) -> Trajectory:
    batch = setup.epidemics(setup.own, [plan.rollout.option]).batch
    return setup.follow(batch, plan.timetable(setup))


def second_doses_by_age(setup: Setup, plan: Plan, first_doses: Floats) -> Floats:
    """(day, age): those who return, from each cohort that the day's serving reaches."""
    dosed = running_total(np.vstack([setup.past.first_doses, first_doses]))
    times = plan.rollout.backlog.served_to[: len(first_doses) + 1] + setup.past.days
    served = np.column_stack([total_at(by_time, times) for by_time in dosed.T])
    return plan.rollout.returning_share * np.diff(served, axis=0)


def _daily(setup: Setup, plan: Plan, trajectory: Trajectory) -> Daily:
    scenario, first = setup.scenario, trajectory.first_doses
    second = second_doses_by_age(setup, plan, first)
    supply = arrivals_by_day(scenario, scenario.horizon_days, scenario.supply.production_per_day)
    stock = usable_stock(scenario) + (supply - (first + second).sum(axis=1)).cumsum()

    on_the_day = np.diff(trajectory.states[..., : at.PEOPLE], axis=0)

    def coverage(before: Floats, doses: Floats) -> list[list[float]]:
        # Adding up days can pass a whole group, or empty a store, by a rounding error.
        return _by_age(np.round((before + doses.cumsum(axis=0)) / setup.population, 12))

    return Daily(
        supply=supply.tolist(),
        first_doses=first.sum(axis=1).tolist(),
        second_doses=second.sum(axis=1).tolist(),
        stock=(np.round(stock, 2) + 0.0).tolist(),
        first_doses_by_age=_by_age(first),
        second_doses_by_age=_by_age(second),
        admissions_by_age=_by_age(on_the_day[..., at.ADMISSIONS]),
        cases_by_age=_by_age(on_the_day[..., at.CASES]),
        deaths_by_age=_by_age(on_the_day[..., at.DEATHS]),
        first_dose_coverage_by_age=coverage(setup.vaccinated_before, first),
        full_coverage_by_age=coverage(setup.past.second_doses_by_age, second),
    )


def _by_age(by_day_and_age: Floats) -> list[list[float]]:
    series: list[list[float]] = by_day_and_age.T.tolist()
    return series


def run(scenario: Scenario) -> Run:
    """The scenario's own option, or else the advised one, day by day."""
    result = run_option(following_the_advice(scenario), chosen_option(scenario))
    return result.model_copy(update={"warnings": ignored_warnings(scenario)})


@cached
def run_option(scenario: Scenario, option: Option) -> Run:
    return run_setup(setup_of(scenario), option)


def run_setup(setup: Setup, option: Option) -> Run:
    scenario = setup.scenario
    plan = plan_with_cbc(rollout_for(setup, option))
    trajectory = follow(setup, plan)
    daily = _daily(setup, plan, trajectory)
    counts = trajectory.states[-1][:, [at.DEATHS, at.ADMISSIONS, at.CASES]].T
    by_age = Outcomes(np.vstack([counts, counts[0] * scenario.place.life_years_per_death]))
    totals = Outcomes(by_age.values.sum(axis=1))
    people = trajectory.people.sum(axis=(1, 3))
    fully_vaccinated = float(np.array(daily.full_coverage_by_age)[:, -1] @ setup.population)
    # With no doses to give, the run is its own baseline: two solvers must not "avert" a death.
    is_idle = not any(daily.first_doses) and not any(daily.second_doses)
    without = totals if is_idle else sweep_plans(setup, setup.own, []).at(0, 0)
    return Run(
        model_version=MODEL_VERSION,
        interval_days=option,
        age_groups=list(scenario.place.age_groups),
        **totals.as_fields(),
        **by_age.as_fields("_by_age"),
        **without.as_fields("_without_vaccine"),
        fully_vaccinated=fully_vaccinated,
        fully_vaccinated_share=fully_vaccinated / setup.population.sum(),
        smallest_compartment=trajectory.people.min(),
        largest_population_error=np.abs(people - people[0]).max(),
        campaign_under_way=bool(setup.vaccinated_before.any()),
        borrowed=list(scenario.place.borrowed),
        doses_delivered_before_start=sum(
            row.doses for row in scenario.supply.deliveries if scenario.day_of(row.date) < 0
        ),
        doses_given_from_start=sum(
            row.first_doses + row.second_doses
            for row in scenario.campaign.doses_given
            if scenario.day_of(row.date) >= 0
        ),
        shortfall=operating_plan.shortfall(plan.rollout),
        weeks=operating_plan.weeks(plan, daily),
        daily=daily,
    )


def warm_up() -> None:
    """Compile every kernel of the interval model, so that no request has to."""
    setup = Setup(load_scenario({"version": FORMAT_VERSION, "horizon_days": 2}))
    rollout = rollout_for(setup, setup.scenario.schedule.options[0])
    plan = Plan(rollout, plan_first_doses(rollout, solve_with_highs))
    follow(setup, plan)
    sweep_plans(setup, setup.own, [plan])
