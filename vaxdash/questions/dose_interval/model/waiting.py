"""People who have had a first dose and wait for the second, served first come, first served.

The queue is described by one moving time: everyone dosed before it who returns has been served.
"""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats

_ROUNDING_DOSES = 1e-3


def time_reaching(cumulative: Floats, amounts: Floats) -> Floats:
    """When a count that rises evenly within each day, from `cumulative[0]`, reaches `amounts`."""
    if len(cumulative) == 1:
        return np.zeros_like(amounts)
    after = np.searchsorted(cumulative, amounts).clip(1, len(cumulative) - 1)
    rise = np.maximum(cumulative[after] - cumulative[after - 1], 1e-300)
    return np.asarray(after - 1 + np.clip(amounts - cumulative[after - 1], 0, rise) / rise)


def running_total(daily: Floats) -> Floats:
    """Before the first day, and after each."""
    return np.concatenate([np.zeros((1, *daily.shape[1:])), daily.cumsum(axis=0)])


def total_at(cumulative: Floats, times: Floats | float) -> Floats:
    return np.asarray(np.interp(times, np.arange(len(cumulative)), cumulative))


@dataclass(frozen=True)
class Waiting:
    first_doses: Floats  # on each day before today
    served_to: float  # in days from today, so 0 or less


@dataclass(frozen=True)
class Backlog:
    """The second doses owed to those already waiting. Counts are cumulative, to each day's end."""

    due: Floats
    given: Floats
    served_to: Floats  # at the start of each day, and after the last; covers later cohorts too

    @property
    def overdue(self) -> Floats:
        late = self.due - self.given
        return np.where(late > _ROUNDING_DOSES, late, 0.0)


def serve_backlog(
    waiting: Waiting, supply: Floats, capacity: float, interval_days: int, returning_share: float
) -> Backlog:
    """Owed doses go before any new first dose, each as soon as it is due and can be given."""
    days, past_days = np.arange(len(supply) + 1), len(waiting.first_doses)
    on_time = np.maximum(days - float(interval_days), waiting.served_to)
    if not past_days:
        return Backlog(np.zeros(len(supply)), np.zeros(len(supply)), on_time)
    dosed = running_total(waiting.first_doses)
    already = total_at(dosed, waiting.served_to + past_days)
    due = returning_share * (total_at(dosed, on_time + past_days) - already)
    due[0] = 0

    pace = min(capacity, due[-1]) * days
    given = np.minimum.accumulate(np.minimum(due, running_total(supply)) - pace) + pace
    is_late = due - given > _ROUNDING_DOSES
    given = np.where(is_late, given, due)
    served_to = on_time.copy()
    served_to[is_late] = (
        time_reaching(dosed, already + given[is_late] / returning_share) - past_days
    )
    served_to[0] = waiting.served_to
    return Backlog(due[1:], given[1:], np.maximum.accumulate(served_to))
