"""One scenario in full: the plan from CBC, the epidemic from `solve_ivp`."""

import numpy as np

from vaxdash.analysis import operating_plan
from vaxdash.analysis.cache import cached
from vaxdash.analysis.epidemics import Setting
from vaxdash.analysis.inputs import arrivals_by_day, usable_stock
from vaxdash.analysis.interval_results import Daily, Run
from vaxdash.analysis.outcomes import sweep_plans
from vaxdash.analysis.plans import Plan, plan_with_cbc, rollout_for
from vaxdash.analysis.variants import vary
from vaxdash.data.loading import load_scenario
from vaxdash.errors import SolverError
from vaxdash.models.arrays import Floats
from vaxdash.models.interval import layout as at
from vaxdash.models.interval.highs import solve_with_highs
from vaxdash.models.interval.integration import IntegrationError, Trajectory, integrate
from vaxdash.models.interval.rollout import plan_first_doses
from vaxdash.models.interval.waiting import running_total, total_at
from vaxdash.scenario.scenario import FORMAT_VERSION, Scenario
from vaxdash.text.language import _
from vaxdash.version import MODEL_VERSION


def follow(setting: Setting, plan: Plan) -> Trajectory:
    batch = setting.epidemics(vary(setting.scenario), [plan.rollout.interval_days]).batch
    try:
        return integrate(batch, plan.timetable(setting), setting.past.first_doses)
    except IntegrationError as error:
        raise SolverError(_("The epidemic could not be computed for these inputs.")) from error


def second_doses_by_age(setting: Setting, plan: Plan, first_doses: Floats) -> Floats:
    """(day, age): those who return, from each cohort that the day's serving reaches."""
    dosed = running_total(np.vstack([setting.past.first_doses, first_doses]))
    times = plan.rollout.backlog.served_to[: len(first_doses) + 1] + setting.past.days
    served = np.column_stack([total_at(by_time, times) for by_time in dosed.T])
    return plan.rollout.returning_share * np.diff(served, axis=0)


def _daily(setting: Setting, plan: Plan, trajectory: Trajectory) -> Daily:
    scenario, first = setting.scenario, trajectory.first_doses
    second = second_doses_by_age(setting, plan, first)
    supply = arrivals_by_day(scenario, scenario.horizon_days, scenario.supply.production_per_day)
    stock = usable_stock(scenario) + (supply - (first + second).sum(axis=1)).cumsum()

    def coverage(before: Floats, doses: Floats) -> list[list[float]]:
        # Adding up days can pass a whole group, or empty a store, by a rounding error.
        return _by_age(np.round((before + doses.cumsum(axis=0)) / setting.population, 12))

    return Daily(
        supply=supply.tolist(),
        first_doses=first.sum(axis=1).tolist(),
        second_doses=second.sum(axis=1).tolist(),
        stock=(np.round(stock, 2) + 0.0).tolist(),
        first_doses_by_age=_by_age(first),
        second_doses_by_age=_by_age(second),
        admissions_by_age=_by_age(np.diff(trajectory.admissions, axis=0)),
        deaths_by_age=_by_age(np.diff(trajectory.people[..., at.D].sum(axis=1), axis=0)),
        first_dose_coverage_by_age=coverage(setting.vaccinated_before, first),
        full_coverage_by_age=coverage(setting.past.second_doses_by_age, second),
    )


def _by_age(by_day_and_age: Floats) -> list[list[float]]:
    series: list[list[float]] = by_day_and_age.T.tolist()
    return series


@cached
def run(scenario: Scenario) -> Run:
    """The scenario's own interval, day by day."""
    return run_setting(Setting(scenario))


def run_setting(setting: Setting) -> Run:
    scenario = setting.scenario
    plan = plan_with_cbc(rollout_for(setting, scenario.schedule.interval_days))
    trajectory = follow(setting, plan)
    daily = _daily(setting, plan, trajectory)
    without = sweep_plans(setting, vary(scenario), [])
    deaths = trajectory.people[-1, ..., at.D].sum(axis=0)
    people = trajectory.people.sum(axis=(1, 3))
    fully_vaccinated = float(np.array(daily.full_coverage_by_age)[:, -1] @ setting.population)
    # With no doses to give, the run is its own baseline: two solvers must not "avert" a death.
    is_idle = not any(daily.first_doses) and not any(daily.second_doses)
    admissions = trajectory.admissions[-1]
    return Run(
        model_version=MODEL_VERSION,
        interval_days=scenario.schedule.interval_days,
        deaths=deaths.sum(),
        deaths_by_age=deaths.tolist(),
        deaths_without_vaccine=deaths.sum() if is_idle else without.deaths.item(),
        admissions=admissions.sum(),
        admissions_by_age=admissions.tolist(),
        admissions_without_vaccine=admissions.sum() if is_idle else without.admissions.item(),
        fully_vaccinated=fully_vaccinated,
        fully_vaccinated_share=fully_vaccinated / setting.population.sum(),
        smallest_compartment=trajectory.people.min(),
        largest_population_error=np.abs(people - people[0]).max(),
        campaign_under_way=bool(setting.vaccinated_before.any()),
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
    setting = Setting(load_scenario({"version": FORMAT_VERSION, "horizon_days": 2}))
    rollout = rollout_for(setting, setting.scenario.schedule.interval_days)
    plan = Plan(rollout, plan_first_doses(rollout, solve_with_highs))
    follow(setting, plan)
    sweep_plans(setting, vary(setting.scenario), [plan])
