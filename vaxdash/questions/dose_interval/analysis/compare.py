"""Every allowed interval, side by side."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from vaxdash.compute.cache import cached
from vaxdash.questions.dose_interval.analysis.operating_plan import missing_doses
from vaxdash.questions.dose_interval.analysis.outcomes import (
    Outcomes,
    equally_good,
    is_best,
    sweep_plans,
)
from vaxdash.questions.dose_interval.analysis.plans import Plan, plan_intervals
from vaxdash.questions.dose_interval.analysis.results import Comparison, IntervalOutcome
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.questions.dose_interval.setup.input_sets import vary
from vaxdash.scenario.scenario import Scenario
from vaxdash.version import MODEL_VERSION

# Fewer deaths or admissions than this, even with no vaccine, is no epidemic to speak of.
_NO_EPIDEMIC_PEOPLE = 0.5


def intervals_to_run(scenario: Scenario, others: Sequence[int] = ()) -> list[int]:
    """The allowed intervals first, then the chosen one and `others` if they are not among them."""
    schedule = scenario.schedule
    return list(dict.fromkeys([*schedule.compared_days, schedule.interval_days, *others]))


@cached
def compare(scenario: Scenario) -> Comparison:
    """Deaths and admissions under each allowed interval, and which are best."""
    setup = Setup(scenario)
    plans = plan_intervals(setup, intervals_to_run(scenario))
    outcomes = sweep_plans(setup, vary(scenario), plans)
    return comparison_of(
        scenario, plans, Outcomes(outcomes.deaths[:, 0], outcomes.admissions[:, 0])
    )


def comparison_of(scenario: Scenario, plans: Sequence[Plan], outcomes: Outcomes) -> Comparison:
    """`outcomes` has a value for each plan of `intervals_to_run`, then one for no more doses."""
    allowed = np.array(scenario.schedule.compared_days)
    by_interval = {
        plan.rollout.interval_days: IntervalOutcome(
            interval_days=plan.rollout.interval_days,
            deaths=outcomes.deaths[row],
            admissions=outcomes.admissions[row],
            missing_second_doses=missing_doses(plan.rollout),
        )
        for row, plan in enumerate(plans)
    }
    judged = outcomes.judged(scenario)
    is_good = equally_good(judged[: len(allowed)])

    reason: Literal["no_epidemic", "no_doses", "all_equal"] | None = None
    if judged.max() < _NO_EPIDEMIC_PEOPLE:
        reason, is_good = "no_epidemic", np.ones_like(is_good)
    elif not any(_gives_doses(plan) for plan in plans):
        reason = "no_doses"
    elif is_good.all() and len(allowed) > 1:
        reason = "all_equal"
    return Comparison(
        model_version=MODEL_VERSION,
        judged_by=scenario.method.judge_by,
        intervals=[by_interval[days] for days in allowed],
        chosen=by_interval[scenario.schedule.interval_days],
        best_interval_days=allowed[is_best(judged[: len(allowed)]).argmax()],
        equally_good_days=allowed[is_good].tolist(),
        no_interval_matters=reason,
        deaths_without_vaccine=outcomes.deaths[-1],
        admissions_without_vaccine=outcomes.admissions[-1],
    )


def _gives_doses(plan: Plan) -> bool:
    return bool(plan.first_doses.sum() + plan.rollout.backlog.given[plan.rollout.days - 1] >= 0.5)
