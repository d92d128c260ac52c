"""The epidemic over time, by age, at the chosen interval."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.analysis.results import Band, Confidence, Daily, SeriesByAge
from vaxdash.questions.dose_interval.report.assumptions import footnote
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, line_figure, lines_table, panels_figure
from vaxdash.report.style import BLUE, GREEN, INK, PURPLE
from vaxdash.report.table import day_column
from vaxdash.scenario.ages import PAPER_AGE_GROUPS, age_labels
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_day, format_interval, format_percent, format_significant
from vaxdash.text.language import _

_AGE_STYLES = ((GREEN, "dot"), (BLUE, "dash"), (PURPLE, "solid"))


def epidemic_charts(scenario: Scenario, uncertainty: Confidence | None = None) -> list[Chart]:
    """Admissions, deaths and coverage; with bands, if `uncertainty` is given."""
    daily = advise(scenario).run.daily
    return [
        _count_chart(
            scenario,
            "admissions",
            _("Admissions are highest on {day}, at about {count} a day"),
            _("Hospital admissions a day, by age, with a wait of {interval}."),
            daily.admissions_by_age,
            uncertainty.admissions if uncertainty else None,
        ),
        _count_chart(
            scenario,
            "deaths",
            _("Deaths are highest on {day}, at about {count} a day"),
            _("Deaths a day, by age, with a wait of {interval}."),
            daily.deaths_by_age,
            uncertainty.deaths if uncertainty else None,
        ),
        _coverage_chart(scenario, daily, uncertainty.first_dose_coverage if uncertainty else None),
    ]


def _age_lines(series: SeriesByAge, band: Band | None) -> list[Line]:
    return [
        Line(
            name,
            range(len(series[age])),
            series[age],
            *_AGE_STYLES[age],
            band=(band.low[age], band.high[age]) if band else None,
        )
        for age, name in enumerate(age_labels(PAPER_AGE_GROUPS))
    ]


def _subtitle(scenario: Scenario, text: str, band: Band | None) -> str:
    subtitle = text.format(interval=format_interval(chosen_option(scenario)))
    return f"{subtitle} {_('Bands hold 95% of simulations.')}" if band else subtitle


def _count_chart(
    scenario: Scenario, name: str, title: str, subtitle: str, series: SeriesByAge, band: Band | None
) -> Chart:
    total: Sequence[float] = np.sum(series, axis=0).tolist()
    days, peak_day = range(len(total)), int(np.argmax(total))
    total_band = (band.total_low, band.total_high) if band else None
    lines = [Line(_("All ages"), days, total, INK, band=total_band), *_age_lines(series, band)]
    y = Axis(decimals=decimals_for(total[peak_day]))
    if y.rounded([total[peak_day]]) == [0]:
        title = _("There is almost no epidemic in this scenario.").removesuffix(".")
    return Chart(
        name,
        title.format(
            day=format_day(peak_day, scenario.start_date),
            count=format_significant(total[peak_day], 2),
        ),
        _subtitle(scenario, subtitle, band),
        footnote(scenario),
        line_figure(lines, time_axis(scenario.start_date, days[-1]), y),
        lines_table(day_column(days, scenario.start_date), [Panel(lines, y)]),
        height_px=280,
    )


def _coverage_chart(scenario: Scenario, daily: Daily, band: Band | None) -> Chart:
    days = range(scenario.horizon_days)
    y = Axis(decimals=1, percent=True, limits=(0, 1.03))
    panels = [
        Panel(
            _age_lines(daily.first_dose_coverage_by_age, band),
            replace(y, title=_("At least one dose")),
        ),
        Panel(_age_lines(daily.full_coverage_by_age, None), replace(y, title=_("Two doses"))),
    ]
    return Chart(
        "coverage",
        _("By the end, {share} of people aged 60 and over have two doses").format(
            share=format_percent(daily.full_coverage_by_age[-1][-1])
        ),
        _subtitle(scenario, _("Share of each age vaccinated, with a wait of {interval}."), band),
        footnote(scenario),
        panels_figure(panels, time_axis(scenario.start_date, days[-1])),
        lines_table(day_column(days, scenario.start_date), panels),
        height_px=320,
    )
