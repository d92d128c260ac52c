"""A table holds the numbers behind a chart, for its table view, its CSV and the workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from vaxdash.text.formats import (
    day_or_date,
    format_date,
    format_number,
    format_percent,
    round_about,
)
from vaxdash.text.language import _

Cell = str | float | date | None


@dataclass(frozen=True)
class Column:
    """A column has a heading, and a rounding that applies only to its numbers."""

    name: str
    decimals: int = 0
    percent: bool = False  # holds shares, shown as percentages

    def rounded(self, value: float) -> float:
        return round(float(value), self.decimals + 2 * self.percent) + 0.0  # never -0.0

    def shown(self, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        if isinstance(cell, date):
            return format_date(cell)
        format_ = format_percent if self.percent else format_number
        return format_(self.rounded(cell), self.decimals)


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]

    def header(self) -> list[str]:
        return [column.name for column in self.columns]

    def shown_rows(self) -> list[list[str]]:
        return [
            [column.shown(cell) for column, cell in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    def rounded_to(self, digits: int) -> "Table":
        """Return a copy whose counts are cut to this many significant digits."""

        def rounded(column: Column, cell: Cell) -> Cell:
            is_count = not column.percent and not column.decimals
            return round_about(cell, digits) if is_count and isinstance(cell, float) else cell

        return Table(self.columns, [list(map(rounded, self.columns, row)) for row in self.rows])

    def numeric_columns(self) -> list[bool]:
        """Tell for each column whether it holds numbers, which are aligned right."""
        return [
            any(isinstance(row[index], int | float) for row in self.rows)
            for index in range(len(self.columns))
        ]


def table_of(*columns: tuple[Column, Iterable[Cell]]) -> Table:
    """Build a table from its columns, which must be equally long."""
    rows = list(zip(*(cells for _column, cells in columns), strict=True))
    return Table([column for column, _cells in columns], rows)


def text_table(header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Table:
    return Table([Column(name) for name in header], rows)


def day_column(days: Iterable[int], start_date: date | None) -> tuple[Column, list[Cell]]:
    name = _("Day") if start_date is None else _("Date")
    return Column(name), [day_or_date(day, start_date) for day in days]
