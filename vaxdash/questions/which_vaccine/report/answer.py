"""The answer to "Which vaccine?", in words and charts."""

import numpy as np

from vaxdash.questions.which_vaccine.analysis import Curves, WhichVaccineResult
from vaxdash.questions.which_vaccine.model import POPULATION
from vaxdash.report.axes import Axis
from vaxdash.report.chart import Chart
from vaxdash.report.companions import companion_footnote, different_model_sentence
from vaxdash.report.document import Answer, KeyFigure
from vaxdash.report.figures import Line, Marker, line_figure
from vaxdash.report.style import GREEN, PURPLE
from vaxdash.report.table import Column, table_of
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_about,
    format_days,
    format_list,
    format_number,
    format_percent,
    format_share,
)
from vaxdash.text.language import N_, _

_LABEL_ROOM = 0.18  # of the axis, between the labels of two markers
# The outcome's name, its subtitle and its decimals.
_OUTCOMES = {
    "deaths": (N_("Deaths"), N_("Deaths per 100,000 people in a year."), 1),
    "illnesses": (N_("Illness"), N_("Cases with symptoms per 100,000 people in a year."), 0),
    "infections": (N_("Infections"), N_("Infections per 100,000 people in a year."), 0),
}


def _vaccine(number: int) -> str:
    return _("Vaccine {number}").format(number=number)


def _in_place(result: WhichVaccineResult, per_100_000: float) -> str:
    return format_about(per_100_000 * result.population / POPULATION)


def answer(scenario: Scenario, result: WhichVaccineResult) -> Answer:
    deaths, coverage = result.deaths, format_share(scenario.which_vaccine.coverage)
    details = [_turning_sentence(deaths), different_model_sentence()]
    if deaths.better is None:
        headline = _("At {coverage} coverage, the two vaccines save about as many lives.")
    else:
        headline = _("At {coverage} coverage, vaccine {number} saves more lives.")
        first, second = deaths.at_chosen_coverage
        saved = _("About {count} fewer deaths in a year than with the other.")
        details.insert(0, saved.format(count=_in_place(result, abs(first - second))))
    return Answer(headline.format(coverage=coverage, number=deaths.better), details)


def _turning_sentence(curves: Curves) -> str:
    if len(curves.changes) > 1:
        return _("The better vaccine changes at {coverages} coverage.").format(
            coverages=format_list([format_percent(change.coverage) for change in curves.changes])
        )
    if curves.changes:
        (change,) = curves.changes
        return _(
            "Vaccine {below} is better below {coverage} coverage, and vaccine {above} above."
        ).format(
            below=3 - change.better_above,
            above=change.better_above,
            coverage=format_percent(change.coverage),
        )
    if curves.ever_better:
        return _("Vaccine {number} is as good or better at every coverage.").format(
            number=curves.ever_better[0]
        )
    return _("The two are equally good at every coverage.")


def key_figures(result: WhichVaccineResult) -> list[KeyFigure]:
    labels = (_("No vaccine"), _vaccine(1), _vaccine(2))
    deaths = (result.deaths.vaccine_1[0], *result.deaths.at_chosen_coverage)
    days = result.days_to_reach_coverage
    return [
        *(
            KeyFigure(label, _in_place(result, rate), _("deaths in a year"))
            for label, rate in zip(labels, deaths, strict=True)
        ),
        KeyFigure(
            _("Time to reach this coverage"),
            _("Over 2 years") if days is None else format_days(days),
            _("with your supply"),
        ),
    ]


def footnote(scenario: Scenario) -> str:
    inputs = scenario.which_vaccine
    effects = (
        (inputs.vaccine_1_illness_reduction, inputs.vaccine_1_transmission_reduction),
        (inputs.vaccine_2_illness_reduction, inputs.vaccine_2_transmission_reduction),
    )
    facts = [
        _("vaccine {number} cuts illness by {illness} and transmission by {spread}").format(
            number=number, illness=format_share(illness), spread=format_share(spread)
        )
        for number, (illness, spread) in enumerate(effects, 1)
    ]
    facts += [
        "R0 " + format_number(inputs.r0, 2, trim=True),
        _("{share} already immune").format(share=format_share(inputs.immune_share)),
    ]
    source = _("Source: vaxdash, after an SEIR model of direct and indirect protection.")
    return companion_footnote(scenario, facts, source)


def outcome_chart(scenario: Scenario, result: WhichVaccineResult, outcome: str) -> Chart:
    name, subtitle, decimals = _OUTCOMES[outcome]
    curves: Curves = getattr(result, outcome)
    lines = [
        Line(_vaccine(1), result.coverages, curves.vaccine_1, PURPLE, "dash"),
        Line(_vaccine(2), result.coverages, curves.vaccine_2, GREEN),
    ]
    coverage = scenario.which_vaccine.coverage
    markers = [Marker(_("Chosen"), coverage)]
    for change in curves.changes:
        is_clear = all(abs(change.coverage - other.x) > _LABEL_ROOM for other in markers)
        level = float(np.interp(change.coverage, result.coverages, curves.vaccine_1))
        label = format_percent(change.coverage) if is_clear else ""
        markers.append(Marker(label, change.coverage, level))
    return Chart(
        f"which-vaccine-{outcome}",
        _("{outcome}: {finding}").format(
            outcome=_(name), finding=_turning_sentence(curves).removesuffix(".")
        ),
        _(subtitle),
        footnote(scenario),
        line_figure(
            lines,
            Axis(_("Coverage"), percent=True, limits=(0, 1)),
            Axis(decimals=decimals),
            markers,
        ),
        table_of(
            (Column(_("Coverage"), percent=True), result.coverages),
            *((Column(line.label, decimals), line.y) for line in lines),
        ),
    )


def limits() -> list[str]:
    return [
        _(
            "All doses are given before the wave. There are no age groups and no waning, and "
            "neither vaccine prevents infection itself. The place sets only the number of people."
        )
    ]
