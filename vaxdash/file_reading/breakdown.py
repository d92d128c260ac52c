"""Rows by region, product or age: adding them up without counting anyone twice."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from statistics import median

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.ages import ages_of, overlap
from vaxdash.file_reading.cells import Cell, as_text, quoted
from vaxdash.file_reading.measures import is_numeric
from vaxdash.file_reading.options import AmbiguousFileError
from vaxdash.file_reading.reading import Remarks
from vaxdash.file_reading.rows import Entry, which_rows
from vaxdash.file_reading.table import SheetTable
from vaxdash.text.language import _

_MOST_LEVELS = 3  # below a national total: regions, districts, towns
_DATES_TO_SUSPECT, _DATES_TO_BE_SURE = 3, 10  # of a near match, which chance also gives
_TOTAL_TOLERANCE = 0.05  # a total often holds a few people whom no region claims

ByDate = dict[datetime.date, float]


def label_columns(table: SheetTable, not_labels: set[str]) -> list[str]:
    """The columns that say what a row is about: text, and numbers that are codes."""
    return [
        name
        for name in table.columns
        if name not in not_labels
        and (not is_numeric(table, name) or _is_code(name, table.columns[name]))
    ]


def _is_code(name: str, cells: Sequence[Cell]) -> bool:
    is_named_so = row_terms.CODE.found_in(name) or row_terms.DOSE_NUMBER.found_in(name)
    return is_named_so and 2 * len(set(cells)) <= len(cells)


def by_date(entries: Iterable[Entry]) -> ByDate:
    sums: ByDate = defaultdict(float)
    for entry in entries:
        sums[entry.date] += entry.amount
    return dict(sums)


def grouped(entries: Iterable[Entry], cells: Sequence[Cell]) -> dict[Cell, list[Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[cells[entry.row]].append(entry)
    return groups


def without_double_counts(
    table: SheetTable, entries: list[Entry], labels: Sequence[str], remarks: Remarks
) -> list[Entry]:
    # Names before codes: a name says which rows are the total.
    labels = sorted(labels, key=lambda name: is_numeric(table, name))
    for step in (_settle_named_total, _settle_unnamed_total, _refuse_overlap):
        for name in labels:
            groups = grouped(entries, table.columns[name])
            if len(groups) > 1:
                entries = step(table, name, groups, remarks) or entries
    return entries


def _refuse_overlap(
    table: SheetTable, name: str, groups: dict[Cell, list[Entry]], remarks: Remarks
) -> None:
    if _ages_overlap(name, groups):
        raise which_rows(table, name, _("Which “{name}” do you want?"))


def _ages_overlap(name: str, values: Iterable[Cell]) -> bool:
    """Age groups such as 18+ and 65+."""
    groups = (ages_of(as_text(cell)) for cell in values)
    return terms.AGE.found_in(name) and overlap([ages for ages in groups if ages])


def _may_be_total(table: SheetTable, name: str, value: Cell) -> AmbiguousFileError:
    message = _("The rows with {name} “{value}” may be a total of other rows. Which do you want?")
    question = which_rows(table, name, message, value)
    own = f"{name}={as_text(value)}"
    question.choices = {own: quoted(value) or "—"} | question.choices
    return question


def _keep_total(
    table: SheetTable, name: str, value: Cell, groups: dict[Cell, list[Entry]], remarks: Remarks
) -> list[Entry]:
    """The publisher's own total, or else its parts if it is only given now and then."""
    total = groups[value]
    parts = sorted(entry for cell, group in groups.items() if cell != value for entry in group)
    totals, sums = by_date(total), by_date(parts)
    if any(count and date not in totals for date, count in sums.items()):
        stands_alone = any(count and date not in sums for date, count in totals.items())
        beside = sum(sums.get(date, 0) for date in totals)
        parts_overlap = (1 - _TOTAL_TOLERANCE) * beside > sum(totals.values())
        if parts_overlap or (stands_alone and sum(totals.values()) != sum(sums.values())):
            raise _may_be_total(table, name, value)
        remarks.leave_out("total", *(table.lines[entry.row] for entry in total))
        return parts
    remarks.leave_out("part", *(table.lines[entry.row] for entry in parts))
    message = _("Only the rows with {name} “{value}” are used: they total the others.")
    remarks.note(message.format(name=name, value=quoted(value)))
    return total


def _settle_named_total(
    table: SheetTable, name: str, groups: dict[Cell, list[Entry]], remarks: Remarks
) -> list[Entry] | None:
    totals = [cell for cell in groups if row_terms.is_total_label(as_text(cell))]
    if not totals:
        return None
    size = {cell: sum(entry.amount for entry in group) for cell, group in groups.items()}
    value = max(totals, key=size.__getitem__)
    parts = {cell: group for cell, group in groups.items() if cell not in totals}
    dates = by_date(groups[value])
    rest = sum(entry.amount for group in parts.values() for entry in group if entry.date in dates)
    # Less than its parts: a "national" reserve, or groups that overlap.
    is_whole = (
        size[value] >= (1 - _TOTAL_TOLERANCE) * rest
        or _levels_under(value, groups)
        or (_ages_overlap(name, parts) and size[value] == max(size.values()))
    )
    # A "national" row far above its parts may be a central store too.
    is_plain = terms.TOTAL.found_in(as_text(value)) or size[value] <= 1.25 * rest
    # A donor may be called "Total Energies".
    is_donor = row_terms.ORIGIN.found_in(name) and size[value] != rest and " " in as_text(value)
    if is_donor or not (parts and is_whole and is_plain):
        raise _may_be_total(table, name, value)
    subtotals = (entry for cell in totals if cell != value for entry in groups[cell])
    remarks.leave_out("total", *(table.lines[entry.row] for entry in subtotals))
    return _keep_total(table, name, value, parts | {value: groups[value]}, remarks)


def _levels_under(value: Cell, groups: dict[Cell, list[Entry]]) -> int:
    """How many times over the other rows repeat these, date by date: 0 if they do not."""
    own = by_date(groups[value])
    rest = by_date(entry for cell, group in groups.items() if cell != value for entry in group)
    ratios = [rest[date] / count for date, count in own.items() if count and date in rest]
    if not ratios or 2 * len(ratios) < sum(map(bool, own.values())):
        return 0
    overall = sum(rest.get(date, 0) for date in own) / (sum(own.values()) or 1)
    levels = round(median(ratios))
    close = sum(abs(ratio - levels) <= _TOTAL_TOLERANCE for ratio in ratios)
    is_close = 2 * close > len(ratios) or (
        len(ratios) > 10 and abs(overall - levels) <= _TOTAL_TOLERANCE / 2
    )
    return levels if is_close and 1 <= levels <= _MOST_LEVELS else 0


def _settle_unnamed_total(
    table: SheetTable, name: str, groups: dict[Cell, list[Entry]], remarks: Remarks
) -> list[Entry] | None:
    """A total under the country's name, a code or a blank shows only in the figures.

    It stands on the dates of its parts, and matches them exactly or for long. A large donor or
    province comes near the sum of the others only now and then.
    """
    size = {cell: sum(entry.amount for entry in group) for cell, group in groups.items()}
    per_row = {cell: size[cell] / len(group) for cell, group in groups.items()}
    suspects = [max(per_row, key=per_row.__getitem__), max(size, key=size.__getitem__)]
    for value in dict.fromkeys(suspects):
        text = as_text(value)
        is_country = row_terms.is_country_name(text)
        is_national = is_country or row_terms.is_country_code(text) or text in ("", "0", "00", "T")
        own = by_date(groups[value])
        rest = by_date(entry for cell, group in groups.items() if cell != value for entry in group)
        shared = [date for date in own if own[date] and date in rest]
        rows = Counter(c == value for c, g in groups.items() for e in g if e.date in own)
        parts_per_row = rows[False] / rows[True]
        levels = _levels_under(value, groups) if parts_per_row >= 1.5 else 0
        if levels > 1 and parts_per_row < 2 * levels:
            levels = 0  # one of a few parts of like size
        is_exact = bool(levels) and all(levels * own[date] == rest[date] for date in shared)
        is_long = len(shared) >= _DATES_TO_BE_SURE
        if row_terms.ORIGIN.found_in(name) and not (is_exact and len(shared) > 1):
            continue
        if levels and is_national and (is_long or (is_exact and len(shared) > 1)):
            return _keep_total(table, name, value, groups, remarks)
        # The nation beside only some of its regions is never less than they are.
        is_above = bool(shared) and all(own[date] >= rest[date] for date in shared)
        is_throughout = len(shared) >= min(_DATES_TO_SUSPECT, len(rest)) and 2 * len(shared) > len(
            rest
        )
        is_large = 3 * size[value] >= sum(size.values()) > 0 and (is_above or is_long)
        has_parts = parts_per_row >= (0.5 if is_country else 1.5)
        if (
            is_exact
            or (levels and is_long)
            or (is_throughout and is_large and (levels or (is_national and has_parts)))
        ):
            raise _may_be_total(table, name, value)
    return None
