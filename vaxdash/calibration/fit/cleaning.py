"""Reported counts as they come: by day or by week, with gaps, corrections and late reports.

A day with no usable count is NaN. Every threshold here is our assumption.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vaxdash.calibration.fit.trend import WEEK_DAYS
from vaxdash.compute.arrays import Floats, Integers

# The last days are incomplete if they fall this many standard errors short of the trend.
_SHORTFALL_ERRORS = 3.5
# The trend's own error, as a share: for the first day ahead, and more for each further day.
_TREND_ERROR, _TREND_ERROR_PER_DAY = 0.05, 0.01
# A backlog is this many times any day within two weeks, and lifts its week over the one before.
_BACKLOG_FACTOR, _BACKLOG_WEEK_FACTOR = 2.5, 1.4


@dataclass(frozen=True)
class Reports:
    daily: Floats  # a week's total is spread over its days
    is_weekly: bool  # whether its last weeks were reported as totals
    incomplete_days: int  # the last days, left out because their reports are not all in
    backlog_days: Integers  # left out too

    @cached_property
    def known(self) -> Integers:
        return np.flatnonzero(np.isfinite(self.daily))

    @cached_property
    def week_ends(self) -> Integers:
        """Each week that has a count ends on one of these days, as does the series."""
        return np.asarray(self.known[-1] - WEEK_DAYS * np.unique(self._weeks_back)[::-1])

    @property
    def _weeks_back(self) -> Integers:
        return np.asarray((self.known[-1] - self.known) // WEEK_DAYS)

    @cached_property
    def _in_week(self) -> Floats:
        """This matrix has a 1 where a known day (row) lies in a week (column)."""
        weeks = self._weeks_back
        return np.asarray(weeks[:, None] == np.unique(weeks)[::-1], dtype=np.float64)

    @cached_property
    def _weights(self) -> Floats:
        return np.asarray(weekday_factors(self.daily)[self.known % WEEK_DAYS, None] * self._in_week)

    @cached_property
    def weekly(self) -> Floats:
        return np.asarray(self.daily[self.known] @ self._in_week)

    def as_reported(self, modelled: Floats) -> Floats:
        """Sum daily counts (..., day) by week, as this series would have reported them."""
        return np.asarray(modelled[..., self.known] @ self._weights)


def weekday_factors(daily: Floats) -> Floats:
    """Return how much of an ordinary day's count each weekday reports, from day 0's on."""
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


def _zeros_as_blanks(counts: Floats) -> Floats:
    """Where weekly totals stand among zeros, those zeros are days without a report."""
    reach = WEEK_DAYS - 1
    around = sliding_window_view(np.pad(np.nan_to_num(counts), reach), 2 * reach + 1)
    # Chance does not put this many on one day, and none on the days around it.
    days = np.flatnonzero((counts >= WEEK_DAYS) & (np.count_nonzero(around, axis=1) == 1))
    blanked = counts.copy()
    for day in days[np.isin(days - WEEK_DAYS, days) | np.isin(days + WEEK_DAYS, days)]:
        blanked[max(day - reach, 0) : day] = np.nan
        if not (counts[day + WEEK_DAYS : day + WEEK_DAYS + 1] >= 0).any():
            blanked[day + 1 : day + WEEK_DAYS] = np.nan
    return blanked


def spread_weeks(counts: Floats) -> Floats:
    """Counts a week apart, with only blanks around them, are each for the week that they end."""
    counts = _zeros_as_blanks(counts)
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


def _backlogs(daily: Floats) -> Integers:
    """Find days that dwarf all those near them, and do not just make up for a holiday."""
    reach = 2 * WEEK_DAYS
    around = sliding_window_view(np.pad(np.nan_to_num(daily), reach), 2 * reach + 1)
    own, others = around[:, reach], np.delete(around, reach, axis=1).max(axis=1)
    week_before, week = around[:, 1 : reach + 1].reshape(-1, 2, WEEK_DAYS).sum(axis=2).T
    is_high = own > _BACKLOG_FACTOR * (others + np.sqrt(others) + 1)
    return np.flatnonzero(is_high & (week > _BACKLOG_WEEK_FACTOR * week_before))


def _shortfall(now: Floats, before: Floats, days: int) -> float:
    """Return by how many standard errors the last `days` fall short of the week `before`."""
    tail, earlier = slice(-days, None), slice(-days - WEEK_DAYS, -days)
    if not before[earlier].sum():
        return 0.0
    growth = now[earlier].sum() / before[earlier].sum()
    # A fall is expected to go on, but a rise may truly have stopped.
    expected = before[tail] * np.minimum(growth, growth ** (1 - np.arange(1, days + 1) / WEEK_DAYS))
    if now[-days] >= (1 - 2 * _TREND_ERROR) * expected[0]:
        return 0.0  # any shortfall begins later
    misfit = (now - growth * before)[earlier] ** 2 / (growth * before[earlier]).clip(1)
    # Chance moves the earlier weeks' counts too, and with them the growth.
    dispersion, due = max(misfit.sum() / (WEEK_DAYS - 1), 2.0), expected.sum()
    variance = dispersion * (1 + due / max(now[earlier].sum(), 1))
    variance += (_TREND_ERROR + _TREND_ERROR_PER_DAY * days) ** 2 * due
    return float(2 * (np.sqrt(due) - np.sqrt(now[tail].sum())) / np.sqrt(variance))


def _late_days(daily: Floats) -> int:
    """Count the last days that fall well short of the same days of the week before."""
    recent = np.concatenate([np.full(3 * WEEK_DAYS, np.nan), daily])[-3 * WEEK_DAYS :]
    pairs = np.array([recent[WEEK_DAYS:], recent[:-WEEK_DAYS]])
    now, before = np.where(np.isfinite(pairs).all(axis=0), pairs, 0)
    late = (x for x in range(1, WEEK_DAYS + 1) if _shortfall(now, before, x) > _SHORTFALL_ERRORS)
    return max(late, default=0)


def clean(counts: Floats) -> Reports:
    """Spread weekly totals over their days, and blank the counts that cannot be trusted."""
    daily = _without_corrections(spread_weeks(counts))
    backlogs = _backlogs(daily)
    daily[backlogs] = np.nan
    end = int(np.flatnonzero(np.isfinite(daily)).max(initial=-1)) + 1
    late = _late_days(daily[:end])
    daily[end - late :] = np.nan
    weeks = daily[: end - late][-3 * WEEK_DAYS :]
    is_weekly = len(weeks) == 3 * WEEK_DAYS and not np.ptp(weeks.reshape(3, -1), axis=1).any()
    return Reports(daily, bool(is_weekly and np.ptp(weeks)), late, backlogs)
