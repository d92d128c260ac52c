"""Lots that expire, and what is left of each when the first to expire is used first."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from vaxdash.compute.arrays import Floats, Integers, daily_from

_ROUNDING_DOSES = 1e-6


@dataclass(frozen=True, eq=False)
class ExpiringLots:
    """These are in order of expiry. A lot can be used on its first and last days, and between."""

    first_day: Integers
    last_day: Integers
    doses: Floats

    @classmethod
    def of(cls, first_day: Integers, last_day: Integers, doses: Floats) -> "ExpiringLots":
        """Sort lots, join those with the same days, and leave out the empty ones."""
        days, same = np.unique([last_day, first_day], axis=1, return_inverse=True)
        joined = np.bincount(same.ravel(), doses, days.shape[1]).astype(np.float64)
        return cls(days[1, joined > 0], days[0, joined > 0], joined[joined > 0])

    def __len__(self) -> int:
        return len(self.doses)

    def arrivals(self, days: int) -> Floats:
        return np.asarray(np.bincount(self.first_day, self.doses, days)[:days], np.float64)

    def from_day(self, day: int) -> "ExpiringLots":
        """Hold the lots back until a day, and leave out those that are gone by then."""
        if not self:
            return self
        first_day = np.maximum(self.first_day, day)
        return self.of(first_day, self.last_day, self.doses * (first_day <= self.last_day))

    def counted_from(self, day: int) -> "ExpiringLots":
        """Return the lots that are still good on a day, which becomes day 0."""
        lots = self.from_day(day)
        return ExpiringLots(lots.first_day - day, lots.last_day - day, lots.doses)

    def take(self, given_by_day: Floats) -> tuple[Floats, "ExpiringLots"]:
        """Return the doses of each day that come out of these lots, and what is left of them."""
        wanted, left = given_by_day.copy(), self.doses.copy()
        for lot, (first, last) in enumerate(zip(self.first_day, self.last_day, strict=True)):
            taken = daily_from(np.minimum(wanted[first : last + 1].cumsum(), left[lot]))
            wanted[first : last + 1] -= taken
            left[lot] -= taken.sum()
        return given_by_day - wanted, replace(self, doses=left.clip(0))

    def expired(self, given_by_day: Floats) -> Floats:
        """Return the doses that are thrown away at the end of each day."""
        days, left = len(given_by_day), self.take(given_by_day)[1]
        return np.asarray(np.bincount(left.last_day, left.doses, days)[:days], np.float64)

    def net_of_expiry(self, supply: Floats, give: Callable[[Floats], Floats]) -> Floats:
        """Take what expires off a daily supply, of which these lots are part, on the next day.

        `give` returns the doses given each day from a supply. What expires depends only on earlier
        days, so each round settles at least one more lot.
        """
        net = supply
        for _round in range(len(self)):
            before, net = net, supply - np.append(0.0, self.expired(give(net))[:-1])
            if np.abs(net - before).max() < _ROUNDING_DOSES:
                break
        return net


NOTHING_EXPIRES = ExpiringLots(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))
