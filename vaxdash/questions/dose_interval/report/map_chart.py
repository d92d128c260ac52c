"""The best interval by production rate and first-dose efficacy (the paper's Fig. 4)."""

from itertools import takewhile
from typing import Any

from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN
from vaxdash.questions.dose_interval.analysis.results import IntervalMap
from vaxdash.questions.dose_interval.report.assumptions import footnote
from vaxdash.questions.dose_interval.report.wording import for_outcome, interval_range, interval_set
from vaxdash.report.axes import Axis, tick_width_px
from vaxdash.report.chart import Chart, Figure
from vaxdash.report.figures import base_layout, horizontal_axis, label
from vaxdash.report.style import INK, MUTED, interval_colour, plotly_text
from vaxdash.report.table import Cell, Column, Table
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    DAYS_PER_WEEK,
    format_interval,
    format_number,
    format_percent,
    format_share,
)
from vaxdash.text.language import _

_ANY_INTERVAL = 0


def map_chart(scenario: Scenario, result: IntervalMap) -> Chart:
    # The shortest good interval changes smoothly, where the strict best flickers between near-ties.
    drawn = [
        [_ANY_INTERVAL if flat else days for days, flat in zip(row, flats, strict=True)]
        for row, flats in zip(
            result.shortest_good_interval_days, result.no_interval_matters, strict=True
        )
    ]
    good = [
        [interval_set(days, scenario.schedule.compared_days) for days in row]
        for row in result.equally_good_days
    ]
    rows: list[list[Cell]] = [
        [efficacy, production, days or None, text]
        for efficacy, row, texts in zip(result.relative_efficacy, drawn, good, strict=True)
        for production, days, text in zip(result.production_per_day, row, texts, strict=True)
    ]
    columns = [
        Column(_("Protection from one dose"), 1, percent=True),
        Column(_("New doses per day")),
        Column(_("Shortest good interval, in days")),
        Column(_("Best or equally good")),
    ]
    subtitle = for_outcome(
        result.judged_by,
        _("Shortest wait in weeks within {margin} of the fewest deaths. A dash means any."),
        _("Shortest wait in weeks within {margin} of the fewest admissions. A dash means any."),
    ).format(margin=format_share(EQUALLY_GOOD_MARGIN))
    return Chart(
        f"map-{result.vaccine.lower()}",
        _title(scenario, result, drawn),
        subtitle,
        footnote(scenario, {"efficacy", "production", "vaccine"}),
        _figure(scenario, result, drawn, good),
        Table(columns, rows),
        height_px=370,
    )


def _title(scenario: Scenario, result: IntervalMap, drawn: list[list[int]]) -> str:
    vaccine = _("Custom vaccine") if result.vaccine == "custom" else result.vaccine
    shown = {days for row in drawn for days in row} - {_ANY_INTERVAL}
    if not shown:
        return f"{vaccine}: {_('No interval is better than another')}"
    shortest = scenario.schedule.shortest_interval_days
    short_rows = len(list(takewhile(lambda row: max(row) <= shortest, drawn)))
    if 1 < short_rows < len(drawn):
        return _("{vaccine}: no gain beyond {interval} if one dose gives {share} or less").format(
            vaccine=vaccine,
            interval=format_interval(shortest),
            share=format_percent(result.relative_efficacy[short_rows - 1]),
        )
    return _("{vaccine}: the best wait across this map is {intervals}").format(
        vaccine=vaccine, intervals=interval_range(min(shown), max(shown))
    )


def _edges(centres: list[float]) -> tuple[float, float]:
    return 1.5 * centres[0] - 0.5 * centres[1], 1.5 * centres[-1] - 0.5 * centres[-2]


def _figure(
    scenario: Scenario, result: IntervalMap, drawn: list[list[int]], good: list[list[str]]
) -> Figure:
    levels = sorted({days for row in drawn for days in row})
    colours = [interval_colour(days) if days else MUTED for days in levels]
    weeks = {days: format_number(days / DAYS_PER_WEEK, 1, trim=True) for days in levels if days}
    tooltip = [
        f"{plotly_text(_('Best or equally good'))}  <b>%{{customdata[2]}}</b>",
        f"{plotly_text(_('New doses per day'))}  %{{x:,.0f}}",
        f"{plotly_text(_('Protection from one dose'))}  %{{y:.1~%}}",
    ]
    cells = {
        "type": "heatmap",
        "x": result.production_per_day,
        "y": result.relative_efficacy,
        "z": [[levels.index(days) for days in row] for row in drawn],
        "zmin": -0.5,
        "zmax": len(levels) - 0.5,
        "colorscale": [
            [(index + edge) / len(levels), colour]
            for index, colour in enumerate(colours)
            for edge in (0, 1)
        ],
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
        "text": [[weeks.get(days, "–") for days in row] for row in drawn],
        "texttemplate": "%{text}",
        "textfont": {"color": "white", "size": 11},
        "customdata": [
            [
                [production, efficacy, plotly_text(text)]
                for production, text in zip(result.production_per_day, texts, strict=True)
            ]
            for efficacy, texts in zip(result.relative_efficacy, good, strict=True)
        ],
        "hovertemplate": "<br>".join(tooltip) + "<extra></extra>",
    }
    x_span, y_span = _edges(result.production_per_day), _edges(result.relative_efficacy)
    y_axis = Axis(percent=True).layout(y_span, 6) | {
        "showgrid": False,
        "zeroline": False,
        "title": {
            "text": plotly_text(_("Protection from one dose")),
            "font": {"size": 12, "color": MUTED},
        },
    }
    dot, caption = _you_are_here(scenario, x_span, y_span)
    layout = base_layout(
        xaxis=horizontal_axis(Axis(_("New doses per day")), x_span),
        yaxis=y_axis,
        annotations=[caption],
        margin={"l": tick_width_px(y_axis) + 22, "r": 16, "t": 22, "b": 40},
    )
    return {"data": [cells, dot], "layout": layout}


def _you_are_here(
    scenario: Scenario, x_span: tuple[float, float], y_span: tuple[float, float]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """A ring, named above the map so that its caption hides no cell."""
    here = (scenario.supply.production_per_day, scenario.first_dose_share)
    x, y = (
        min(max(value, low), high)
        for value, (low, high) in zip(here, (x_span, y_span), strict=True)
    )
    ring = {
        "type": "scatter",
        "mode": "markers",
        "x": [x, x],
        "y": [y, y],
        "marker": {
            "symbol": "circle",
            "color": "rgba(0,0,0,0)",
            "opacity": 1,
            "size": 24,
            "line": {"color": [INK, "white"], "width": [4, 2]},
        },
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
    text = _("You are here") if (x, y) == here else _("You are beyond this edge")
    caption = label(f"◯ {plotly_text(text)}", 1, 1, xanchor="right", yanchor="bottom")
    return ring, caption
