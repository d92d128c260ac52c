"""The doses that arrive, and the one ledger in which stock is counted."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from vaxdash.compute.arrays import Floats, Integers, daily_from


class Ledger(NamedTuple):
    """Doses received and given, as running totals at the end of each day."""

    received: Floats
    given: Floats | float = 0.0

    @property
    def stock(self) -> Floats:
        return self.received - self.given

    @property
    def uncommitted(self) -> Floats:
        """This is the part of each day's stock that no later day needs."""
        return np.minimum.accumulate(self.stock[::-1])[::-1]


@dataclass(frozen=True, eq=False)
class Supply:
    """The stock on day 0, the lots that arrive from then on, and how quickly doses can be given.

    Steady production is one lot a day. A lot with negative doses is sent back.
    """

    initial_stock: float
    arrival_day: Integers  # of each lot
    doses: Floats  # in each lot, before wastage
    capacity_per_day: float
    usable_share: float = 1.0  # after wastage

    @classmethod
    def by_day(cls, doses: Floats, capacity_per_day: float) -> "Supply":
        return cls(0.0, np.arange(len(doses)), doses, capacity_per_day)

    def arrivals(self, days: int) -> Floats:
        """Return the usable doses that arrive on each day."""
        return np.asarray(
            np.bincount(self.arrival_day, self.doses, days)[:days] * self.usable_share, float
        )

    def ledger(self, days: int, given_by_day: Floats | None = None) -> Ledger:
        received = self.initial_stock * self.usable_share + self.arrivals(days).cumsum()
        return Ledger(received) if given_by_day is None else Ledger(received, given_by_day.cumsum())

    def available(self, days: int, first_day: int = 0) -> Floats:
        """Return the doses that become free to use on each day, the initial stock included.

        Doses that come before `first_day` wait for it. One that will be sent back is never free.
        """
        free = self.ledger(days).uncommitted.clip(0)
        free[:first_day] = 0
        return daily_from(free)

    def without_returns(self) -> "Supply":
        """Leave out the doses that will be sent back, however late that is."""
        days = int(self.arrival_day.max(initial=0)) + 1
        return Supply.by_day(self.available(days), self.capacity_per_day)

    def scaled(self, factor: float, from_day: int = 0) -> "Supply":
        """Multiply the lots that arrive from a day on. The initial stock stays."""
        return replace(self, doses=np.where(self.arrival_day >= from_day, factor, 1) * self.doses)

    def given_at_full_pace(self, days: int, first_day: int = 0) -> Floats:
        """Return the doses given on each day, if none is held back for a second dose."""
        pace = self.capacity_per_day * np.arange(1, days + 1, dtype=np.float64)
        unused = Ledger(self.available(days, first_day).cumsum(), pace).stock
        return daily_from(pace + np.minimum.accumulate(np.minimum(unused, 0))).clip(0)


NO_SUPPLY = Supply.by_day(np.zeros(0), capacity_per_day=0.0)
