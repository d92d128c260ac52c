"""This module words the answer to "Which vaccine?", with its key figures and limits."""

from vaxdash.papers.which_vaccine.analysis import Curves, WhichVaccineResult
from vaxdash.papers.which_vaccine.model import FIRST_INFECTED, POPULATION
from vaxdash.papers.which_vaccine.setup import follows_the_paper
from vaxdash.papers.wording import (
    companion_answer,
    companion_footnote,
    deaths_apart_sentence,
    format_gain,
    unused_sentence,
)
from vaxdash.presets.diseases import DISEASES
from vaxdash.report.document import Answer, KeyFigure
from vaxdash.report.wording import doses_text
from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS
from vaxdash.scenario.scenario import Outcome, Scenario
from vaxdash.text.formats import (
    format_about,
    format_clauses,
    format_days,
    format_list,
    format_number,
    format_percent,
    format_share,
    round_about,
)
from vaxdash.text.language import N_, _, ngettext

# The headline; then the gain, led by its count and by its share.
_ADVICE = {
    "deaths": (
        N_("At {coverage} coverage, vaccine {number} saves more lives."),
        N_("About {count} fewer deaths in a year than with the other ({share})."),
        N_("About {share} fewer deaths in a year than with the other ({count} in this scenario)."),
    ),
    "illnesses": (
        N_("At {coverage} coverage, vaccine {number} prevents more cases."),
        N_("About {count} fewer cases in a year than with the other ({share})."),
        N_("About {share} fewer cases in a year than with the other ({count} in this scenario)."),
    ),
}


def vaccine_name(number: int) -> str:
    return _("Vaccine {number}").format(number=number)


def _in_place(result: WhichVaccineResult, rate: float) -> float:
    return rate * result.population / POPULATION


def answer(scenario: Scenario, result: WhichVaccineResult) -> Answer:
    curves, by_deaths = result.judged, result.judged_by == "deaths"
    fewest, most = (_in_place(result, rate) for rate in sorted(curves.at_possible_coverage))
    disease = DISEASES[scenario.disease.preset]
    if result.advised is None:
        label, headline = _("Why"), _("At {coverage} coverage, either vaccine will do.")
        gain = (deaths_apart_sentence if by_deaths else _cases_apart_sentence)(most - fewest)
    else:
        headline, by_count, by_share = map(_, _ADVICE[result.judged_by])
        label, gain = _("Gain"), by_share if disease.leads_with_percentages else by_count
        gain = gain.format(count=format_about(most - fewest), share=format_gain(1 - fewest / most))
    coverage = format_share(result.possible_coverage)
    effects = format_clauses(_effects(scenario))
    papers = _("Severity is the paper's, whatever the ages of this place.")
    return companion_answer(
        scenario,
        result.disease,
        headline.format(coverage=coverage, number=result.advised),
        {
            label: [gain],
            _("Condition"): [crossover_sentence(curves)],
            _("Vaccines"): [f"{effects[0].upper()}{effects[1:]}."],
        },
        _warnings(scenario, result),
        [papers if follows_the_paper(scenario) else _(disease.limit)],
    )


def _cases_apart_sentence(cases: float) -> str:
    if cases < 1:
        return _("They differ by less than one case.")
    count = round_about(cases)
    return ngettext(
        "They differ by about {count} case at most.",
        "They differ by about {count} cases at most.",
        count,
    ).format(count=format_number(count))


def _is_out_of_reach(scenario: Scenario, result: WhichVaccineResult) -> bool:
    return result.possible_coverage < scenario.which_vaccine.coverage


def _warnings(scenario: Scenario, result: WhichVaccineResult) -> list[str]:
    warnings = []
    if _is_out_of_reach(scenario, result):
        message = _(
            "Only {share} of people are eligible and willing, as set on the main page, so "
            "{coverage} is out of reach."
        )
        chosen = format_share(scenario.which_vaccine.coverage)
        warnings.append(message.format(share=format_share(result.reachable_share), coverage=chosen))
    if scenario.campaign.doses_given or scenario.campaign.totals:
        message = _(
            "{share} of people are fully vaccinated already. They count towards the coverage, as "
            "if they had had the vaccine compared."
        )
        warnings.append(message.format(share=format_share(result.fully_vaccinated_share)))
    judged: Outcome = "deaths" if result.judged_by == "deaths" else "cases"
    unused = unused_sentence(scenario, doses_each=result.doses_per_person, judged_by=judged)
    return [*warnings, unused]


def crossover_sentence(curves: Curves) -> str:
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
        return _("Vaccine {number} is better, or about as good, at every coverage.").format(
            number=curves.ever_better[0]
        )
    return _("The two are about as good at every coverage.")


def key_figures(scenario: Scenario, result: WhichVaccineResult) -> list[KeyFigure]:
    labels = (_("No vaccine"), vaccine_name(1), vaccine_name(2))
    rates, figures = (result.judged.vaccine_1[0], *result.judged.at_possible_coverage), []
    for label, rate in zip(labels, rates, strict=True):
        count = round_about(_in_place(result, rate), 3)
        unit = (
            ngettext("death in a year", "deaths in a year", count)
            if result.judged_by == "deaths"
            else ngettext("case in a year", "cases in a year", count)
        )
        figures.append(KeyFigure(label, format_number(count), unit))
    chosen = format_share(scenario.which_vaccine.coverage)
    label = _("Time to reach {coverage}").format(coverage=chosen)
    return [*figures, KeyFigure(label, *_time(scenario, result))]


def _time(scenario: Scenario, result: WhichVaccineResult) -> tuple[str, str]:
    days = result.days_to_reach_coverage
    if _is_out_of_reach(scenario, result):
        return _("Out of reach"), ""
    if days == 0:
        return _("Already reached"), ""
    longer = _("More than {period}").format(period=format_days(LONGEST_HORIZON_DAYS))
    detail = _("with your supply, at {doses} each").format(
        doses=doses_text(result.doses_per_person)
    )
    return longer if days is None else format_days(days), detail


def _effects(scenario: Scenario) -> list[str]:
    inputs = scenario.which_vaccine
    effects = (
        (inputs.vaccine_1_illness_reduction, inputs.vaccine_1_transmission_reduction),
        (inputs.vaccine_2_illness_reduction, inputs.vaccine_2_transmission_reduction),
    )
    return [
        _("vaccine {number} cuts illness by {illness} and transmission by {spread}").format(
            number=number, illness=format_share(illness), spread=format_share(spread)
        )
        for number, (illness, spread) in enumerate(effects, 1)
    ]


def footnote(scenario: Scenario, result: WhichVaccineResult) -> str:
    facts = [
        *_effects(scenario),
        "R0 " + format_number(result.r0, 2, trim=True),
        _("{share} already immune").format(share=format_share(result.immune_share)),
    ]
    source = _("Source: vaxdash, after an SEIR model of direct and indirect protection.")
    return companion_footnote(scenario, result.disease, facts, source)


def limits() -> list[str]:
    return [
        _(
            "All doses are given before the wave. There are no age groups and no waning, and "
            "neither vaccine prevents infection itself. The vaccines are those set on this page."
        ),
        _("The wave starts with {share} of people infected, whatever today's epidemic.").format(
            share=format_share(FIRST_INFECTED / POPULATION)
        ),
        _("The time to reach a coverage counts doses, and not the wait between them."),
    ]
