"""These charts show the two strategies over time, each as a mean and a band over the runs."""

from dataclasses import replace

from vaxdash.papers.where_first.analysis.results import SMOOTHING_DAYS, WhereFirstResult
from vaxdash.papers.where_first.report.answer import (
    band_sentence,
    first_case_date,
    gain_share,
    has_gain,
    strategies,
    strategy_names,
    tie_reason,
)
from vaxdash.papers.where_first.report.assumptions import footnote
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Marker, Panel, lines_table, panels_figure
from vaxdash.report.style import BLUE, ORANGE
from vaxdash.report.table import day_column
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_days
from vaxdash.text.language import N_, _

_STYLES = ((ORANGE, "dash"), (BLUE, "solid"))
# The name of each total, and the unit of its series.
_DAILY = {
    "infections": (N_("Infections"), N_("Infections a day.")),
    "reported_cases": (N_("Reported cases"), N_("Reported cases a day.")),
    "vaccinations": (N_("Vaccinations"), N_("People fully vaccinated a day.")),
}


def infections_chart(scenario: Scenario, result: WhereFirstResult) -> Chart:
    """Chart total infections from the first dose on. Earlier waves would dwarf the difference."""
    if has_gain(result):
        title = _("{strategy}: {share} fewer infections from the first dose on").format(
            strategy=strategy_names(scenario)[result.advised == "dense_first"],
            share=gain_share(result),
        )
    else:
        title = tie_reason(result).removesuffix(".")
    return _chart(
        scenario,
        result,
        "where-first-infections",
        title,
        _("Total infections since the first dose."),
        "cumulative_infections_from_first_dose",
        result.first_dose_day or 0,
    )


def epidemic_charts(scenario: Scenario, result: WhereFirstResult) -> list[Chart]:
    charts = []
    for total, (name, unit) in _DAILY.items():
        even, dense = (getattr(each, total).mean for each in (result.even, result.dense_first))
        title = _("{outcome} in all: about {even} with “{rival}”, {dense} with “{strategy}”")
        title = title.format(
            outcome=_(name),
            even=format_about(even, 3),
            dense=format_about(dense, 3),
            rival=strategy_names(scenario)[0],
            strategy=strategy_names(scenario)[1],
        )
        average = _("Averaged over {period}.").format(period=format_days(SMOOTHING_DAYS))
        slug = "daily-infections" if total == "infections" else total.replace("_", "-")
        subtitle, series = f"{_(unit)} {average}", f"daily_{total}"
        charts.append(_chart(scenario, result, f"where-first-{slug}", title, subtitle, series))
    return charts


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
        band = (daily.low[first_day:], daily.high[first_day:]) if band_sentence(result) else None
        lines.append(Line(label, days, daily.mean[first_day:], *style, band=band))
    panels = [Panel(lines, Axis(decimals=decimals_for(max(max(line.y) for line in lines))))]
    x = time_axis(start, days[-1], first_day)
    x = x if start else replace(x, title=_("Days from the first case"))
    day = result.first_dose_day
    markers = [] if day is None or first_day else [Marker(_("First dose"), day)]
    return Chart(
        name,
        title,
        f"{subtitle} {band_sentence(result)}".strip(),
        footnote(scenario, result),
        panels_figure(panels, x, markers),
        lines_table(day_column(days, start), panels),
        height_px=320,
    )
