"""Every allowed option, side by side."""

from typing import Literal

import numpy as np

from vaxdash.compute.cache import cached, once_per_request
from vaxdash.loading.ignored import ignored_warnings
from vaxdash.questions.dose_interval.analysis.operating_plan import missing_doses
from vaxdash.questions.dose_interval.analysis.outcomes import (
    Outcomes,
    about_as_good,
    is_best,
    sweep_plans,
)
from vaxdash.questions.dose_interval.analysis.plans import Plan, plan_options
from vaxdash.questions.dose_interval.analysis.results import Comparison, IntervalOutcome
from vaxdash.questions.dose_interval.setup.epidemics import setup_of
from vaxdash.scenario.campaign import ONE_DOSE_ONLY, Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.version import MODEL_VERSION

# Less of the outcome than this, even with no vaccine, is no epidemic to speak of.
_NO_EPIDEMIC_PEOPLE = 0.5


def own_choice(scenario: Scenario) -> list[Option]:
    """The option that the user has set; none while the scenario follows the advice."""
    schedule = scenario.schedule
    if not schedule.second_dose:
        return [ONE_DOSE_ONLY]
    return [] if schedule.interval_days is None else [schedule.interval_days]


def chosen_option(scenario: Scenario) -> Option:
    """The one whose plan is shown: the user's own, or else the advised."""
    own = own_choice(scenario)
    return own[0] if own else comparison_of(scenario).advised_interval_days


@once_per_request
def following_the_advice(scenario: Scenario) -> Scenario:
    """Without the user's own option, which plays no part in the decision."""
    if not own_choice(scenario):
        return scenario
    schedule = scenario.schedule.model_copy(update={"interval_days": None, "second_dose": True})
    return scenario.model_copy(update={"schedule": schedule})


def options_to_run(scenario: Scenario) -> list[Option]:
    """The allowed options first, then the user's own if it is not among them."""
    return list(dict.fromkeys([*scenario.schedule.options, *own_choice(scenario)]))


def compare(scenario: Scenario) -> Comparison:
    """Every outcome under each allowed option, and which are best."""
    return comparison_of(scenario).model_copy(update={"warnings": ignored_warnings(scenario)})


@once_per_request
def comparison_of(scenario: Scenario) -> Comparison:
    """Without the warnings."""
    comparison = _compare(following_the_advice(scenario))
    for option in own_choice(scenario):
        is_allowed = option in scenario.schedule.options
        chosen = comparison.row(option) if is_allowed else _outside_the_range(scenario, option)
        return comparison.model_copy(update={"chosen": chosen})
    return comparison


def _row(plan: Plan, outcomes: Outcomes) -> IntervalOutcome:
    return IntervalOutcome(
        interval_days=plan.rollout.option,
        missing_second_doses=missing_doses(plan.rollout),
        first_doses=plan.first_doses.sum(),
        **outcomes.as_fields(),
    )


@cached
def _outside_the_range(scenario: Scenario, option: Option) -> IntervalOutcome:
    setup = setup_of(scenario)
    plans = plan_options(setup, [option])
    return _row(plans[0], sweep_plans(setup, setup.own, plans).at(0, 0))


@cached
def _compare(scenario: Scenario) -> Comparison:
    setup, allowed = setup_of(scenario), scenario.schedule.options
    plans = plan_options(setup, allowed)
    outcomes = sweep_plans(setup, setup.own, plans).at(..., 0)
    rows = [_row(plan, outcomes.at(row)) for row, plan in enumerate(plans)]
    judged = outcomes.judged(scenario)
    is_good = about_as_good(judged[:-1], judged[-1])

    reason: Literal["no_epidemic", "no_doses", "all_equal"] | None = None
    if judged.max() < _NO_EPIDEMIC_PEOPLE:
        reason = "no_epidemic"
    elif not any(_gives_doses(plan) for plan in plans):
        reason = "no_doses"
    elif is_good.all() and len(allowed) > 1:
        reason = "all_equal"
    good = [allowed[row] for row in np.flatnonzero(is_good)]
    return Comparison(
        model_version=MODEL_VERSION,
        judged_by=scenario.method.judge_by,
        intervals=rows,
        chosen=rows[is_good.argmax()],
        best_interval_days=allowed[is_best(judged[:-1]).argmax()],
        advised_interval_days=good[0],
        equally_good_days=good,
        no_interval_matters=reason,
        **outcomes.at(-1).as_fields("_without_vaccine"),
    )


def _gives_doses(plan: Plan) -> bool:
    return bool(plan.first_doses.sum() + plan.rollout.backlog.given[plan.rollout.days - 1] >= 0.5)
