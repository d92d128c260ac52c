"""The last look at what was read, by evidence that had no part in reading it.

Each check gives a sentence if it has a doubt, and the doubt becomes a question.
"""

from collections.abc import Callable
from itertools import pairwise
from statistics import mean, median

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.choice import not_a_count
from vaxdash.file_reading.counting import Counted
from vaxdash.file_reading.headers import is_no_count, topics_in, unexplained
from vaxdash.file_reading.measures import Measure, is_numeric, whole_column
from vaxdash.file_reading.numbers import is_number, rough_number
from vaxdash.file_reading.options import ROWS, Doubt, ReadOptions
from vaxdash.file_reading.reading import SERIES_LABELS, TOLERATED_SHARE, Reading, Remarks, differ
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
        ("short-rows", _short_rows, False),
        ("no-count", _no_count, is_chosen or options.decimal is not None),
        ("undated", _undated_rows, leaves_out),
        ("parts", _less_than_its_parts, is_chosen),
        ("total", _stated_total, is_chosen or leaves_out or bool(options.where or options.repeats)),
        ("total", _running_total, is_chosen or leaves_out),
        ("jump", _jump, False),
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


def _short_rows(counted: Counted) -> str | None:
    """Leaving off a last column of remarks shifts nothing. Leaving out a figure may."""
    table = counted.timeline.table
    names = [name for name in table.columns if name != ROWS and " + " not in name]
    harmless = 0
    for name in reversed(names):
        is_text = any(table.columns[name]) and not is_numeric(table, name)
        if not (is_text or row_terms.NOTES.found_in(name)) or name == counted.timeline.column:
            break
        harmless += 1
    cells = table.columns[counted.measure.column]
    for row, line in enumerate(table.lines if table.cells_in_short_lines else ()):
        width = table.cells_in_short_lines.get(line, 0)
        if width < 2 or not counted.timeline.dates[row] or counted.measure.column == ROWS:
            continue
        last = names[min(width, len(names)) - 1]
        has_figures = any(is_number(other[row]) for other in table.columns.values())
        is_displaced = is_numeric(table, last) and not is_number(table.columns[last][row])
        if (width < len(names) - harmless or is_displaced or not harmless) and (
            has_figures or cells[row]
        ):
            message = _(
                "Line {line} has fewer cells than the header, so its figures may have shifted."
            )
            return message.format(line=line)
    return None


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


def _less_than_its_parts(counted: Counted) -> str | None:
    """The column is the sum of those before it at first, and later is less: cells have shifted."""
    table, column = counted.timeline.table, counted.measure.column
    rows = sorted(entry.row for entry in counted.entries)
    names = list(table.columns)
    figures = {column: [rough_number(table.columns[column][row]) or 0 for row in rows]}
    sums = [0.0] * len(rows)
    for count, name in enumerate(reversed(names[: names.index(column)][-10:]), 1):
        if name in counted.timeline.time_columns or not is_numeric(table, name):
            break
        sums = [
            s + (rough_number(table.columns[name][r]) or 0) for s, r in zip(sums, rows, strict=True)
        ]
        ours = figures[column]
        at_first = ours[:_STEADY_DATES] == sums[:_STEADY_DATES] and all(sums[:_STEADY_DATES])
        if count > 1 and at_first and sum(ours) < sum(sums) and differ(sum(ours), sum(sums)):
            line = next(table.lines[r] for r, a, b in zip(rows, ours, sums, strict=True) if a != b)
            message = _("From line {line}, “{name}” is no longer the sum of the columns before it.")
            return message.format(line=line, name=column)
    return None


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
        figures, rise, added = running.figures(table), 0.0, 0.0
        for one in counted.series:
            known = [at for at, entry in enumerate(one) if figures[entry.row] is not None]
            if known:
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
    return None


def _is_running_total_of(running: Measure, measure: Measure, wanted: str) -> bool:
    theirs, ours = running.description, measure.description
    return (
        terms.CUMULATIVE.found_in(theirs)
        and not is_no_count(theirs)
        and topics_in(theirs) in (frozenset(), topics_in(ours))
        and unexplained(theirs, wanted) - {"to"} in (frozenset(), unexplained(ours, wanted))
    )


def _jump(counted: Counted) -> str | None:
    """Steady figures that go on, steady, at another scale: the unit or the column has changed."""
    dates = sorted(date for date, count in counted.by_date.items() if count > 0)
    counts = [counted.by_date[date] for date in dates]
    for at in range(_STEADY_DATES, len(dates) - _STEADY_DATES + 1):
        sides = counts[at - _STEADY_DATES : at], counts[at : at + _STEADY_DATES]
        low, high = sorted(sides, key=median)
        is_steady = all(max(side) <= _STEADY_FACTOR * min(side) for side in sides)
        # A stray week is not a change of scale, so the file's two ends must differ too.
        ends = sorted((median(counts[:at]), median(counts[at:])))
        if (
            is_steady
            and min(high) >= _JUMP_FACTOR * max(low)
            and ends[1] >= _STEADY_FACTOR * ends[0]
        ):
            message = _("On {date}, “{name}” jumps from about {before} to about {after}.")
            return message.format(
                date=format_date(dates[at]),
                name=counted.measure.name,
                before=format_number(median(sides[0])),
                after=format_number(median(sides[1])),
            )
    return None
