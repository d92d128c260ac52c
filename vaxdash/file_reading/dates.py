"""Dates in every usual spelling. A column is read one way throughout."""

import datetime
import re
from collections.abc import Collection, Sequence
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from babel import Locale

from vaxdash.errors import InputError
from vaxdash.file_reading import vocabulary
from vaxdash.file_reading.cells import Cell, as_text, fold, quoted
from vaxdash.file_reading.options import AmbiguousFileError, DateOrder
from vaxdash.text.formats import format_date
from vaxdash.text.language import _

FIRST_YEAR, LAST_YEAR = 1990, 2099
_EXCEL_DAY_ZERO = datetime.date(1899, 12, 30)
_USUAL_SPAN_DAYS = 4 * 365
_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")

_TIME = re.compile(
    r"(?:t|,? (?:at |a |as |um )?)\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?|uhr)?"
    r" ?(?:z|[a-z]{3,4})? ?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_WEEK_WORD = r"(?:w|wk|week|s|se|sem|semana|semaine|kw|woche|settimana)\.? ?"
_YEAR_THEN_WEEK = re.compile(rf"(?P<year>\d{{4}})[-/_, ]*{_WEEK_WORD}(?P<week>\d\d?)(?:-(\d))?")
_WEEK_THEN_YEAR = re.compile(rf"{_WEEK_WORD}(?P<week>\d\d?)(?:[-/_, ]+| de )(?P<year>\d{{4}})")
_YEAR_THEN_PART = re.compile(r"(?P<year>\d{4})(?: ?[-/_ m] ?(?=\d)|(?=\d\d))(?P<week>\d\d?)")
_PART_THEN_YEAR = re.compile(r"(?P<week>\d\d?)[-/. ](?P<year>\d{4})")
_RANGE = re.compile(r" (?:[-–]|to|a|al|au|bis|ate) |–")
_DAYS_OF_ONE_MONTH = re.compile(r"(\d\d?)\.? ?(?:[-–]|to|a|al|au|bis) ?(\d\d?)(\.? \D+ \d{4})")
_WEEK_FROM = re.compile(
    r"(?:w/?[cb]|week (?:of|commencing|beginning|starting)|semana del?|semaine du|woche vom) (.+)"
)
_WEEK_UNTIL = re.compile(r"(?:w/e|week ending) (.+)")
_MONTH_THEN_SHORT_YEAR = re.compile(r"([a-z]+)\.?[-/ ']+(\d\d)")
_LINKING_WORDS = {"de", "del", "of", "the", "le", "den", "st", "nd", "rd", "th", "er", "o"}

Span = Literal["day", "week", "month"]


class Dated(NamedTuple):
    start: datetime.date
    span: Span = "day"


class Hints(NamedTuple):
    """What the header allows: a bare number is a date only under a header that says so."""

    numbers: bool = False
    weeks: bool = False
    sunday_weeks: bool = False
    months: bool = False  # "Mar-21" is then March 2021, and not 21 March


def hints_from(header: str) -> Hints:
    weeks = vocabulary.WEEK.found_in(header)
    return Hints(
        numbers=weeks or vocabulary.DATE.found_in(header),
        weeks=weeks,
        sunday_weeks=vocabulary.SUNDAY_WEEK.found_in(header),
        months=vocabulary.MONTH.found_in(header) and not vocabulary.DAY.found_in(header),
    )


@cache
def _calendar_names() -> tuple[dict[str, int], set[str]]:
    months = {"sept": 9, "mrz": 3, "maerz": 3, "setiembre": 9, "janner": 1}
    weekdays = {"tues", "thur", "thurs"}
    for locale in map(Locale, vocabulary.FILE_LANGUAGES):
        for width in ("wide", "abbreviated"):
            for number, name in locale.months["format"][width].items():
                months[fold(name).rstrip(".")] = number
            for name in locale.days["format"][width].values():
                weekdays.update(re.findall("[a-z]+", fold(name)))
    return months, weekdays


def _day(year: int, month: int, day: int, span: Span = "day") -> Dated | None:
    if year < 100:
        year += 2000 if year < FIRST_YEAR % 100 else 1900
    try:
        start = datetime.date(year, month, day)
    except (ValueError, OverflowError):
        return None
    return Dated(start, span) if FIRST_YEAR <= year <= LAST_YEAR else None


def _week(year: int, week: int, sunday_first: bool) -> Dated | None:
    """Week 1 holds 4 January, in ISO weeks and in epidemiological (Sunday) weeks alike."""
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return None
    fourth = datetime.date(year, 1, 4)
    start = fourth + datetime.timedelta(7 * (week - 1) - (fourth.weekday() + sunday_first) % 7)
    return Dated(start, "week") if (start + datetime.timedelta(3)).year == year else None


@lru_cache(maxsize=32_768)
def parse_date(cell: Cell, order: DateOrder, hints: Hints) -> Dated | None:
    if isinstance(cell, datetime.date):
        return _day(cell.year, cell.month, cell.day)
    text = as_text(cell)
    if len(text) > 70 or not re.search("[0-9]", text):
        return None
    text = re.sub(r"[*†]+$| ?[(\[]\w[)\]]$", "", fold(text))
    text = _TIME.sub("", re.sub("[‐‑−]", "-", text)).strip()
    if match := _YEAR_THEN_WEEK.fullmatch(text) or _WEEK_THEN_YEAR.fullmatch(text):
        week = _week(int(match["year"]), int(match["week"]), hints.sunday_weeks)
        if week and match.lastindex == 3:
            return Dated(week.start + datetime.timedelta(int(match[3]) - 1))
        return week
    is_bare_number = re.fullmatch(r"\d+(?:[.,]\d+)?", text) is not None
    if is_bare_number and not hints.numbers:
        return None
    if match := _YEAR_THEN_PART.fullmatch(text) or _PART_THEN_YEAR.fullmatch(text):
        year, part = int(match["year"]), int(match["week"])
        if hints.weeks:
            return _week(year, part, hints.sunday_weeks)
        return _day(year, part, 1, "month") if year >= FIRST_YEAR else None
    if is_bare_number:
        return _from_number(re.split("[.,]", text)[0], order)
    if hints.months and (match := _MONTH_THEN_SHORT_YEAR.fullmatch(text)):
        return _from_parts(f"{match[1]} 20{match[2]}", order)
    return _from_phrase(text, order)


def _from_phrase(text: str, order: DateOrder) -> Dated | None:
    for pattern, days_back in ((_WEEK_FROM, 0), (_WEEK_UNTIL, 6)):
        if (match := pattern.fullmatch(text)) and (named := _from_parts(match[1], order)):
            return Dated(named.start - datetime.timedelta(days_back), "week")
    if match := _DAYS_OF_ONE_MONTH.fullmatch(text):
        return _from_range(match[1] + match[3], match[2] + match[3], order)
    if len(ends := _RANGE.split(text)) == 2:
        return _from_range(ends[0], ends[1], order)
    return _from_parts(text, order)


def _from_number(digits: str, order: DateOrder) -> Dated | None:
    if len(digits) == 8:
        return _day(int(digits[:4]), int(digits[4:6]), int(digits[6:])) or _from_parts(
            f"{digits[:2]}/{digits[2:4]}/{digits[4:]}", order
        )
    if len(digits) == 5 and int(digits) >= 40_000:  # a spreadsheet's day count, from 2009 on
        day = _EXCEL_DAY_ZERO + datetime.timedelta(int(digits))
    elif len(digits) in (10, 13):  # seconds or milliseconds since 1970
        day = datetime.date(1970, 1, 1) + datetime.timedelta(int(digits[:10]) // 86_400)
    else:
        return None
    return _day(day.year, day.month, day.day)


def _from_range(first: str, last: str, order: DateOrder) -> Dated | None:
    start, end = _from_parts(first, order), _from_parts(last, order)
    if start is None or end is None or not 0 <= (end.start - start.start).days <= 31:
        return None
    return Dated(start.start, "week" if (end.start - start.start).days == 6 else "day")


def _from_parts(text: str, order: DateOrder) -> Dated | None:
    if re.search(r"[^a-z0-9 ,./'_°-]", text):
        return None
    months, weekdays = _calendar_names()
    numbers = re.findall("[0-9]+", text)
    names = [name for name in re.findall("[a-z]+", text) if name not in _LINKING_WORDS]
    if names and names[0] in weekdays and (len(names) > 1 or len(numbers) == 3):
        names = [name for name in names[1:] if name != "feira"]
    if len(names) == 1 and names[0] in months:
        return _with_month(months[names[0]], numbers)
    if names or len(numbers) != 3 or "," in text.strip("abcdefghijklmnopqrstuvwxyz-., "):
        return None
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return _day(first, second, third) if len(numbers[2]) <= 2 else None
    if len(numbers[2]) not in (2, 4) or len(numbers[1]) > 2:
        return None
    if order == "ymd":
        return _day(first, second, third) if len(numbers[0]) == 2 else None
    return _day(third, second, first) if order == "dmy" else _day(third, first, second)


def _with_month(month: int, numbers: list[str]) -> Dated | None:
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return _day(int(numbers[0]), month, 1, "month")
    if len(numbers) != 2:
        return None
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return _day(int(year), month, int(day)) if len(year) in (2, 4) else None


def is_date(cell: Cell, hints: Hints = Hints()) -> bool:  # noqa: B008
    return any(parse_date(cell, order, hints) for order in _ORDERS)


def parse_dates(cells: Sequence[Cell], header: str, order: DateOrder | None) -> list[Dated | None]:
    """None where a cell holds no date. Asks when the column reads more than one way."""
    distinct = dict.fromkeys(cells)
    hints = _column_hints(distinct, header)
    order = order or _order(distinct, hints)
    dates = {cell: parse_date(cell, order, hints) for cell in distinct}
    _refuse_half_converted(dates)
    return [dates[cell] for cell in cells]


def _column_hints(cells: Collection[Cell], header: str) -> Hints:
    """ "2021-05" is a week rather than a month if the column goes past 12."""
    texts = map(as_text, cells)
    parts = [_YEAR_THEN_PART.fullmatch(text) or _PART_THEN_YEAR.fullmatch(text) for text in texts]
    hints = hints_from(header)
    past_december = sum(int(part["week"]) > 12 for part in parts if part)
    is_weeks = past_december > (1 if vocabulary.MONTH.found_in(header) else 0)
    return hints._replace(weeks=hints.weeks or is_weeks)


def _order(cells: Collection[Cell], hints: Hints) -> DateOrder:
    readings = {
        order: {cell: dated.start for cell in cells if (dated := parse_date(cell, order, hints))}
        for order in _ORDERS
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
    orders = [order for order in _ORDERS if len(readings[order]) == most]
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
