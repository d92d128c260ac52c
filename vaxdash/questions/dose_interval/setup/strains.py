"""Which strains circulate on each day, and how much faster they spread."""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit, logit

from vaxdash.compute.arrays import Floats
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import Variant

ORIGINAL = Variant()
# Our assumption: a takeover is the logistic curve from 5% to 95%, stretched to run from 0 to 1.
_TAIL = 0.05


def taken_over(scenario: Scenario, variant: Variant, days: Floats) -> Floats:
    """The variant's share of infections, against the strain before it."""
    progress = (days - scenario.arrival_day(variant)) / variant.takeover_days
    curve = expit(logit(_TAIL) * (1 - 2 * progress))
    return np.asarray(np.round((curve - _TAIL) / (1 - 2 * _TAIL), 12).clip(0, 1))


class Strains:
    """From day 0 to the horizon. Strains that do not circulate in that time are left out."""

    def __init__(self, scenario: Scenario) -> None:
        days, every = np.arange(scenario.horizon_days + 1.0), [ORIGINAL, *scenario.variants]
        # 1.25 is strain 1, a quarter of the way to being replaced by strain 2.
        position = sum((taken_over(scenario, one, days) for one in every[1:]), np.zeros(len(days)))
        first = int(position[0])
        self.circulating = every[first : int(np.ceil(position[-1])) + 1]
        self.position: Floats = position - first
        spread = np.interp(position, range(len(every)), [one.spread for one in every])
        self.spread: Floats = spread / spread[0]

    def blend(self, by_strain: Sequence[Floats], day: int = 0) -> Floats:
        older, share = divmod(float(self.position[day]), 1)
        old = by_strain[int(older)]
        return old + share * (by_strain[int(older) + 1] - old) if share else old
