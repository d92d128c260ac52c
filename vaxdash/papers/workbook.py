"""The workbook of a page with a model of its own: its briefing, its tables and its inputs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from vaxdash.report.briefing import Briefing
from vaxdash.report.chart import stamp
from vaxdash.report.inputs import Input, about_of, list_inputs
from vaxdash.report.table import Table
from vaxdash.report.workbook import Workbook
from vaxdash.scenario.fields import Section
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

CAMPAIGN_SO_FAR = ("campaign.doses_given", "campaign.totals")


def companion_workbook(
    scenario: Scenario,
    briefing: Briefing,
    tables: Mapping[str, Table],
    inputs: Sequence[Input] = (),
) -> bytes:
    """`tables` are by the name of their sheet."""
    book, answer = Workbook(), briefing.answer
    summary = book.sheet(_("Summary"))
    summary.paragraphs([scenario.name, answer.headline], bold=True)
    summary.paragraphs(answer.paragraphs())
    figures = [
        _("{outcome}: {finding}").format(outcome=each.label, finding=f"{each.value} {each.detail}")
        for each in briefing.figures
    ]
    footnotes = list(dict.fromkeys(chart.footnote for chart in briefing.charts))
    for heading, texts in (
        ("", figures),
        (_("Assumptions"), briefing.assumptions or footnotes),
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
    """A page's own single values, then the main page's inputs whose paths start with `shared`."""
    return [
        *_single_values(getattr(scenario, section), section),
        *(each for each in list_inputs(scenario) if each.path.startswith(tuple(shared))),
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
    """Tables that share their first column, side by side, each under its key."""
    first = next(iter(tables.values()))
    columns, rows = [first.columns[0]], [[row[0]] for row in first.rows]
    for heading, table in tables.items():
        columns += [replace(each, name=f"{heading}, {each.name}") for each in table.columns[1:]]
        for row, more in zip(rows, table.rows, strict=True):
            row += more[1:]
    return Table(columns, rows)
