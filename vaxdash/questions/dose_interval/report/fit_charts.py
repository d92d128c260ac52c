"""Reported counts, the fit and the scenario ahead on one time axis; and the look back."""

from collections.abc import Mapping, Sequence

import numpy as np

from vaxdash.calibration.fit.cleaning import spread_weeks
from vaxdash.calibration.fit.goodness import reported_share
from vaxdash.calibration.fit.reported import date_of, past_days, reported_of
from vaxdash.compute.arrays import Floats
from vaxdash.presets.diseases import disease_name
from vaxdash.presets.places import place_name
from vaxdash.questions.dose_interval.analysis.fit import Fit
from vaxdash.questions.dose_interval.analysis.results import OUTCOMES
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.as_given import as_given_sentences
from vaxdash.questions.dose_interval.report.assumptions import (
    footnote,
    source_line,
    vaccine_name,
    wait_shown,
)
from vaxdash.questions.dose_interval.report.fit_words import (
    for_measure,
    miss_title,
    saving_title,
)
from vaxdash.questions.dose_interval.report.wording import (
    averted_name,
    option_name,
    option_phrase,
    outcome_name,
)
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.bars import Bar, bar_figure, bars_height_px, thinned
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Marker, Panel, panels_figure
from vaxdash.report.style import BLUE, INK, MUTED, ORANGE, interval_colour
from vaxdash.report.table import Column, Table, day_column, table_of
from vaxdash.scenario.reported import ReportedCounts
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    DAYS_PER_WEEK,
    format_about,
    format_clauses,
    format_date,
    format_percent,
)
from vaxdash.text.language import _

# Beyond this many days, a dot for each would hide the fit.
_MOST_DAILY_DOTS = 70
# The time ahead is cut to the length of the past, or to this, so that the fit stays readable.
_LEAST_DAYS_AHEAD = 56


def _dots(scenario: Scenario, series: ReportedCounts, by_week: bool, span: range) -> Line:
    counts = spread_weeks(np.array(series.by_day, dtype=np.float64))
    days = np.arange(len(counts)) + scenario.day_of(series.first_date)
    is_shown = np.isfinite(counts) & (days >= span.start) & (days < span.stop)
    counts, days = counts[is_shown], days[is_shown]
    if by_week and len(days):
        week = np.unique((days[-1] - days) // DAYS_PER_WEEK, return_inverse=True)[1]
        size = np.bincount(week)
        counts = (np.bincount(week, counts) / size)[::-1]
        days = np.round(np.bincount(week, days) / size).astype(np.int64)[::-1]
    return Line(_("Reported"), days.tolist(), counts.tolist(), INK, dots=True)


def _panel(title: str, dots: Line, first_day: int, fitted: Sequence[float], ahead: Floats) -> Panel:
    lines = [dots, Line(_("Fit"), range(first_day, first_day + len(fitted)), fitted, BLUE)]
    if len(ahead):
        lines.append(Line(_("Scenario"), range(len(ahead)), ahead.tolist(), ORANGE, dash="dash"))
    return Panel(lines, Axis(title, decimals_for(max(fitted))), weight=2)


def _table(scenario: Scenario, span: range, panels: Sequence[Panel]) -> Table:
    columns = []
    for panel in panels:
        for line in panel.lines:
            by_day: Mapping[float, float] = dict(zip(line.x, line.y, strict=True))
            name = ", ".join(filter(None, [panel.y.title, line.label]))
            columns.append((Column(name, panel.y.decimals), [by_day.get(day) for day in span]))
    return table_of(day_column(span, scenario.start_date), *columns)


def _past_footnote(scenario: Scenario) -> str:
    variants = (
        _("with variants") if any(scenario.arrival_day(x) < 0 for x in scenario.variants) else ""
    )
    facts = [
        disease_name(scenario.disease),
        place_name(scenario.place),
        vaccine_name(scenario),
        _("one dose gives {share} of full protection").format(
            share=format_percent(scenario.past_first_dose_share)
        ),
        variants,
    ]
    return f"{format_clauses(facts)}. {source_line()}"


def fit_chart(scenario: Scenario, fit: Fit, with_ahead: bool = True) -> Chart:
    first_day = -past_days(scenario)
    by_week = bool(reported_of(scenario).weekly) or len(fit.fitted_daily) > _MOST_DAILY_DOTS
    days_ahead = min(scenario.horizon_days, max(-first_day, _LEAST_DAYS_AHEAD)) * with_ahead
    span = range(first_day, days_ahead)

    def ahead(measure: str) -> Floats:
        if not with_ahead:
            return np.zeros(0)
        return np.asarray(np.sum(getattr(run(scenario).daily, f"{measure}_by_age"), 0)[:days_ahead])

    titles = _("Admissions a day"), _("Deaths a day"), _("Reported cases a day")
    dots = _dots(scenario, reported_of(scenario), by_week, span)
    counted = reported_share(scenario) * ahead(fit.measure)
    panels = [_panel(for_measure(fit.measure, *titles), dots, first_day, fit.fitted_daily, counted)]
    if (deaths := scenario.epidemic.reported_deaths) and fit.fitted_deaths_daily:
        dots = _dots(scenario, deaths, by_week, span)
        panels.append(_panel(titles[1], dots, first_day, fit.fitted_deaths_daily, ahead("deaths")))
    if fit.method == "steps":
        days = range(first_day, first_day + len(fit.rt_daily))
        ticks = [(rt, str(rt)) for rt in range(int(max(fit.rt_daily)) + 1)]
        rt_axis = Axis("Rt", 2, ticks=ticks if 1 < len(ticks) < 5 else ())
        panels.append(Panel([Line("", days, fit.rt_daily, MUTED, width_px=1.5)], rt_axis))
    subtitle = _("Dots are weekly means.") if by_week else _("Dots are daily counts.")
    if with_ahead:
        subtitle += " " + _("The dashed line is the plan {wait}.").format(wait=wait_shown(scenario))
    markers = [Marker("", 0)] if with_ahead else []  # a label would run into the heading on a phone
    return Chart(
        "fit",
        miss_title(fit.measure, fit.miss_share),
        subtitle,
        footnote(scenario) if with_ahead else _past_footnote(scenario),
        panels_figure(panels, time_axis(scenario.start_date, span[-1], first_day), markers),
        _table(scenario, span, panels),
        height_px=140 + 100 * len(panels),
    )


def look_back_chart(scenario: Scenario, fit: Fit) -> Chart:
    assert fit.as_given and fit.looking_back_from
    outcome, rows = scenario.method.judge_by, [*fit.looking_back, fit.as_given]
    names = [*(option_name(row.interval_days) for row in fit.looking_back), _("As given")]
    colours = [*(interval_colour(row.interval_days) for row in fit.looking_back), INK]
    saved = np.array([getattr(rows[0], outcome) - getattr(row, outcome) for row in rows])
    every = [
        Bar(name, count, format_about(count), colour, strong=row is fit.as_given)
        for name, count, colour, row in zip(names, saved, colours, rows, strict=True)
    ]
    bars = thinned(every, keep=[int(saved.argmax())])
    subtitle = _(
        "{outcome} against {option}, with the same doses from {first} to {last}. "
        "The direction is firmer than the count."
    ).format(
        outcome=averted_name(outcome),
        option=option_phrase(rows[0].interval_days),
        first=format_date(fit.looking_back_from),
        last=format_date(date_of(scenario, past_days(scenario) - 1)),
    )
    subtitle = " ".join([*as_given_sentences(scenario, fit), subtitle])
    table = table_of(
        (Column(_("Dose interval")), names),
        *((Column(outcome_name(name)), [getattr(row, name) for row in rows]) for name in OUTCOMES),
    )
    return Chart(
        "look-back",
        saving_title(scenario, fit),
        subtitle,
        _past_footnote(scenario),
        bar_figure(bars, Axis()),
        table,
        height_px=bars_height_px(bars),
    )
