"""Estimates of each command's work, from its numbers of plans and of runs."""

from dataclasses import replace

from vaxdash.calibration.draws import SUPPLY_LEVELS
from vaxdash.calibration.fitted import fit_seconds
from vaxdash.compute.work import Work
from vaxdash.questions.dose_interval.analysis.interval_map import EFFICACIES, PRODUCTION_STEPS
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_

SECONDS_PER_PLAN_DAY = 1e-5
SECONDS_PER_RUN_DAY_AND_GROUP = 5e-8
SECONDS_PER_DAY_IN_FULL = 4e-4  # the chosen interval, through CBC and `solve_ivp`


def _for_each_interval(scenario: Scenario, plans: int, runs: int) -> Work:
    groups = len(scenario.place.population) * (1 + len(scenario.groups))
    each = plans * SECONDS_PER_PLAN_DAY + runs * groups * SECONDS_PER_RUN_DAY_AND_GROUP
    per_day = SECONDS_PER_DAY_IN_FULL + each * len(scenario.schedule.options)
    remedy = N_("Shorten the time ahead, or allow fewer intervals.")
    return Work(scenario.horizon_days * per_day + fit_seconds(scenario), remedy, "horizon_days")


def of_one_supply(scenario: Scenario) -> Work:
    return _for_each_interval(scenario, plans=1, runs=len(EFFICACIES))


def of_levers(scenario: Scenario) -> Work:
    """Estimate the comparison, and the changed plans, which are about as many as four of them."""
    return _for_each_interval(scenario, plans=5, runs=len(EFFICACIES))


def of_how_sure(scenario: Scenario) -> Work:
    """Estimate the decision, and two options' share of the simulations."""
    every = of_uncertainty(scenario)
    share = min(1, 2 / len(scenario.schedule.options))
    seconds = of_one_supply(scenario).processor_seconds + share * every.processor_seconds
    return replace(every, processor_seconds=seconds)


def of_map(scenario: Scenario) -> Work:
    return _for_each_interval(scenario, PRODUCTION_STEPS, PRODUCTION_STEPS * len(EFFICACIES))


def of_uncertainty(scenario: Scenario) -> Work:
    return replace(
        _for_each_interval(scenario, SUPPLY_LEVELS, scenario.uncertainty.draws),
        remedy=N_("Ask for fewer simulations, shorten the time ahead, or allow fewer intervals."),
        field="uncertainty.draws",
    )
