"""Today's admissions and Rt, from the growth of recent admissions."""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np

from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.questions.dose_interval.analysis.results import RtFit
from vaxdash.questions.dose_interval.model.trend import fit_trend
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.scenario.place import HIGHEST_RT
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_date
from vaxdash.text.language import _

# Whole weeks, so that weekends weigh evenly. A longer window would describe an older Rt.
_DAILY_WINDOW_DAYS = 21
_FEWEST_REPORTS = 4
_FEWEST_ADMISSIONS = 20
_OLDEST_LAST_REPORT_DAYS = 14
_WEEK_DAYS = 7


def fit_rt(
    scenario: Scenario,
    reports: Sequence[tuple[datetime.date, float]],
    window_days: int | None = None,
) -> RtFit:
    """Each report counts the day or the week that ends on its date. A gap is not a zero."""
    counts: dict[datetime.date, float] = {}
    for date, admissions in reports:
        if scenario.start_date is None or date < scenario.start_date:
            counts[date] = counts.get(date, 0.0) + admissions
    if not counts:
        raise InputError(_("The file has no admissions before the start date."), "start_date")
    last = max(counts)
    today = scenario.start_date or last + datetime.timedelta(days=1)
    if (today - last).days > _OLDEST_LAST_REPORT_DAYS:
        raise InputError(
            _("The admissions end on {date}, too long before the start date.").format(
                date=format_date(last)
            ),
            "start_date",
        )
    latest = sorted(counts)[-_FEWEST_REPORTS:]
    is_weekly = not any((last - date).days % _WEEK_DAYS for date in latest)
    if window_days is None:
        window_days = _FEWEST_REPORTS * _WEEK_DAYS if is_weekly else _DAILY_WINDOW_DAYS
    dates = sorted(date for date in counts if (last - date).days < window_days)
    observed = np.array([counts[date] for date in dates])
    if len(dates) < _FEWEST_REPORTS or observed.sum() < _FEWEST_ADMISSIONS:
        raise InputError(_too_few(window_days))
    ends = np.array([(date - today).days + 1.0 for date in dates])
    gaps = np.diff(ends)
    if (gaps % _WEEK_DAYS).any() if is_weekly else np.median(gaps) > 1:
        raise InputError(_("The recent rows are neither daily nor weekly. Check their dates."))
    if observed.min() < 0:
        raise InputError(
            _("The count for {date} is negative. Correct it, or leave that row blank.").format(
                date=format_date(dates[observed.argmin()])
            )
        )
    span_days = _WEEK_DAYS if is_weekly else 1
    trend = fit_trend(ends, span_days, observed)
    if trend is None:
        raise InputError(_too_few(window_days))

    # Rt's link to growth must not hang on the figures that this fit is about to replace.
    blank = edit_scenario(
        scenario,
        {
            "place.admissions_per_day": 0,
            "epidemic.rt": 1,
            "place.cases_per_day": None,
            "place.cases_per_week": None,
        },
    )
    model = Setup(blank).linearised
    rt_low, rt, rt_high = (model.rt_for_growth(rate, HIGHEST_RT) for rate in trend.growth_range)
    if not 0 < rt < HIGHEST_RT:
        raise InputError(
            _("Admissions change faster than any epidemic could. Are the last days incomplete?")
        )
    low, level, high = trend.rate_range(np.zeros(1))[:, 0]
    fitted_low, fitted, fitted_high = trend.rate_range(ends, span_days).tolist()
    return RtFit(
        rt=rt,
        rt_low=rt_low,
        rt_high=rt_high,
        admissions_per_day=level,
        admissions_per_day_low=low,
        admissions_per_day_high=high,
        growth_per_day=trend.growth_range[1],
        date=today,
        dates=dates,
        observed_per_day=(observed / span_days).tolist(),
        fitted_per_day=fitted,
        fitted_low=fitted_low,
        fitted_high=fitted_high,
    )


def _too_few(window_days: int) -> str:
    return _(
        "A trend needs {reports} rows and {admissions} admissions, over the last {days} days."
    ).format(reports=_FEWEST_REPORTS, admissions=_FEWEST_ADMISSIONS, days=window_days)


def accepted_changes(fit: RtFit) -> dict[str, Any]:
    """For `edit_scenario`. The split of infections then follows from the new Rt."""
    return {
        "start_date": fit.date.isoformat(),
        "epidemic.rt": round(fit.rt, 2),
        "place.admissions_per_day": round(fit.admissions_per_day, 1),
        "place.infected": None,
    }
