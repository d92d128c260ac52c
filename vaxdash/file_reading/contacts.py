"""A square table of daily contacts between age groups."""

from collections.abc import Sequence
from dataclasses import dataclass

from vaxdash.errors import InputError
from vaxdash.file_reading.age_table import ages_in
from vaxdash.file_reading.cells import Cell, Sheet, as_text, quoted
from vaxdash.file_reading.numbers import is_number, parse_numbers
from vaxdash.file_reading.options import AmbiguousFileError, DecimalMark, ReadOptions
from vaxdash.file_reading.reading import Offers
from vaxdash.file_reading.table import read_sheets, sheet_named
from vaxdash.scenario.ages import OLDEST_AGE
from vaxdash.text.language import _

_PREM_GROUPS = tuple(range(0, 76, 5))  # of Prem et al., whose files have no labels


@dataclass(frozen=True)
class Contacts:
    age_from: list[int]
    matrix: list[list[float]]
    sheet: str
    is_labelled: bool


def read_contacts(
    content: bytes, usual_groups: Sequence[int], options: ReadOptions, offers: Offers
) -> Contacts:
    """A table with no labels has `usual_groups`, if it is of that size."""
    sheets = read_sheets(content, options.encoding)
    offers.sheets.extend(sheet.name for sheet in sheets if sheet.name)
    if len(sheets) > 1 and options.sheet is None:
        raise AmbiguousFileError(_("Which sheet do you want?"), "sheet", offers.sheets)
    sheet = sheet_named(sheets, options.sheet or "1") if len(sheets) > 1 else sheets[0]
    above, beside, body, lines = _square(sheet)
    size = len(body)
    cells = [cell for row in body for cell in row]
    numbers = parse_numbers(cells, options.decimal or _usual_decimal(cells))
    for at, number in enumerate(numbers):
        if number is None or number < 0:
            message = _("Line {line}: “{value}” is not a number of contacts. Correct it.")
            raise InputError(message.format(line=lines[at // size], value=quoted(cells[at])))
    matrix = [[n or 0.0 for n in numbers[at : at + size]] for at in range(0, len(cells), size)]

    labelled = [found for labels in (above, beside) if (found := _first_years(labels))]
    unlabelled = [list(groups) for groups in (usual_groups, _PREM_GROUPS) if len(groups) == size]
    groups = next(iter(labelled + unlabelled), [])
    is_rising = groups[:1] == [0] and groups == sorted(set(groups)) and groups[-1] <= OLDEST_AGE
    if not is_rising or any(other != groups for other in labelled):
        raise InputError(
            _("Label the rows and the columns with the same ages, from 0, as in 0-4, 5-9 and 75+.")
        )
    return Contacts(groups, matrix, sheet.name, bool(labelled))


def _square(sheet: Sheet) -> tuple[list[Cell], list[Cell], list[list[Cell]], list[int]]:
    """The labels above and beside the figures, the figures, and their lines."""
    ends = [max((at + 1 for at, c in enumerate(row) if c != ""), default=0) for row in sheet.rows]
    width = max(ends)
    # A title or a footnote does not reach the table's last columns.
    kept = [at for at, end in enumerate(ends) if end > max(width // 2, min(width - 1, 1))]
    rows = [[*sheet.rows[at], *[""] * width][:width] for at in kept]
    first = min(at for row in rows for at, cell in enumerate(row) if cell != "")
    rows = [row[first:] for row in rows]
    if len(rows) > 1 and ends[kept[0]] == width - 1 and not is_number(rows[1][0]):
        rows[0] = ["", *rows[0][:-1]]  # R writes no name over its row names
    has_corner = len(rows) == len(rows[0]) and not is_number(rows[0][0])
    top = has_corner or len(rows) == len(rows[0]) + 1
    left = has_corner or len(rows) + 1 == len(rows[0])
    body = [row[left:] for row in rows[top:]]
    if not body or len(body) != len(body[0]):
        raise InputError(_("Give a square table, with a row and a column for each age group."))
    beside = [row[0] for row in rows[top:]] if left else []
    return rows[0][left:] if top else [], beside, body, [sheet.lines[at] for at in kept[top:]]


def _first_years(labels: Sequence[Cell]) -> list[int]:
    """Empty for labels such as X1 or 1, 2, 3, which only number the groups."""
    found = [ages.first for label in labels if (ages := ages_in(label))]
    is_numbered = [as_text(label) for label in labels] == [str(n + 1) for n in range(len(labels))]
    return found if len(found) == len(labels) and not is_numbered else []


def _usual_decimal(cells: Sequence[Cell]) -> DecimalMark:
    """Nobody has a thousand contacts a day, so any mark is the decimal one."""
    return "comma" if any(isinstance(cell, str) and "," in cell for cell in cells) else "point"
