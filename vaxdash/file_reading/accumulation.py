"""Whether counts are new on each date or running totals."""

from itertools import islice, pairwise
from statistics import median

from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.cells import words
from vaxdash.file_reading.headers import topics_in
from vaxdash.file_reading.measures import Measure
from vaxdash.file_reading.numbers import rough_number
from vaxdash.file_reading.options import AmbiguousFileError, Counts, Kind
from vaxdash.file_reading.reading import SERIES, Remarks
from vaxdash.file_reading.rows import Entry
from vaxdash.file_reading.table import SheetTable
from vaxdash.text.language import N_, _

COUNTS_LABELS = {
    "new": N_("New on each date"),
    "cumulative": N_("Running totals"),
    "rolling-week": N_("Sums of the last 7 days"),
}
# Supply ramps up and epidemics grow, so a few rises in a row prove nothing.
_RISES_TO_SUSPECT = 3
_ROUND_RISES_TO_SUSPECT = 5
_RISES_TO_BE_SURE = 28
_COMPARED_STEPS = 200


def _steps(series: list[list[Entry]]) -> list[list[float]]:
    return [
        [later - earlier for earlier, later in pairwise({e.date: e.amount for e in one}.values())]
        for one in series
    ]


def only_rises(series: list[list[Entry]], rises_for_each_fall: int = 20) -> bool:
    """But for small corrections, or a rare large one."""
    steps = [step for one in _steps(series) for step in one]
    rises, falls = [s for s in steps if s > 0], [-s for s in steps if s < 0]
    allowed = 0.6 if rises_for_each_fall * len(falls) <= len(rises) else 0.05
    return sum(falls) <= allowed * sum(rises)


def how_counted_question(name: str, other: Counts = "cumulative") -> AmbiguousFileError:
    choices = {key: _(COUNTS_LABELS[key]) for key in ("new", other)}
    return AmbiguousFileError(_("How does “{name}” count?").format(name=name), "counts", choices)


def how_counted(
    kind: Kind,
    table: SheetTable,
    measure: Measure,
    series: list[list[Entry]],
    remarks: Remarks,
    like: Counts | None,
) -> Counts:
    """By the header, then by the rest of the table, and only then by the run of the figures."""
    header = measure.description
    # A revision may lower a total. Shipments vary too much to rise for long by chance.
    totals = (terms.CUMULATIVE, terms.TOTAL, terms.PEOPLE_SO_FAR)
    says_total = any(total.found_in(header) for total in totals)
    rising = only_rises(series, 3 if says_total else 7 if kind == "deliveries" else 20)
    steps = max(_steps(series), key=_rises)
    if terms.CUMULATIVE.found_in(header):
        falls = [step for step in steps if step < 0]
        if rising or sum(steps) > -3 * sum(falls) or 3 * len(falls) <= _rises(steps):
            return "cumulative"
        raise how_counted_question(measure.name)
    if terms.WEEKLY.found_in(header):
        gaps = [(b.date - a.date).days for one in series for a, b in pairwise(one)]
        if len(gaps) >= 7 and median(gaps) == 1:
            raise how_counted_question(measure.name, other="rolling-week")
        return "new"
    if terms.NEW.found_in(header) or not rising:
        return "new"
    if measure.has_daily_twin or terms.PEOPLE_SO_FAR.found_in(header):
        return "cumulative"
    if shown := _shown_by_the_table(table, measure, series, remarks):
        return shown
    if like:
        return like
    if _rises(steps) == 0:
        # Equal shipments are usual. A "total" of people that never moves may be a running one.
        is_still = len(steps) > 1 and any(entry.amount for one in series for entry in one)
        if is_still and kind != "deliveries" and terms.TOTAL.found_in(header):
            raise how_counted_question(measure.name)
        return "new"
    if _rise_as_totals(kind, table, measure, series):
        return "cumulative"
    if _rises(steps) > 1:
        message = _("“{name}” only rises, but is read as new on each date, not as running totals.")
        remarks.note(message.format(name=measure.name))
    return "new"


def _rises(steps: list[float]) -> int:
    return sum(step > 0 for step in steps)


def _shown_by_the_table(
    table: SheetTable, measure: Measure, series: list[list[Entry]], remarks: Remarks
) -> Counts | None:
    """A total row holds the figures' sum, or one column holds the steps of another."""
    amounts = [entry.amount for one in series for entry in one]
    total_lines = remarks.left_out.get("total", set())
    cells = zip(table.lines, table.columns[measure.column], strict=True)
    totals = {rough_number(cell) for line, cell in cells if line in total_lines}
    if sum(amounts) in totals and sum(amounts) > max(amounts):
        return "new"
    changes = ((a, b) for one in series for a, b in pairwise(one) if a.amount != b.amount)
    pairs = list(islice(changes, _COMPARED_STEPS))
    if measure.sums_columns or len({b.amount - a.amount for a, b in pairs}) < 2:
        return None  # even steps match another column by chance
    enough = 0.9 * len(pairs)
    topics = topics_in(measure.description) | {"given", "delivered"}
    for name, other in table.columns.items():
        if name != measure.column and topics_in(name) <= topics:
            beside = [(rough_number(other[a.row]), rough_number(other[b.row])) for a, b in pairs]
            both = list(zip(pairs, beside, strict=True))
            if sum(b.amount - a.amount == now for (a, b), (_then, now) in both) >= enough:
                return "cumulative"
            if sum((then or 0) + b.amount == now for (_a, b), (then, now) in both) >= enough:
                return "new"
    return None


def _rise_as_totals(
    kind: Kind, table: SheetTable, measure: Measure, series: list[list[Entry]]
) -> bool:
    """For figures that only rise. Asks when they may well be either."""
    header = measure.description
    every_step = [step for one in _steps(series) for step in one]
    steps = max(_steps(series), key=_rises)
    rises, falls = _rises(steps), sum(step < 0 for step in steps)
    is_titled_so = terms.CUMULATIVE.found_in(table.title)
    says_total = is_titled_so or terms.TOTAL.found_in(header)
    is_round = all(_is_round(entry.amount) for one in series for entry in one)
    is_our_layout = not is_titled_so and list(map(words, table.columns)) == [
        words(name) for name in ("date", *SERIES[kind])
    ]
    # A daily report repeats the total so far until the next shipment comes.
    gaps = [(b.date - a.date).days for one in series for a, b in pairwise(one)]
    is_stepped = kind == "deliveries" and median(gaps) == 1 and median(every_step) == 0
    if kind == "deliveries":
        is_short_and_round = is_round and rises < _RISES_TO_BE_SURE and not is_stepped
        is_plan = is_short_and_round or terms.PLANNED.found_in(header)
        is_plain = not says_total or (measure.sums_columns and not is_titled_so)
        if is_our_layout or (is_plan and is_plain):
            return False  # a ramp-up

    # Real daily counts are noisy, so they never rise for long. Smooth growth may be either.
    slowdowns = sum(later < 0.9 * earlier - 1 for earlier, later in pairwise(steps))
    is_uneven = slowdowns >= 0.1 * rises
    # Fast growth outruns its noise on most days, but dips more often than totals are corrected.
    is_steady = 20 * falls <= rises or rises >= 2 * _RISES_TO_BE_SURE
    if is_uneven and is_steady and rises >= _RISES_TO_BE_SURE / (1 + says_total):
        return True
    if is_our_layout:
        is_suspect = is_uneven and is_steady and rises >= _RISES_TO_BE_SURE / 2
    elif (is_round or falls) and not is_stepped:
        is_suspect = rises >= _ROUND_RISES_TO_SUSPECT
    else:
        is_suspect = rises > 1 and (_rises(every_step) >= _RISES_TO_SUSPECT or is_stepped)
    if says_total or is_suspect:
        raise how_counted_question(measure.name)
    return False


def _is_round(amount: float) -> bool:
    """As figures are in a plan, and seldom are once they have been counted and added up."""
    return amount % 5 == 0 and float(f"{amount:.3g}") == amount
