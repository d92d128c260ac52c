"""Finding the dated table on a sheet, and the date of each row."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from vaxdash.errors import InputError
from vaxdash.file_reading import vocabulary
from vaxdash.file_reading.cells import Cell, Sheet, as_text, is_missing, words
from vaxdash.file_reading.dates import Dated, Hints, hints_from, is_date, parse_dates
from vaxdash.file_reading.limits import check_shape
from vaxdash.file_reading.numbers import is_number
from vaxdash.file_reading.options import AmbiguousFileError, ReadOptions
from vaxdash.file_reading.table import SheetTable, header_above, table_under
from vaxdash.text.language import _

_SEARCHED_ROWS = 200
_SAMPLE_CELLS = 200
_YEAR_PATTERN = r"(?:19|20)\d\d"


class NoDates(InputError):
    def __init__(self) -> None:
        super().__init__(
            _(
                "This is not a time series: no column of dates with counts beside it was found. "
                "Dates need a year, as in 2021-03-31."
            )
        )


@dataclass(frozen=True)
class Timeline:
    table: SheetTable
    column: str
    dates: list[Dated | None]
    alternatives: list[str]  # every column of dates, the chosen one included
    time_columns: set[str]  # those, and years, weeks and the like: neither counts nor labels


def find_timeline(sheet: Sheet, options: ReadOptions) -> Timeline:
    table, joined_parts = _with_joined_dates(_dated_table(sheet))
    candidates = [name for name, cells in table.columns.items() if _holds_dates(name, cells)]
    if options.date_column is not None:
        column = table.named(options.date_column, "date_column")
    elif candidates:
        column = _likeliest(table, candidates, options)
    else:
        raise NoDates
    dates = parse_dates(table.columns[column], column, options.date_order)
    if not any(dates):
        raise NoDates
    bare = {n for n in table.columns if _is_only(n, vocabulary.WEEK) or _is_only(n, vocabulary.DAY)}
    return Timeline(table, column, dates, candidates, {column, *candidates, *joined_parts, *bare})


def _dated_table(sheet: Sheet) -> SheetTable:
    """Try each row that could start the data, until one has dates under its header."""
    tried: set[int | None] = set()
    for index, row in enumerate(sheet.rows[:_SEARCHED_ROWS]):
        dates = sum(map(is_date, row))
        if _is_header_of_dates(sheet, index, dates):
            return _unpivoted(sheet, index)
        if not any(map(is_number, row)):
            continue
        header = header_above(sheet, index)
        while header is not None and any(map(is_date, sheet.rows[header])):
            header = header_above(sheet, header)  # that was a dated row with no count
        if header in tried or (header is None and not dates):
            continue
        names = [] if header is None else map(as_text, sheet.rows[header])
        if not dates and not any(_is_time_header(name) for name in names):
            continue
        tried.add(header)
        table = table_under(sheet, header, index)
        joined = _with_joined_dates(table)[0]
        if any(_holds_dates(name, cells) for name, cells in joined.columns.items()):
            return table
        if len(tried) >= 5:
            break
    raise NoDates


def _is_time_header(name: str) -> bool:
    hints = hints_from(name)
    return hints.numbers or hints.months or vocabulary.YEAR.found_in(name)


def _is_header_of_dates(sheet: Sheet, index: int, dates: int) -> bool:
    row = sheet.rows[index]
    if dates < 2 or any(is_number(cell) and not is_date(cell) for cell in row):
        return False
    below = next((r for r in sheet.rows[index + 1 : index + 5] if any(map(is_number, r))), [])
    return not any(map(is_date, below)) and any(
        is_date(above) and is_number(cell) for above, cell in zip(row, below, strict=False)
    )


def _unpivoted(sheet: Sheet, header: int) -> SheetTable:
    """A table with a column for each date, turned into one with a row for each."""
    wide = table_under(sheet, header, header + 1)
    dated = {as_text(cell): cell for cell in sheet.rows[header] if is_date(cell)}
    names = [name for name in wide.columns if name.partition(" #")[0] in dated]
    check_shape(len(wide.lines), len(names))
    columns: dict[str, Sequence[Cell]] = {
        name: [cell for cell in cells for _name in names]
        for name, cells in wide.columns.items()
        # Other numbers (a total, a latitude) describe the whole row, not one date.
        if name not in names
        and name not in ("date", "value")
        and not all(is_number(cell) or is_missing(cell) for cell in cells)
    }
    rows = range(len(wide.lines))
    columns["date"] = [dated[name.partition(" #")[0]] for _row in rows for name in names]
    columns["value"] = [wide.columns[name][row] for row in rows for name in names]
    return replace(wide, columns=columns, lines=[line for line in wide.lines for _name in names])


def _sample(cells: Sequence[Cell]) -> list[Cell]:
    filled = [cell for cell in cells[:: max(1, len(cells) // _SAMPLE_CELLS)] if cell != ""]
    return filled or [cell for cell in cells if cell != ""][:_SAMPLE_CELLS]


def _holds_dates(name: str, cells: Sequence[Cell]) -> bool:
    sample = [cell for cell in _sample(cells) if re.search("[0-9]", as_text(cell))]
    hints = hints_from(name)
    # "Doses per day" names a time but holds counts, some of which pass for day numbers.
    counts = (vocabulary.DOSES, vocabulary.ANY_COUNT, vocabulary.NEW, vocabulary.CUMULATIVE)
    if any(terms.found_in(name) for terms in counts) and not words(name).startswith("dat"):
        hints = Hints(weeks=hints.weeks)
    as_weeks = hints._replace(weeks=True)
    dated = sum(is_date(cell, hints) or is_date(cell, as_weeks) for cell in sample)
    is_bare = all(map(is_number, sample))
    return dated > 0 and dated >= (0.9 if is_bare else 0.2 if hints.numbers else 0.5) * len(sample)


def _is_only(name: str, terms: vocabulary.Terms) -> bool:
    rest = terms.removed_from(words(name))
    qualifiers = r"\b(?:iso|epi\w*|mmwr|calendar|number|no|nr|num|of|de|report\w*)\b"
    return terms.found_in(name) and not re.sub(qualifiers, "", rest).strip()


def _with_joined_dates(table: SheetTable) -> tuple[SheetTable, list[str]]:
    """Add a column of dates where the year stands apart from the week, or the month and day."""

    def part(terms: vocabulary.Terms, pattern: str) -> str | None:
        for name, cells in table.columns.items():
            sample = _sample(cells) if _is_only(name, terms) else []
            if 2 * sum(bool(re.fullmatch(pattern, as_text(c))) for c in sample) > len(sample):
                return name
        return None

    year = part(vocabulary.YEAR, _YEAR_PATTERN)
    if year is None or any(_holds_dates(name, cells) for name, cells in table.columns.items()):
        return table, []
    week = part(vocabulary.WEEK, r"\D{0,10}\d\d?")
    month = part(vocabulary.MONTH, r"\d\d?|\D{3,10}")
    day = part(vocabulary.DAY, r"\d\d?")
    parts = [year, month, day] if month and day else [year, week or month]
    names = [name for name in parts if name]
    if len(names) < 2:
        return table, []
    rows = zip(*(table.columns[name] for name in names), strict=True)
    joined = ["-".join(as_text(cell) for cell in row if cell != "") for row in rows]
    return replace(table, columns={" + ".join(names): joined, **table.columns}), names


def _likeliest(table: SheetTable, candidates: list[str], options: ReadOptions) -> str:
    question = AmbiguousFileError(_("Which column holds the dates?"), "date_column", candidates)
    names = [name for name in candidates if not vocabulary.SIDE_DATE.found_in(name)]
    if not names:
        raise question
    if len(names) == 1:
        return names[0]
    # A week or a publication stamp beside the days has far fewer values.
    variety = {name: len(set(table.columns[name])) for name in names}
    names = [name for name in names if 4 * variety[name] > max(variety.values())]
    names = [name for name in names if variety[name] > 1] or names

    read = {name: parse_dates(table.columns[name], name, options.date_order) for name in names}
    in_days = [name for name in names if any(d and d.span == "day" for d in read[name])]
    first, *others = in_days or names
    for other in others:
        pairs = zip(read[first], read[other], strict=True)
        offsets = {theirs.start - ours.start for ours, theirs in pairs if ours and theirs}
        if not offsets <= {datetime.timedelta(0), datetime.timedelta(6)}:  # a week's two ends
            raise question
    return first
