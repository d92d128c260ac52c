"""The dialog for a table of contacts by age, which is regrouped to the place's ages."""

from typing import Literal

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.page_kit.page import Note
from vaxdash.page_kit.uploads.dialog import Outcome, Upload, Uploaded
from vaxdash.page_kit.uploads.reading import option_menus
from vaxdash.presets import ages
from vaxdash.presets.places import people_by_year
from vaxdash.scenario.scenario import Scenario
from vaxdash.tables import FileQuestion, Reading
from vaxdash.tables.contacts import read_contacts
from vaxdash.tables.spellings.ages import describe_groups
from vaxdash.tables.templates import contacts_template_csv
from vaxdash.text.formats import format_number
from vaxdash.text.language import N_, _

_BETTER_BALANCED = 0.5  # our assumption


class ContactOptions(Reading):
    person: Literal["row", "column"] | None = None  # whose contacts each one holds


def _read(file: Uploaded[ContactOptions], scenario: Scenario) -> Outcome:
    groups = scenario.place.age_groups
    try:
        found = read_contacts(file.content, groups, file.options, file.draft)
    finally:
        file.menus.extend(option_menus(file.draft, {}))
    people = people_by_year(scenario)
    in_groups = ages.total(people, found.age_from)
    matrix = _by_row(np.array(found.matrix), in_groups, file.options)
    mean = float(np.average(matrix.sum(axis=1), weights=in_groups))
    file.facts.append((_("Age groups"), describe_groups(found.age_from)))
    file.facts.append((_("Contacts a day, on average"), format_number(mean, 1)))

    # Contacts with a group are shared among its years by their people.
    of_year = ages.group_of_year(found.age_from)
    by_year = matrix[np.ix_(of_year, of_year)] * people / in_groups[of_year]
    regrouped = ages.rounded(ages.group_contacts(by_year, people, groups))
    notes = []
    if not found.is_labelled:
        notes.append(
            Note(
                _("The table does not name its ages on both sides. Check the groups above."),
                warning=True,
            )
        )
    if found.age_from != list(groups):
        notes.append(Note(_("The table is regrouped to the place's age groups.")))
    return Outcome({"place.contacts": regrouped, "place.mixing": "by-age"}, view=notes)


def _by_row(matrix: Floats, people: Floats, options: ContactOptions) -> Floats:
    """One group meets another as often as it is met by it, which shows a table turned round."""

    def imbalance(contacts: Floats) -> float:
        meetings = people[:, None] * contacts
        return float(np.abs(meetings - meetings.T).sum() / (meetings.sum() or 1))

    if options.person is None and imbalance(matrix.T) < _BETTER_BALANCED * imbalance(matrix):
        raise FileQuestion(
            _("The table seems to be turned round. Where are one person's contacts?"),
            "person",
            {"column": _("Down a column"), "row": _("Along a row")},
        )
    return matrix.T if options.person == "column" else matrix


def _template(scenario: Scenario) -> bytes:
    return contacts_template_csv(scenario.place.age_groups, scenario.place.contacts)


CONTACTS = Upload(
    "contacts",
    N_("Upload contacts"),
    N_("Contacts that one person of each age (row) has with each age (column)."),
    _template,
    _read,
    ContactOptions,
).slot()
