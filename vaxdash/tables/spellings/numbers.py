"""Numbers with any decimal and thousands marks. A column is read one way throughout."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from vaxdash.tables.cells import Cell, quoted
from vaxdash.tables.reading import DecimalMark, FileQuestion
from vaxdash.text.language import _

LARGEST_NUMBER = 1e15


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    mark = f"[{thousands} '’]"
    grouped = rf"[1-9]\d{{0,2}}(?:{mark}\d{{3}})+|[1-9]\d?(?:{mark}\d\d)+{mark}\d{{3}}"  # or lakhs
    return re.compile(
        rf"([-+]?) ?({grouped}|\d+|(?=[{decimal}]\d))(?:[{decimal}](\d+))?([eE][-+]?\d\d?)?",
        re.ASCII,
    )


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


@lru_cache(maxsize=65_536)
def _parse(text: str, decimal: DecimalMark) -> float | None:
    text = re.sub(r"[−–‐‑]", "-", text).rstrip("*†‡¹²³ ")
    text = re.sub(r"(?i)(?<=\d{3}) ?(?:doses|dosis|dosen|dosi)$", "", text)  # not "2 doses"
    text = text.rstrip("人名例件명")  # East Asian words for counting people
    text = re.sub(r"^\((.+)\)$|^(.+\d)-$", r"-\1\2", text)  # accountants' negatives
    match = _PATTERNS[decimal].fullmatch(text)
    if match is None:
        return None
    sign, whole, fraction, exponent = match.groups("")
    return float(f"{sign}0{re.sub('[^0-9]', '', whole)}.{fraction}{exponent}")


def parse_number(cell: Cell, decimal: DecimalMark) -> float | None:
    if isinstance(cell, str):
        if len(cell) > 40:
            return None
        number = float(cell) if cell.isdecimal() else _parse(cell, decimal)
    else:
        number = cell if isinstance(cell, float) else None
    return number if number is not None and abs(number) < LARGEST_NUMBER else None


def rough_number(cell: Cell) -> float | None:
    """To compare columns of counts: the chosen one is read with more care."""
    point, comma = parse_number(cell, "point"), parse_number(cell, "comma")
    return max((number for number in (point, comma) if number is not None), key=abs, default=None)


def is_number(cell: Cell) -> bool:
    return parse_number(cell, "point") is not None or parse_number(cell, "comma") is not None


def proven_decimal(cells: Collection[Cell]) -> set[DecimalMark]:
    """The marks that some cell demands: "1,5" and "1.234.567" both demand the comma."""
    proven: set[DecimalMark] = set()
    for cell in cells:
        point, comma = parse_number(cell, "point"), parse_number(cell, "comma")
        if (point is None) != (comma is None):
            proven.add("comma" if point is None else "point")
    return proven


def parse_numbers(
    cells: Sequence[Cell],
    decimal: DecimalMark | None = None,
    *,
    whole: bool = False,
    usual_thousands_marks: str = "",
) -> list[float | None]:
    """None where a cell holds no number. Asks when "1.234" could be either number.

    `whole` says that the column counts things, so a mark before three digits groups thousands
    if it is one of `usual_thousands_marks` or stands among small whole numbers.
    """
    distinct = dict.fromkeys(cells)
    mark = decimal or _decimal_mark(distinct, whole, usual_thousands_marks)
    numbers = {cell: parse_number(cell, mark) for cell in distinct}
    return [numbers[cell] for cell in cells]


def _decimal_mark(cells: Collection[Cell], whole: bool, usual_marks: str) -> DecimalMark:
    proven = proven_decimal(cells)
    if len(proven) == 1:
        return proven.pop()
    differing = [str(c) for c in cells if parse_number(c, "point") != parse_number(c, "comma")]
    if not differing:
        return "point"
    marks = {mark for text in differing for mark in ".," if mark in text}
    if whole and not proven and len(marks) == 1:
        plain = [text for text in map(str, cells) if text.isdecimal() and text != "0"]
        is_grouped = all(len(text) <= 3 for text in plain)
        # Written as fractions, 950 would be "950.000", or else 1.200 would be "1.2".
        among_small = plain and (len(differing) >= 3 or any(t.endswith("0") for t in differing))
        if is_grouped and (among_small or marks <= set(usual_marks)):
            return "comma" if "." in marks else "point"
    raise FileQuestion(
        _("Which is the decimal mark in this file, as for “{value}”?").format(
            value=quoted(differing[0])
        ),
        "decimal",
        {"point": _("A point: 1,234.5"), "comma": _("A comma: 1.234,5")},
    )
