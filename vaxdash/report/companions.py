"""What the pages with a model of their own all say."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN, MARGIN_OF_AVERTED
from vaxdash.errors import InputError
from vaxdash.presets.diseases import DISEASES, disease_name
from vaxdash.presets.places import place_name
from vaxdash.report.document import Answer, Bullets, Heading
from vaxdash.report.inputs import choice_label
from vaxdash.report.table import Table
from vaxdash.scenario.disease import COURSE_FIELDS, COVID
from vaxdash.scenario.scenario import Outcome, Scenario
from vaxdash.text.formats import (
    format_about,
    format_clauses,
    format_number,
    format_share,
    format_significant,
    percent_sign,
    round_about,
)
from vaxdash.text.language import _, ngettext

# Who first and Where first keep their papers' course of disease.
PAPERS_DISEASE = "COVID-19"
Lines = dict[str, list[str]]  # of an answer: sentences by label
CAMPAIGN_SO_FAR = ("campaign.doses_given", "campaign.totals")


def other_disease_answer(scenario: Scenario) -> Answer | None:
    """What a model of COVID-19 says to any other disease, in place of results."""
    if scenario.disease.preset == COVID:
        return None
    headline = _("This model is of {modelled} only, so it has no answer for “{chosen}”.")
    return Answer(
        headline.format(modelled=PAPERS_DISEASE, chosen=disease_name(scenario.disease)),
        [_("Choose {modelled} as the disease to use it.").format(modelled=PAPERS_DISEASE)],
    )


def refuse_other_disease(scenario: Scenario) -> None:
    if refusal := other_disease_answer(scenario):
        raise InputError(" ".join([refusal.headline, *refusal.details]), "disease.preset")


def companion_answer(
    scenario: Scenario,
    disease: str,
    headline: str,
    lines: Mapping[str, Sequence[str]],
    warnings: Sequence[str],
    notes: Sequence[str] = (),
) -> Answer:
    """Laid out like the main page's. `lines` holds sentences by label; empty ones are left out."""
    texts = {label: " ".join(sentences) for label, sentences in lines.items() if sentences}
    other = _(
        "This page uses a different model. Its totals are not comparable with the main page's."
    )
    return Answer(
        headline,
        list(texts.values()),
        list(filter(None, warnings)),
        context=_("{disease} in {place}").format(disease=disease, place=place_name(scenario.place)),
        labels=list(texts),
        notes=[*filter(None, notes), other],
    )


def _has_own_covid(scenario: Scenario) -> bool:
    disease, usual = scenario.disease, DISEASES[COVID]
    course = tuple(getattr(disease, name) for name in COURSE_FIELDS)
    is_changed = bool(disease.name) or course != (*usual.stage_days, *usual.infectiousness)
    return disease.preset == COVID and is_changed


def unused_sentence(
    scenario: Scenario, *, doses_each: int, judged_by: Outcome | None = None
) -> str:
    """The choices made on the main page that a reader would take this page to follow."""
    judge_by = scenario.method.judge_by
    unused = {
        _("your changes to the disease"): _has_own_covid(scenario),
        _("the plan of one dose only"): not scenario.schedule.second_dose and doses_each > 1,
        _("judging by “{outcome}”").format(outcome=choice_label(scenario.method, "judge_by")): (
            judge_by not in (judged_by, DISEASES[scenario.disease.preset].judge_by)
        ),
        _("new variants"): bool(scenario.variants),
        _("the exact state of a restart"): scenario.epidemic.state is not None,
    }
    listed = format_clauses(name for name, is_unused in unused.items() if is_unused)
    return listed and _("This page does not use: {choices}.").format(choices=listed)


def companion_footnote(scenario: Scenario, disease: str, facts: list[str], source: str) -> str:
    listed = format_clauses([scenario.name, disease, place_name(scenario.place), *facts])
    return f"{listed}. {source} {_('Not comparable with the dose-interval model.')}"


def margin_sentence() -> str:
    return _(
        "An option is about as good if it is behind the best by no more than {share} of its "
        "total and {averted} of what it averts, or by one person."
    ).format(share=format_share(EQUALLY_GOOD_MARGIN), averted=format_share(MARGIN_OF_AVERTED))


def doses_text(doses: float) -> str:
    count = round(doses)
    return ngettext("{count} dose", "{count} doses", count).format(count=format_number(count))


def deaths_apart_sentence(deaths: float) -> str:
    """The largest difference between options that are about as good."""
    if abs(deaths) < 1:
        return _("They differ by less than one death.")
    count = round_about(abs(deaths))
    return ngettext(
        "They differ by about {count} death at most.",
        "They differ by about {count} deaths at most.",
        count,
    ).format(count=format_number(count))


def format_gain(share: float) -> str:
    """A percentage to the two digits of the count beside it."""
    return format_significant(100 * share, 2) + percent_sign()


def joined_tables(tables: Mapping[str, Table]) -> Table:
    """Tables that share their first column, side by side, each under its key."""
    first = next(iter(tables.values()))
    columns, rows = [first.columns[0]], [[row[0]] for row in first.rows]
    for heading, table in tables.items():
        columns += [replace(each, name=f"{heading}, {each.name}") for each in table.columns[1:]]
        for row, more in zip(rows, table.rows, strict=True):
            row += more[1:]
    return Table(columns, rows)


def supply_facts(scenario: Scenario) -> list[str]:
    supply = scenario.supply
    stock, new, given = map(
        round, (supply.initial_stock, supply.production_per_day, supply.capacity_per_day)
    )
    return [
        ngettext("{doses} dose in stock", "{doses} doses in stock", stock).format(
            doses=format_number(stock)
        ),
        ngettext("{doses} new dose a day", "{doses} new doses a day", new).format(
            doses=format_number(new)
        ),
        _("dated deliveries") if supply.deliveries else "",
        ngettext("up to {doses} dose given a day", "up to {doses} doses given a day", given).format(
            doses=format_number(given)
        ),
    ]


def format_about_range(*counts: float) -> str:
    """8,900 to 28,000; or one number, where both ends round to it."""
    low, high = format_about(min(counts)), format_about(max(counts))
    return low if low == high else _("{low} to {high}").format(low=low, high=high)


def section_parts(
    paper: list[str], ours: list[str], corrections: list[str]
) -> list[Heading | Bullets]:
    return [
        Heading(_("From the paper")),
        Bullets(paper),
        Heading(_("Our assumptions")),
        Bullets(ours),
        Heading(_("What we corrected")),
        Bullets(corrections),
    ]
