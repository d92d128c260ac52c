"""The main page's Rt: fitted to a file of admissions, and changed on given dates."""

import datetime

from vaxdash.file_reading.reading import Reading
from vaxdash.page_kit.uploads.dialog import Outcome
from vaxdash.page_kit.uploads.editor import RowEditor
from vaxdash.page_kit.uploads.series import series_dialog
from vaxdash.questions.dose_interval.analysis.growth import accepted_changes, fit_rt
from vaxdash.questions.dose_interval.report.rt_fit import rt_fit_chart
from vaxdash.scenario.place import RtChange
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import DAYS_PER_WEEK, format_date, format_list, format_number
from vaxdash.text.language import N_, _

_CHANGES = "epidemic.rt_changes"
_MOST_CHANGES_LISTED = 4


def recent_reports(
    reading: Reading, start: datetime.date | None
) -> list[tuple[datetime.date, float]]:
    """Weeks or days, as the latest row is, each dated by its last day.

    A week is not spread over days, which would feign seven reports and narrow the interval.
    """
    periods = reading.periods()
    before = [period for period in periods if start is None or period.last_day < start] or periods
    if before[-1].days >= DAYS_PER_WEEK:
        return [(one.last_day, one.amount) for one in before if one.days == before[-1].days]
    return [
        (period.last_day - datetime.timedelta(back), period.amount / period.days)
        for period in before
        if period.days < DAYS_PER_WEEK
        for back in range(period.days)
    ]


def _fit(reading: Reading, scenario: Scenario) -> Outcome:
    fit = fit_rt(scenario, recent_reports(reading, scenario.start_date))

    def estimate(value: float, low: float, high: float, decimals: int) -> str:
        value_text, low_text, high_text = (format_number(x, decimals) for x in (value, low, high))
        text = _("{value} (95% interval: {low} to {high})")
        return text.format(value=value_text, low=low_text, high=high_text)

    level = fit.admissions_per_day, fit.admissions_per_day_low, fit.admissions_per_day_high
    facts = [
        (_("Rt"), estimate(fit.rt, fit.rt_low, fit.rt_high, 2)),
        (
            _("Admissions on {date}").format(date=format_date(fit.date)),
            estimate(*level, decimals=int(fit.admissions_per_day < 10)),
        ),
    ]
    return Outcome(accepted_changes(fit), facts, view=[rt_fit_chart(fit)])


def _changes_summary(scenario: Scenario) -> str:
    changes = [
        _("Rt {rt} from {date}").format(rt=format_number(one.rt, 2), date=format_date(one.date))
        for one in scenario.epidemic.rt_changes
    ]
    if len(changes) > _MOST_CHANGES_LISTED:
        return f"{changes[0]} … {changes[-1]}"
    return format_list(changes) if changes else ""


ADMISSIONS = series_dialog(
    "admissions", N_("Estimate Rt from admissions"), "admissions", _fit, asks_start_date=True
).slot()

RT_CHANGES = RowEditor(
    "rt-changes",
    N_("Change Rt on given dates"),
    _CHANGES,
    RtChange,
    labels={"date": N_("Date"), "rt": N_("Rt")},
    asks_start_date=True,
).slot(_changes_summary, clear={_CHANGES: []})
