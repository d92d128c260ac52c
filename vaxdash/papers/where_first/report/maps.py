"""These maps show where infections occur, and who gains when dense areas go first."""

import math
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from vaxdash.papers.where_first.analysis.results import WhereFirstResult
from vaxdash.papers.where_first.report.answer import (
    first_case_date,
    has_gain,
    strategies,
    strategy_names,
)
from vaxdash.papers.where_first.report.assumptions import borrowed_map_sentence, footnote
from vaxdash.papers.where_first.report.cell_map import (
    Layer,
    Scale,
    areas_table,
    in_view,
    map_figure,
)
from vaxdash.report.chart import Chart
from vaxdash.report.style import BLUE, ORANGE
from vaxdash.report.table import Column
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_day, format_number, format_percent
from vaxdash.text.language import _

_LAND = "#d9dee3"  # where nothing happens; dark enough to show the shape on white
_HEAT = (_LAND, "#fbd88a", "#f0923b", "#b5321f", "#4a0d2b")
_DIVERGING = (ORANGE, "#e59a55", _LAND, "#6aa9d2", BLUE)


def gains_map(scenario: Scenario, result: WhereFirstResult) -> Chart:
    people = np.array(result.areas.people)
    even, dense = (
        np.sum(outcome.infections_by_period_and_area, axis=0)
        for outcome in (result.even, result.dense_first)
    )
    averted = (100 * (even - dense) / people).round(1) + 0.0
    # The scale suits where most people live; a few small towns would otherwise wash it out.
    usual = np.quantile(abs(averted), 0.9, weights=people, method="inverted_cdf")
    reach = max(math.ceil(usual), 1)
    ends = (f"≤ {format_number(-reach)}", f"≥ {format_number(reach)}")
    scale = Scale(_DIVERGING, [(-reach, ends[0]), (0, "0"), (reach, ends[1])])
    layer = Layer("", averted.tolist(), averted.tolist())
    title = _(
        "{strategy}: {gain} of people live where infections fall, {loss} where they rise"
    ).format(
        strategy=strategy_names(scenario)[1],
        gain=format_percent(people[averted > 0].sum() / people.sum()),
        loss=format_percent(people[averted < 0].sum() / people.sum()),
    )
    if not has_gain(result):
        title = _("How infections differ from place to place")
    subtitle = _("Infections averted per 100 people by “{strategy}”, against “{rival}”.")
    rival, strategy = strategy_names(scenario)
    subtitle = subtitle.format(strategy=strategy, rival=rival)
    layers = {_("Infections averted per 100 people"): layer}
    chart = _map_chart(scenario, result, "where-first-gains", title, subtitle, layers, scale)
    return replace(chart, height_px=320, printed_height_px=320)


def infections_map(scenario: Scenario, result: WhereFirstResult) -> Chart:
    """Map both strategies' infections in the period that holds the scenario's `map_day`."""
    areas, edges = result.areas, [0, *result.period_end_days]
    period = min(bisect_right(edges, scenario.where_first.map_day), len(edges) - 1) - 1
    names, outcomes = zip(*strategies(scenario, result), strict=True)
    daily = np.array([each.infections_by_period_and_area for each in outcomes])
    daily /= np.diff(edges)[:, None]
    rates = (1e5 * daily / areas.people).round(1)
    # One scale for all periods, so that colours can be compared as the slider moves.
    powers = range(max(math.ceil(math.log10(1 + rates.max())), 1) + 1)
    ticks = [(math.log10(1 + rate), format_number(rate)) for rate in (0, *(10**n for n in powers))]
    unit = _("Infections a day per 100,000 people")
    layers = {
        f"{name}, {unit}": Layer(name, rate.tolist(), np.log10(1 + rate).round(3).tolist())
        for name, rate in zip(names, rates[:, period], strict=True)
    }
    start = first_case_date(scenario)
    title = _(
        "Infections a day from {first} to {last}: about {even} with “{rival}”, "
        "{dense} with “{strategy}”"
    ).format(
        rival=names[0],
        strategy=names[1],
        first=format_day(edges[period], start),
        last=format_day(edges[period + 1] - 1, start),
        even=format_about(daily[0, period].sum()),
        dense=format_about(daily[1, period].sum()),
    )
    scale = Scale(_HEAT, ticks)
    return _map_chart(scenario, result, "where-first-map", title, f"{unit}.", layers, scale)


def _map_chart(
    scenario: Scenario,
    result: WhereFirstResult,
    name: str,
    title: str,
    unit: str,
    layers_by_heading: Mapping[str, Layer],
    scale: Scale,
) -> Chart:
    areas, size = result.areas, _("Squares of {size} km.")
    sentences = [unit, size.format(size=format_number(areas.side_km, 1, trim=True))]
    if result.grid.rural_people:
        sentences.append(_("The outline is estimated."))
    if len(in_view(areas)) < len(areas.people):
        sentences.append(_("Remote areas are not drawn."))
    subtitle = " ".join([borrowed_map_sentence(scenario, result), *sentences]).strip()
    figure = map_figure(areas, list(layers_by_heading.values()), scale)
    table = areas_table(
        areas,
        (Column(_("Population")), areas.people),
        (Column(_("People in dense areas")), areas.dense_people),
        *((Column(heading, 1), layer.values) for heading, layer in layers_by_heading.items()),
    )
    return Chart(name, title, subtitle, footnote(scenario, result), figure, table, height_px=480)
