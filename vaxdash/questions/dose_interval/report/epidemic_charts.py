"""The epidemic over time, in a few broad age groups, under the wait shown."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from vaxdash.calibration.draws import COVERED_SHARE
from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.analysis.results import Band, Confidence, Run, SeriesByAge
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.assumptions import footnote, naming_the_wait, wait_shown
from vaxdash.questions.dose_interval.report.wording import leads_with_percentages
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, line_figure, lines_table, panels_figure
from vaxdash.report.style import BLUE, GREEN, INK, MUTED, ORANGE, PURPLE
from vaxdash.report.table import day_column
from vaxdash.scenario.ages import age_labels, broad_groups
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    DAYS_PER_WEEK,
    format_date,
    format_percent,
    format_significant,
)
from vaxdash.text.language import N_, _

# From the oldest group down, so that the oldest looks the same in any grouping.
_AGE_STYLES = (
    (PURPLE, "solid"),
    (BLUE, "dash"),
    (GREEN, "dot"),
    (ORANGE, "dashdot"),
    (MUTED, "9px,3px"),
)
_HEIGHT_PX = 320
_DAYS_PER_MONTH = 30
_MOST_OVERLAID_BANDS = 3  # more hide one another; the table keeps them all


@dataclass(frozen=True)
class _Count:
    name: str
    subtitle: str
    peak: str
    rising: str
    none: str


_COUNTS = (
    _Count(
        "cases",
        N_("New cases a day, by age, {wait}."),
        N_("Cases are highest {when}"),
        N_("Cases are still rising when the period ends, at about {count} a day"),
        N_("There are almost no cases"),
    ),
    _Count(
        "admissions",
        N_("Hospital admissions a day, by age, {wait}."),
        N_("Admissions are highest {when}"),
        N_("Admissions are still rising when the period ends, at about {count} a day"),
        N_("There are almost no admissions"),
    ),
    _Count(
        "deaths",
        N_("Deaths a day, by age, {wait}."),
        N_("Deaths are highest {when}"),
        N_("Deaths are still rising when the period ends, at about {count} a day"),
        N_("There are almost no deaths"),
    ),
)


def epidemic_charts(scenario: Scenario, uncertainty: Confidence | None = None) -> list[Chart]:
    """Draw cases, admissions, deaths and coverage, with bands if `uncertainty` is given."""
    result = run(scenario)
    return [
        *(
            _count_chart(scenario, result, count, getattr(uncertainty, count.name, None))
            for count in _COUNTS
        ),
        _coverage_chart(scenario, result, uncertainty.first_dose_coverage if uncertainty else None),
    ]


def _broad_totals(scenario: Scenario, by_age: SeriesByAge | Sequence[float] | Floats) -> Floats:
    groups = scenario.place.age_groups
    starts = [groups.index(age) for age in broad_groups(groups)]
    return np.add.reduceat(np.asarray(by_age, dtype=np.float64), starts)


def _age_lines(scenario: Scenario, series: Floats, band: Band | None) -> list[Line]:
    names = age_labels(broad_groups(scenario.place.age_groups))
    return [
        Line(
            name if len(names) > 1 else _("All ages"),
            range(len(series[age])),
            series[age].tolist(),
            *_AGE_STYLES[len(names) - 1 - age],
            band=(band.low[age], band.high[age]) if band else None,
        )
        for age, name in enumerate(names)
    ]


def _drawn(age_lines: list[Line]) -> list[Line]:
    if len(age_lines) <= _MOST_OVERLAID_BANDS:
        return age_lines
    return [replace(line, band=None) for line in age_lines]


def _subtitle(scenario: Scenario, text: str, lines: Sequence[Line]) -> str:
    subtitle = text.format(wait=wait_shown(scenario))
    has_band = any(line.band for line in lines)
    bands = _("Bands hold {share} of simulations.").format(share=format_percent(COVERED_SHARE))
    return f"{subtitle} {bands}" if has_band else subtitle


def _roughly_when(scenario: Scenario, day: int) -> str:
    """Name a day's month, since the model cannot place a peak more closely."""
    if day < DAYS_PER_WEEK:
        return _("at the start")
    if scenario.start_date:
        month = format_date(scenario.start_date + datetime.timedelta(day), "yMMMM")
        return _("around {month}").format(month=month)
    return _("around month {number}").format(number=1 + day // _DAYS_PER_MONTH)


def _count_title(scenario: Scenario, count: _Count, total: Floats) -> str:
    if total.sum() < 0.5:
        return _(count.none)
    peak_day = int(np.argmax(total))
    is_rising = 0 < peak_day == len(total) - 1
    return _(count.rising if is_rising else count.peak).format(
        when=_roughly_when(scenario, peak_day),
        count=format_significant(total[peak_day], 2),
    )


def _count_chart(scenario: Scenario, result: Run, count: _Count, band: Band | None) -> Chart:
    series = _broad_totals(scenario, getattr(result.daily, f"{count.name}_by_age"))
    total, days = series.sum(axis=0), range(scenario.horizon_days)
    total_band = (band.total_low, band.total_high) if band else None
    everyone = Line(_("All ages"), days, total.tolist(), INK, band=total_band)
    by_age = _age_lines(scenario, series, band) if len(series) > 1 else []
    lines, y = [everyone, *_drawn(by_age)], Axis(decimals=decimals_for(total.max()))
    subtitle = _subtitle(scenario, _(count.subtitle), lines)
    if leads_with_percentages(scenario):
        subtitle += " " + _("The model tends to overstate these counts.")
    table = lines_table(day_column(days, scenario.start_date), [Panel([everyone, *by_age], y)])
    return Chart(
        count.name,
        _count_title(scenario, count, total),
        subtitle,
        footnote(scenario),
        line_figure(lines, time_axis(scenario.start_date, days[-1]), y),
        naming_the_wait(table, scenario),
        height_px=_HEIGHT_PX,
    )


def _coverage_chart(scenario: Scenario, result: Run, band: Band | None) -> Chart:
    people, days = np.array(scenario.place.population), range(scenario.horizon_days)
    y = Axis(decimals=1, percent=True, limits=(0, 1.03))
    panels, at_the_end = [], []
    for name, coverage, spread in (
        (_("At least one dose"), result.daily.first_dose_coverage_by_age, band),
        (_("Two doses"), result.daily.full_coverage_by_age, None),
    ):
        dosed = _broad_totals(scenario, people[:, None] * np.array(coverage))
        shares = dosed / _broad_totals(scenario, people)[:, None]
        panels.append(Panel(_age_lines(scenario, shares, spread), replace(y, title=name)))
        at_the_end.append(format_percent(dosed[:, -1].sum() / people.sum()))
    title = _("By the end, {one} of people have had at least one dose, and {two} both")
    if result.interval_days is None and not result.fully_vaccinated:
        title, panels = _("By the end, {one} of people have had one dose"), panels[:1]
    drawn = [replace(panel, lines=_drawn(list(panel.lines))) for panel in panels]
    return Chart(
        "coverage",
        title.format(one=at_the_end[0], two=at_the_end[1]),
        _subtitle(scenario, _("Share of each age vaccinated, {wait}."), drawn[0].lines),
        footnote(scenario),
        panels_figure(drawn, time_axis(scenario.start_date, days[-1])),
        naming_the_wait(lines_table(day_column(days, scenario.start_date), panels), scenario),
        height_px=_HEIGHT_PX,
    )
