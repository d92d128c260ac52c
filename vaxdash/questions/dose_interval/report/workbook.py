"""One Excel workbook: the summary, the weekly plan, the daily series and the inputs."""

import io
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from typing import Any

import xlsxwriter

from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.report.advice import answer
from vaxdash.questions.dose_interval.report.assumptions import assumption_sentences, source_line
from vaxdash.questions.dose_interval.report.epidemic_charts import epidemic_charts
from vaxdash.questions.dose_interval.report.interval_charts import interval_table
from vaxdash.questions.dose_interval.report.rollout import rollout_chart, weekly_plan_table
from vaxdash.questions.dose_interval.report.wording import baseline_sentence
from vaxdash.report.chart import stamp
from vaxdash.report.inputs import list_inputs
from vaxdash.report.table import Cell, Column, Table
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

_SHORT_DATE = 14  # Excel's built-in format, which follows the reader's own settings
_SUMMARY_COLUMNS = 6
_COLUMN_LETTERS = 16
_LINE_HEIGHT_POINTS = 15


def workbook_bytes(scenario: Scenario) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # Translators: the four sheet names take at most 31 letters, and none of []:*?/\
        _write_summary(_Sheet(book, _("Summary")), scenario)
        _Sheet(book, _("Weekly plan")).whole_table(weekly_plan_table(scenario))
        _Sheet(book, _("Daily series")).whole_table(_daily_table(scenario))
        _write_inputs(_Sheet(book, _("Inputs")), scenario)
    return content.getvalue()


class _Sheet:
    """Writes downwards. Each cell is written by its type, so no text can become a formula."""

    def __init__(self, book: Any, name: str) -> None:
        self.sheet = book.add_worksheet(name)
        self.sheet.set_column(0, 40, _COLUMN_LETTERS)
        self.style = cache(lambda **settings: book.add_format(settings))
        self.row = 0

    def paragraphs(self, texts: Iterable[str], bold: bool = False) -> None:
        style = self.style(text_wrap=True, valign="top", bold=bold)
        for text in filter(None, texts):
            self.sheet.merge_range(self.row, 0, self.row, _SUMMARY_COLUMNS - 1, "", style)
            self.sheet.write_string(self.row, 0, text, style)
            # Excel does not fit the height of merged cells by itself.
            lines = len(text) // (_SUMMARY_COLUMNS * _COLUMN_LETTERS) + 1
            self.sheet.set_row(self.row, _LINE_HEIGHT_POINTS * lines)
            self.row += 1

    def header(self, names: Sequence[str]) -> None:
        style = self.style(bold=True, text_wrap=True, bottom=1, valign="top")
        for index, name in enumerate(names):
            self.sheet.write_string(self.row, index, name, style)
        self.row += 1

    def cells(self, cells: Sequence[Cell], number_formats: Sequence[str]) -> None:
        for index, (cell, number_format) in enumerate(zip(cells, number_formats, strict=True)):
            if isinstance(cell, str):
                self.sheet.write_string(self.row, index, cell, self.style(num_format="@"))
            elif isinstance(cell, date):
                self.sheet.write_datetime(self.row, index, cell, self.style(num_format=_SHORT_DATE))
            elif cell is not None:
                self.sheet.write_number(self.row, index, cell, self.style(num_format=number_format))
        self.row += 1

    def table(self, table: Table) -> None:
        self.header(table.header())
        number_formats = [_number_format(column) for column in table.columns]
        for row in table.rows:
            rounded = [
                column.rounded(cell) if isinstance(cell, float) else cell
                for column, cell in zip(table.columns, row, strict=True)
            ]
            self.cells(rounded, number_formats)
        self.row += 1

    def whole_table(self, table: Table) -> None:
        self.table(table)
        self.sheet.freeze_panes(1, 1)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        self.sheet.repeat_rows(0)


def _number_format(column: Column) -> str:
    decimals = "." + "0" * column.decimals if column.decimals else ""
    return f"0{decimals}%" if column.percent else f"#,##0{decimals}"


def _write_summary(sheet: _Sheet, scenario: Scenario) -> None:
    said, advice = answer(scenario), advise(scenario)
    run = advice.run
    sheet.sheet.fit_to_pages(1, 0)
    sheet.paragraphs([scenario.name, said.headline], bold=True)
    sheet.paragraphs([*said.details, *said.warnings])
    sheet.row += 1
    totals = {
        Column(f"{_('Dose interval')} ({_('days')})"): run.interval_days,
        Column(_("Deaths")): run.deaths,
        Column(f"{_('Deaths averted')}. {baseline_sentence(run.campaign_under_way)}"): (
            run.deaths_without_vaccine - run.deaths
        ),
        Column(_("Admissions")): run.admissions,
        Column(_("Fully vaccinated")): run.fully_vaccinated,
    }
    sheet.table(Table(list(totals), [list(totals.values())]))
    sheet.table(interval_table(advice.comparison))
    sheet.paragraphs([_("Assumptions")], bold=True)
    sheet.paragraphs([*assumption_sentences(scenario), source_line(), stamp()])


def _daily_table(scenario: Scenario) -> Table:
    """The charts' own tables, joined on their days, so that the numbers cannot differ."""
    doses = rollout_chart(scenario).table
    admissions, deaths, coverage = (chart.table for chart in epidemic_charts(scenario))
    columns, rows = list(doses.columns), [list(row) for row in doses.rows]
    for prefix, table in (
        (f"{_('Admissions')}, ", admissions),
        (f"{_('Deaths')}, ", deaths),
        ("", coverage),
    ):
        columns += [Column(prefix + c.name, c.decimals, c.percent) for c in table.columns[1:]]
        for row, more in zip(rows, table.rows, strict=True):
            row += more[1:]
    return Table(columns, rows)


def _write_inputs(sheet: _Sheet, scenario: Scenario) -> None:
    sheet.sheet.set_column(0, 0, 52)
    sheet.sheet.set_column(1, 4, 24)
    sheet.sheet.freeze_panes(1, 0)
    sheet.header([_("Input"), _("Age or date"), _("Value"), _("Unit"), _("Note")])
    for item in list_inputs(scenario):
        number_format = "0.0#%" if item.about.percent else "General"
        note = _("Borrowed from São Paulo") if item.borrowed else None
        for part, cell in item.parts:
            if cell is not None:
                cells = [item.label, part or None, cell, _(item.about.unit) or None, note]
                sheet.cells(cells, [number_format] * len(cells))
