"""One way of using the doses. A new lever is a new list of these."""

from dataclasses import dataclass, replace

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.engine.rollout.supply import NO_SUPPLY, Supply


@dataclass(frozen=True, eq=False)
class Strategy:
    wait_days: int | None  # between the two doses; None is one dose only
    supply: Supply
    # (tier, group): the eligible and willing people whom each tier calls, vaccinated yet or not.
    priority: Floats
    first_day: int = 0  # on which a dose may be given
    # Of this kind of dose against the vaccine's full one. Only before a campaign has begun.
    efficacy_factor: float = 1.0
    hold_back: bool = False  # set each second dose aside when the first is given
    # 0, 1 or 2 for each group, where they differ. No tier may hold groups with 1 and with 2.
    doses_by_group: Integers | None = None

    def offered(self, dose: int) -> Floats:
        """Mark with a 1 each group that is offered this dose, the first or the second."""
        if self.doses_by_group is None:
            return np.ones(self.priority.shape[1])
        return (self.doses_by_group >= dose).astype(np.float64)

    def without_doses(self) -> "Strategy":
        """Return the baseline: no vaccine, or in mid-campaign no further doses."""
        return Strategy(None, NO_SUPPLY, self.priority)

    def with_wait(self, wait_days: int | None) -> "Strategy":
        return replace(self, wait_days=wait_days)
