"""A script: a workbook on standard input, its cells as JSON on standard output.

The library lays a sheet out in full, so one stray cell in a far corner can ask for gigabytes
and abort the interpreter. Here that ends only this process. It imports nothing of vaxdash.
"""

import datetime
import io
import json
import math
import sys
from contextlib import suppress

TOO_LARGE_STATUS = 3


def _plain(cell: object) -> object:
    if isinstance(cell, datetime.date):
        return [cell.toordinal()]
    if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(cell)
    return str(cell)


def main(memory_bytes: int, max_rows: int, max_columns: int, cells_left: int) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        cells_left -= height * width
        if height > max_rows or width > max_columns or cells_left < 0:
            sys.exit(TOO_LARGE_STATUS)
        rows = [[_plain(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
        # A date or label merged down several rows belongs to each; a count does not.
        for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
            if top < height and left < width and not isinstance(rows[top][left], float):
                for row in rows[top + 1 : bottom + 1]:
                    row[left] = rows[top][left]
        print(json.dumps([about.name, about.visible != SheetVisibleEnum.Visible, rows]))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
