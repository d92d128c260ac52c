"""Whether counts are new on each date or running totals, and which rows make one series."""

from collections.abc import Sequence
from itertools import islice, pairwise
from statistics import median

from vaxdash.tables.applying.counts import how_counted_question
from vaxdash.tables.applying.measures import Measure, rough_figures
from vaxdash.tables.applying.rows import Entry, grouped, names_in
from vaxdash.tables.cells import words
from vaxdash.tables.draft import Draft
from vaxdash.tables.layouts.table import Table, is_numeric
from vaxdash.tables.reading import SERIES, Counts, Kind, Reading
from vaxdash.tables.runs import RISES_TO_BE_SURE, Run
from vaxdash.tables.words import vocabulary as terms
from vaxdash.tables.words.headers import topics_in
from vaxdash.text.language import _

# Supply ramps up and epidemics grow, so a few rises in a row prove nothing. Our assumptions.
_RISES_TO_SUSPECT, _ROUND_RISES_TO_SUSPECT = 3, 5
_COMPARED_STEPS = 200


def series_by(
    table: Table, entries: list[Entry], names: Sequence[str], reading: Reading
) -> tuple[str, ...]:
    """Return as few labels as give each series one row a date.

    A label that merely changes with time, such as a list of the vaccines in use, splits nothing.
    """
    series, chosen = [sorted(entries, key=lambda entry: entry.at)], list[str]()
    unused = {name: names_in(table, name, reading) for name in names}

    def split(name: str) -> list[list[Entry]]:
        return [part for one in series for part in grouped(one, unused[name]).values()]

    def repeats(candidate: list[list[Entry]]) -> int:
        return sum(len(one) - len({entry.at for entry in one}) for one in candidate)

    while before := repeats(series):
        # A note or a batch number sets every row apart, and leaves no series to follow.
        scores = {
            n: (
                2 * len(s := split(n)) > len(entries) and n != reading.place_column,
                repeats(s),
                n != reading.place_column,
                len(s),
            )
            for n in unused
        }
        if not (useful := [name for name in unused if scores[name][1] < before]):
            break
        chosen.append(min(useful, key=scores.__getitem__))
        series = split(chosen[-1])
        del unused[chosen[-1]]
    for name in unused if not Run(series).only_rises(3) else ():  # products that take turns
        parts, keys = split(name), unused[name]
        turns = sum(keys[a.row] != keys[b.row] for one in series for a, b in pairwise(one))
        if turns > len(parts) and 3 * len(parts) <= len(entries) and Run(parts).only_rises():
            return (*chosen, name)
    return tuple(chosen)


def how_counted(
    kind: Kind,
    table: Table,
    measure: Measure,
    run: Run,
    stated_totals: list[float],
    like: Counts | None,
    draft: Draft,
) -> Counts:
    """Go by the header, then by the rest of the table, and only then by the run of the figures."""
    header = measure.description
    if terms.CUMULATIVE.found_in(header):
        if run.only_rises(3) or 3 * run.falls <= run.rises:
            return "cumulative"
        raise how_counted_question(measure.name)
    if terms.WEEKLY.found_in(header) and len(run.gaps_days) >= 7 and median(run.gaps_days) == 1:
        raise how_counted_question(measure.name, other="rolling-week")
    if terms.NEW.found_in(header) or terms.WEEKLY.found_in(header):
        return "new"
    is_so_far = measure.name in draft.running or terms.PEOPLE_SO_FAR.found_in(header)
    says_total = terms.TOTAL.found_in(header) or terms.CUMULATIVE.found_in(table.title)
    # A revision may lower a total. Shipments vary too much to rise for long by chance.
    rising = run.only_rises(3 if says_total or is_so_far else 7 if kind == "deliveries" else 20)
    if not (rising or run.mostly_rises()):
        return "new"
    if is_so_far:
        return "cumulative"
    amounts = [entry.amount for one in run.series for entry in one]
    if sum(amounts) in stated_totals and sum(amounts) > max(amounts):
        return "new"
    others = [
        n
        for n in table.columns
        if n != measure.column and n not in draft.reading.column and is_numeric(table, n)
    ]
    parts = [
        sum(filter(None, rough_figures(table, name)))
        for name in others
        if name != draft.reading.date_column
    ]
    sums_columns = len(parts) > 1 and terms.TOTAL.found_in(header) and sum(parts) == sum(amounts)
    if shown := (not sums_columns and _shown_by_the_table(table, measure, run, others)) or like:
        return shown
    if not rising:
        raise how_counted_question(measure.name)
    is_own_layout = list(map(words, table.columns)) == list(map(words, ("date", *SERIES[kind])))
    is_own_layout &= not says_total
    verdict = _by_the_run(kind, header, run, says_total and not sums_columns, is_own_layout)
    if verdict is None:
        raise how_counted_question(measure.name)
    if verdict == "new" and run.longest.rises > 1:
        message = _("“{name}” only rises, but is read as new on each date, not as running totals.")
        draft.account.note(message.format(name=measure.name))
    return verdict


def _shown_by_the_table(
    table: Table, measure: Measure, run: Run, others: list[str]
) -> Counts | None:
    """One column may hold the steps of another."""
    changes = ((a, b) for one in run.series for a, b in pairwise(one) if a.amount != b.amount)
    pairs = list(islice(changes, _COMPARED_STEPS))
    if len({b.amount - a.amount for a, b in pairs}) < 2:
        return None  # even steps match another column by chance
    topics = topics_in(measure.description) | {"given", "delivered"}
    for other in (rough_figures(table, name) for name in others if topics_in(name) <= topics):
        if sum(b.amount - a.amount == other[b.row] for a, b in pairs) >= 0.9 * len(pairs):
            return "cumulative"
        if sum((other[a.row] or 0) + b.amount == other[b.row] for a, b in pairs) >= 0.9 * len(
            pairs
        ):
            return "new"
    return None


def _by_the_run(
    kind: Kind, header: str, run: Run, says_total: bool, is_own_layout: bool
) -> Counts | None:
    """Judge figures that only rise. Return None if they may well be either."""
    longest, amounts = run.longest, [entry.amount for one in run.series for entry in one]
    # Equal shipments are usual, but a count of people seldom stands still unless it is a total.
    still = sum(a == b > 0 for one in run.amounts for a, b in pairwise(one))
    is_still = (
        still >= 4 - 2 * (says_total or max(amounts) >= 10)
        and 2 * still >= len(longest.steps)
        and not run.falls
    )
    is_still |= still == len(run.steps) > 0 and min(amounts) >= 10
    # A column of ones marks the people of a list, but those seldom come one to a date.
    is_list = max(amounts) <= 1 and (still < 6 or len(run.series) > 1 or 0 in run.gaps_days)
    is_still &= longest.rises < _RISES_TO_SUSPECT and (says_total or not is_list)
    if is_still and kind != "deliveries" and (says_total or not (kind == "doses" or is_own_layout)):
        return None
    if not run.rises:
        return "new"
    # Figures are round in a plan, and seldom once they have been counted and added up.
    is_round = all(amount % 5 == 0 and float(f"{amount:.3g}") == amount for amount in amounts)
    # A daily report repeats the total so far until the next shipment comes.
    is_stepped = kind == "deliveries" and median(run.gaps_days) == 1 and median(run.steps) == 0
    is_plan = terms.PLANNED.found_in(header) or (
        is_round and longest.rises < RISES_TO_BE_SURE and not is_stepped
    )
    if kind == "deliveries" and (is_own_layout or (is_plan and not says_total)):
        return "new"  # a ramp-up
    if longest.rises_unevenly(RISES_TO_BE_SURE / (1 + says_total)):
        return "cumulative"
    if is_own_layout:
        is_suspect = longest.rises_unevenly(RISES_TO_BE_SURE / 2)
    elif (is_round or longest.falls) and not is_stepped:
        is_suspect = run.rises >= _ROUND_RISES_TO_SUSPECT
    else:
        is_suspect = longest.rises > 1 and (run.rises >= _RISES_TO_SUSPECT or is_stepped)
        is_suspect |= kind != "deliveries" and run.rises >= 2 * _ROUND_RISES_TO_SUSPECT
        # New counts come by the day or the week, and totals whenever a report is written.
        is_uneven = min(amounts) >= 10 and max(run.gaps_days) > 1.5 * min(run.gaps_days) > 1.5
        is_suspect |= kind != "deliveries" and longest.rises > 1 and is_uneven
    return None if says_total or is_suspect else "new"
