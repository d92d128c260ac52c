"""Whether counts are new on each date or running totals, and turning them into the former."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from vaxdash.data.tables import vocabulary as terms
from vaxdash.data.tables.breakdown import ByDate, by_date, grouped
from vaxdash.data.tables.measures import Measure
from vaxdash.data.tables.options import Counts, Question, ReadOptions
from vaxdash.data.tables.reading import Remarks
from vaxdash.data.tables.rows import Entry
from vaxdash.data.tables.table import Table
from vaxdash.errors import InputError
from vaxdash.text.language import N_, _

COUNTS_LABELS = {
    "new": N_("New on each date"),
    "cumulative": N_("Running totals"),
    "rolling-week": N_("Sums of the last 7 days"),
}
# Supply ramps up and epidemics grow, so a few rises in a row prove nothing.
_RISES_TO_SUSPECT = 5
_RISES_TO_BE_SURE = 28


def new_counts(
    table: Table,
    measure: Measure,
    entries: list[Entry],
    labels: Sequence[str],
    options: ReadOptions,
    remarks: Remarks,
    like: Counts | None,
) -> tuple[ByDate, Counts]:
    """`like` is how a column with a matching header counts, for when the figures fit either."""
    series = _separate_series(table, entries, labels)
    counts = options.counts or _how_counted(table, measure, series, remarks, like)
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
    table: Table, entries: list[Entry], labels: Sequence[str]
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
    if not _only_rises(series):  # products that never share a date
        for name in unused:
            parts = split(name)
            if 3 * len(parts) <= len(entries) and _only_rises(parts):
                return parts
    return series


def _steps(series: list[list[Entry]]) -> list[list[float]]:
    return [
        [later - earlier for earlier, later in pairwise({e.date: e.amount for e in one}.values())]
        for one in series
    ]


def _only_rises(series: list[list[Entry]]) -> bool:
    """But for small corrections, or a rare large one."""
    steps = [step for one in _steps(series) for step in one]
    rises, falls = [s for s in steps if s > 0], [-s for s in steps if s < 0]
    allowed = 0.6 if 20 * len(falls) <= len(rises) else 0.05
    return sum(falls) <= allowed * sum(rises)


def how_counted_question(name: str, other: Counts = "cumulative") -> Question:
    choices = {key: _(COUNTS_LABELS[key]) for key in ("new", other)}
    return Question(_("How does “{name}” count?").format(name=name), "counts", choices)


def _how_counted(
    table: Table, measure: Measure, series: list[list[Entry]], remarks: Remarks, like: Counts | None
) -> Counts:
    header = measure.description
    only_rises = _only_rises(series)
    steps = max(_steps(series), key=lambda one: sum(step > 0 for step in one))
    rises = sum(step > 0 for step in steps)
    if terms.CUMULATIVE.found_in(header):
        if only_rises or sum(steps) > -3 * sum(step for step in steps if step < 0):
            return "cumulative"
        raise how_counted_question(measure.name)
    if terms.WEEKLY.found_in(header):
        gaps = [(b.date - a.date).days for one in series for a, b in pairwise(one)]
        if len(gaps) >= 7 and median(gaps) == 1:
            raise how_counted_question(measure.name, other="rolling-week")
        return "new"
    if terms.NEW.found_in(header) or not only_rises:
        return "new"
    if measure.has_daily_twin or terms.PEOPLE_SO_FAR.found_in(header):
        return "cumulative"
    if like or rises == 0:
        return like or "new"

    # Real daily counts are noisy, so they never rise for long. Smooth growth may be either.
    slowdowns = sum(later < 0.9 * earlier - 1 for earlier, later in pairwise(steps))
    says_total = terms.TOTAL.found_in(header) or terms.CUMULATIVE.found_in(table.title)
    if rises >= _RISES_TO_BE_SURE / (1 + says_total) and slowdowns >= 0.1 * rises:
        return "cumulative"
    if says_total or rises >= _RISES_TO_SUSPECT:
        raise how_counted_question(measure.name)
    if rises > 1:
        message = _("“{name}” only rises, but is read as new on each date, not as running totals.")
        remarks.note(message.format(name=measure.name))
    return "new"


def _one_total_a_date(table: Table, series: list[Entry], remarks: Remarks) -> list[Entry]:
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
    table: Table, entries: list[Entry], options: ReadOptions, remarks: Remarks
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
    raise Question(message, "repeats", {"add": _("Add all rows up"), "once": _("Count it once")})
