"""Transmission over time, and the strains that carry it."""

from collections.abc import Sequence
from dataclasses import dataclass

from vaxdash.compute.arrays import Floats


@dataclass(frozen=True)
class Strain:
    """A strain is described against the original one. Shares of efficacy are by outcome."""

    one_dose_share: tuple[float, ...]
    two_dose_share: tuple[float, ...]
    admission_risk: float
    death_risk: float


@dataclass(frozen=True, eq=False)
class Course:
    rt: Floats  # by day: the Rt that its transmission would give with day 0's immunity and strains
    strains: tuple[Strain, ...]  # those that circulate, in the order of their arrival
    # The next two have a value for the start of each day, and for the horizon.
    strain_position: Floats  # 1.25 is strain 1, a quarter of the way to being replaced by strain 2
    strain_spread: Floats  # multiplies Rt
    outside_hazard: Floats | None = None  # (day, group): a daily risk that no vaccine here lowers

    @property
    def days(self) -> int:
        return len(self.rt)

    def blend(self, by_strain: Sequence[Floats], day: int = 0) -> Floats:
        """Mix a value for each strain in the shares that the strains have on a day."""
        older, share = divmod(float(self.strain_position[day]), 1)
        old = by_strain[int(older)]
        return old + share * (by_strain[int(older) + 1] - old) if share else old
