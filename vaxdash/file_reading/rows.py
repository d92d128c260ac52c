"""Which rows are data: the user's filter, then dates and counts that can be read."""

import datetime
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from vaxdash.errors import InputError
from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.calendars import latest_year
from vaxdash.file_reading.cells import Cell, as_text, fold, is_missing, quoted
from vaxdash.file_reading.measures import Measure
from vaxdash.file_reading.numbers import is_number, parse_numbers, proven_decimal
from vaxdash.file_reading.options import EVERY_VALUE, AmbiguousFileError, ReadOptions
from vaxdash.file_reading.periods import FIRST_YEAR, Dated
from vaxdash.file_reading.reading import Remarks
from vaxdash.file_reading.table import SheetTable
from vaxdash.file_reading.timeline import Timeline
from vaxdash.file_reading.units import column_units
from vaxdash.text.language import _

_MOST_VALUES_OFFERED = 400
_FEW_ROWS = 10
_MOST_NOTES = 20
_STRAY_GAP = datetime.timedelta(3 * 365)


class Entry(NamedTuple):
    row: int
    date: datetime.date
    amount: float


@dataclass
class Rows:
    """A measure's rows: those that are data, and the figures of those that are not."""

    is_scaled: bool
    entries: list[Entry] = field(default_factory=list)
    undated: list[float] = field(default_factory=list)
    stated_totals: list[float] = field(default_factory=list)


def filter_choices(table: SheetTable, name: str) -> dict[str, str]:
    values = sorted({as_text(cell) for cell in table.columns[name]})[:_MOST_VALUES_OFFERED]
    return {f"{name}={value}": f"{name}={quoted(value)}" for value in values}


def offered_filters(table: SheetTable, labels: Sequence[str]) -> list[str]:
    # Names and IDs that differ in every row of a long table filter nothing.
    most = min(_MOST_VALUES_OFFERED, max(len(table.lines) - 1, _FEW_ROWS))
    varied = (name for name in labels if 1 < len(set(table.columns[name])) <= most)
    return [choice for name in varied for choice in filter_choices(table, name)]


def which_rows(table: SheetTable, name: str, message: str, value: Cell = "") -> AmbiguousFileError:
    values = {key: key.removeprefix(f"{name}=") for key in filter_choices(table, name)}
    choices = {key: quoted(value) or "—" for key, value in values.items()}
    choices[f"{name}={EVERY_VALUE}"] = _("Add all rows up")
    return AmbiguousFileError(message.format(name=name, value=quoted(value)), "where", choices)


def parse_filters(table: SheetTable, where: Sequence[str]) -> dict[str, set[str]]:
    """The values wanted in each column, without case or accents."""
    filters: dict[str, set[str]] = {}
    for condition in where:
        known = [name for name in table.columns if condition.startswith((f"{name}=", f"{name}!="))]
        wanted = max(known, key=len, default=condition.partition("=")[0].removesuffix("!"))
        sign, _equals, written = condition[len(wanted) :].partition("=")
        try:
            name = table.named(wanted, "where")
        except AmbiguousFileError as error:
            raise InputError(f"{error.message} ({', '.join(table.columns)})") from error
        value = fold(" ".join(written.split()))
        present = {fold(as_text(cell)) for cell in set(table.columns[name])}
        if value not in present | {EVERY_VALUE}:
            message = _("No row has “{filter}”.").format(filter=quoted(condition))
            raise AmbiguousFileError(message, "where", filter_choices(table, name))
        if sign == "!":
            filters[name] = filters.get(name, present) - {value}
        else:
            filters.setdefault(name, set()).add(value)
    return filters


def rows_passing(
    table: SheetTable, filters: dict[str, set[str]], remarks: Remarks
) -> Sequence[int]:
    rows: Sequence[int] = range(len(table.lines))
    for name, values in filters.items():
        if EVERY_VALUE not in values:
            cells = table.columns[name]
            wanted = {cell for cell in set(cells) if fold(as_text(cell)) in values}
            rows = [row for row in rows if cells[row] in wanted]
    if not rows:
        raise InputError(_("No row passes all the filters."))
    remarks.leave_out("filter", *set(table.lines).difference(table.lines[row] for row in rows))
    return rows


def read_rows(timeline: Timeline, measure: Measure, options: ReadOptions, remarks: Remarks) -> Rows:
    table = timeline.table
    cells, date_cells = table.columns[measure.column], table.columns[timeline.column]
    counts, is_scaled = _counts(timeline, measure, options, remarks)
    rows = measure.rows(table)
    dated = [row for row in rows if timeline.dates[row]]
    total = sum(counts[row] or 0 for row in dated)
    strays = _stray_dates({when.start for when in timeline.dates if when})
    read = Rows(is_scaled)
    entries = read.entries
    for row in rows:
        line, count, when = table.lines[row], counts[row], timeline.dates[row]
        is_among_data = bool(dated) and dated[0] < row < dated[-1]
        if when and count and when.start in strays:
            leave_out_or_ask(table, row, date_cells[row], options, remarks)
        elif when and count is not None:
            entries.append(Entry(row, when.start, count))
        elif when and is_missing(cells[row]):
            remarks.leave_out("blank", line)
        elif when:
            leave_out_or_ask(table, row, cells[row], options, remarks)
        elif count is None:
            if is_among_data and _is_another_header(timeline, measure, row):
                message = _("Another table starts at line {line}. Keep one table to a sheet.")
                raise InputError(message.format(line=line))
            remarks.leave_out("note", line)
        elif _is_total(timeline, row) or (
            date_cells[row] == "" and not is_among_data and count == total
        ):
            remarks.leave_out("total", line)
            read.stated_totals.append(count)
        elif date_cells[row] == "" and options.bad_rows == "date-above" and entries:
            entries.append(Entry(row, entries[-1].date, count))
        elif count == 0 or _says_no_date(date_cells[row], is_among_data):
            remarks.leave_out("no date", line)
            is_source = row_terms.ORIGIN.found_in(table.row_text(row))
            is_year_of_source = is_source and FIRST_YEAR <= count <= latest_year()
            read.undated.append(0 if is_year_of_source else count)
        else:
            leave_out_or_ask(table, row, date_cells[row], options, remarks)
    read.entries = _without_period_totals(timeline, entries, remarks)
    return read


def _stray_dates(dates: set[datetime.date]) -> set[datetime.date]:
    """A first or last date years away from a short series has a slip in its year."""
    ordered = sorted(dates)
    if len(ordered) < 4:
        return set()
    gap = max(_STRAY_GAP, ordered[-2] - ordered[1])
    ends = (ordered[0], ordered[1]), (ordered[-1], ordered[-2])
    return {end for end, neighbour in ends if abs(end - neighbour) > gap}


def _without_period_totals(
    timeline: Timeline, entries: list[Entry], remarks: Remarks
) -> list[Entry]:
    """A row named "March 2021" or "2021Q1" that holds the sum of the shorter rows within it."""
    months_long = {e: round(when.days / 30) for e in entries if (when := timeline.dates[e.row])}
    shortest = min(months_long.values(), default=0)
    sums: dict[datetime.date, float] = defaultdict(float)
    longer: dict[Dated | None, list[Entry]] = defaultdict(list)
    for entry in entries:
        if months_long.get(entry, shortest) == shortest:
            sums[entry.date] += entry.amount
        else:
            longer[timeline.dates[entry.row]].append(entry)
    totals: set[Entry] = set()
    for period, group in longer.items():
        assert period is not None
        within = sum(n for day, n in sums.items() if 0 <= (day - period.start).days < period.days)
        if sum(entry.amount for entry in group) == within:
            totals.update(group)
    remarks.leave_out("total", *(timeline.table.lines[entry.row] for entry in totals))
    return [entry for entry in entries if entry not in totals]


def _counts(
    timeline: Timeline, measure: Measure, options: ReadOptions, remarks: Remarks
) -> tuple[list[float | None], bool]:
    """Each row's figure, and whether a unit has multiplied any."""
    table = timeline.table
    notes = [
        " ".join(as_text(cells[row]) for cells in table.columns.values())
        for row, dated in enumerate(timeline.dates)
        if not dated
    ]
    cells, factors = column_units(table, measure, notes[-_MOST_NOTES:], options, remarks)
    is_whole = max(factors) < 1000 and not terms.RATE.found_in(measure.description)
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
    pairs = zip(counts, factors, strict=True)
    return [count and round(count * factor, 6) for count, factor in pairs], max(factors) > 1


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


def leave_out_or_ask(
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
