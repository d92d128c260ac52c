"""The doses that arrive, and the one ledger in which stock is counted."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from vaxdash.compute.arrays import Floats, Integers, daily_from
from vaxdash.engine.rollout.expiry import NOTHING_EXPIRES, ExpiringLots

NEVER = 2**31  # the last day of a lot that does not expire


class Ledger(NamedTuple):
    """Usable doses received, given and expired, as running totals at the end of each day."""

    received: Floats
    given: Floats | float = 0.0
    expired: Floats | float = 0.0

    @property
    def stock(self) -> Floats:
        return self.received - self.given - self.expired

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
    last_day: Integers | None = None  # on which each lot may be used; None if all last for ever
    expiring_stock: ExpiringLots = NOTHING_EXPIRES  # the part of `initial_stock` that does not last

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
        if given_by_day is None:
            return Ledger(received)
        expired = self.expiring(days).expired(given_by_day)
        return Ledger(received, given_by_day.cumsum(), expired.cumsum())

    def expiring(self, days: int) -> ExpiringLots:
        """Return the usable doses whose last day falls within `days`."""
        if self.last_day is None:
            return NOTHING_EXPIRES
        arrival_day, last_day, doses = self._kept_lots()
        return ExpiringLots.of(arrival_day, last_day, doses * self.usable_share * (last_day < days))

    def _kept_lots(self) -> tuple[Integers, Integers, Floats]:
        """Return each lot's first day, last day and doses, with the initial stock's lots first.

        A return comes out of the latest lots before it: first those of the same expiry, and last
        those that have expired.
        """
        assert self.last_day is not None
        stock = self.expiring_stock
        arrival_day = np.concatenate([[0], stock.first_day, self.arrival_day])
        last_day = np.concatenate([[NEVER], stock.last_day, self.last_day])
        doses = np.concatenate([[self.initial_stock - stock.doses.sum()], stock.doses, self.doses])
        for back in sorted(np.flatnonzero(doses < 0), key=arrival_day.__getitem__):
            is_gone = last_day < arrival_day[back]
            order = np.lexsort((-arrival_day, is_gone, last_day != last_day[back]))
            order = order[(arrival_day[order] <= arrival_day[back]) & (doses[order] > 0)]
            doses[order] -= daily_from(np.minimum(doses[order].cumsum(), -doses[back]))
        return arrival_day, last_day, doses.clip(0)

    def available(self, days: int, first_day: int = 0) -> Floats:
        """Return the doses that become free to use on each day, the initial stock included.

        Doses that come before `first_day` wait for it. One that will be sent back, or that expires
        while it waits, is never free.
        """
        if self.last_day is None:
            free = self.ledger(days).uncommitted.clip(0)
        else:
            arrival_day, last_day, doses = self._kept_lots()
            doses *= self.usable_share * (last_day >= np.maximum(arrival_day, first_day))
            free = np.bincount(arrival_day, doses, days)[:days].cumsum(dtype=np.float64)
        free[:first_day] = 0
        return daily_from(free)

    def without_returns(self) -> "Supply":
        """Leave out the doses that will be sent back, however late that is."""
        if self.last_day is not None:
            return self
        days = int(self.arrival_day.max(initial=0)) + 1
        return Supply.by_day(self.available(days), self.capacity_per_day)

    def scaled(self, factor: float, from_day: int = 0) -> "Supply":
        """Multiply the lots that arrive from a day on. The initial stock stays."""
        return replace(self, doses=np.where(self.arrival_day >= from_day, factor, 1) * self.doses)

    def with_lot(self, day: int, doses: float) -> "Supply":
        """Add a lot that does not expire."""
        return replace(
            self,
            arrival_day=np.append(self.arrival_day, day),
            doses=np.append(self.doses, doses),
            last_day=None if self.last_day is None else np.append(self.last_day, NEVER),
        )

    def given_at_full_pace(self, days: int, first_day: int = 0) -> Floats:
        """Return the doses given on each day, if none is held back for a second dose."""
        pace = self.capacity_per_day * np.arange(1, days + 1, dtype=np.float64)

        def give(supply: Floats) -> Floats:
            unused = Ledger(supply.cumsum(), pace).stock
            return daily_from(pace + np.minimum.accumulate(np.minimum(unused, 0))).clip(0)

        lots = self.expiring(days).from_day(first_day)
        return give(lots.net_of_expiry(self.available(days, first_day), give))


NO_SUPPLY = Supply.by_day(np.zeros(0), capacity_per_day=0.0)
