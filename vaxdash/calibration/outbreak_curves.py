"""The weekly cases that followed in real outbreaks like this one. No epidemic model is involved.

The expected cases in week t ahead are

    level * exp(rise * (1 - exp(-t / rise_weeks)) - decay * t),

where `level` is today's weekly count. One number, the outbreak's vigour, sets both `rise` and
`decay`. It is drawn at random, around a centre that the counts so far move. So a higher quantile
of vigour has more cases by every week, and a quantile of the total is the total of one curve.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv, ndtri, roots_sh_legendre

from vaxdash.compute.arrays import Floats
from vaxdash.presets.courses import CourseCurves, CurveShape, Fatality

FEWEST_WEEKS_OF_HISTORY = 3
_RECENT_WEEKS = 12
# In today's level, each week weighs this share of the week after it.
_EARLIER_WEEK_WEIGHT = 0.25
# Vigour is normal without this share of each tail, so that no rare draw can rule the average.
_TAIL_SHARE = 0.01
_AVERAGE_QUANTILES, _AVERAGE_WEIGHTS = roots_sh_legendre(24)
# Fatality changes during an outbreak, so no number of past deaths narrows it further (assumed).
_SUREST_GAMMA_SHAPE = 2


@dataclass(frozen=True)
class OutbreakCurves:
    """The possible courses of one outbreak, as expected reported cases in each week ahead.

    The first week is the one after the last count. A longer horizon only adds weeks. The three
    figures may also be arrays of shape (place, 1, 1), which puts places first in every result.
    """

    shape: CurveShape
    level: float | Floats  # cases a week today
    recent_cases: float | Floats
    population: float | Floats

    def at(self, quantiles: ArrayLike, weeks: int) -> Floats:
        """Return the curve at each quantile from 0 to 1, as (quantile, week)."""
        shape, week = self.shape, np.arange(1, weeks + 1)
        normal = ndtri(_TAIL_SHARE + (1 - 2 * _TAIL_SHARE) * np.asarray(quantiles))[:, None]
        vigour = (
            normal
            + shape.skew * np.hypot(1, normal)
            + shape.attack_rate_effect * np.log1p(1000 * self.recent_cases / self.population)
            + shape.age_effect * np.log((self.recent_cases + 1) / (self.level + 1))
            + shape.size_effect * np.log1p(self.level / 30)
        )
        rise = shape.rise + shape.rise_spread * vigour
        # Cases cannot fall much faster than the ill recover, so the decay takes a week at least.
        decay = 1 / (1 + np.exp(shape.decay_spread * vigour) / shape.decay_per_week)
        cases = self.level * np.exp(-rise * np.expm1(-week / shape.rise_weeks) - decay * week)
        # This turns a running total T into T / (1 + T / ceiling), which never reaches the ceiling.
        ceiling = shape.largest_attack_rate * self.population
        total = cases.cumsum(axis=-1)
        return np.asarray(cases / (1 + total / ceiling) / (1 + (total - cases) / ceiling))

    def draws(self, count: int, weeks: int) -> Floats:
        """Return equally likely curves from the smallest to the largest, as (draw, week)."""
        return self.at((np.arange(count) + 0.5) / count, weeks)

    def average(self, weeks: int) -> Floats:
        return np.asarray(_AVERAGE_WEIGHTS @ self.at(_AVERAGE_QUANTILES, weeks))


def outbreak_curves(
    course: CourseCurves, weekly_cases: ArrayLike, population: float
) -> OutbreakCurves:
    """Start a course from weekly counts, oldest first, or from one count of unknown history.

    A week with no report is NaN or None. With no case in the recent weeks, every curve is zero.
    """
    counts = np.atleast_1d(np.asarray(weekly_cases, dtype=float))
    reported = np.flatnonzero(~np.isnan(counts))
    if not reported.size or not np.all((counts[reported] >= 0) & np.isfinite(counts[reported])):
        raise ValueError("An outbreak needs at least one weekly count, each finite and 0 or more.")
    if not population > 0:
        raise ValueError("An outbreak needs a population above 0.")
    weeks = np.arange(reported[0], counts.size)[-_RECENT_WEEKS:]
    recent = np.interp(weeks, reported, counts[reported])
    level = float(np.average(recent, weights=_EARLIER_WEEK_WEIGHT ** (weeks[-1] - weeks)))
    if reported.size < FEWEST_WEEKS_OF_HISTORY:
        return OutbreakCurves(course.from_one_count, level, level, population)
    return OutbreakCurves(course.from_history, level, float(recent.sum()), population)


def updated_fatality(usual: Fatality, cases: float, deaths: float) -> Fatality:
    """Weigh an outbreak's own deaths and cases, from the same weeks, against other outbreaks'.

    This is the gamma-Poisson update, so a few cases move the figure little and many decide it.
    """
    shape = usual.gamma_shape + deaths
    mean = shape / (usual.gamma_shape / usual.deaths_per_case + cases)
    return Fatality(mean, min(shape, _SUREST_GAMMA_SHAPE))


def deaths_per_case_at(fatality: Fatality, quantiles: ArrayLike) -> Floats:
    """Return the deaths for each reported case at each quantile of its spread between outbreaks."""
    relative = gammaincinv(fatality.gamma_shape, quantiles) / fatality.gamma_shape
    return np.asarray(np.minimum(fatality.deaths_per_case * relative, 1))
