"""What every sentence and export reads: `rank`'s advice, with its tipping point and reason."""

from typing import Literal

import numpy as np

from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.decision.ranking import NEGLIGIBLE, rank
from vaxdash.decision.tipping_point import Crossing, tipping_point
from vaxdash.questions.dose_interval.analysis.compare import choice_of, comparison_of
from vaxdash.questions.dose_interval.analysis.results import Comparison
from vaxdash.questions.dose_interval.analysis.run import run_option
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Outcome, Scenario
from vaxdash.version import MODEL_VERSION

Reason = Literal[
    "no_epidemic", "no_doses", "too_late", "small_epidemic", "enough_for_everyone", "level"
]

# Our assumptions. They only choose the words for why no option matters.
_MOST_OF_IT = 0.9
_SMALL_EPIDEMIC_PEOPLE = 200
_EVERYONE = 0.99


class Decision(Result):
    """An interval of `null` is one dose only. Counts are of the outcome that is `judged_by`."""

    model_version: str
    judged_by: Outcome
    interval_days: Option  # the shortest option that is about as good as the best
    rival_interval_days: Option  # the shortest option; or the longest, if the shortest is advised
    best_interval_days: Option
    about_as_good_days: list[Option]
    margin: float  # how far behind the best an option may be, and still be about as good
    saving: float  # against the rival; 0 if that is about as good too
    saving_share: float  # of the rival's outcome
    largest_difference: float  # between any two options
    tipping_relative_efficacy: float | None  # the crossing nearest to today's efficacy
    crossings: list[Crossing]  # the nearest on each side of today's efficacy
    # For a wait between the two ends: the efficacy above which the longest option overtakes it.
    overtaken_relative_efficacy: float | None
    largest_loss: float  # to the rival, at any first-dose efficacy
    reason: Reason | None  # why every option is about as good, if it is


@cached(on_disk=False)
def decide(scenario: Scenario) -> Decision:
    """Apply the rule of the answer to the allowed waits, whichever one the user has set."""
    choice, comparison = choice_of(scenario), comparison_of(scenario)
    ranking, tipping, allowed = rank(choice), tipping_point(choice), scenario.schedule.options
    counts = [comparison.judged(option) for option in allowed]
    return Decision(
        model_version=MODEL_VERSION,
        judged_by=comparison.judged_by,
        interval_days=allowed[ranking.advised],
        rival_interval_days=allowed[ranking.rival],
        best_interval_days=comparison.best_interval_days,
        about_as_good_days=comparison.equally_good_days,
        margin=ranking.margin,
        saving=ranking.saving,
        saving_share=ranking.saving / max(counts[ranking.rival], NEGLIGIBLE),
        largest_difference=max(counts) - min(counts),
        tipping_relative_efficacy=tipping.nearest,
        crossings=tipping.crossings,
        overtaken_relative_efficacy=tipping.overtaken,
        largest_loss=tipping.largest_loss,
        reason=_reason(scenario, comparison),
    )


def _reason(scenario: Scenario, comparison: Comparison) -> Reason | None:
    if comparison.no_interval_matters != "all_equal":
        return comparison.no_interval_matters
    if _comes_too_late(scenario, comparison.advised_interval_days):
        return "too_late"
    if comparison.without_vaccine() < _SMALL_EPIDEMIC_PEOPLE:
        return "small_epidemic"
    reached = min(row.first_doses for row in comparison.intervals)
    choice = choice_of(scenario)
    is_enough = reached >= _EVERYONE * choice.model.reachable(choice.strategies[0]).sum()
    return "enough_for_everyone" if is_enough else "level"


def _comes_too_late(scenario: Scenario, shortest: Option) -> bool:
    """Tell whether most cases come before even the earliest second dose protects."""
    daily = run_option(scenario, shortest).daily
    days = np.flatnonzero(daily.second_doses)
    if not len(days):
        days = np.flatnonzero(daily.first_doses) + (shortest or 0)
    protected_from = days.min(initial=scenario.horizon_days)
    cases = np.sum(daily.cases_by_age, axis=0)
    before = cases[: protected_from + scenario.protection.second_dose_delay_days].sum()
    return bool(before >= _MOST_OF_IT * cases.sum())
