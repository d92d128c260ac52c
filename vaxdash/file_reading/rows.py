"""Which rows are data: the user's filter, then dates and counts that can be read."""

import datetime
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from vaxdash.errors import InputError
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.cells import Cell, as_text, fold, is_missing, quoted
from vaxdash.file_reading.measures import Measure
from vaxdash.file_reading.numbers import is_number, parse_numbers, proven_decimal
from vaxdash.file_reading.options import EVERY_VALUE, AmbiguousFileError, ReadOptions
from vaxdash.file_reading.reading import Remarks
from vaxdash.file_reading.table import SheetTable
from vaxdash.file_reading.timeline import Timeline
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

MOST_VALUES_OFFERED = 400
_STRAY_GAP = datetime.timedelta(3 * 365)
_SHORT_SCALES = {"k": 1_000, "000": 1_000, "m": 1_000_000, "mn": 1_000_000}  # "Doses (m)"


class Entry(NamedTuple):
    row: int
    date: datetime.date
    amount: float


def filter_choices(table: SheetTable, name: str) -> dict[str, str]:
    values = sorted({as_text(cell) for cell in table.columns[name]})[:MOST_VALUES_OFFERED]
    return {f"{name}={value}": f"{name}={quoted(value)}" for value in values}


def parse_filters(table: SheetTable, where: Sequence[str]) -> dict[str, set[str]]:
    """The values wanted in each column, without case or accents."""
    filters: dict[str, set[str]] = {}
    for condition in where:
        known = [name for name in table.columns if condition.startswith(f"{name}=")]
        wanted = max(known, key=len, default=condition.partition("=")[0])
        try:
            name = table.named(wanted, "where")
        except AmbiguousFileError as error:
            raise InputError(f"{error.message} ({', '.join(table.columns)})") from error
        value = fold(" ".join(condition[len(wanted) + 1 :].split()))
        present = {fold(as_text(cell)) for cell in set(table.columns[name])}
        if value not in present | {EVERY_VALUE}:
            message = _("No row has “{filter}”.").format(filter=quoted(condition))
            raise AmbiguousFileError(message, "where", filter_choices(table, name))
        filters.setdefault(name, set()).add(value)
    return filters


def filtered(timeline: Timeline, filters: dict[str, set[str]], remarks: Remarks) -> Timeline:
    table = timeline.table
    rows: Sequence[int] = range(len(table.lines))
    for name, values in filters.items():
        if EVERY_VALUE not in values:
            cells = table.columns[name]
            wanted = {cell for cell in set(cells) if fold(as_text(cell)) in values}
            rows = [row for row in rows if cells[row] in wanted]
    if not rows:
        raise InputError(_("No row passes all the filters."))
    kept = table.keep(rows)
    remarks.leave_out("filter", *set(table.lines).difference(kept.lines))
    return replace(timeline, table=kept, dates=[timeline.dates[row] for row in rows])


def read_entries(
    timeline: Timeline, measure: Measure, options: ReadOptions, remarks: Remarks
) -> list[Entry]:
    table = timeline.table
    cells, date_cells = table.columns[measure.column], table.columns[timeline.column]
    counts = _counts(timeline, measure, options, remarks)
    rows = measure.rows(table)
    dated = [row for row in rows if timeline.dates[row]]
    total = sum(counts[row] or 0 for row in dated)
    strays = _stray_dates({when.start for when in timeline.dates if when})
    entries: list[Entry] = []
    for row in rows:
        line, count, when = table.lines[row], counts[row], timeline.dates[row]
        is_among_data = bool(dated) and dated[0] < row < dated[-1]
        if when and count and when.start in strays:
            _leave_out_or_ask(table, row, date_cells[row], options, remarks)
        elif when and count is not None:
            entries.append(Entry(row, when.start, count))
        elif when and is_missing(cells[row]):
            remarks.leave_out("blank", line)
        elif when:
            _leave_out_or_ask(table, row, cells[row], options, remarks)
        elif count is None:
            if is_among_data and _is_another_header(timeline, measure, row):
                message = _("Another table starts at line {line}. Keep one table to a sheet.")
                raise InputError(message.format(line=line))
            remarks.leave_out("note", line)
        elif _is_total(timeline, row) or (
            date_cells[row] == "" and not is_among_data and count == total
        ):
            remarks.leave_out("total", line)
        elif date_cells[row] == "" and options.bad_rows == "date-above" and entries:
            entries.append(Entry(row, entries[-1].date, count))
        elif count == 0 or _says_no_date(date_cells[row], is_among_data):
            remarks.leave_out("no date", line)
        else:
            _leave_out_or_ask(table, row, date_cells[row], options, remarks)
    return _without_month_totals(timeline, entries, remarks)


def _stray_dates(dates: set[datetime.date]) -> set[datetime.date]:
    """A first or last date years away from a short series has a slip in its year."""
    ordered = sorted(dates)
    if len(ordered) < 4:
        return set()
    gap = max(_STRAY_GAP, ordered[-2] - ordered[1])
    ends = (ordered[0], ordered[1]), (ordered[-1], ordered[-2])
    return {end for end, neighbour in ends if abs(end - neighbour) > gap}


def _without_month_totals(
    timeline: Timeline, entries: list[Entry], remarks: Remarks
) -> list[Entry]:
    """A row named "March 2021" that holds the sum of March's other rows."""
    of_months = {e for e in entries if (when := timeline.dates[e.row]) and when.span == "month"}
    if not of_months:
        return entries
    sums: dict[datetime.date, float] = defaultdict(float)
    for entry in set(entries) - of_months:
        sums[entry.date.replace(day=1)] += entry.amount
    totals = {entry for entry in of_months if entry.amount == sums.get(entry.date)}
    remarks.leave_out("total", *(timeline.table.lines[entry.row] for entry in totals))
    return [entry for entry in entries if entry not in totals]


def _counts(
    timeline: Timeline, measure: Measure, options: ReadOptions, remarks: Remarks
) -> list[float | None]:
    table = timeline.table
    scale = _scale(measure.column, table)
    is_whole = scale == 1 and not terms.RATE.found_in(measure.description)
    cells = table.columns[measure.column]
    try:
        counts = parse_numbers(
            cells, options.decimal, whole=is_whole, usual_thousands_marks=_usual_marks(timeline)
        )
    except AmbiguousFileError:
        # The other columns may settle it.
        others = [c for n, c in table.columns.items() if n not in timeline.time_columns]
        proven = proven_decimal({cell for column in others for cell in column[:1000]})
        if len(proven) != 1:
            raise
        counts = parse_numbers(cells, proven.pop())
    if scale == 1:
        return counts
    message = _("“{name}” is multiplied by {factor}, as its heading says.")
    remarks.note(message.format(name=measure.column, factor=format_number(scale)))
    return [None if count is None else round(count * scale, 6) for count in counts]


def _scale(header: str, table: SheetTable) -> int:
    short = re.search(r"(?i)\((?:in )?['’]?(k|000|mn?)\)$", header)
    is_supply = terms.DOSES.found_in(header) or terms.DELIVERED.found_in(header)
    # Beside "(F)", "(M)" stands for men.
    if short and is_supply and not any(name.lower().endswith("(f)") for name in table.columns):
        return _SHORT_SCALES[short[1].lower()]
    in_title = re.findall(r"\([^\d()]*\)|\b(?:in|en|em) \w+", table.title[:1000])
    for text in [header, *in_title]:
        if not terms.RATE.found_in(text):
            if terms.MILLIONS.found_in(text):
                return 1_000_000
            if terms.THOUSANDS.found_in(text):
                return 1_000
    return 1


def _usual_marks(timeline: Timeline) -> str:
    """The thousands marks that go with the file's delimiter and language."""
    if timeline.table.delimiter == ";":
        return "."
    return ".," if terms.DECIMAL_COMMA_LANGUAGE.found_in(timeline.column) else ","


def _is_total(timeline: Timeline, row: int) -> bool:
    """A mistyped date is still a date, whatever the rest of its row says."""
    written = as_text(timeline.table.columns[timeline.column][row])
    has_digits = re.search(r"\d", written)
    cells = [written] if has_digits else [c[row] for c in timeline.table.columns.values()]
    return any(isinstance(cell, str) and terms.TOTAL.found_in(cell) for cell in cells)


def _says_no_date(cell: Cell, is_among_data: bool) -> bool:
    """ "Unknown", or words under the table. A blank may mean "as above", and "Marhc" is a slip."""
    if cell == "" or not isinstance(cell, str):
        return False
    is_prose = len(re.findall(r"[^\W\d]{3,}", cell)) >= 3 or not re.search(r"\d", cell)
    return is_missing(cell) or (is_prose and not is_among_data)


def _is_another_header(timeline: Timeline, measure: Measure, row: int) -> bool:
    columns = timeline.table.columns
    over_dates, over_counts = as_text(columns[timeline.column][row]), columns[measure.column][row]
    return (
        (terms.DATE.found_in(over_dates) or terms.WEEK.found_in(over_dates))
        and not (is_missing(over_counts) or is_number(over_counts))
        and not measure.column.endswith(as_text(over_counts))
    )


def _leave_out_or_ask(
    table: SheetTable, row: int, cell: Cell, options: ReadOptions, remarks: Remarks
) -> None:
    if options.bad_rows == "leave-out":
        remarks.leave_out("no date" if cell == "" else "unreadable", table.lines[row])
        return
    choices = {"leave-out": _("Leave such rows out")}
    if cell == "":
        message = _("Line {line} has a count but no date: “{value}”.")
        choices["date-above"] = _("Use the date above")
    else:
        message = _("Line {line}: “{value}” cannot be read. Correct it, or leave it out.")
    shown = table.row_text(row) if cell == "" else quoted(cell)
    raise AmbiguousFileError(
        message.format(line=table.lines[row], value=shown), "bad_rows", choices
    )
