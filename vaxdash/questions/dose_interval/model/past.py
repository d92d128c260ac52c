"""A campaign already under way: who is at which level on day 0, and the history behind them."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import Timetable
from vaxdash.questions.dose_interval.model.waiting import (
    Waiting,
    running_total,
    time_reaching,
    total_at,
)


@dataclass(frozen=True)
class Timing:
    first_dose_delay_days: int
    second_dose_delay_days: int
    waning_per_day: tuple[float, float]  # after one dose, and after two


def share_out(doses: Floats, tiers: Floats) -> Floats:
    """Daily doses by age. `tiers` is people by tier and age, and each is filled before the next."""
    sizes = tiers.sum(axis=1)
    taken = np.clip(running_total(doses)[:, None] - running_total(sizes)[:-1], 0, sizes)
    placed: Floats = taken @ (tiers / np.maximum(sizes, 1e-300)[:, None])
    return np.diff(placed, axis=0).clip(0)


def left_in(tiers: Floats, placed: Floats) -> Floats:
    """The people left in each tier, when `placed` of each age have been taken from the front."""
    return np.diff((running_total(tiers) - placed).clip(0), axis=0)


class Past:
    """From the doses of each day before day 0. Times count from day 0, so they are negative."""

    def __init__(
        self,
        first_doses: Floats,
        second_doses: Floats,
        returning_share: float,
        shortest_wait_days: int,
        timing: Timing,
    ) -> None:
        """`first_doses` is by day and age, and `second_doses` by day."""
        self.first_doses, self.timing, self.days = first_doses, timing, len(first_doses)
        self.second_doses, self._shortest_wait_days = second_doses, shortest_wait_days
        self._dosed = running_total(first_doses.sum(axis=1))
        self._completed = running_total(second_doses)
        # More may have come back than the dropout expects; those still waiting keep to it.
        could_return = float(total_at(self._dosed, self.days - shortest_wait_days))
        seen_share = min(self._completed[-1] / max(could_return, 1e-9), 1.0)
        self.returned_share = max(returning_share, seen_share, 1e-9)
        self.waiting = Waiting(first_doses.sum(axis=1), float(self.served_to(np.zeros(1))[0]))

    def until(self, day: int) -> "Past":
        """The campaign as it stood on an earlier `day`, with its times counted from there."""
        kept = slice(max(self.days + day, 0))
        return self.with_doses(self.first_doses[kept], self.second_doses[kept])

    def with_doses(self, first: Floats, second: Floats) -> "Past":
        return Past(first, second, self.returned_share, self._shortest_wait_days, self.timing)

    def served_to(self, times: Floats) -> Floats:
        """At each time, everyone dosed before the result had had a second dose, if they came."""
        people = total_at(self._completed, times + self.days) / self.returned_share
        return time_reaching(self._dosed, people) - self.days

    def _protected_to(self, served_to: Floats) -> Floats:
        """Whoever was dosed before this time has the second dose's protection, on each day.

        A second dose cannot protect until a day after the first one does.
        """
        delay = self.timing.second_dose_delay_days
        earlier = self.served_to(np.arange(-delay, 0.0))
        shifted = np.concatenate([earlier, served_to])[: len(served_to)]
        latest = np.arange(len(shifted)) - 1 - self.timing.first_dose_delay_days
        return np.asarray(np.minimum(shifted, latest))

    def timetable(self, first_doses: Floats, served_to: Floats) -> Timetable:
        protected_to = self._protected_to(served_to[: len(first_doses) + 1])
        return Timetable(first_doses, protected_to + self.timing.first_dose_delay_days)

    def _served_share(self, served_to: float) -> Floats:
        """Of each day's cohort."""
        return np.asarray(self.returned_share * np.clip(served_to - np.arange(-self.days, 0), 0, 1))

    @property
    def second_doses_by_age(self) -> Floats:
        return np.asarray(self._served_share(self.waiting.served_to) @ self.first_doses)

    def _cohort_times(self) -> tuple[Floats, Floats]:
        """When the middle of each day's cohort had its first dose, and its second if it has."""
        middles = (self._dosed[1:] + self._dosed[:-1]) / 2 * self.returned_share
        first: Floats = np.arange(-self.days, 0, dtype=np.float64) + 0.5
        return first, time_reaching(self._completed, middles) - self.days

    @property
    def mean_interval_days(self) -> float:
        first, second = self._cohort_times()
        people = self._served_share(self.waiting.served_to) * self.waiting.first_doses
        return float((second - first) @ people / max(people.sum(), 1e-9))

    def _one_dose_shares(self) -> tuple[Floats, Floats]:
        """Of each day's cohort: protected by dose 1 so far, and of those, not yet waned."""
        protected_days = -self._cohort_times()[0] - self.timing.first_dose_delay_days
        fresh = np.exp(-self.timing.waning_per_day[0] * protected_days.clip(0))
        return (protected_days > 0).astype(np.float64), fresh

    def vaccinated(self) -> Floats:
        """People by level and age. Those with both doses are at the EARLIER levels."""
        protected, fresh = self._one_dose_shares()
        full = self._served_share(self._protected_to(np.array([self.waiting.served_to]))[0])
        full_days = -self._cohort_times()[1] - self.timing.second_dose_delay_days
        full_fresh = np.exp(-self.timing.waning_per_day[1] * full_days.clip(0))
        shares = np.zeros((at.ALL_LEVELS, self.days))
        shares[at.AWAITING] = 1 - protected
        shares[[at.ONE_DOSE, at.ONE_WANED]] = (protected - full) * np.array([fresh, 1 - fresh])
        shares[[at.EARLIER, at.EARLIER_WANED]] = full * np.array([full_fresh, 1 - full_fresh])
        return shares @ self.first_doses

    def history(self, susceptible: Floats) -> tuple[Floats, Floats]:
        """The remembered rows on day 0 for each epidemic, and their past as shares of that.

        `susceptible` is (epidemic, level, age); within a level, every cohort has the same share.
        """
        protected, fresh = self._one_dose_shares()
        delay = self.timing.first_dose_delay_days
        # In the order of the remembered rows.
        levels = [at.ONE_DOSE, at.AWAITING, at.ONE_WANED]
        entering = [
            (protected * fresh, delay),
            (1 - protected, 0),
            (protected * (1 - fresh), delay),
        ]
        entries = [
            np.roll(share[:, None] * self.first_doses, lag, axis=0) for share, lag in entering
        ]
        cumulative = running_total(np.stack(entries, axis=-1))

        padded = np.zeros((len(susceptible), at.ALL_LEVELS, susceptible.shape[2]))
        padded[:, : susceptible.shape[1]] = susceptible
        people = self.vaccinated()[levels]
        share = np.where(people > 1e-6, padded[:, levels] / np.maximum(people, 1e-6), 0.0)
        share[:, -1] *= -1  # the waning clock reads 0 on day 0, so it was negative before
        return share.swapaxes(1, 2) * cumulative[-1], cumulative / np.maximum(
            cumulative[-1], 1e-300
        )
