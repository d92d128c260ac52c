"""Signs that a row's figures stand under the wrong headers. Each gives a sentence, or None."""

from math import log
from statistics import median

from vaxdash.file_reading import row_terms
from vaxdash.file_reading.counting import Counted
from vaxdash.file_reading.measures import is_numeric
from vaxdash.file_reading.numbers import is_number, rough_number
from vaxdash.file_reading.options import ROWS
from vaxdash.file_reading.reading import differ
from vaxdash.text.language import _

# Both are our assumptions.
_ROWS_COMPARED = 3
_SHIFT_FACTOR = 2.5


def short_rows(counted: Counted) -> str | None:
    """Leaving off a last column of remarks shifts nothing. Leaving out a figure may."""
    table = counted.timeline.table
    names = [name for name in table.columns if name != ROWS and " + " not in name]
    harmless = 0
    for name in reversed(names):
        is_text = any(table.columns[name]) and not is_numeric(table, name)
        if not (is_text or row_terms.NOTES.found_in(name)) or name == counted.timeline.column:
            break
        harmless += 1
    cells = table.columns[counted.measure.column]
    for row, line in enumerate(table.lines if table.cells_in_short_lines else ()):
        width = table.cells_in_short_lines.get(line, 0)
        if width < 2 or not counted.timeline.dates[row] or counted.measure.column == ROWS:
            continue
        last = names[min(width, len(names)) - 1]
        has_figures = any(is_number(other[row]) for other in table.columns.values())
        is_displaced = is_numeric(table, last) and not is_number(table.columns[last][row])
        if (width < len(names) - harmless or is_displaced or not harmless) and (
            has_figures or cells[row]
        ):
            message = _(
                "Line {line} has fewer cells than the header, so its figures may have shifted."
            )
            return message.format(line=line)
    return None


def shifted_left(counted: Counted) -> str | None:
    """The last column goes blank, and ours takes on the size of the next: a column was dropped."""
    table, column = counted.timeline.table, counted.measure.column
    rows = sorted(entry.row for entry in counted.entries)
    names = list(table.columns)
    later = [name for name in names[names.index(column) + 1 :] if is_numeric(table, name)]
    at = next((i for i, row in enumerate(rows) if later and table.columns[later[-1]][row] == ""), 0)
    before, after = rows[:at][-_ROWS_COMPARED:], rows[at : at + _ROWS_COMPARED]
    if len(before) < _ROWS_COMPARED or any(table.columns[later[-1]][row] != "" for row in after):
        return None

    def size(name: str, among: list[int]) -> float:
        return log(1 + median(abs(rough_number(table.columns[name][row]) or 0) for row in among))

    moved = abs(size(column, after) - size(column, before))
    from_next = abs(size(column, after) - size(later[0], before))
    if moved > log(_SHIFT_FACTOR) and from_next < moved / 2:
        message = _("From line {line}, “{name}” seems to hold the figures of “{other}”.")
        return message.format(line=table.lines[after[0]], name=column, other=later[0])
    return None


def less_than_its_parts(counted: Counted) -> str | None:
    """The column is the sum of those before it at first, and later is less: cells have shifted."""
    table, column = counted.timeline.table, counted.measure.column
    rows = sorted(entry.row for entry in counted.entries)
    names = list(table.columns)
    figures = {column: [rough_number(table.columns[column][row]) or 0 for row in rows]}
    sums = [0.0] * len(rows)
    for count, name in enumerate(reversed(names[: names.index(column)][-10:]), 1):
        if name in counted.timeline.time_columns or not is_numeric(table, name):
            break
        sums = [
            s + (rough_number(table.columns[name][r]) or 0) for s, r in zip(sums, rows, strict=True)
        ]
        ours = figures[column]
        at_first = ours[:_ROWS_COMPARED] == sums[:_ROWS_COMPARED] and all(sums[:_ROWS_COMPARED])
        if count > 1 and at_first and sum(ours) < sum(sums) and differ(sum(ours), sum(sums)):
            line = next(table.lines[r] for r, a, b in zip(rows, ours, sums, strict=True) if a != b)
            message = _("From line {line}, “{name}” is no longer the sum of the columns before it.")
            return message.format(line=line, name=column)
    return None
