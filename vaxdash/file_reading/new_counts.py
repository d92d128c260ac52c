"""From a column's figures, running totals among them, to the new count on each date."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from vaxdash.errors import InputError
from vaxdash.file_reading.accumulation import how_counted, only_rises
from vaxdash.file_reading.breakdown import ByDate, by_date, grouped
from vaxdash.file_reading.measures import Measure
from vaxdash.file_reading.options import AmbiguousFileError, Counts, Kind, ReadOptions
from vaxdash.file_reading.reading import Remarks
from vaxdash.file_reading.rows import Entry
from vaxdash.file_reading.table import SheetTable
from vaxdash.text.language import _


def new_counts(
    kind: Kind,
    table: SheetTable,
    measure: Measure,
    entries: list[Entry],
    labels: Sequence[str],
    options: ReadOptions,
    remarks: Remarks,
    like: Counts | None,
) -> tuple[ByDate, Counts]:
    """`like` is how a column with a matching header counts, for when the figures fit either."""
    series = _separate_series(table, entries, labels)
    counts = options.counts or how_counted(kind, table, measure, series, remarks, like)
    if counts != "cumulative":
        sums = by_date(_without_repeats(table, entries, options, remarks))
        if counts == "rolling-week":
            sums = {date: count / 7 for date, count in sums.items()}
        return sums, counts

    remarks.note(_("“{name}” is read as running totals.").format(name=measure.name))
    sums = defaultdict(float)
    for one in series:
        before = 0.0
        for entry in _one_total_a_date(table, one, remarks):
            sums[entry.date] += entry.amount - before
            before = entry.amount
    return dict(sums), counts


def _separate_series(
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
    if not only_rises(series):  # products that never share a date
        for name in unused:
            parts = split(name)
            if 3 * len(parts) <= len(entries) and only_rises(parts):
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
