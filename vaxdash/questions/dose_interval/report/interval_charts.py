"""How the intervals compare: at today's settings, and as the first dose gets better (Fig. 3)."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN
from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.analysis.curves import efficacy_panels
from vaxdash.questions.dose_interval.analysis.results import (
    Comparison,
    EfficacyCurve,
    EfficacyCurves,
)
from vaxdash.questions.dose_interval.report.advice import advised, beats, preferred_near
from vaxdash.questions.dose_interval.report.assumptions import footnote
from vaxdash.questions.dose_interval.report.wording import baseline_sentence, for_outcome
from vaxdash.report.axes import Axis
from vaxdash.report.bars import Bar, bar_figure, bars_height_px
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Marker, Panel, grid_figure, line_figure
from vaxdash.report.style import interval_colour
from vaxdash.report.table import Cell, Column, Table, table_of
from vaxdash.report.wording import format_rt
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_days,
    format_interval,
    format_number,
    format_percent,
    format_share,
)
from vaxdash.text.language import _

_PAPER_DASHES = {21: "dash", 49: "dot", 84: "solid"}
_REDUCTION = Axis(decimals=1, percent=True)


def efficacy_axis() -> Axis:
    return Axis(_("Protection from one dose, as a share of two"), percent=True, limits=(0, 1))


def efficacy_chart(scenario: Scenario) -> Chart:
    advice = advise(scenario)
    result, chosen_days = advice.curves, advice.run.interval_days
    shown_days = {*_PAPER_DASHES, chosen_days}
    if shown_days.isdisjoint(advice.comparison.equally_good_days):
        shown_days.add(advice.comparison.best_interval_days)
    # The lines that cross at a tipping point must be there to see.
    for point in filter(None, (advice.holds_from, advice.holds_to)):
        shown_days.add(preferred_near(advice, point.relative_efficacy) or chosen_days)
    curves = sorted(
        (curve for curve in result.curves if curve.interval_days in shown_days),
        key=lambda curve: curve.interval_days,
    )
    chosen = next(curve for curve in curves if curve.interval_days == chosen_days)
    shares = result.relative_efficacy
    here = min(range(len(shares)), key=lambda index: abs(shares[index] - advice.relative_efficacy))
    marker = Marker(
        _("Your setting: {share}").format(share=format_share(advice.relative_efficacy)),
        advice.relative_efficacy,
        chosen.reduction[here],
    )
    # The title gives no threshold of its own, which would compete with the headline's.
    other = max(curves, key=lambda curve: abs(curve.outcome[here] - chosen.outcome[here]))
    title = for_outcome(
        result.judged_by,
        _("Waiting {interval} averts {share} of deaths; {other} averts {other_share}"),
        _("Waiting {interval} averts {share} of admissions; {other} averts {other_share}"),
    )
    if format_percent(other.reduction[here]) == format_percent(chosen.reduction[here]):
        title = for_outcome(
            result.judged_by,
            _("A wait of {interval} averts {share} of deaths"),
            _("A wait of {interval} averts {share} of admissions"),
        )
    title = title.format(
        interval=format_interval(chosen_days),
        share=format_percent(chosen.reduction[here]),
        other=format_interval(other.interval_days),
        other_share=format_percent(other.reduction[here]),
    )
    lines = [_line(shares, curve, curve is chosen) for curve in curves]
    subtitle = _averted_subtitle(scenario, advice.run.campaign_under_way)
    if advice.run.campaign_under_way and chosen.reduction[-1] < chosen.reduction[0]:
        subtitle += " " + _("The more past first doses protect, the less new doses add.")
    return Chart(
        "first-dose-efficacy",
        title,
        subtitle,
        footnote(scenario, {"efficacy"}),
        line_figure(lines, efficacy_axis(), _REDUCTION, [marker]),
        Table(_curve_columns(curves), _curve_rows(result, curves)),
    )


def efficacy_grid_charts(scenario: Scenario) -> list[Chart]:
    """The paper's whole Fig. 3, as a chart for each vaccine, all on the same scale."""
    every_panel = efficacy_panels(scenario).panels
    values = [value for panel in every_panel for curve in panel.curves for value in curve.reduction]
    y = Axis(decimals=1, percent=True, limits=_REDUCTION.span(values))
    subtitle = _averted_subtitle(scenario, advise(scenario).run.campaign_under_way)
    charts = []
    ordered = sorted(every_panel, key=lambda panel: (panel.vaccine, panel.rt))
    for vaccine, group in groupby(ordered, lambda panel: panel.vaccine):
        results = list(group)
        panels = [
            Panel(
                [_line(result.relative_efficacy, curve) for curve in result.curves],
                replace(y, title=format_rt(result.rt)),
            )
            for result in results
        ]
        rows: list[Sequence[Cell]] = [
            [result.rt, *row] for result in results for row in _curve_rows(result, result.curves)
        ]
        charts.append(
            Chart(
                f"first-dose-efficacy-{vaccine.lower()}",
                _grid_title(vaccine, results),
                subtitle,
                footnote(scenario, {"efficacy", "rt", "vaccine"}),
                grid_figure(panels, efficacy_axis(), columns=3),
                Table([Column("Rt", 1), *_curve_columns(results[0].curves)], rows),
                height_px=320,
            )
        )
    return charts


def _line(shares: Sequence[float], curve: EfficacyCurve, chosen: bool = False) -> Line:
    days = curve.interval_days
    return Line(
        format_interval(days),
        shares,
        curve.reduction,
        interval_colour(days),
        _PAPER_DASHES.get(days, "dashdot"),
        3 if chosen else 1.8,
    )


def _averted_subtitle(scenario: Scenario, campaign_under_way: bool) -> str:
    what = for_outcome(
        scenario.method.judge_by,
        _("Share of deaths averted over {period}."),
        _("Share of admissions averted over {period}."),
    ).format(period=format_days(scenario.horizon_days))
    return f"{what} {baseline_sentence(campaign_under_way)}"


def _crosses_once(curves: Sequence[EfficacyCurve]) -> bool:
    """Whether the longest interval overtakes the shortest, once and clearly."""
    short, long = curves[0].outcome, curves[-1].outcome
    crossings = np.count_nonzero(np.diff(np.greater(short, long)))
    return crossings == 1 and beats(short[0], long[0]) and beats(long[-1], short[-1])


def _grid_title(vaccine: str, results: Sequence[EfficacyCurves]) -> str:
    if all(_crosses_once(result.curves) for result in results):
        title = _("{vaccine}: at every Rt, a stronger first dose favours a longer wait")
    else:
        title = _("{vaccine}: the three intervals at each Rt")
    return title.format(vaccine=vaccine)


def _curve_columns(curves: Sequence[EfficacyCurve]) -> list[Column]:
    return [
        Column(_("Protection from one dose"), 1, percent=True),
        *(Column(format_interval(curve.interval_days), 1, percent=True) for curve in curves),
    ]


def _curve_rows(result: EfficacyCurves, curves: Sequence[EfficacyCurve]) -> list[Sequence[Cell]]:
    return list(zip(result.relative_efficacy, *(curve.reduction for curve in curves), strict=True))


def interval_chart(scenario: Scenario) -> Chart:
    comparison = advise(scenario).comparison
    outcome = comparison.judged_by
    # Rounded first, so that the differences shown are those of the numbers shown.
    counts = {row.interval_days: round(getattr(row, outcome)) for row in comparison.intervals}
    bars = []
    for days, count in counts.items():
        is_good = days in comparison.equally_good_days
        extra = "" if is_good else f" (+{format_number(count - min(counts.values()))})"
        text = format_number(count) + extra
        bars.append(Bar(format_interval(days), count, text, interval_colour(days), is_good))
    subtitle = for_outcome(
        outcome, _("Deaths over {period}."), _("Admissions over {period}.")
    ).format(period=format_days(scenario.horizon_days))
    if len(comparison.equally_good_days) < len(bars):
        margin = format_share(EQUALLY_GOOD_MARGIN)
        subtitle += " " + _("In bold: within {margin} of the fewest.").format(margin=margin)
    if comparison.no_interval_matters:
        title = _("No interval is better than another")
    else:
        title = for_outcome(
            outcome,
            _("Deaths are fewest with a wait of {intervals}"),
            _("Admissions are fewest with a wait of {intervals}"),
        ).format(intervals=advised(comparison))
    return Chart(
        "by-interval",
        title,
        subtitle,
        footnote(scenario),
        bar_figure(bars, Axis()),
        interval_table(comparison),
        bars_height_px(bars),
    )


def interval_table(comparison: Comparison) -> Table:
    rows = comparison.intervals
    good = [row.interval_days in comparison.equally_good_days for row in rows]
    columns: list[tuple[Column, Sequence[Cell]]] = [
        (Column(_("Dose interval")), [format_interval(row.interval_days) for row in rows]),
        (Column(_("Deaths")), [row.deaths for row in rows]),
        (Column(_("Admissions")), [row.admissions for row in rows]),
        (Column(_("Best or equally good")), [_("Yes") if is_good else _("No") for is_good in good]),
    ]
    missing = [row.missing_second_doses for row in rows]
    if max(missing) >= 0.5:
        columns.append((Column(_("Missing second doses")), missing))
    return table_of(*columns)
