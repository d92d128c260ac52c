"""The one decision that every sentence, tile, title, plan and export reads. See docs/answer.md."""

from itertools import pairwise
from typing import Literal

import numpy as np
from scipy.interpolate import CubicSpline

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.equally_good import SMALLEST_MARGIN_PEOPLE, margin
from vaxdash.compute.result import Result
from vaxdash.questions.dose_interval.analysis.compare import comparison_of, following_the_advice
from vaxdash.questions.dose_interval.analysis.curves import efficacy_curves
from vaxdash.questions.dose_interval.analysis.outcomes import NEGLIGIBLE
from vaxdash.questions.dose_interval.analysis.results import Comparison
from vaxdash.questions.dose_interval.analysis.run import run_option
from vaxdash.questions.dose_interval.setup.epidemics import setup_of
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Outcome, Scenario
from vaxdash.version import MODEL_VERSION

Reason = Literal[
    "no_epidemic", "no_doses", "too_late", "small_epidemic", "enough_for_everyone", "level"
]

# Ours. They only choose the words for why no option matters.
_MOST_OF_IT = 0.9
_SMALL_EPIDEMIC_PEOPLE = 200
_EVERYONE = 0.99


class Crossing(Result):
    """A first-dose efficacy at which the advised option and its rival swap places."""

    relative_efficacy: float
    rival_is_better_above: bool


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


def rival_of(comparison: Comparison) -> Option:
    shortest, longest = (comparison.intervals[end].interval_days for end in (0, -1))
    return longest if comparison.advised_interval_days == shortest else shortest


def decide(scenario: Scenario) -> Decision:
    """The same whichever option the user has set."""
    return _decide(following_the_advice(scenario))


@cached
def _decide(scenario: Scenario) -> Decision:
    comparison, share = comparison_of(scenario), scenario.first_dose_share
    advised, rival = comparison.advised_interval_days, rival_of(comparison)
    counts = [comparison.judged(option) for option in scenario.schedule.options]
    saving = comparison.judged(rival) - comparison.judged(advised)
    if rival in comparison.equally_good_days:
        saving = 0.0

    shares, lead = _lead(scenario, advised, rival)
    every = _crossings(shares, lead)
    below = [crossing for crossing in every if crossing.relative_efficacy <= share]
    crossings = [*below[-1:], *every[len(below) :][:1]]
    return Decision(
        model_version=MODEL_VERSION,
        judged_by=comparison.judged_by,
        interval_days=advised,
        rival_interval_days=rival,
        best_interval_days=comparison.best_interval_days,
        about_as_good_days=comparison.equally_good_days,
        margin=margin(min(counts), comparison.without_vaccine()),
        saving=saving,
        saving_share=saving / max(comparison.judged(rival), NEGLIGIBLE),
        largest_difference=max(counts) - min(counts),
        tipping_relative_efficacy=min(
            (crossing.relative_efficacy for crossing in crossings),
            key=lambda efficacy: abs(efficacy - share),
            default=None,
        ),
        crossings=crossings,
        overtaken_relative_efficacy=_overtaken(scenario, comparison),
        largest_loss=max(0.0, -lead.min()),
        reason=_reason(scenario, comparison),
    )


def _lead(scenario: Scenario, advised: Option, other: Option) -> tuple[Floats, Floats]:
    """First-dose efficacies, and how much the advised option saves over the other at each."""
    result = efficacy_curves(scenario, [advised, other])
    ours, theirs = (np.array(curve.outcome) for curve in result.curves)
    return np.array(result.relative_efficacy), theirs - ours


def _overtaken(scenario: Scenario, comparison: Comparison) -> float | None:
    """The rival is then the shortest option, which says nothing of a stronger first dose."""
    longest = scenario.schedule.options[-1]
    if longest in (rival_of(comparison), *comparison.equally_good_days):
        return None
    crossings = _crossings(*_lead(scenario, comparison.advised_interval_days, longest))
    points = (one.relative_efficacy for one in crossings if one.rival_is_better_above)
    return next((point for point in points if point > scenario.first_dose_share), None)


def _crossings(shares: Floats, lead: Floats) -> list[Crossing]:
    """Where the advised option's `lead` changes sign. One person or less is no lead."""
    roots = CubicSpline(shares, lead).roots(extrapolate=False)
    return [
        Crossing(
            relative_efficacy=roots[(shares[low] <= roots) & (roots <= shares[high])][0],
            rival_is_better_above=lead[high] < 0,
        )
        for low, high in pairwise(np.flatnonzero(abs(lead) > SMALLEST_MARGIN_PEOPLE))
        if lead[low] * lead[high] < 0
    ]


def _reason(scenario: Scenario, comparison: Comparison) -> Reason | None:
    if comparison.no_interval_matters != "all_equal":
        return comparison.no_interval_matters
    if _comes_too_late(scenario, comparison.advised_interval_days):
        return "too_late"
    if comparison.without_vaccine() < _SMALL_EPIDEMIC_PEOPLE:
        return "small_epidemic"
    reached = min(row.first_doses for row in comparison.intervals)
    is_enough = reached >= _EVERYONE * setup_of(scenario).still_reachable.sum()
    return "enough_for_everyone" if is_enough else "level"


def _comes_too_late(scenario: Scenario, shortest: Option) -> bool:
    """Whether most of the period's cases come before even the earliest second dose protects."""
    daily = run_option(scenario, shortest).daily
    days = np.flatnonzero(daily.second_doses)
    if not len(days):
        days = np.flatnonzero(daily.first_doses) + (shortest or 0)
    protected_from = days.min(initial=scenario.horizon_days)
    cases = np.sum(daily.cases_by_age, axis=0)
    before = cases[: protected_from + scenario.protection.second_dose_delay_days].sum()
    return bool(before >= _MOST_OF_IT * cases.sum())
