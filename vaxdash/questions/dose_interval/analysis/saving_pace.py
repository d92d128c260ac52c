"""The pace at which doses that would expire are given instead."""

import math
from bisect import bisect_left
from dataclasses import replace

from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.engine.model import Model
from vaxdash.engine.strategy import Strategy
from vaxdash.questions.dose_interval.analysis.changed_plan import expired_doses
from vaxdash.scenario.fields import MOST_DOSES

# Every whole number with two significant digits.
_ROUND_PACES = sorted(
    {
        digits * 10**power
        for digits in range(1, 100)
        for power in range(int(math.log10(MOST_DOSES)) - 1)
    }
)


class SavingPace(Result):
    capacity_per_day: float  # the lowest round one that saves all that any pace would
    still_expired: float


@cached
def saving_pace(model: Model, strategy: Strategy) -> SavingPace:
    supply = strategy.supply

    def expired(pace: float) -> float:
        return expired_doses(
            model, replace(strategy, supply=replace(supply, capacity_per_day=pace))
        )

    # Nobody could use a pace beyond giving every dose on one day.
    top = bisect_left(_ROUND_PACES, supply.available(model.days).sum()) + 1
    paces = _ROUND_PACES[bisect_left(_ROUND_PACES, supply.capacity_per_day) : top]
    if not paces:
        pace = supply.capacity_per_day
        return SavingPace(capacity_per_day=pace, still_expired=expired(pace))
    least = expired(paces[-1])
    pace = paces[bisect_left(paces[:-1], True, key=lambda one: expired(one) < least + 0.5)]
    return SavingPace(capacity_per_day=pace, still_expired=least)
