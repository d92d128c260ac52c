"""How the options compare as the first dose gets better: the paper's Fig. 3."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from vaxdash.decision.margin import SMALLEST_MARGIN_PEOPLE
from vaxdash.questions.dose_interval.analysis.advice import Decision, decide
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.analysis.curves import (
    efficacy_curves,
    efficacy_panels,
    landmarks,
    with_vaccine,
)
from vaxdash.questions.dose_interval.analysis.results import EfficacyCurve, EfficacyCurves
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.assumptions import footnote, vaccine_name
from vaxdash.questions.dose_interval.report.reasons import has_a_choice, tipping_percent
from vaxdash.questions.dose_interval.report.wording import (
    about_percent,
    averted_name,
    baseline_sentence,
    capitalised,
    option_name,
    option_words,
)
from vaxdash.report.axes import Axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, grid_figure, line_figure
from vaxdash.report.pointers import add_callout, add_setting
from vaxdash.report.style import interval_colour
from vaxdash.report.table import Cell, Column, Table
from vaxdash.report.wording import format_rt
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_days, format_share
from vaxdash.text.language import _

_REDUCTION = Axis(decimals=1, percent=True)
_GRID_DASHES = ("dash", "dot", "solid", "dashdot")


def _efficacy_axis() -> Axis:
    return Axis(_("Protection from one dose, as a share of two"), percent=True, limits=(0, 1))


def efficacy_chart(scenario: Scenario) -> Chart:
    """The advised option and its rival stand out; a few others, and the user's own, are faint."""
    decision, today = decide(scenario), scenario.first_dose_share
    pair = [decision.interval_days, decision.rival_interval_days]
    options = {*pair, *landmarks(scenario.schedule), chosen_option(scenario)}
    result = efficacy_curves(scenario, sorted(options, key=lambda days: days or np.inf))
    shares, curves = result.relative_efficacy, {one.interval_days: one for one in result.curves}
    lines = {
        option: replace(_line(shares, curve, "dot"), is_faint=True)
        for option, curve in curves.items()
    }
    lines[pair[1]] = replace(_line(shares, curves[pair[1]], "dash"), width_px=2.4)
    lines[pair[0]] = replace(_line(shares, curves[pair[0]], "solid"), width_px=3)

    def averted(curve: EfficacyCurve, efficacy: float = today) -> float:
        return float(np.interp(efficacy, shares, curve.reduction))

    figure = line_figure(list(lines.values()), _efficacy_axis(), _REDUCTION)
    for crossing in decision.crossings:
        text = _("Tipping point: {share}").format(
            share=tipping_percent(scenario, crossing.relative_efficacy)
        )
        # To a pixel or so, or the ring would tremble with the slider and force a full redraw.
        efficacy = round(200 * crossing.relative_efficacy) / 200
        height = float(f"{averted(curves[pair[1]], efficacy):.3g}")
        add_callout(figure, text, efficacy, height)
    setting = _("Your setting: {share}").format(share=format_share(today))
    add_setting(figure, setting, today, averted(curves[pair[0]]))
    subtitle, advised = _subtitle(scenario), curves[pair[0]].reduction
    if run(scenario).campaign_under_way and advised[-1] < advised[0]:
        subtitle += " " + _("The more past first doses protect, the less new doses add.")
    return Chart(
        "first-dose-efficacy",
        capitalised(_title(scenario, decision, [averted(curves[option]) for option in pair])),
        subtitle,
        footnote(scenario, {"efficacy"}),
        figure,
        Table(_curve_columns(result), _curve_rows(result)),
    )


def _title(scenario: Scenario, decision: Decision, averted: list[float]) -> str:
    advised, rival = map(option_words, (decision.interval_days, decision.rival_interval_days))
    if len(decision.crossings) == 1 and has_a_choice(decision):
        [crossing] = decision.crossings
        if crossing.rival_is_better_above:
            title = _("{advised} beats {rival} if one dose gives under {share}")
        else:
            title = _("{advised} beats {rival} if one dose gives over {share}")
        return title.format(
            advised=advised,
            rival=rival,
            share=tipping_percent(scenario, crossing.relative_efficacy),
        )
    if decision.reason:
        return _("No option is better than another")
    share, rivals_share = map(about_percent, averted)
    title = _("{averted}: {share} with {advised}, {rivals_share} with {rival}")
    if share == rivals_share:
        title = _("{averted}: {share} with {advised}")
    return title.format(
        averted=averted_name(decision.judged_by),
        advised=advised,
        rival=rival,
        share=share,
        rivals_share=rivals_share,
    )


def efficacy_grid_charts(scenario: Scenario) -> list[Chart]:
    """Draw the paper's whole Fig. 3, as a chart for each vaccine, all on the same scale."""
    every_panel = efficacy_panels(scenario).panels
    values = [value for panel in every_panel for curve in panel.curves for value in curve.reduction]
    y = Axis(decimals=1, percent=True, limits=_REDUCTION.span(values))
    charts = []
    for vaccine, group in groupby(every_panel, lambda panel: panel.vaccine):
        results, shown = list(group), with_vaccine(scenario, vaccine)
        panels = [
            Panel(
                [
                    _line(result.relative_efficacy, curve, dash)
                    for curve, dash in zip(result.curves, _GRID_DASHES, strict=False)
                ],
                replace(y, title=format_rt(result.rt)),
            )
            for result in results
        ]
        rows: list[Sequence[Cell]] = [
            [result.rt, *row] for result in results for row in _curve_rows(result)
        ]
        if not all(_crosses_once(result.curves) for result in results):
            title = _("{vaccine}: the main options at each Rt")
        elif shown.schedule.one_dose_allowed:
            title = _("{vaccine}: at every Rt, a stronger first dose favours one dose only")
        else:
            title = _("{vaccine}: at every Rt, a stronger first dose favours a longer wait")
        charts.append(
            Chart(
                f"first-dose-efficacy-{vaccine.lower()}",
                title.format(vaccine=vaccine_name(shown)),
                _subtitle(scenario),
                footnote(shown, {"efficacy", "rt"}),
                grid_figure(panels, _efficacy_axis(), columns=min(3, len(panels))),
                Table([Column("Rt", 2), *_curve_columns(results[0])], rows),
                height_px=320,
            )
        )
    return charts


def _line(shares: Sequence[float], curve: EfficacyCurve, dash: str) -> Line:
    option = curve.interval_days
    return Line(option_name(option), shares, curve.reduction, interval_colour(option), dash, 1.8)


def _subtitle(scenario: Scenario) -> str:
    what = _("{outcome} over {period}.").format(
        outcome=averted_name(scenario.method.judge_by), period=format_days(scenario.horizon_days)
    )
    return f"{what} {baseline_sentence(run(scenario).campaign_under_way)}"


def _crosses_once(curves: Sequence[EfficacyCurve]) -> bool:
    """Tell whether the longest option overtakes the shortest, once and clearly."""
    lead = np.subtract(curves[0].outcome, curves[-1].outcome)
    crossings = np.count_nonzero(np.diff(lead > 0))
    return bool(crossings == 1 and min(-lead[0], lead[-1]) > SMALLEST_MARGIN_PEOPLE)


def _curve_columns(result: EfficacyCurves) -> list[Column]:
    return [
        Column(_("Protection from one dose"), 1, percent=True),
        *(Column(option_name(curve.interval_days), 1, percent=True) for curve in result.curves),
    ]


def _curve_rows(result: EfficacyCurves) -> list[Sequence[Cell]]:
    reductions = (curve.reduction for curve in result.curves)
    return list(zip(result.relative_efficacy, *reductions, strict=True))
