"""The briefing, the workbook and the Method page's section of Groups."""

from vaxdash.calibration.fitted import as_fitted
from vaxdash.calibration.group_risks import ASSUMED_WITHIN_FACTOR
from vaxdash.presets.places import place_name
from vaxdash.questions.groups.report import tables
from vaxdash.questions.groups.report.answer import answer
from vaxdash.report.briefing import Briefing
from vaxdash.report.document import Bullets, MethodSection
from vaxdash.report.inputs import Input, choice_label, list_inputs
from vaxdash.report.wording import margin_sentence
from vaxdash.report.workbook import briefing_workbook
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_clauses,
    format_labelled,
    format_list,
    format_number,
    format_share,
)
from vaxdash.text.language import _


def _limits() -> list[str]:
    return [
        _("A person counts in one group only."),
        _(
            "A risk from cases holds only if cases are found equally well in every group, and if "
            "the outbreak stays in the same groups."
        ),
        _(
            "Groups mix with everyone. Where a group mostly infects its own members, vaccinating "
            "it does more for them, and less for others, than is shown."
        ),
        _(
            "Doses for each case averted count the cases, in any group, that a group's doses add "
            "to those averted before its turn."
        ),
    ]


def _stated(one: Input) -> str:
    """A choice reads as a sentence without its label, which is a question."""
    return one.summary() if one.about.choices else format_labelled(one.label, one.summary())


def _assumptions(scenario: Scenario) -> list[str]:
    fitted, efficacy = as_fitted(scenario), scenario.vaccine.efficacy
    shown = {"place.cases_per_week", "place.cases_per_day", "place.admissions_per_day"}
    shown |= {"epidemic.course", "epidemic.cases_outside_groups"}
    shown |= set() if scenario.epidemic.follows_real_outbreaks else {"epidemic.rt"}
    epidemic = [x for x in list_inputs(fitted) if x.path in shown and x.value]
    vaccine = _(
        "{vaccine}: two doses prevent {infection} of infections, {illness} of illnesses and "
        "{death} of deaths. One dose gives {share} of full protection."
    ).format(
        vaccine=choice_label(scenario.vaccine, "preset"),
        infection=format_share(efficacy.infection),
        illness=format_share(efficacy.symptoms),
        death=format_share(efficacy.death),
        share=format_share(scenario.first_dose_share),
    )
    dropout = format_share(scenario.schedule.dropout)
    counts = [
        f"{x.name} ({format_number(x.cases)})" for x in scenario.groups if x.cases is not None
    ]
    return [
        *([format_labelled(_("Cases so far"), format_list(counts)) + "."] if counts else []),
        format_clauses(map(_stated, epidemic)) + ".",
        f"{vaccine} {_('{dropout} never return for dose 2.').format(dropout=dropout)}",
        tables.footnote(scenario),
    ]


def briefing(scenario: Scenario) -> Briefing:
    title = _("Groups at risk: {place}").format(place=place_name(scenario.place))
    return Briefing(
        answer(scenario),
        [tables.cases_chart(scenario)],
        tables.key_figures(scenario),
        assumptions=_assumptions(scenario),
        limits=_limits(),
        title=scenario.name or title,
        tables=[(_("The order"), tables.ranked_table(scenario))],
    )


def workbook_bytes(scenario: Scenario) -> bytes:
    sheets = {
        _("Groups"): tables.ranked_table(scenario),
        _("Weekly plan"): tables.weekly_plan(scenario, by_group=True),
    }
    return briefing_workbook(scenario, briefing(scenario), sheets, list_inputs(as_fitted(scenario)))


def method_section() -> MethodSection:
    risks = _(
        "Each group is taken out of the place's people of its ages. Its risk is its cases for each "
        "person against everyone else's, with a range that is wide when the cases are few. A risk "
        "that we assume may be {factor} times higher or lower."
    ).format(factor=format_number(ASSUMED_WITHIN_FACTOR))
    plans = _(
        "The search changes one group's place or its second dose at a time, while that helps. It "
        "advises the simplest plan that is about as good as the best: whole doses before split "
        "ones, the order of risk before another, and the same doses for all before a mix."
    )
    return MethodSection(
        "groups", _("Groups at risk"), [risks, f"{plans} {margin_sentence()}", Bullets(_limits())]
    )
