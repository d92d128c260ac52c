"""These marks point at one place in a finished `line_figure`. Their texts arrive plain."""

from typing import Any

from vaxdash.report.chart import Figure
from vaxdash.report.lines import label
from vaxdash.report.style import INK, LEADER_LINE, plotly_text

_ROOM_ABOVE_PX = 20


def anchor_at(share_of_width: float) -> str:
    """Choose the anchor that keeps a label inside the plot, even near an edge."""
    return "left" if share_of_width < 0.2 else "right" if share_of_width > 0.8 else "center"


def _anchor(figure: Figure, x: float) -> str:
    left, right = figure["layout"]["xaxis"]["range"]
    return anchor_at((x - left) / (right - left))


def point_trace(x: float, y: float, marker: dict[str, Any]) -> dict[str, Any]:
    point = {"x": [x], "y": [y], "hoverinfo": "skip", "cliponaxis": False}
    return {"type": "scatter", "mode": "markers", "marker": marker, **point}


def add_setting(figure: Figure, text: str, x: float, y: float) -> None:
    """Add a rule, a dot and a label that follow a slider.

    They are one trace, which the browser can move without drawing the axes and labels again.
    """
    low, high = figure["layout"]["yaxis"]["range"]
    side = {"left": "right", "center": "center", "right": "left"}[_anchor(figure, x)]
    figure["layout"]["margin"]["t"] = _ROOM_ABOVE_PX
    figure["data"].append(
        {
            "type": "scatter",
            "mode": "lines+markers+text",
            "x": [x, x, x],
            "y": [low, y, high],
            "text": ["", "", plotly_text(text)],
            "textposition": f"top {side}",
            "line": {"color": INK, "width": 1, "dash": "dot", "simplify": False},
            "marker": {"color": INK, "size": [0, 9, 0], "opacity": 1, "line": {"width": 0}},
            "hoverinfo": "skip",
            "cliponaxis": False,
        }
    )


def add_callout(figure: Figure, text: str, x: float, y: float) -> None:
    """Ring a point, and name it near the far edge, away from the lines that pass through it."""
    low, high = figure["layout"]["yaxis"]["range"]
    ring = {"color": "white", "size": 9, "line": {"color": INK, "width": 2}}
    figure["data"].append(point_trace(x, y, ring))
    leader = {
        **LEADER_LINE,
        "standoff": 5,
        "ax": 0,
        "ayref": "y",
        "ay": low + (0.12 if y - low > 0.4 * (high - low) else 0.85) * (high - low),
        "xanchor": _anchor(figure, x),
        "bgcolor": "rgba(255,255,255,0.85)",
    }
    annotation = label(plotly_text(text), x, y, xref="x", yref="y", **leader)
    figure["layout"]["annotations"].append(annotation)
