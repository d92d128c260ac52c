"""Array types shared by the models, and running totals by day."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def running_total(daily: Floats) -> Floats:
    """Return the total before the first day, which is 0, and after each day."""
    return np.concatenate([np.zeros((1, *daily.shape[1:])), daily.cumsum(axis=0)])


def daily_from(totals_after_each_day: Floats) -> Floats:
    # `np.diff` with `prepend` takes three times as long, and a map has 140 rollouts.
    daily = totals_after_each_day.copy()
    daily[1:] -= totals_after_each_day[:-1]
    return daily


def total_at(totals: Floats, times: Floats | float) -> Floats:
    """Read a `running_total` at times in days, taking it to rise evenly within each day."""
    return np.asarray(np.interp(times, np.arange(len(totals)), totals))


def time_reaching(totals: Floats, amounts: Floats) -> Floats:
    """Return the times at which a `running_total` reaches `amounts`."""
    if len(totals) == 1:
        return np.zeros_like(amounts)
    after = np.searchsorted(totals, amounts).clip(1, len(totals) - 1)
    rise = np.maximum(totals[after] - totals[after - 1], 1e-300)
    return np.asarray(after - 1 + np.clip(amounts - totals[after - 1], 0, rise) / rise)
