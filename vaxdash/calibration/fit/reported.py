"""A scenario's reported counts, as arrays by day up to day 0, checked to be worth fitting."""

import datetime

import numpy as np

from vaxdash.calibration.fit.cleaning import Reports, clean
from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS
from vaxdash.scenario.reported import DailyCounts, Reported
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


def reported_of(scenario: Scenario) -> Reported:
    if scenario.epidemic.reported is None:
        raise InputError(_("A fit needs reported admissions, deaths or cases. Add them."), FIELD)
    return scenario.epidemic.reported


def past_days(scenario: Scenario) -> int:
    """Return the number of days from the first count to day 0."""
    return -scenario.day_of(reported_of(scenario).first_date)


def date_of(scenario: Scenario, past_day: int) -> datetime.date:
    return reported_of(scenario).first_date + datetime.timedelta(int(past_day))


def by_past_day(scenario: Scenario, series: DailyCounts) -> Floats:
    """Return a series from the first count to day 0, with NaN where a day has no count."""
    counts = np.full(past_days(scenario), np.nan)
    days = np.arange(len(series.daily)) + scenario.day_of(series.first_date) + len(counts)
    is_inside = (days >= 0) & (days < len(counts))
    counts[days[is_inside]] = np.array(series.daily, dtype=np.float64)[is_inside]
    return counts


def checked_reports(scenario: Scenario) -> Reports:
    reported, days = reported_of(scenario), past_days(scenario)
    if days <= 0:
        message = _("No count comes before the start date. To use them all, start on {date}.")
        day_after = date_of(scenario, len(reported.daily))
        raise InputError(message.format(date=format_date(day_after)), "start_date")
    counts = by_past_day(scenario, reported)
    if np.isfinite(counts).sum() < _FEWEST_REPORTS:
        raise too_few()
    last = int(np.flatnonzero(np.isfinite(counts))[-1])
    if days - last > _OLDEST_LAST_REPORT_DAYS:
        message = _(
            "The counts end on {date}, too long before the start date. "
            "Add later counts, or start within {days} of it."
        )
        allowed = format_days(_OLDEST_LAST_REPORT_DAYS)
        raise InputError(
            message.format(date=format_date(date_of(scenario, last)), days=allowed), "start_date"
        )
    if min(days, len(reported.daily)) > LONGEST_SERIES_DAYS:
        message = _("A fit can go back {days} at most. Leave out the earlier counts.")
        raise InputError(message.format(days=format_days(LONGEST_SERIES_DAYS)), FIELD)
    reports = clean(counts)
    if np.nansum(reports.daily) < _FEWEST_COUNTED:
        raise too_few()
    return reports


def too_few() -> InputError:
    message = _("A fit needs {reports} counts that add up to {total} or more, over several days.")
    return InputError(message.format(reports=_FEWEST_REPORTS, total=_FEWEST_COUNTED), FIELD)
