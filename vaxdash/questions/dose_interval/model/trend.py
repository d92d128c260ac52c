"""Exponential growth fitted to counts, by quasi-Poisson regression."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import exprel, softmax, stdtrit

from vaxdash.compute.arrays import Floats

_FASTEST_GROWTH_PER_DAY = 2.0
_UPPER_QUANTILE = 0.975


@dataclass(frozen=True)
class Trend:
    log_rate: float  # of the count per day, at time 0
    growth_per_day: float
    covariance: Floats  # of the two, widened to a 95% interval

    @property
    def growth_range(self) -> tuple[float, float, float]:
        margin = float(np.sqrt(self.covariance[1, 1]))
        return self.growth_per_day - margin, self.growth_per_day, self.growth_per_day + margin

    def rate_range(self, ends: Floats, span_days: float = 0) -> Floats:
        """Low, fitted and high mean counts per day, over spans that end at `ends`."""
        design = np.stack([np.ones_like(ends), ends - span_days / 2])
        margin = np.sqrt((design * (self.covariance @ design)).sum(axis=0))
        log_rate = self.log_rate + self.growth_per_day * ends
        rate = np.exp(log_rate + np.outer([-1, 0, 1], margin))
        return np.asarray(rate * exprel(-self.growth_per_day * span_days))


def fit_trend(ends: Floats, span_days: float, counts: Floats) -> Trend | None:
    """Each count covers the `span_days` up to its time in `ends`. None if no trend fits."""

    def mean_time_error(growth: float) -> float:
        # The likelihood peaks where the fitted and the observed counts have the same mean time.
        return float((softmax(growth * ends) - counts / counts.sum()) @ ends)

    limit = _FASTEST_GROWTH_PER_DAY
    if mean_time_error(-limit) * mean_time_error(limit) >= 0 or np.count_nonzero(counts) < 2:
        return None
    growth = float(brentq(mean_time_error, -limit, limit))
    fitted = counts.sum() * softmax(growth * ends)
    freedom = len(counts) - 2
    # Weekends and late reports scatter real counts more than chance alone would.
    dispersion = max(((counts - fitted) ** 2 / fitted).sum() / freedom, 1.0)
    design = np.stack([np.ones_like(ends), ends - span_days / 2])
    covariance = dispersion * np.linalg.inv(design * fitted @ design.T)
    per_day = fitted[-1] / span_days / exprel(-growth * span_days)
    return Trend(
        log_rate=float(np.log(per_day) - growth * ends[-1]),
        growth_per_day=growth,
        covariance=covariance * stdtrit(freedom, _UPPER_QUANTILE) ** 2,
    )
