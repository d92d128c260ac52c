"""A column of dates, read one way throughout."""

import datetime
import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from vaxdash.errors import InputError
from vaxdash.file_reading import periods
from vaxdash.file_reading.cells import Cell, as_text, quoted
from vaxdash.file_reading.date_spellings import (
    ORDERS,
    Hints,
    hints_from,
    lacks_year,
    parse_date,
    with_year,
    year_and_part,
)
from vaxdash.file_reading.options import AmbiguousFileError, DateOrder, PeriodName
from vaxdash.file_reading.periods import Dated
from vaxdash.text.formats import format_date
from vaxdash.text.language import _

_USUAL_SPAN_DAYS = 4 * 365
_HALF_A_YEAR_DAYS = 183


def parse_dates(
    cells: Sequence[Cell],
    header: str,
    order: DateOrder | None,
    period: PeriodName | None = None,
    may_be_weeks: bool = False,
) -> list[Dated | None]:
    """None where a cell holds no date. Asks when the column reads more than one way."""
    distinct = dict.fromkeys(cells)
    hints = _column_hints(distinct, header, period, may_be_weeks)
    order = order or _order(distinct, hints)
    dates = {cell: parse_date(cell, order, hints) for cell in distinct}
    _refuse_half_converted(dates)
    return [dates[cell] for cell in cells]


def _column_hints(
    cells: Collection[Cell], header: str, period: PeriodName | None, may_be_weeks: bool
) -> Hints:
    """ "2021-05" is a week if the column goes past 12, and otherwise what the header says."""
    texts = [as_text(cell) for cell in cells if re.search(r"\d", as_text(cell))]
    hints = hints_from(header)
    hints = hints._replace(half_years=not hints.weeks and all(map(periods.is_half_year, texts)))
    if period:
        return hints._replace(numbers=True, weeks=period == "week", months=period == "month")
    pairs = {text: pair for text in texts if (pair := year_and_part(text))}
    if sum(part > 12 for _year, part in pairs.values()) > hints.months:
        return hints._replace(numbers=True, weeks=True)
    is_unclear = may_be_weeks or not hints.numbers or (hints.weeks and hints.months)
    if 2 * len(pairs) > len(texts) and is_unclear:
        message = _("Is “{value}” under “{name}” a week or a month?")
        raise AmbiguousFileError(
            message.format(value=quoted(next(iter(pairs))), name=quoted(header)),
            "period",
            {"week": _("A week"), "month": _("A month")},
        )
    return hints


def with_years(
    cells: Sequence[Cell], header: str, first_year: int, order: DateOrder | None
) -> list[Cell]:
    """Dates that lack a year get `first_year`, and the next one each time they pass December."""
    hints = hints_from(header)
    rows = [row for row, cell in enumerate(cells) if lacks_year(cell, hints)]
    in_one_year = parse_dates([with_year(cells[row], 2020) for row in rows], header, order)
    days = {row: one.start.toordinal() for row, one in zip(rows, in_one_year, strict=True) if one}
    steps = [later - earlier for earlier, later in pairwise(days.values())]
    is_newest_first = sum(step < 0 for step in steps) > sum(step > 0 for step in steps)
    completed, year, before = list(cells), first_year, 0
    seen: dict[Cell, int] = {}
    for row in reversed(days) if is_newest_first else days:
        # The same dates again are another region's, unless a whole year has gone by.
        if cells[row] in seen and max(days.values()) - min(days.values()) < 330:
            year = seen[cells[row]]
        elif before - days[row] > _HALF_A_YEAR_DAYS:
            year += 1
        seen[cells[row]], before = year, days[row]
        completed[row] = with_year(cells[row], year)
    return completed


def _order(cells: Collection[Cell], hints: Hints) -> DateOrder:
    readings = {
        order: {cell: dated.start for cell in cells if (dated := parse_date(cell, order, hints))}
        for order in ORDERS
    }
    day_first, month_first = readings["dmy"], readings["mdy"]
    only_day_first = [cell for cell in day_first if cell not in month_first]
    only_month_first = [cell for cell in month_first if cell not in day_first]
    if only_day_first and only_month_first and len(readings["ymd"]) <= len(day_first):
        message = _("The dates are written both ways round, as “{one}” and “{other}”. Use one way.")
        raise InputError(
            message.format(one=quoted(only_day_first[0]), other=quoted(only_month_first[0]))
        )
    most = max(map(len, readings.values()))
    orders = [order for order in ORDERS if len(readings[order]) == most]
    if most == 0:
        return orders[0]

    def span_days(order: DateOrder) -> int:
        return (max(readings[order].values()) - min(readings[order].values())).days

    # Days taken for two-digit years scatter a series over decades.
    tightest = min(map(span_days, orders))
    orders = [order for order in orders if span_days(order) <= tightest + _USUAL_SPAN_DAYS]
    differing = [c for c in readings[orders[0]] if len({readings[o].get(c) for o in orders}) > 1]
    # Nobody puts the month first with points.
    is_dotted = all(re.search(r"\d\. ?\d\d?\. ?\d", as_text(cell)) for cell in differing)
    if not differing or (is_dotted and orders[0] == "dmy"):
        return orders[0]
    example = next((cell for cell in differing if all(cell in readings[o] for o in orders)), None)
    if example is None:
        return orders[0]
    raise AmbiguousFileError(
        _("The dates can be read more than one way. Which day is “{value}”?").format(
            value=quoted(example)
        ),
        "date_order",
        {order: format_date(readings[order][example]) for order in orders},
    )


def _refuse_half_converted(dates: dict[Cell, Dated | None]) -> None:
    """A spreadsheet set to the other order converts days 1 to 12 wrongly and leaves the rest."""
    converted = [cell for cell in dates if isinstance(cell, datetime.date)]
    left = [dated.start for cell, dated in dates.items() if dated and isinstance(cell, str)]
    if not converted or not left or any(day.day > 12 for day in converted):
        return
    as_read = converted + left
    swapped = [day.replace(month=day.day, day=day.month) for day in converted] + left
    if all(day.day > 12 for day in left) and (
        max(swapped) - min(swapped) < max(as_read) - min(as_read)
    ):
        raise InputError(
            _("The spreadsheet has swapped day and month in some dates. Use the original file.")
        )
