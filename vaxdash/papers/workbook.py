"""These are the inputs and the tables that a research model's workbook lists."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from vaxdash.report.inputs import Input, about_of, list_inputs
from vaxdash.report.table import Table
from vaxdash.scenario.fields import Section
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

SUPPLY_INPUTS = ("supply.", "campaign.doses_given", "campaign.totals")


def inputs_used(scenario: Scenario, section: str, shared: Sequence[str]) -> list[Input]:
    """List the inputs in `section`, the place, and the inputs whose paths start with `shared`."""
    prefixes = ("place.preset", "place.population", *shared)
    return [
        *_single_values(getattr(scenario, section), section),
        *(each for each in list_inputs(scenario) if each.path.startswith(prefixes)),
    ]


def _single_values(section: Section, prefix: str) -> Iterator[Input]:
    for name, field in type(section).model_fields.items():
        path, value, about = f"{prefix}.{name}", getattr(section, name), about_of(field)
        if about is None and isinstance(value, Section):
            yield from _single_values(value, path)
        elif about and isinstance(value, int | float):
            cell = (_("Yes") if value else _("No")) if isinstance(value, bool) else value
            yield Input(path, _(about.label), about, value, [("", cell)], False)


def joined_tables(tables: Mapping[str, Table]) -> Table:
    """Join tables on their common first column, and put each table's key before its headings."""
    first = next(iter(tables.values()))
    columns, rows = [first.columns[0]], [[row[0]] for row in first.rows]
    for heading, table in tables.items():
        columns += [replace(each, name=f"{heading}, {each.name}") for each in table.columns[1:]]
        for row, more in zip(rows, table.rows, strict=True):
            row += more[1:]
    return Table(columns, rows)
