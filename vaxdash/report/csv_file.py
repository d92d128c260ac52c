"""Tables are written as CSV, either for Excel in the reader's language or plain for a program."""

import csv
import io
from collections.abc import Mapping, Sequence
from datetime import date
from typing import TextIO

from vaxdash.report.table import Cell, Column, Table
from vaxdash.text.formats import separators

_FORMULA_STARTS = ("=", "+", "-", "@")


def csv_bytes(table: Table) -> bytes:
    decimal_mark, _thousands = separators()
    text = io.StringIO()
    # Where the comma is the decimal mark, Excel splits on semicolons.
    writer = csv.writer(text, delimiter=";" if decimal_mark == "," else ",")
    writer.writerow(
        _escape_formula(f"{c.name} (%)" if c.percent else c.name) for c in table.columns
    )
    for row in table.rows:
        pairs = zip(table.columns, row, strict=True)
        writer.writerow(_field(column, cell, decimal_mark) for column, cell in pairs)
    # Without the byte-order mark, Excel reads accents in the system's code page.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def write_rows(rows: Sequence[Mapping[str, Cell]], file: TextIO) -> None:
    """Write CSV with commas, decimal points and every digit. A cell that a row lacks is empty."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(names)
    for row in rows:
        cells = map(row.get, names)
        writer.writerow(_escape_formula(cell) if isinstance(cell, str) else cell for cell in cells)


def _field(column: Column, cell: Cell, decimal_mark: str) -> str:
    if cell is None or isinstance(cell, str):
        return _escape_formula(cell or "")
    if isinstance(cell, date):
        return cell.isoformat()
    value = column.rounded(cell) * (100 if column.percent else 1)
    return f"{value:.{column.decimals}f}".replace(".", decimal_mark)


def _escape_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would otherwise run as a formula."""
    could_run = text.lstrip().startswith(_FORMULA_STARTS) and text != "-"
    return f"'{text}" if could_run else text
