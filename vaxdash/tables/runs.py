"""How a column's figures rise and fall over time. The thresholds are our assumptions."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median

from vaxdash.tables.applying.rows import Entry

RISES_TO_BE_SURE = 28


@dataclass(frozen=True)
class Run:
    series: list[list[Entry]]  # in date order, for each place or product

    @cached_property
    def amounts(self) -> list[list[float]]:
        return [list({entry.at: entry.amount for entry in one}.values()) for one in self.series]

    @cached_property
    def steps(self) -> list[float]:
        return [later - earlier for one in self.amounts for earlier, later in pairwise(one)]

    @cached_property
    def gaps_days(self) -> list[int]:
        return [later.at - earlier.at for one in self.series for earlier, later in pairwise(one)]

    @cached_property
    def rises(self) -> int:
        return sum(step > 0 for step in self.steps)

    @cached_property
    def falls(self) -> int:
        return sum(step < 0 for step in self.steps)

    @cached_property
    def longest(self) -> "Run":
        return max((Run([one]) for one in self.series), key=lambda run: run.rises)

    def only_rises(self, rises_for_each_fall: int = 20) -> bool:
        """Allow for small corrections, or a rare large one."""
        allowed = 0.6 if rises_for_each_fall * self.falls <= self.rises else 0.05
        return _fallen_share(self.steps) <= allowed

    def mostly_rises(self) -> bool:
        """Running totals that are revised, mistyped or begun again fall seldom, and singly."""
        smooth = [
            [median(one[max(at - 1, 0) : at + 2]) for at in range(len(one))] for one in self.amounts
        ]
        is_shallow = _fallen_share([b - a for one in smooth for a, b in pairwise(one)]) <= 0.5
        twice = sum(
            a > b > c
            for one in self.amounts
            for a, b, c in zip(one, one[1:], one[2:], strict=False)
        )
        is_seldom = self.rises >= max(5, 3 * self.falls) and (
            3 * twice <= self.falls or self.longest.rises >= 10
        )
        recovers = all(one[-1] == max(one) for one in self.amounts)
        is_seldom |= recovers and self.rises >= 4 * self.falls == 4
        return (is_seldom and is_shallow) or self.rises >= 10 * max(self.falls, 1)

    def rises_unevenly(self, times: float) -> bool:
        """Real counts are noisy, so they never rise for long. Smooth growth may be new counts."""
        slowdowns = sum(later < 0.9 * earlier - 1 for earlier, later in pairwise(self.steps))
        # Fast growth outruns its noise on most days, but dips more often than totals are corrected.
        is_steady = 20 * self.falls <= self.rises or self.rises >= 2 * RISES_TO_BE_SURE
        return is_steady and self.rises >= times and slowdowns >= 0.1 * self.rises


def _fallen_share(steps: list[float]) -> float:
    fallen, risen = (
        -sum(step for step in steps if step < 0),
        sum(step for step in steps if step > 0),
    )
    return fallen / risen if risen else float(fallen > 0)
