"""Maps drawn from the population itself, a bubble for each area. They load no tiles or outlines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from vaxdash.questions.where_first.analysis.results import MapAreas
from vaxdash.report.chart import Figure
from vaxdash.report.figures import base_layout, label
from vaxdash.report.style import INK, MUTED, plotly_text, translucent
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

_LARGEST_BUBBLE_PX, _SMALLEST_BUBBLE_PX = 24, 5
_MOST_FULL_BUBBLES = 20
_NAMED_AREAS, _WORTH_NAMING = 4, 12  # at most four of the twelve largest
# The view leaves out this share of people at each edge, if they live far from everybody else.
_REMOTE_SHARE = 0.01
_REMOTE_DISTANCE = 0.4  # beyond the rest, as a share of their extent


@dataclass(frozen=True)
class Layer:
    """One map. Several stand side by side, on one colour scale."""

    title: str
    values: Sequence[float]  # as the tooltip shows them, to one decimal
    shades: Sequence[float]  # positions on the colour scale
    symbols: Sequence[str] | str = "circle"


@dataclass(frozen=True)
class Scale:
    colours: Sequence[str]
    ticks: Sequence[tuple[float, str]]  # the first and the last are its ends


def area_names(areas: MapAreas) -> list[str]:
    return [
        name or f"{format_number(latitude, 2)}°; {format_number(longitude, 2)}°"
        for name, latitude, longitude in zip(
            areas.name, areas.latitude, areas.longitude, strict=True
        )
    ]


def in_view(areas: MapAreas) -> list[int]:
    """The areas to draw, largest first. A remote island would shrink the mainland to a dot."""
    positions, people = np.array([areas.east_km, areas.north_km]), np.array(areas.people)
    edges = (_REMOTE_SHARE, 1 - _REMOTE_SHARE)
    low, high = np.quantile(positions, edges, axis=1, weights=people, method="inverted_cdf")
    margin = max(_REMOTE_DISTANCE * (high - low).max(), 500)
    near = ((low - margin <= positions.T) & (high + margin >= positions.T)).all(axis=1)
    return [int(area) for area in np.argsort(-people, kind="stable") if near[area]]


def bubble_figure(areas: MapAreas, layers: Sequence[Layer], scale: Scale) -> Figure:
    shown = in_view(areas)

    def pick(values: Sequence[Any]) -> list[Any]:
        return [values[area] for area in reversed(shown)]  # the largest on top

    east, north, people = pick(areas.east_km), pick(areas.north_km), pick(areas.people)
    extent_km = max(max(east) - min(east), max(north) - min(north), 4 * areas.side_km)
    diameters_px = _diameters_px(areas)
    margin_km = 0.06 * extent_km
    layout = base_layout(hovermode="closest", coloraxis=_colour_axis(scale))
    layout["margin"] = {"l": 4, "r": 70, "t": 22 if layers[0].title else 6, "b": 6}
    traces = []
    for index, layer in enumerate(layers):
        suffix, width = str(index + 1) if index else "", 1 / len(layers)
        x, y = f"x{suffix}", f"y{suffix}"
        hidden = {"visible": False, "fixedrange": True, "constrain": "domain"}
        layout[f"xaxis{suffix}"] = hidden | {
            "range": [min(east) - margin_km, max(east) + margin_km],
            "domain": [index * width, (index + 0.98) * width],
            "anchor": y,
        }
        layout[f"yaxis{suffix}"] = hidden | {
            "range": [min(north) - margin_km, max(north) + margin_km],
            "scaleanchor": x,
            "anchor": x,
        }
        marker = {
            "size": pick(diameters_px),
            "color": pick(layer.shades),
            "coloraxis": "coloraxis",
            "symbol": layer.symbols if isinstance(layer.symbols, str) else pick(layer.symbols),
            "opacity": 0.9,
            "line": {"color": translucent(MUTED, 0.6), "width": 0.5},
        }
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "xaxis": x,
                "yaxis": y,
                "x": east,
                "y": north,
                "cliponaxis": False,
                "marker": marker,
                "text": [plotly_text(name) for name in pick(area_names(areas))],
                "customdata": list(zip(pick(layer.values), map(round, people), strict=True)),
                "hovertemplate": "%{text}  <b>%{customdata[0]:,.1f}</b><br>"
                + plotly_text(_("Population"))
                + "  %{customdata[1]:,.0f}<extra></extra>",
            }
        )
        if layer.title:
            heading = f"<b>{plotly_text(layer.title)}</b>"
            centre = (index + 0.5) * width
            layout["annotations"].append(
                label(heading, centre, 1, xanchor="center", yanchor="bottom")
            )
        layout["annotations"] += _place_labels(areas, shown, extent_km, x, y)
    return {"data": traces, "layout": layout}


def _diameters_px(areas: MapAreas) -> list[float]:
    # Where no area stands out, full-size bubbles would cover each other.
    full_size = max(*areas.people, sum(areas.people) / _MOST_FULL_BUBBLES)
    return [
        round(max(_LARGEST_BUBBLE_PX * math.sqrt(people / full_size), _SMALLEST_BUBBLE_PX), 1)
        for people in areas.people
    ]


def _colour_axis(scale: Scale) -> dict[str, Any]:
    steps = len(scale.colours) - 1
    return {
        "colorscale": [[index / steps, colour] for index, colour in enumerate(scale.colours)],
        "cmin": scale.ticks[0][0],
        "cmax": scale.ticks[-1][0],
        "colorbar": {
            "tickvals": [position for position, _text in scale.ticks],
            "ticktext": [plotly_text(text) for _position, text in scale.ticks],
            "tickfont": {"color": MUTED, "size": 11},
            "thickness": 10,
            "len": 0.8,
            "outlinewidth": 0,
            "x": 1,
        },
    }


def _place_labels(
    areas: MapAreas, shown: Sequence[int], extent_km: float, x: str, y: str
) -> list[dict[str, Any]]:
    """The largest named areas that are far enough apart for their names not to collide."""
    named: list[int] = []
    towns = [area for area in shown if areas.name[area]]
    for area in sorted(towns, key=lambda area: -areas.largest_place_people[area])[:_WORTH_NAMING]:
        apart = all(
            abs(areas.north_km[area] - areas.north_km[other]) > 0.12 * extent_km for other in named
        )
        if apart and len(named) < _NAMED_AREAS:
            named.append(area)
    return [
        label(
            plotly_text(areas.name[area], 18),
            areas.east_km[area],
            areas.north_km[area],
            xref=x,
            yref=y,
            xanchor="center",
            yanchor="bottom",
            yshift=_diameters_px(areas)[area] / 2,
            font={"color": INK, "size": 10},
            bgcolor="rgba(255,255,255,0.75)",
            borderpad=0,
        )
        for area in named
    ]
