"""Reported counts as they come: by day or by week, with gaps, corrections and late reports.

A day with no usable count is NaN. Every threshold here is our assumption.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.questions.dose_interval.model.trend import WEEK_DAYS

# The last days are incomplete if they fall this many standard errors short of the trend.
_SHORTFALL_ERRORS = 3
# The trend's own error, as a share: for the first day ahead, and more for each further day.
_TREND_ERROR, _TREND_ERROR_PER_DAY = 0.05, 0.01
_LATE_WINDOW_DAYS = 4 * WEEK_DAYS


@dataclass(frozen=True)
class Reports:
    daily: Floats  # a week's total is spread over its days
    is_weekly: bool  # at its end
    incomplete_days: int  # left out, at its end

    @cached_property
    def known(self) -> Integers:
        return np.flatnonzero(np.isfinite(self.daily))

    @cached_property
    def week_ends(self) -> Integers:
        """The last day of each week that has a count. Weeks end with the last count."""
        return np.asarray(self.known[-1] - WEEK_DAYS * np.unique(self._weeks_back)[::-1])

    @property
    def _weeks_back(self) -> Integers:
        return np.asarray((self.known[-1] - self.known) // WEEK_DAYS)

    @cached_property
    def _in_week(self) -> Floats:
        """(known day, week)."""
        weeks = self._weeks_back
        return np.asarray(weeks[:, None] == np.unique(weeks)[::-1], dtype=np.float64)

    @cached_property
    def _weights(self) -> Floats:
        return np.asarray(weekday_factors(self.daily)[self.known % WEEK_DAYS, None] * self._in_week)

    @cached_property
    def weekly(self) -> Floats:
        return np.asarray(self.daily[self.known] @ self._in_week)

    def as_reported(self, modelled: Floats) -> Floats:
        """Daily counts (..., day), as this series would have reported them by week."""
        return np.asarray(modelled[..., self.known] @ self._weights)


def weekday_factors(daily: Floats) -> Floats:
    """How much of an ordinary day's count each day of the week reports, from day 0's on."""
    if len(daily) < 2 * WEEK_DAYS:
        return np.ones(WEEK_DAYS)
    around = sliding_window_view(daily, WEEK_DAYS).mean(axis=1)
    is_whole = np.isfinite(around)
    days = np.flatnonzero(is_whole) + WEEK_DAYS // 2
    usual = np.bincount(days % WEEK_DAYS, around[is_whole], WEEK_DAYS)
    if not usual.all():
        return np.ones(WEEK_DAYS)
    factors = np.bincount(days % WEEK_DAYS, daily[days], WEEK_DAYS) / usual
    return np.asarray(factors / factors.mean()) if factors.any() else np.ones(WEEK_DAYS)


def spread_weeks(counts: Floats) -> Floats:
    """Counts a week apart, with only blanks around them, are each for the week that they end."""
    known, daily = np.flatnonzero(np.isfinite(counts)), counts.copy()
    before = np.diff(known, prepend=-2 * WEEK_DAYS)
    after = np.diff(known, append=len(counts) + 2 * WEEK_DAYS)
    follows, leads = before == WEEK_DAYS, after == WEEK_DAYS
    is_alone = np.minimum(before, after) >= WEEK_DAYS
    # One gap of six days in a daily series is just a gap.
    for day in known[(is_alone & (follows | leads)) | (follows & np.roll(follows, 1))]:
        daily[max(day + 1 - WEEK_DAYS, 0) : day + 1] = counts[day] / WEEK_DAYS
    return daily


def _without_corrections(counts: Floats) -> Floats:
    """A negative count hides its own day's, and so does the spike that it plainly takes back."""
    daily = np.where(counts < 0, np.nan, counts)
    for day in np.flatnonzero(counts < 0):
        recent = daily[max(day - 2 * WEEK_DAYS, 0) : day]
        if np.isfinite(recent).sum() > 2:
            second, highest = np.sort(recent[np.isfinite(recent)])[-2:]
            if highest - second > max(-counts[day], second) / 2:
                recent[recent == highest] = np.nan
    return daily


def _late_days(daily: Floats) -> int:
    """How many last days fall well short of the week before them, allowing for its growth."""
    recent = np.concatenate([np.full(_LATE_WINDOW_DAYS, np.nan), daily])[-_LATE_WINDOW_DAYS:]
    now, before = recent[WEEK_DAYS:], recent[:-WEEK_DAYS]
    is_paired = np.isfinite(now + before)
    now, before = np.where(is_paired, now, 0), np.where(is_paired, before, 0)
    scores = np.zeros(WEEK_DAYS + 1)
    for days in range(1, WEEK_DAYS + 1):
        tail, earlier = slice(-days, None), slice(-days - WEEK_DAYS, -days)
        if not before[earlier].sum():
            continue
        expected = before * now[earlier].sum() / before[earlier].sum()
        misfit = (now - expected)[earlier] ** 2 / expected[earlier].clip(1)
        dispersion = max(misfit.sum() / max(is_paired[earlier].sum() - 1, 1), 2.0)
        due = expected[tail].sum()
        # Chance moves the earlier week's counts too, and with them the growth.
        variance = dispersion * due * (1 + due / max(now[earlier].sum(), 1))
        variance += ((_TREND_ERROR + _TREND_ERROR_PER_DAY * days) * due) ** 2
        scores[days] = (due - now[tail].sum()) / np.sqrt(max(variance, 1))
    # The longest such run, as a shortfall deepens towards the last day.
    late = [
        days for days in np.flatnonzero(scores > _SHORTFALL_ERRORS) if _is_low(now, before, days)
    ]
    return int(max(late, default=0))


def _is_low(now: Floats, before: Floats, days: int) -> bool:
    """Whether the first of the last `days` is itself short, and not just those after it."""
    earlier = slice(-days - WEEK_DAYS, -days)
    expected = before[-days] * now[earlier].sum() / before[earlier].sum()
    return bool(now[-days] < (1 - 2 * _TREND_ERROR) * expected)


def tidy(counts: Floats) -> Reports:
    daily = _without_corrections(spread_weeks(counts))
    known = np.flatnonzero(np.isfinite(daily))
    end = int(known[-1]) + 1 if len(known) else 0
    late = _late_days(daily[:end])
    daily[end - late :] = np.nan
    weeks = daily[: end - late][-3 * WEEK_DAYS :]
    is_weekly = len(weeks) == 3 * WEEK_DAYS and not np.ptp(weeks.reshape(3, -1), axis=1).any()
    return Reports(daily, bool(is_weekly and np.ptp(weeks)), late)
