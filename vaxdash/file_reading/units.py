"""What a figure of 1 stands for: a thousand, a lakh, a vial of ten doses."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from vaxdash.file_reading import row_terms
from vaxdash.file_reading import vocabulary as terms
from vaxdash.file_reading.cells import Cell, as_text
from vaxdash.file_reading.glossary import glossed
from vaxdash.file_reading.measures import Measure
from vaxdash.file_reading.numbers import is_number, rough_number
from vaxdash.file_reading.options import ReadOptions
from vaxdash.file_reading.reading import Remarks
from vaxdash.file_reading.scales import (
    SHORT_SCALES,
    USUAL_SCALES,
    is_scale,
    scale_in,
    split_scale,
    stated_scale,
    which_unit,
)
from vaxdash.file_reading.table import SheetTable
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

_USUAL_VIAL_DOSES = (1, 2, 5, 6, 10, 14, 20, 50, 100)


class Units(NamedTuple):
    cells: list[Cell]  # without the words of "4.5 lakh"
    factors: list[float]


def column_units(
    table: SheetTable, measure: Measure, notes: list[str], options: ReadOptions, remarks: Remarks
) -> Units:
    """`notes` is the text of the rows that hold no data."""
    split = {cell: split_scale(cell) for cell in set(table.columns[measure.column])}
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
        remarks.note(
            _("“{name}” seems to count vials or boxes, not doses.").format(name=measure.column)
        )
    return Units(cells, factors)


def _scale_of_heading(heading: str, table: SheetTable) -> int | None:
    short = re.search(r"(?i)[(\[_ ](?:in )?(k|m[mn]?|cr|l)\.?[)\]]?$", heading)
    is_supply = terms.DOSES.found_in(heading) or terms.DELIVERED.found_in(heading)
    # Beside "(F)", "(M)" stands for men.
    has_women = any(re.search(r"(?i)[(_ ]f\)?$", name) for name in table.columns)
    scale = scale_in(heading)
    if scale == 1 and short and is_supply and not has_women:
        if short[1].lower() not in SHORT_SCALES:
            raise which_unit(heading, USUAL_SCALES)
        return SHORT_SCALES[short[1].lower()]
    return scale if scale > 1 else None


def _of_each_row(
    table: SheetTable, measure: Measure, scale: int, notes: list[str], is_chosen: bool
) -> list[float]:
    """A column may give each row its unit, or the size of its vials."""
    blank: list[Cell] = [""] * len(table.lines)
    units = next((c for name, c in table.columns.items() if _holds_units(name, c)), blank)
    sized = (c for name, c in table.columns.items() if _holds_vial_sizes(name, measure))
    products = (c for name, c in table.columns.items() if row_terms.PRODUCT.is_all_of(name))
    stated_sizes = next(sized, None)
    sizes = stated_sizes or ["" if is_number(c) else c for c in next(products, blank)]
    is_in_vials = terms.VIALS.found_in(measure.description)
    scale = 1 if is_in_vials and scale == vial_doses(measure.description) else scale

    def factor(unit: str, size: Cell) -> float:
        row_scale = max(scale, scale_in(unit))
        if not (is_in_vials or terms.VIALS.found_in(unit)):
            # A plain "quantity" beside the size of a vial may count either.
            is_in_doses = terms.DOSES.found_in(f"{measure.description} {unit}") or is_chosen
            if stated_sizes and not is_in_doses and (each := rough_number(size) or 1) > 1:
                raise which_unit(measure.description, [1, int(each)])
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


def _holds_units(name: str, cells: Sequence[Cell]) -> bool:
    first = next((as_text(cell) for cell in cells if cell != ""), "")
    says_scale = not is_number(first) and is_scale(first)
    if says_scale and row_terms.NOTES.found_in(name):  # for one row, or for all
        raise which_unit(first, [1, scale_in(first)])
    return says_scale or row_terms.UNIT.found_in(name)


def _holds_vial_sizes(name: str, measure: Measure) -> bool:
    return name != measure.column and terms.DOSES_IN_A_VIAL.found_in(name)


def vial_doses(text: str) -> int | None:
    """None unless the text gives one size."""
    found = re.finditer(rf"\b(?:{terms.VIAL_SIZE.pattern})\b", glossed(text))
    sizes = {int(digits) for match in found for digits in re.findall(r"\d+", match[0])}
    return sizes.pop() if len(sizes) == 1 else None
