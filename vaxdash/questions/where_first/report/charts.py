"""The two strategies over time, each as a mean and a band over the runs."""

from dataclasses import replace

from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN
from vaxdash.questions.where_first.analysis.results import WhereFirstResult
from vaxdash.questions.where_first.report.answer import (
    averted_share,
    first_case_date,
    footnote,
    strategies,
)
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Marker, Panel, lines_table, panels_figure
from vaxdash.report.style import BLUE, ORANGE
from vaxdash.report.table import day_column
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_percent
from vaxdash.text.language import _

_STYLES = ((ORANGE, "dash"), (BLUE, "solid"))


def infections_chart(scenario: Scenario, result: WhereFirstResult) -> Chart:
    """From the first dose on, since earlier waves would dwarf the difference."""
    share = averted_share(result)
    if abs(share) < EQUALLY_GOOD_MARGIN:
        title = _("Both strategies give about the same number of infections.").rstrip(".")
    elif share > 0:
        title = _("Dense areas first: {share} fewer infections from the first dose on")
    else:
        title = _("Dense areas first: {share} more infections from the first dose on")
    return _chart(
        scenario,
        result,
        "where-first-infections",
        title.format(share=format_percent(abs(share))),
        _("Total infections since the first dose. Bands hold 9 in 10 runs."),
        "cumulative_infections_from_first_dose",
        result.first_dose_day or 0,
    )


def epidemic_charts(scenario: Scenario, result: WhereFirstResult) -> list[Chart]:
    def title(template: str, total: str) -> str:
        even, dense = (getattr(each, total).mean for each in (result.even, result.dense_first))
        return template.format(even=format_about(even, 3), dense=format_about(dense, 3))

    cases = _("About {even} reported cases with an even spread, {dense} with dense areas first")
    vaccinations = _(
        "About {even} vaccinations with an even spread, {dense} with dense areas first"
    )
    infections = _("About {even} infections with an even spread, {dense} with dense areas first")
    return [
        _chart(
            scenario,
            result,
            "where-first-daily-infections",
            title(infections, "infections"),
            _("Infections a day, 7-day average. Bands hold 9 in 10 runs."),
            "daily_infections",
        ),
        _chart(
            scenario,
            result,
            "where-first-reported-cases",
            title(cases, "reported_cases"),
            _("Reported cases a day, 7-day average. Bands hold 9 in 10 runs."),
            "daily_reported_cases",
        ),
        _chart(
            scenario,
            result,
            "where-first-vaccinations",
            title(vaccinations, "vaccinations"),
            _("People fully vaccinated a day, 7-day average."),
            "daily_vaccinations",
        ),
    ]


def _chart(
    scenario: Scenario,
    result: WhereFirstResult,
    name: str,
    title: str,
    subtitle: str,
    series: str,
    first_day: int = 0,
) -> Chart:
    days, start = range(first_day, scenario.where_first.days), first_case_date(scenario)
    lines = []
    for (label, outcome), style in zip(strategies(scenario, result), _STYLES, strict=True):
        daily = getattr(outcome, series)
        band = (daily.low[first_day:], daily.high[first_day:])
        lines.append(Line(label, days, daily.mean[first_day:], *style, band=band))
    panels = [Panel(lines, Axis(decimals=decimals_for(max(max(line.y) for line in lines))))]
    x = time_axis(start, days[-1], first_day)
    x = x if start else replace(x, title=_("Days from the first case"))
    day = result.first_dose_day
    markers = [] if day is None or first_day else [Marker(_("First dose"), day)]
    return Chart(
        name,
        title,
        subtitle,
        footnote(scenario, result),
        panels_figure(panels, x, markers),
        lines_table(day_column(days, start), panels),
        height_px=280,
    )
