"""The main page's inputs under their own labels, read from the scenario's declarations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic.fields import FieldInfo

from vaxdash.presets.places import place_name
from vaxdash.report.table import Cell
from vaxdash.scenario.ages import age_labels
from vaxdash.scenario.fields import About, Section
from vaxdash.scenario.place import Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_clauses, format_date, format_number, percent_sign
from vaxdash.text.language import N_, _

_NOT_INPUTS = {"version", "name", "place.name", "place.borrowed"}
_OTHER_PAGES = {"who_first", "where_first", "which_vaccine"}
# Too many figures to list; a saved scenario has them.
_GIVEN_OR_NOT = {"place.infected", "epidemic.state"}
# Their labels repeat those of the values that they surround.
_SECTION_LABELS = {"uncertainty": N_("Uncertainty"), "supply_shock": N_("Supply shock")}


@dataclass(frozen=True)
class Input:
    path: str
    label: str
    about: About
    value: Any  # as in the scenario
    parts: Sequence[tuple[str, Cell]]  # one for each age or date, or just one with no name
    borrowed: bool

    @property
    def heading(self) -> str:
        return f"{self.label} ({_(self.about.unit)})" if self.about.unit else self.label

    @property
    def is_dated(self) -> bool:
        return isinstance(self.value, tuple) and all(isinstance(row, Section) for row in self.value)

    def summary(self) -> str:
        """Values by age on one line; the rows of a matrix are set apart by semicolons."""
        texts = [self.shown(cell) for _name, cell in self.parts]
        ages = len(self.value) if isinstance(self.value, tuple) and self.value else 1
        return format_clauses(
            " / ".join(texts[at : at + ages]) for at in range(0, len(texts), ages)
        )

    def shown(self, cell: Cell) -> str:
        if isinstance(cell, date):
            return format_date(cell)
        if cell is None or isinstance(cell, str):
            return cell or "–"
        if self.about.percent:
            return format_number(100 * cell, 2, trim=True) + percent_sign()
        return format_number(cell, 3 if abs(cell) < 100 else 1, trim=True)


def about_of(field: FieldInfo) -> About | None:
    return next((item for item in field.metadata if isinstance(item, About)), None)


def choice_label(section: Section, name: str) -> str:
    about = about_of(type(section).model_fields[name])
    assert about is not None
    value = getattr(section, name)
    return _(dict(about.choices).get(value, value))


def borrowed_labels(place: Place) -> list[str]:
    abouts = (about_of(Place.model_fields[name]) for name in place.borrowed)
    return [_(about.label) for about in abouts if about]


def list_inputs(scenario: Scenario) -> list[Input]:
    return list(_walk(scenario, scenario, "", []))


def _walk(scenario: Scenario, section: Section, prefix: str, labels: list[str]) -> Iterator[Input]:
    for name, field in type(section).model_fields.items():
        path, value, about = prefix + name, getattr(section, name), about_of(field)
        if path in _NOT_INPUTS | _OTHER_PAGES:
            continue
        own_label = about.label if about else _SECTION_LABELS.get(path)
        trail = [*labels, _(own_label)] if own_label else labels
        if isinstance(value, Section) and path not in _GIVEN_OR_NOT:
            yield from _walk(scenario, value, f"{path}.", trail)
        elif about:
            if path == "place.preset":
                value = place_name(scenario.place)
            cell = _(dict(about.choices).get(value, value)) if about.choices else value
            ages = age_labels(scenario.place.age_groups)
            parts = _parts(value is not None if path in _GIVEN_OR_NOT else cell, ages)
            borrowed = prefix == "place." and name in scenario.place.borrowed
            yield Input(path, " › ".join(trail), about, value, parts, borrowed)


def _parts(value: Any, ages: Sequence[str]) -> list[tuple[str, Cell]]:
    if isinstance(value, bool):
        return [("", _("Yes") if value else _("No"))]
    if not isinstance(value, tuple):
        return [("", value)]
    if all(isinstance(row, Section) for row in value):
        return [part for row in value for part in _dated_parts(row)]
    return [
        (f"{age} → {inner}" if inner else age, cell)
        for age, item in zip(ages, value, strict=True)
        for inner, cell in _parts(item, ages)
    ]


def _dated_parts(row: Any) -> list[tuple[str, Cell]]:
    names = {"first_doses": _("First doses"), "second_doses": _("Second doses")}
    (_key, when), *numbers = row
    return [(f"{when} {names.get(name, '')}".strip(), number) for name, number in numbers]
