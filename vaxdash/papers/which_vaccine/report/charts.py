"""Each chart of "Which vaccine?" shows one outcome by coverage, for both vaccines."""

import numpy as np

from vaxdash.papers.which_vaccine.analysis import Curves, WhichVaccineResult
from vaxdash.papers.which_vaccine.model import POPULATION
from vaxdash.papers.which_vaccine.report.answer import crossover_sentence, footnote, vaccine_name
from vaxdash.report.axes import Axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Marker, Panel, line_figure, lines_table
from vaxdash.report.style import GREEN, PURPLE
from vaxdash.report.table import Column
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_labelled,
    format_number,
    format_percent,
)
from vaxdash.text.language import N_, _

_LABEL_ROOM = 0.18  # of the axis, between the labels of two markers
# The outcome's name, its subtitle and its decimals.
_OUTCOMES = {
    "deaths": (N_("Deaths"), N_("Deaths per {people} people in a year."), 1),
    "illnesses": (N_("Illness"), N_("Cases with symptoms per {people} people in a year."), 0),
    "infections": (N_("Infections"), N_("Infections per {people} people in a year."), 0),
}


def outcome_chart(scenario: Scenario, result: WhichVaccineResult, outcome: str) -> Chart:
    name, subtitle, decimals = _OUTCOMES[outcome]
    curves: Curves = getattr(result, outcome)
    lines = [
        Line(vaccine_name(1), result.coverages, curves.vaccine_1, PURPLE, "dash"),
        Line(vaccine_name(2), result.coverages, curves.vaccine_2, GREEN),
    ]
    markers = [Marker(_("Your coverage"), result.possible_coverage)]
    for change in curves.changes:
        is_clear = all(abs(change.coverage - other.x) > _LABEL_ROOM for other in markers)
        level = float(np.interp(change.coverage, result.coverages, curves.vaccine_1))
        label = format_percent(change.coverage) if is_clear else ""
        markers.append(Marker(label, change.coverage, level))
    finding = crossover_sentence(curves).removesuffix(".")
    x, y = Axis(_("Coverage"), percent=True, limits=(0, 1)), Axis(decimals=decimals)
    return Chart(
        f"which-vaccine-{outcome}",
        format_labelled(_(name), finding),
        _(subtitle).format(people=format_number(POPULATION)),
        footnote(scenario, result),
        line_figure(lines, x, y, markers),
        lines_table((Column(x.title, percent=True), result.coverages), [Panel(lines, y)]),
    )
