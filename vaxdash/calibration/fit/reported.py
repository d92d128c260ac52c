"""A scenario's reported counts, as arrays by day up to day 0, checked to be worth fitting."""

import datetime

import numpy as np

from vaxdash.calibration.fit.cleaning import Reports, clean, spread_weeks
from vaxdash.calibration.fit.trend import WEEK_DAYS
from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS
from vaxdash.scenario.reported import Reported, ReportedCounts
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_date, format_days
from vaxdash.text.language import _

FIELD = "epidemic.reported"
# A series no longer than this gets one growth rate, and no steps.
SHORT_SERIES_DAYS = 28
LONGEST_SERIES_DAYS = LONGEST_HORIZON_DAYS
_FEWEST_REPORTS = 4
_FEWEST_COUNTED = 20
_OLDEST_LAST_REPORT_DAYS = 14
# A course from real outbreaks has weeks ahead of its own, so it can bridge a longer gap.
_OLDEST_LAST_WEEK_DAYS = 29


def reported_of(scenario: Scenario) -> Reported:
    if scenario.epidemic.reported is None:
        raise InputError(_("A fit needs reported admissions, deaths or cases. Add them."), FIELD)
    return scenario.epidemic.reported


def past_days(scenario: Scenario) -> int:
    """Return the number of days from the first count to day 0."""
    return -scenario.day_of(reported_of(scenario).first_date)


def date_of(scenario: Scenario, past_day: int) -> datetime.date:
    return reported_of(scenario).first_date + datetime.timedelta(int(past_day))


def by_past_day(scenario: Scenario, series: ReportedCounts) -> Floats:
    """Return a series from the first count to day 0, with NaN where a day has no count."""
    counts = np.full(past_days(scenario), np.nan)
    days = np.arange(len(series.by_day)) + scenario.day_of(series.first_date) + len(counts)
    is_inside = (days >= 0) & (days < len(counts))
    counts[days[is_inside]] = np.array(series.by_day, dtype=np.float64)[is_inside]
    return counts


def _checked_counts(scenario: Scenario, fewest_reports: int, oldest_days: int) -> Floats:
    """Return the counts by past day. They must reach to within `oldest_days` of day 0."""
    reported, days = reported_of(scenario), past_days(scenario)
    counts = by_past_day(scenario, reported) if days > 0 else np.zeros(0)
    if days < (WEEK_DAYS if reported.weekly else 1):
        message = _("No count comes before the start date. To use them all, start on {date}.")
        day_after = date_of(scenario, len(reported.by_day))
        raise InputError(message.format(date=format_date(day_after)), "start_date")
    if np.isfinite(counts).sum() < fewest_reports:
        raise too_few()
    last = int(np.flatnonzero(np.isfinite(counts))[-1])
    if days - last > oldest_days:
        message = _(
            "The counts end on {date}, too long before the start date. "
            "Add later counts, or start within {days} of it."
        )
        date, allowed = format_date(date_of(scenario, last)), format_days(oldest_days)
        raise InputError(message.format(date=date, days=allowed), "start_date")
    return counts


def counts_by_week(scenario: Scenario, series: ReportedCounts, end_day: int) -> Floats:
    """Total a series in the weeks that end before `end_day`, back to the first reported count.

    A week's missing days count as its others do. One that lacks most of them is NaN.
    """
    daily = spread_weeks(by_past_day(scenario, series))[: past_days(scenario) + end_day]
    weeks = np.pad(daily, (-len(daily) % WEEK_DAYS, 0), constant_values=np.nan).reshape(
        -1, WEEK_DAYS
    )
    known_days = np.isfinite(weeks).sum(axis=1)
    totals = np.nansum(weeks, axis=1) * WEEK_DAYS / np.maximum(known_days, 1)
    return np.where((known_days > WEEK_DAYS / 2) & (totals >= 0), totals, np.nan)


def checked_weeks(scenario: Scenario) -> tuple[Floats, int]:
    """Return the reported counts by week, and the days from the last of them to day 0."""
    reported = reported_of(scenario)
    counts = spread_weeks(_checked_counts(scenario, 1, _OLDEST_LAST_WEEK_DAYS))
    end = int(np.flatnonzero(np.isfinite(counts))[-1]) + 1
    if reported.weekly:
        end -= end % WEEK_DAYS  # a week that the start date cuts through is not yet reported
    elif np.ptp(counts[:end][-WEEK_DAYS:]):
        end -= clean(counts).incomplete_days
    weekly = counts_by_week(scenario, reported, end - len(counts))
    if np.isnan(weekly).all():
        raise InputError(_("An outlook needs the counts of a whole week, or most of one."), FIELD)
    return weekly, len(counts) - end


def checked_reports(scenario: Scenario) -> Reports:
    reported, days = reported_of(scenario), past_days(scenario)
    fewest = _FEWEST_REPORTS * (WEEK_DAYS // 2 if reported.weekly else 1)
    counts = _checked_counts(scenario, fewest, _OLDEST_LAST_REPORT_DAYS)
    if min(days, len(reported.by_day)) > LONGEST_SERIES_DAYS:
        message = _("A fit can go back {days} at most. Leave out the earlier counts.")
        raise InputError(message.format(days=format_days(LONGEST_SERIES_DAYS)), FIELD)
    reports = clean(counts)
    if np.nansum(reports.daily) < _FEWEST_COUNTED:
        raise too_few()
    return reports


def too_few() -> InputError:
    message = _("A fit needs {reports} counts that add up to {total} or more, over several days.")
    return InputError(message.format(reports=_FEWEST_REPORTS, total=_FEWEST_COUNTED), FIELD)
