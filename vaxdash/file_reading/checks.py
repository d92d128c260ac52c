"""The last look at what was read, by evidence that had no part in reading it.

Each check gives a sentence if it has a doubt, and the doubt becomes a question.
"""

import datetime
from collections.abc import Callable
from itertools import pairwise
from statistics import mean, median

from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.choice import not_a_count
from vaxdash.file_reading.counting import Counted
from vaxdash.file_reading.headers import counting_style, is_no_count, topics_in, unexplained
from vaxdash.file_reading.measures import Measure, whole_column
from vaxdash.file_reading.options import ROWS, Doubt, ReadOptions
from vaxdash.file_reading.reading import SERIES_LABELS, TOLERATED_SHARE, Reading, Remarks, differ
from vaxdash.file_reading.shifts import less_than_its_parts, shifted_left, short_rows
from vaxdash.text.formats import format_date, format_number
from vaxdash.text.language import _

# All of these are our assumptions.
_JUMP_FACTOR = 20  # a change from weekly to daily rows is only 7
_STEADY_FACTOR = 5
_STEADY_DATES = 3
_HIGHEST_AGE = 120
_MOST_FOR_EACH_PERSON = {"doses": 10, "first_doses": 1.1, "second_doses": 1.1}


def check_count(counted: Counted, options: ReadOptions, remarks: Remarks) -> None:
    """What the user has settled with an option gets a note, and no further question."""
    is_chosen = bool(options.second_column if counted.wanted == "second_doses" else options.column)
    leaves_out = options.bad_rows == "leave-out"
    checks: list[tuple[Doubt, Callable[[Counted], str | None], bool]] = [
        ("short-rows", short_rows, False),
        ("short-rows", shifted_left, False),
        ("no-count", _no_count, is_chosen or options.decimal is not None),
        ("undated", _undated_rows, leaves_out),
        ("parts", less_than_its_parts, is_chosen),
        ("total", _stated_total, is_chosen or leaves_out or bool(options.where or options.repeats)),
        ("total", _running_total, is_chosen or leaves_out),
        ("jump", _jump, False),
        ("jump", _spike, False),
    ]
    for name, check, is_settled in checks:
        if (message := check(counted)) and is_settled:
            remarks.note(message)
        elif message:
            remarks.doubt(name, message)


def check_population(reading: Reading, people: float) -> None:
    for name, total in reading.totals.items():
        if total > _MOST_FOR_EACH_PERSON.get(name, 1) * people:
            message = _(
                "{label}: {total} in all is too many for a place of {people} people. "
                "Check the column, the filter and the place."
            ).format(
                label=_(SERIES_LABELS[name]),
                total=format_number(total),
                people=format_number(people),
            )
            reading.remarks.doubt("population", message)


def _no_count(counted: Counted) -> str | None:
    """Counts are whole, and scatter at least as chance makes them. A median age does neither."""
    measure = counted.measure
    amounts = [entry.amount for entry in counted.entries]
    if measure.column == ROWS:
        return None
    has_fractions = 4 * sum(amount % 1 != 0 for amount in amounts) > len(amounts)
    steps = [b.amount - a.amount for one in counted.series for a, b in pairwise(one)]
    is_too_steady = (
        counted.wanted != "doses"
        and counted.counts == "new"
        and bool(unexplained(measure.description, counted.wanted))
        and len(steps) >= 4
        and 0 < min(amounts) <= max(amounts) <= _HIGHEST_AGE
        and mean(step**2 for step in steps) / 2 < mean(amounts) / 6
    )
    if is_no_count(measure.description) or has_fractions or is_too_steady:
        return not_a_count(measure.name)
    return None


def _undated_rows(counted: Counted) -> str | None:
    left_out, used = sum(map(abs, counted.rows.undated)), sum(map(abs, counted.by_date.values()))
    if left_out <= TOLERATED_SHARE * (left_out + used):
        return None
    message = _("Rows with no date hold {count} and are left out. The dated rows hold {total}.")
    return message.format(count=format_number(left_out), total=format_number(used))


def _stated_total(counted: Counted) -> str | None:
    """Subtotals may be less than the whole, but none may be more."""
    if not counted.rows.stated_totals or counted.counts != "new":
        return None
    stated, total = max(counted.rows.stated_totals), sum(counted.by_date.values())
    if differ(stated, total) and (stated > total or len(counted.rows.stated_totals) == 1):
        message = _("The rows of “{name}” add up to {total}, but its total row says {stated}.")
        return message.format(
            name=counted.measure.name, total=format_number(total), stated=format_number(stated)
        )
    return None


def _running_total(counted: Counted) -> str | None:
    """New counts add up to the rise in a running total of the same thing."""
    table, measure, wanted = counted.timeline.table, counted.measure, counted.wanted
    if counted.counts != "new" or counted.rows.is_scaled or measure.age_from is not None:
        return None
    for name in table.columns:
        running = whole_column(table, name)
        if name == measure.column or not _is_running_total_of(running, measure, wanted):
            continue
        figures, rise, added, last = running.figures(table), 0.0, 0.0, 0.0
        for one in counted.series:
            known = [at for at, entry in enumerate(one) if figures[entry.row] is not None]
            if known:
                last += figures[one[known[-1]].row] or 0
                rise += (figures[one[known[-1]].row] or 0) - (figures[one[known[0]].row] or 0)
                added += sum(entry.amount for entry in one[known[0] + 1 : known[-1] + 1])
        # One running total may go down the whole file, through every region or product.
        seen = [figure for entry in counted.entries if (figure := figures[entry.row])]
        is_of_all = bool(seen) and not differ(max(seen), sum(counted.by_date.values()))
        if differ(rise, added) and not is_of_all:
            message = _(
                "“{name}” adds up to {total}, but “{other}” rises by {rise} on those dates."
            )
            return message.format(
                name=measure.name, total=format_number(added), other=name, rise=format_number(rise)
            )
        total = sum(counted.by_date.values())
        if differ(last, total) and last > total and not is_of_all:
            message = _("“{name}” adds up to {total}, but “{other}” ends at {last}.")
            return message.format(
                name=measure.name, total=format_number(total), other=name, last=format_number(last)
            )
    return None


def _is_running_total_of(running: Measure, measure: Measure, wanted: str) -> bool:
    theirs, ours = running.description, measure.description
    styles = counting_style(ours), counting_style(theirs)
    is_total_of_new = styles == ("new", "total") and bool(topics_in(theirs))
    return (
        (terms.CUMULATIVE.found_in(theirs) or is_total_of_new)
        and not is_no_count(theirs)
        and topics_in(theirs) in (frozenset(), topics_in(ours))
        and unexplained(theirs, wanted) - {"to"} in (frozenset(), unexplained(ours, wanted))
    )


def _jump(counted: Counted) -> str | None:
    """Steady figures that go on, steady, at another scale: the unit or the column has changed."""
    dates = sorted(date for date, count in counted.by_date.items() if count > 0)
    counts = [counted.by_date[date] for date in dates]
    for at in range(_STEADY_DATES, len(dates) - 1):
        sides = counts[at - _STEADY_DATES : at], counts[at : at + _STEADY_DATES]
        low, high = sorted(sides, key=median)
        if min(high) < _STEADY_FACTOR * max(low):
            continue
        is_steady = all(max(side) <= _STEADY_FACTOR * min(side) for side in sides)
        # A stray week is not a change of scale, so the file's two ends must differ too.
        ends = sorted((median(counts[:at]), median(counts[at:])))
        is_rescaled = min(high) >= _JUMP_FACTOR * max(low) and ends[1] >= _STEADY_FACTOR * ends[0]
        # New counts that go on as their own running total.
        runs_on = 0 < counts[at] - sum(counts[:at]) <= 2 * max(low) and all(
            0 <= later - earlier <= counts[at] / 2 for earlier, later in pairwise(counts[at:])
        )
        if is_steady and (is_rescaled or runs_on):
            return _jumps(counted, dates[at], median(sides[0]), median(sides[1]))
    return None


def _spike(counted: Counted) -> str | None:
    """One figure that dwarfs all the others together, such as a date typed among the counts."""
    date = max(counted.by_date, key=counted.by_date.__getitem__)
    others = [count for day, count in counted.by_date.items() if day != date and count > 0]
    is_opening = date == min(counted.by_date)
    if (
        is_opening
        or len(others) <= _STEADY_DATES
        or counted.by_date[date] < _JUMP_FACTOR * sum(others)
    ):
        return None
    return _jumps(counted, date, median(others), counted.by_date[date])


def _jumps(counted: Counted, date: datetime.date, before: float, after: float) -> str:
    return _("On {date}, “{name}” jumps from about {before} to about {after}.").format(
        date=format_date(date),
        name=counted.measure.name,
        before=format_number(before),
        after=format_number(after),
    )
