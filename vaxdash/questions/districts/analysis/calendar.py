"""When each round happens. Rounds take their turn at one stock and one daily capacity."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, daily_from
from vaxdash.engine.rollout.supply import Ledger


@dataclass
class Calendar:
    """This holds whole doses by day. A round that is booked is never moved by a later one."""

    received: Floats  # as a running total
    capacity: Floats
    booked: Floats

    def earliest(self, due: Floats) -> Floats:
        """Return the doses given each day, as soon as can be. `due` is their running total."""
        most = np.minimum(due, Ledger(self.received, self.booked.cumsum()).uncommitted)
        pace = (self.capacity - self.booked).cumsum()
        return daily_from(pace + np.minimum.accumulate(np.minimum(most - pace, 0)))

    def can_hold(self, doses_by_day: Floats, unexpired: Floats) -> bool:
        """Tell whether the doses that are still good on each day cover all those from then on."""
        return bool(((self.booked + doses_by_day)[::-1].cumsum()[::-1] <= unexpired + 0.5).all())

    def book(self, doses_by_day: Floats) -> None:
        self.booked = self.booked + doses_by_day
