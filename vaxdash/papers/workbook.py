"""A research model's workbook holds its briefing, its tables and the inputs that it used."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from vaxdash.report.briefing import Briefing
from vaxdash.report.chart import stamp
from vaxdash.report.inputs import Input, about_of, list_inputs
from vaxdash.report.table import Table
from vaxdash.report.workbook import Workbook
from vaxdash.scenario.fields import Section
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_labelled
from vaxdash.text.language import _

SUPPLY_INPUTS = ("supply.", "campaign.doses_given", "campaign.totals")


def companion_workbook(
    scenario: Scenario,
    briefing: Briefing,
    tables: Mapping[str, Table],
    inputs: Sequence[Input] = (),
) -> bytes:
    """Write a summary sheet, then each of `tables` on a sheet named by its key, then the inputs."""
    book, answer = Workbook(), briefing.answer
    summary = book.sheet(_("Summary"))
    summary.paragraphs([scenario.name, answer.headline], bold=True)
    summary.paragraphs(answer.paragraphs())
    figures = [format_labelled(one.label, f"{one.value} {one.detail}") for one in briefing.figures]
    for heading, texts in (
        ("", figures),
        (_("Assumptions"), briefing.stated_assumptions(briefing.charts)),
        (_("Limits"), briefing.limits),
        ("", [stamp()]),
    ):
        if texts:
            summary.row += 1
            summary.paragraphs([heading], bold=True)
            summary.paragraphs(texts)
    for name, table in tables.items():
        book.sheet(name).whole_table(table)
    if inputs:
        book.sheet(_("Inputs")).inputs(inputs)
    return book.content()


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
