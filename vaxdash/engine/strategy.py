"""One way of using the doses. A new lever is a new list of these."""

from dataclasses import dataclass, replace

from vaxdash.compute.arrays import Floats
from vaxdash.engine.rollout.supply import NO_SUPPLY, Supply


@dataclass(frozen=True, eq=False)
class Strategy:
    wait_days: int | None  # between the two doses; None is one dose only
    supply: Supply
    # (tier, group): the eligible and willing people whom each tier calls, vaccinated yet or not.
    priority: Floats
    first_day: int = 0  # on which a dose may be given
    relative_efficacy: float = 1.0  # of this kind of dose against the vaccine's full one
    hold_back: bool = False  # set each second dose aside when the first is given

    def without_doses(self) -> "Strategy":
        """Return the baseline: no vaccine, or in mid-campaign no further doses."""
        return Strategy(None, NO_SUPPLY, self.priority)

    def with_wait(self, wait_days: int | None) -> "Strategy":
        return replace(self, wait_days=wait_days)
