import json
from datetime import date
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from vaxdash.report import style
from vaxdash.report.axes import Axis, time_axis
from vaxdash.report.bars import Bar, bar_figure, thinned
from vaxdash.report.figures import line_figure
from vaxdash.report.lines import Line, spread_labels
from vaxdash.text.language import use_language


def luminance(colour):
    channels = [byte / 255 for byte in bytes.fromhex(colour[1:])]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def test_every_colour_is_readable_as_text_on_white():
    intervals = [style.interval_colour(days) for days in range(14, 183)]
    for colour in [*style.PALETTE, style.MUTED, *intervals]:
        assert 1.05 / (luminance(colour) + 0.05) >= 4.5, colour


def test_longer_intervals_are_darker():
    shades = [luminance(style.interval_colour(7 * weeks)) for weeks in (3, 7, 9, 12, 26)]
    assert shades == sorted(shades, reverse=True)


@given(st.lists(st.floats(0, 1), min_size=1, max_size=8))
def test_labels_never_overlap_or_leave_the_plot(wanted):
    centres = sorted(spread_labels(wanted, [0.1] * len(wanted), 0, 1))
    assert all(upper - lower > 0.0999 for lower, upper in pairwise(centres))
    assert centres[0] > 0.0499 and centres[-1] < 0.9501


def test_labels_with_room_stay_where_they_are():
    assert spread_labels([0.8, 0.2], [0.1, 0.1], 0, 1) == [0.8, 0.2]


@given(st.floats(0, 1e10), st.integers(0, 2))
def test_axes_have_a_few_distinct_ticks(largest, decimals):
    axis = Axis(decimals=decimals)
    texts = axis.layout(axis.span([largest]))["ticktext"]
    assert 2 <= len(set(texts)) == len(texts) <= 6


def test_dates_and_marks_are_local_without_a_plotly_locale():
    with use_language("pt"):
        figure = line_figure(
            [Line("a", range(300), range(0, 30000, 100))], time_axis(date(2021, 1, 15), 299), Axis()
        )
    layout = figure["layout"]
    assert layout["separators"] == ",."
    assert (layout["xaxis"]["tickvals"][0], layout["xaxis"]["ticktext"][0]) == (17, "fev. de 2021")
    assert "10.000" in layout["yaxis"]["ticktext"]
    assert figure["data"][0]["text"][17] == "1 de fev. de 2021"
    json.dumps(figure, allow_nan=False)


def test_a_bars_text_stands_at_the_end_that_is_drawn():
    figure = bar_figure([Bar("a", 3.6, "4"), Bar("b", 1.4, "1")], Axis())
    assert [text["x"] for text in figure["layout"]["annotations"]] == figure["data"][0]["x"]


def test_thinning_keeps_the_ends_and_the_bars_that_matter():
    bars = [Bar(str(row), row, "", strong=row == 7) for row in range(26)]
    kept = [bar.value for bar in thinned(bars, keep=[11])]
    assert len(kept) <= 14 and {0, 7, 11, 24, 25} <= set(kept)
    assert thinned(bars[:12]) == bars[:12]
