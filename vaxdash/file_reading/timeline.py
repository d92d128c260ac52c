"""Which column holds the dates, and the date of each row."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median_low

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.calendars import (
    another_calendar,
    in_gregorian_years,
    is_of_another_calendar,
    latest_year,
)
from vaxdash.file_reading.cells import Sheet, quoted
from vaxdash.file_reading.date_spellings import hints_from, lacks_year
from vaxdash.file_reading.dated_table import (
    NoDates,
    date_columns,
    dated_table,
    is_only,
    sample_of,
)
from vaxdash.file_reading.dates import parse_dates, with_years
from vaxdash.file_reading.diseases import diseases_in
from vaxdash.file_reading.headers import topics_in
from vaxdash.file_reading.numbers import is_number
from vaxdash.file_reading.options import AmbiguousFileError, Kind, ReadOptions
from vaxdash.file_reading.periods import Dated
from vaxdash.file_reading.reading import Remarks
from vaxdash.file_reading.table import SheetTable
from vaxdash.scenario.disease import COVID
from vaxdash.text.language import _

_YEARS_OFFERED = 8
_FIRST_YEAR_OF_COVID = 2019  # Ethiopia's calendar puts the pandemic in 2012 to 2015


@dataclass(frozen=True)
class Timeline:
    table: SheetTable
    column: str
    dates: list[Dated | None]
    alternatives: list[str]  # every column of dates, the chosen one included
    time_columns: set[str]  # those, and years, weeks and the like: neither counts nor labels

    def keep(self, rows: Sequence[int]) -> "Timeline":
        return replace(self, table=self.table.keep(rows), dates=[self.dates[row] for row in rows])

    def dated_rows(self) -> SheetTable:
        return self.table.keep([row for row, date in enumerate(self.dates) if date])


def find_timeline(kind: Kind, sheet: Sheet, options: ReadOptions, remarks: Remarks) -> Timeline:
    table, joined_parts = dated_table(in_gregorian_years(sheet) if options.calendar else sheet)
    candidates = date_columns(table)
    if options.date_column is not None:
        column = table.named(options.date_column, "date_column")
    else:
        column = _likeliest(kind, table, candidates, options)
    dates = _dates(table, column, options)
    if not any(dates):
        raise NoDates
    _check_calendar(table, column, dates, remarks)
    bare = {n for n in table.columns if is_only(n, terms.WEEK) or is_only(n, terms.DAY)}
    return Timeline(table, column, dates, candidates, {column, *candidates, *joined_parts, *bare})


def _dates(table: SheetTable, column: str, options: ReadOptions) -> list[Dated | None]:
    cells, heading = table.columns[column], table.heading(column)
    hints = hints_from(heading + " month" * (options.period == "month"))
    yearless = {cell for cell in set(cells) if lacks_year(cell, hints)}
    in_heading = re.findall(r"\b20\d\d\b", heading)
    year = options.year or (int(in_heading[0]) if len(in_heading) == 1 else None)
    if yearless and isinstance(year, int):
        cells = with_years(cells, heading, year, options.date_order)
    # Under "period", 2021-03 is a month, unless the rest of the table speaks of weeks.
    beside = " ".join([table.title, *(name for name in table.columns if topics_in(name))])
    may_be_weeks = terms.WEEKLY.found_in(beside) and not (hints.months or hints.weeks)
    dates = parse_dates(cells, heading, options.date_order, options.period, may_be_weeks)
    if isinstance(year, int) or (options.bad_rows == "leave-out" and any(dates)):
        return dates
    others = [other for name, other in table.columns.items() if name != column]
    for row, cell in enumerate(cells):
        if cell in yearless and any(is_number(other[row]) for other in others):
            raise _which_year(quoted(cell), dates)
    return dates


def _which_year(example: str, dates: list[Dated | None]) -> AmbiguousFileError:
    known = {dated.start.year for dated in dates if dated}
    latest = (max(known) if known else datetime.date.today().year) + 1
    earliest = min(known) - 1 if known else latest - _YEARS_OFFERED
    choices = {str(year): str(year) for year in range(earliest, latest + 1)}
    if known:
        choices["none"] = _("Leave such rows out")
    message = _("Dates need a year, and “{value}” has none. In which year do such dates begin?")
    return AmbiguousFileError(message.format(value=example), "year", choices)


def _check_calendar(
    table: SheetTable, column: str, dates: list[Dated | None], remarks: Remarks
) -> None:
    cells = [cell for cell, dated in zip(table.columns[column], dates, strict=True) if dated]
    year = median_low(dated.start.year for dated in dates if dated)
    is_of_covid = diseases_in(" ".join([table.title, *table.columns])) == {COVID}
    if (
        is_of_another_calendar(table.heading(column), sample_of(cells))
        or year > latest_year()
        or (is_of_covid and year < _FIRST_YEAR_OF_COVID)
    ):
        remarks.doubt("calendar", another_calendar(cells[0]))


def _of_the_event(kind: Kind, names: list[str]) -> list[str]:
    """In a list of patients, the date of death is the one for deaths, and never for cases."""
    outcomes = [name for name in names if row_terms.OUTCOME.found_in(name)]
    if kind == "cases":
        later = {"deaths", "admissions", "given"}
        return [name for name in names if not (topics_in(name) & later or name in outcomes)]
    return [name for name in names if kind in topics_in(name)] or outcomes * (kind == "deaths")


def _likeliest(kind: Kind, table: SheetTable, candidates: list[str], options: ReadOptions) -> str:
    question = AmbiguousFileError(_("Which column holds the dates?"), "date_column", candidates)
    names = [name for name in candidates if not terms.SIDE_DATE.found_in(name)]
    if not names:
        raise question
    names = [
        n for n in names if not is_of_another_calendar(n, sample_of(table.columns[n]))
    ] or names
    names = _of_the_event(kind, names) or names
    if len(names) == 1:
        return names[0]
    # A week or a publication stamp beside the days has far fewer values.
    variety = {name: len(set(table.columns[name])) for name in names}
    names = [name for name in names if 4 * variety[name] > max(variety.values())]
    names = [name for name in names if variety[name] > 1] or names

    read = {name: _dates(table, name, options) for name in names}
    in_days = [name for name in names if any(d and d.days == 1 for d in read[name])]
    first, *others = in_days or names
    for other in others:
        pairs = zip(read[first], read[other], strict=True)
        offsets = {theirs.start - ours.start for ours, theirs in pairs if ours and theirs}
        if not offsets <= {datetime.timedelta(0), datetime.timedelta(6)}:  # a week's two ends
            raise question
    return first
