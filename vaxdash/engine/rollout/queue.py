"""When second doses are given: each a wait after its first, and first come, first served.

One moving time describes the queue, `served_to`: everyone whose first dose came before it, and who
comes back, has had the second.
"""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, running_total, time_reaching, total_at

_ROUNDING_DOSES = 1e-3


@dataclass(frozen=True)
class Queue:
    """Those who had a first dose before day 0."""

    first_doses: Floats  # on each day before today
    served_to: float  # in days from today, so 0 or less


@dataclass(frozen=True)
class SecondDoseSchedule:
    """The second doses owed to those in the `Queue` are running totals, to each day's end."""

    due: Floats
    given: Floats
    served_to: Floats  # at the start of each day, and after the last; covers later cohorts too

    @property
    def overdue(self) -> Floats:
        late = self.due - self.given
        return np.where(late > _ROUNDING_DOSES, late, 0.0)


def schedule_second_doses(
    queue: Queue, supply: Floats, capacity: float, wait_days: int, returning_share: float
) -> SecondDoseSchedule:
    """Give each second dose `wait_days` after its first, or as soon after as doses allow.

    Only those owed from before day 0 can be late, since `program` gives no first dose whose second
    cannot follow. Owed doses go before any new first dose. The second doses of later cohorts
    follow from `served_to`, in `daily_update.begin_day`.
    """
    days, past_days = np.arange(len(supply) + 1), len(queue.first_doses)
    on_time = np.maximum(days - float(wait_days), queue.served_to)
    if not past_days:
        return SecondDoseSchedule(np.zeros(len(supply)), np.zeros(len(supply)), on_time)
    dosed = running_total(queue.first_doses)
    already = total_at(dosed, queue.served_to + past_days)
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
    served_to[0] = queue.served_to
    return SecondDoseSchedule(due[1:], given[1:], np.maximum.accumulate(served_to))
