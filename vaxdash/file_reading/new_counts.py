"""From a column's figures, running totals among them, to the new count on each date."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from vaxdash.errors import InputError
from vaxdash.file_reading import row_terms
from vaxdash.file_reading.accumulation import only_rises
from vaxdash.file_reading.breakdown import ByDate, by_date, grouped
from vaxdash.file_reading.cells import as_text, words
from vaxdash.file_reading.measures import Measure
from vaxdash.file_reading.options import AmbiguousFileError, Counts, ReadOptions
from vaxdash.file_reading.reading import TOLERATED_SHARE, Remarks
from vaxdash.file_reading.rows import Entry
from vaxdash.file_reading.table import SheetTable
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

_RESTART_SHARE = 0.5  # a total that falls below this share of itself may have begun again


def new_counts(
    table: SheetTable,
    measure: Measure,
    series: list[list[Entry]],
    counts: Counts,
    options: ReadOptions,
    remarks: Remarks,
) -> ByDate:
    if counts != "cumulative":
        entries = sorted(entry for one in series for entry in one)
        sums = by_date(_without_repeats(table, entries, options, remarks))
        return (
            {date: count / 7 for date, count in sums.items()} if counts == "rolling-week" else sums
        )

    remarks.note(_("“{name}” is read as running totals.").format(name=measure.name))
    totals = [_one_total_a_date(table, one, remarks) for one in series]
    whole = sum(max(entry.amount for entry in one) for one in totals)
    sums = defaultdict(float)
    for one in totals:
        sums[one[0].date] += one[0].amount
        for at, (before, entry) in enumerate(pairwise(one), 1):
            is_large_fall = before.amount - entry.amount > TOLERATED_SHARE * whole
            restarts = is_large_fall and _restarts(
                table, before, one[at : at + 2], options, remarks
            )
            sums[entry.date] += entry.amount - (0 if restarts else before.amount)
    return dict(sums)


def _restarts(
    table: SheetTable, before: Entry, after: list[Entry], options: ReadOptions, remarks: Remarks
) -> bool:
    """A fall is a correction, unless it is deep and lasts, or comes with a new product or place."""
    fall = _("On line {line}, the running total falls from {before} to {after}.").format(
        line=table.lines[after[0].row],
        before=format_number(before.amount),
        after=format_number(after[0].amount),
    )
    is_deep = after[0].amount < _RESTART_SHARE * before.amount and after[-1].amount < before.amount
    is_of_another = any(
        not set(words(as_text(cells[before.row])).split())
        & set(words(as_text(cells[after[0].row])).split())
        for name, cells in table.columns.items()
        if (row_terms.PRODUCT.is_all_of(name) or row_terms.PLACE.is_all_of(name))
        and cells[before.row] != cells[after[0].row]
    )
    if (is_deep or is_of_another) and options.falls is None:
        choices = {"correction": _("It was corrected"), "restart": _("It starts again from zero")}
        raise AmbiguousFileError(fall, "falls", choices)
    remarks.note(fall)
    return (is_deep or is_of_another) and options.falls == "restart"


def separate_series(
    table: SheetTable, entries: list[Entry], labels: Sequence[str]
) -> list[list[Entry]]:
    """Split by as few labels as give each series one row a date; each is then in date order.

    A label that merely changes with time, such as a list of the vaccines in use, splits nothing.
    """
    series = [sorted(entries, key=lambda entry: entry.date)]

    def split(name: str) -> list[list[Entry]]:
        return [part for one in series for part in grouped(one, table.columns[name]).values()]

    def repeats(candidate: list[list[Entry]]) -> int:
        return sum(len(one) - len({entry.date for entry in one}) for one in candidate)

    unused = list(labels)
    while unused and (before := repeats(series)):
        # A note or a batch number sets every row apart, and leaves no series to follow.
        scores = {n: (2 * len(s := split(n)) > len(entries), repeats(s), len(s)) for n in unused}
        useful = [name for name in unused if scores[name][1] < before]
        if not useful:
            break
        best = min(useful, key=scores.__getitem__)
        series = split(best)
        unused.remove(best)
    if not only_rises(series, 3):  # products that take turns, and never share a date
        for name in unused:
            parts = split(name)
            cells = table.columns[name]
            turns = sum(cells[a.row] != cells[b.row] for one in series for a, b in pairwise(one))
            if turns > len(parts) and 3 * len(parts) <= len(entries) and only_rises(parts):
                return parts
    return series


def _one_total_a_date(table: SheetTable, series: list[Entry], remarks: Remarks) -> list[Entry]:
    latest: dict[object, Entry] = {}
    for entry in series:
        other = latest.setdefault(entry.date, entry)
        if other.amount != entry.amount:
            message = _("Lines {one} and {other} give different running totals for one date.")
            raise InputError(
                message.format(one=table.lines[other.row], other=table.lines[entry.row])
            )
        if other is not entry:
            remarks.leave_out("repeat", table.lines[entry.row])
    totals = list(latest.values())
    # A total does not end at zero: those rows were laid out for figures still to come.
    while totals[-1].amount == 0 and any(entry.amount for entry in totals):
        remarks.leave_out("blank", table.lines[totals.pop().row])
    return totals


def _without_repeats(
    table: SheetTable, entries: list[Entry], options: ReadOptions, remarks: Remarks
) -> list[Entry]:
    """Identical rows may be two equal shipments, or one row pasted twice."""
    if options.repeats == "add":
        return entries
    alike = Counter((entry.date, entry.amount) for entry in entries)
    first: dict[object, Entry] = {}
    repeats: dict[Entry, Entry] = {}
    for entry in entries:
        if entry.amount and alike[entry.date, entry.amount] > 1:
            cells = tuple(cells[entry.row] for cells in table.columns.values())
            if (original := first.setdefault((entry.date, cells), entry)) is not entry:
                repeats[entry] = original
    if not repeats:
        return entries
    if options.repeats == "once":
        remarks.leave_out("repeat", *(table.lines[entry.row] for entry in repeats))
        return [entry for entry in entries if entry not in repeats]
    repeat, original = next(iter(repeats.items()))
    message = _("Line {line} repeats line {other}.").format(
        line=table.lines[repeat.row], other=table.lines[original.row]
    )
    raise AmbiguousFileError(
        message, "repeats", {"add": _("Add all rows up"), "once": _("Count it once")}
    )
