"""What a figure of 1 stands for: a thousand, a lakh, a vial of ten doses."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.cells import Cell, as_text, quoted
from vaxdash.file_reading.glossary import glossed
from vaxdash.file_reading.measures import Measure
from vaxdash.file_reading.numbers import is_number, rough_number
from vaxdash.file_reading.options import AmbiguousFileError, ReadOptions
from vaxdash.file_reading.reading import Remarks
from vaxdash.file_reading.table import SheetTable
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

_SHORT_SCALES = {"k": 1_000, "000": 1_000, "m": 1_000_000, "mn": 1_000_000, "cr": 10_000_000}
_USUAL_VIAL_DOSES = (1, 2, 5, 6, 10, 14, 20)
_ANY_SCALE = "|".join(scale.pattern for scale in terms.SCALES.values())
# In a title or a footnote, "5 million doses" states no unit, but "(millions)" and "in lakh" do.
_STATEMENT = re.compile(
    r"\([^()]{1,40}\)|\b(?:in|en|em|dalam|units?|unidade?s?|unit[eé]|einheit|単位|单位)"
    r"\b[ :]+\S+(?: \S+)?",
    re.IGNORECASE,
)
_QUANTITY = re.compile(rf"\b(?<!x )(?<!in )(?!000)\d+ (?:{_ANY_SCALE})\b")
_SEVERAL = terms.Terms(
    rf"(?:tens?|hundreds?|cent\w*|de[cz]enas?|dizaines?) (?:of |de )?(?:{_ANY_SCALE})"
)


class Units(NamedTuple):
    cells: list[Cell]  # without the words of "4.5 lakh"
    factors: list[float]


def scale_in(text: str) -> int:
    """1 if the text names none."""
    if terms.RATE.found_in(re.sub("100000", "", text)):
        return 1
    if match := re.search(
        r"(?i)(?:\b(?:x|in|en|em)|[×(]) ?['’]?(10{0,3}(?:[ ,.]?000)+)(?!\d)", text
    ):
        return int(re.sub(r"\D", "", match[1]))
    if re.search(r"(?:^|[( ])['’]?000['’]?s?(?:\)|$)", text):
        return 1_000
    scales = [scale for scale, found in terms.SCALES.items() if found.found_in(text)]
    if len(scales) > 1 or _SEVERAL.found_in(text):
        raise which_unit(text, [1, *terms.SCALES])
    return scales[0] if scales else 1


def stated_scale(texts: Iterable[str]) -> int:
    """By a title or a footnote."""
    phrases = [phrase for text in texts for phrase in _STATEMENT.findall(text[:1000])]
    found = {scale_in(p): p for p in phrases if not _QUANTITY.search(glossed(p))}
    found.pop(1, None)
    if len(found) > 1:
        raise which_unit(" ".join(found.values()), [1, *found])
    return next(iter(found), 1)


def which_unit(text: str, factors: Iterable[int]) -> AmbiguousFileError:
    message = _("The file says “{text}”. How many does a figure of 1 stand for?")
    choices = {str(factor): format_number(factor) for factor in factors}
    return AmbiguousFileError(message.format(text=quoted(text)), "unit", choices)


def column_units(
    table: SheetTable, measure: Measure, notes: list[str], options: ReadOptions, remarks: Remarks
) -> Units:
    """`notes` is the text of the rows that hold no data."""
    split = {cell: _split(cell) for cell in set(table.columns[measure.column])}
    cells = [split[cell][0] for cell in table.columns[measure.column]]
    if options.unit is not None:
        stated = [options.unit] * len(cells)
    else:
        scale = _scale_of_heading(measure.description, table) or stated_scale([table.title, *notes])
        stated = _of_each_row(table, measure, scale, [table.title, *notes], bool(options.column))
    factors = [
        split[cell][1] or factor
        for cell, factor in zip(table.columns[measure.column], stated, strict=True)
    ]
    used = sorted({f for f, cell in zip(factors, cells, strict=True) if is_number(cell)} - {1})
    if used:
        message = _("The figures of “{name}” are multiplied by {factor}.")
        remarks.note(
            message.format(name=measure.column, factor=" / ".join(map(format_number, used)))
        )
    elif terms.VIALS.found_in(measure.description) and options.unit is None:
        remarks.note(_("“{name}” seems to count vials, not doses.").format(name=measure.column))
    return Units(cells, factors)


def _split(cell: Cell) -> tuple[Cell, int | None]:
    """ "4.5 lakh" is 4.5 and 100,000."""
    match = re.fullmatch(r"([-\d.,' ]*\d) ?(\D{1,20})", cell) if isinstance(cell, str) else None
    if match and is_number(match[1]):
        word = terms.DOSES.removed_from(glossed(match[2].replace("万", "万人"))).split()[:1]
        for scale, found in terms.SCALES.items():
            if word and (found.is_all_of(word[0]) or _SHORT_SCALES.get(word[0]) == scale):
                return match[1], scale
    return cell, None


def _scale_of_heading(heading: str, table: SheetTable) -> int | None:
    short = re.search(r"(?i)\((?:in )?(k|mn?|cr)\.?\)$", heading)
    is_supply = terms.DOSES.found_in(heading) or terms.DELIVERED.found_in(heading)
    # Beside "(F)", "(M)" stands for men.
    if short and is_supply and not any(name.lower().endswith("(f)") for name in table.columns):
        return _SHORT_SCALES[short[1].lower()]
    scale = scale_in(heading)
    return scale if scale > 1 else None


def _of_each_row(
    table: SheetTable, measure: Measure, scale: int, notes: list[str], is_chosen: bool
) -> list[float]:
    """A column may give each row its unit, or the size of its vials."""
    blank: list[Cell] = [""] * len(table.lines)
    units = next((c for name, c in table.columns.items() if row_terms.UNIT.found_in(name)), blank)
    sized = (c for name, c in table.columns.items() if _holds_vial_sizes(name, measure))
    sizes = next(sized, blank)
    is_in_vials = terms.VIALS.found_in(measure.description)

    def factor(unit: str, size: Cell) -> float:
        row_scale = max(scale, scale_in(unit))
        if not (is_in_vials or terms.VIALS.found_in(unit)):
            return row_scale
        in_texts = map(vial_doses, [as_text(size), unit, measure.description, " ".join(notes)])
        doses = rough_number(size) or next(filter(None, in_texts), None)
        # "Doses (10-dose vials)" may be either.
        rest = terms.VIAL_SIZE.removed_from(glossed(measure.description))
        if is_in_vials and doses and rest.lstrip().startswith("dos") and not is_chosen:
            raise which_unit(measure.description, [1, int(doses)])
        if doses is None and not (is_in_vials and is_chosen):
            raise which_unit(unit or measure.description, _USUAL_VIAL_DOSES)
        return row_scale * (doses or 1)

    rows = list(zip(map(as_text, units), sizes, strict=True))
    cells = table.columns[measure.column]
    needed = dict.fromkeys(row for row, cell in zip(rows, cells, strict=True) if is_number(cell))
    factors = {row: factor(*row) for row in needed}
    return [factors.get(row, scale) for row in rows]


def _holds_vial_sizes(name: str, measure: Measure) -> bool:
    return name != measure.column and terms.DOSES_IN_A_VIAL.found_in(name)


def vial_doses(text: str) -> int | None:
    """None unless the text gives one size."""
    found = re.finditer(rf"\b(?:{terms.VIAL_SIZE.pattern})\b", glossed(text))
    sizes = {int(digits) for match in found for digits in re.findall(r"\d+", match[0])}
    return sizes.pop() if len(sizes) == 1 else None
