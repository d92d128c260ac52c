"""Spellings that mean a year's week only under a header that says so."""

import datetime
import re
from collections.abc import Sequence

from vaxdash.file_reading.cells import Cell, as_text

_YEAR_POINT_WEEK = re.compile(r"(20\d\d)[.,](\d\d?)")
_SHORT_YEAR_FIRST = re.compile(r"([12]\d)[-/ ]?w(\d\d?)", re.IGNORECASE)
_SHORT_YEAR_LAST = re.compile(r"[a-z]{0,4} ?(\d\d?)[-/](1[3-9]|[23]\d)", re.IGNORECASE)


def plain_weeks(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Each of "2021.03", "21W03" and "03/21" as "2021-3"."""
    distinct = set(cells)
    plain: dict[Cell, str] = {}
    for cell in distinct:
        text = f"{cell:.2f}" if isinstance(cell, float) and cell % 1 else as_text(cell)
        if match := _YEAR_POINT_WEEK.fullmatch(text):
            plain[cell] = f"{match[1]}-{match[2]}"
        elif match := _SHORT_YEAR_FIRST.fullmatch(text):
            plain[cell] = f"20{match[1]}-{match[2]}"

    # Among days such as 03/21 and 03/28, it is the second part that keeps changing.
    pairs = {cell: m for cell in distinct if (m := _SHORT_YEAR_LAST.fullmatch(as_text(cell)))}
    if len({m[2] for m in pairs.values()}) < len({m[1] for m in pairs.values()}):
        plain |= {cell: f"20{match[2]}-{match[1]}" for cell, match in pairs.items()}

    # A spreadsheet turns "2021-03" into 1 March. No run of real weeks starts only on firsts.
    days = [cell for cell in distinct if isinstance(cell, datetime.date)]
    if len(days) > 2 and all(day.day == 1 for day in days):
        plain |= {day: f"{day.year}-{day.month}" for day in days}
    return [plain.get(cell, cell) for cell in cells] if plain else cells
