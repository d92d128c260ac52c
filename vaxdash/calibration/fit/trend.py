"""Exponential growth fitted to counts, by quasi-Poisson regression."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import exprel, stdtrit

from vaxdash.compute.arrays import Floats, Integers

WEEK_DAYS = 7
UPPER_QUANTILE = 0.975
_SATURDAY = 5
_FASTEST_GROWTH_PER_DAY = 2.0


@dataclass(frozen=True)
class Trend:
    rate_per_day: float  # at time 0, in the mean over the days of the week
    growth_per_day: float
    growth_margin: float  # to either end of a 95% interval

    def daily(self, ends: Floats) -> Floats:
        """Return the count of each day that ends at one of `ends`."""
        growth = self.growth_per_day
        return np.asarray(self.rate_per_day * np.exp(growth * ends) * exprel(-growth))


def fit_trend(ends: Floats, span_days: int, counts: Floats, last_weekday: int = 0) -> Trend | None:
    """Fit counts that each cover the `span_days` up to their time in `ends`, or return None.

    Each day of the week has a level of its own, so only like days are compared. A week or less
    of counts has no like days, so only its weekend does. The day that ends at 0 is `last_weekday`,
    from Monday's 0.
    """
    day_of_week = (ends + last_weekday) % WEEK_DAYS
    days_seen = np.unique(day_of_week)
    level_of_day: Integers = np.arange(len(days_seen))
    if len(counts) == len(days_seen):
        level_of_day = np.unique(days_seen >= _SATURDAY, return_inverse=True)[1]
    weekday: Integers = level_of_day[np.searchsorted(days_seen, day_of_week)]
    totals = np.bincount(weekday, counts)

    def levels(growth: float) -> Floats:
        return np.asarray(totals / np.bincount(weekday, np.exp(growth * ends)))

    def fitted(growth: float) -> Floats:
        return np.asarray(levels(growth)[weekday] * np.exp(growth * ends))

    def mean_time_error(growth: float) -> float:
        # The likelihood peaks where the fitted and the observed counts have the same mean time.
        return float((fitted(growth) - counts) @ ends)

    limit, least_error = _FASTEST_GROWTH_PER_DAY, 1e-5 * counts.sum()
    if min(-mean_time_error(-limit), mean_time_error(limit)) <= least_error:
        return None
    growth = float(brentq(mean_time_error, -limit, limit))
    expected = fitted(growth)
    freedom = max(np.count_nonzero(expected) - np.count_nonzero(totals) - 1, 1)
    # Late reports scatter real counts more than chance alone would.
    dispersion = max(((counts - expected) ** 2 / expected.clip(1e-300)).sum() / freedom, 1.0)
    mean_times = np.bincount(weekday, expected * ends) / totals.clip(1e-300)
    variance = dispersion / (expected @ (ends - mean_times[weekday]) ** 2)
    level = levels(growth)[level_of_day].mean()
    return Trend(
        rate_per_day=float(level / span_days / exprel(-growth * span_days)),
        growth_per_day=growth,
        growth_margin=float(np.sqrt(variance) * stdtrit(freedom, UPPER_QUANTILE)),
    )
