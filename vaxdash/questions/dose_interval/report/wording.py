"""Words that several sentences and charts share."""

from collections.abc import Collection, Sequence
from itertools import groupby

from vaxdash.scenario.scenario import Outcome
from vaxdash.text.formats import DAYS_PER_WEEK, format_interval, format_list
from vaxdash.text.language import _

# One more than for differences, so that a total visibly follows its slider.
TOTAL_DIGITS = 3


def for_outcome(outcome: Outcome, deaths: str, admissions: str) -> str:
    """Each outcome has its own whole sentence, since other languages inflect around the noun."""
    return deaths if outcome == "deaths" else admissions


def outcome_name(outcome: Outcome) -> str:
    return for_outcome(outcome, _("Deaths"), _("Admissions"))


def baseline_sentence(campaign_under_way: bool) -> str:
    if campaign_under_way:
        return _("Against no further doses.")
    return _("Against no vaccine.")


def interval_range(shortest_days: int, longest_days: int) -> str:
    if shortest_days == longest_days:
        return format_interval(shortest_days)
    if shortest_days % DAYS_PER_WEEK or longest_days % DAYS_PER_WEEK:
        return _("{low} to {high} days").format(low=shortest_days, high=longest_days)
    return _("{low} to {high} weeks").format(
        low=shortest_days // DAYS_PER_WEEK, high=longest_days // DAYS_PER_WEEK
    )


def interval_set(days: Collection[int], compared_days: Sequence[int]) -> str:
    """As "3 weeks or 9 to 12 weeks": no range spans a compared interval that is not in `days`."""
    runs = [list(run) for inside, run in groupby(compared_days, lambda day: day in days) if inside]
    return format_list([interval_range(run[0], run[-1]) for run in runs], alternatives=True)
