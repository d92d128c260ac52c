"""How large a file may be."""

from vaxdash.errors import InputError
from vaxdash.text.language import _

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 30 * MEGABYTE
MAX_WORKBOOK_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 150 * MEGABYTE
SEARCHED_ROWS = 200  # for where a table starts, under titles and notes
MAX_ROWS = 500_000
MAX_COLUMNS = 5_000
MAX_CELLS = 8_000_000
MAX_WORKBOOK_SECONDS = 30
MAX_WORKBOOK_MEMORY_BYTES = 1_000 * MEGABYTE


def file_too_large() -> InputError:
    message = _(
        "The file is too large: the limits are {text} MB for CSV and {workbook} MB for a "
        "workbook. Keep only what you need."
    )
    return InputError(
        message.format(text=MAX_FILE_BYTES // MEGABYTE, workbook=MAX_WORKBOOK_BYTES // MEGABYTE)
    )


def too_many_cells() -> InputError:
    message = _(
        "The table is too large: the limits are {rows} rows, {columns} columns and "
        "{cells} million cells. Keep only what you need."
    )
    return InputError(
        message.format(rows=MAX_ROWS, columns=MAX_COLUMNS, cells=MAX_CELLS // 1_000_000)
    )


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise too_many_cells()
