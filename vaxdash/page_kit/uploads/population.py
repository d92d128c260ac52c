"""The dialog for a table of people by age, which becomes the place's population."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from vaxdash.compute.arrays import Floats
from vaxdash.loading.entries import is_entered
from vaxdash.loading.place import is_a_part
from vaxdash.page_kit.page import Note
from vaxdash.page_kit.uploads.dialog import Outcome, Upload, Uploaded
from vaxdash.page_kit.uploads.reading import option_menus, with_account
from vaxdash.presets import ages
from vaxdash.presets.places import Context, people_by_year, place_name
from vaxdash.report.axes import Axis
from vaxdash.report.bars import Bar, bar_figure, bars_height_px
from vaxdash.report.chart import Chart
from vaxdash.report.table import Column, table_of
from vaxdash.scenario.ages import FIVE_YEAR_GROUPS, OLDEST_AGE, age_labels
from vaxdash.scenario.place import CUSTOM
from vaxdash.scenario.scenario import Scenario
from vaxdash.tables import People, read_people_by_age
from vaxdash.tables.reading import Reading
from vaxdash.tables.templates import population_template_csv
from vaxdash.text.formats import format_number
from vaxdash.text.language import N_, _


def _read(file: Uploaded[Reading], scenario: Scenario) -> Outcome:
    people_now = sum(scenario.place.population)
    try:
        found = read_people_by_age(file.content, file.options, file.draft, people_now)
    finally:
        file.menus.extend(
            option_menus(file.draft, {"age_column": _("Age"), "column": _("Population")})
        )
    file.facts.extend(found.facts())

    groups = _age_groups(scenario, found)
    people = ages.rounded_people(ages.total(_by_year(found, scenario), groups))
    replaced = _("{people} people in {place}").format(
        people=format_number(people_now), place=place_name(scenario.place)
    )
    outcome = Outcome(
        {"place.age_groups": list(groups), "place.population": people}
        | _as_a_part(scenario, sum(people), file.options),
        facts=[(_("In place of"), replaced)],
        view=[_chart(groups, people)],
    )
    if not set(groups) <= set(found.age_from):
        text = _("The file's broader age groups are split by the ages that the place has so far.")
        outcome = replace(outcome, view=[Note(text), *outcome.view])
    return with_account(outcome, found.account)


def _as_a_part(scenario: Scenario, people: float, options: Reading) -> dict[str, Any]:
    """A province must not go by its country's name. One chosen from the file has its own."""
    if not is_a_part(Context.of(scenario), people):
        return {}
    names = [condition.partition("=")[2][:80] for condition in options.where]
    is_named = len(names) == 1 and not scenario.place.name
    return {"place.preset": CUSTOM} | ({"place.name": names[0]} if is_named else {})


def _age_groups(scenario: Scenario, found: People) -> Sequence[int]:
    """Keep the place's, unless they are a preset's few and the file has more. Few mislead."""
    groups = scenario.place.age_groups
    is_coarser = len(groups) < min(len(found.age_from), len(FIVE_YEAR_GROUPS))
    return (
        FIVE_YEAR_GROUPS if is_coarser and not is_entered(scenario, "place.age_groups") else groups
    )


def _by_year(found: People, scenario: Scenario) -> Floats:
    kept = [age for age in found.age_from if age <= OLDEST_AGE]
    people = [*found.people[: len(kept) - 1], sum(found.people[len(kept) - 1 :])]
    return ages.spread(people, kept, people_by_year(scenario))


def _chart(groups: Sequence[int], people: Sequence[float]) -> Chart:
    labels = age_labels(groups)
    bars = [Bar(name, n, format_number(n)) for name, n in zip(labels, people, strict=True)][::-1]
    return Chart(
        "upload-preview",
        _("As read from your file"),
        _("People in each age group."),
        "",
        bar_figure(bars, Axis()),
        table_of((Column(_("Age")), labels), (Column(_("Population")), people)),
        bars_height_px(bars),
    )


def _template(scenario: Scenario) -> bytes:
    return population_template_csv(scenario.place.age_groups, scenario.place.population)


POPULATION_DIALOG: Upload[Reading] = Upload(
    "people-by-age",
    N_("Upload people by age"),
    N_("A census or an estimate, by single years or age groups, for everyone or for each sex."),
    _template,
    _read,
    holds="population",
)
POPULATION = POPULATION_DIALOG.slot()
