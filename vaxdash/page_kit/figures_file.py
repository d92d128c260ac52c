"""The dialog for a short table of figures, one to a row: its name, then its value."""

import csv
import io
from collections.abc import Sequence
from functools import partial
from typing import Literal

from vaxdash.errors import InputError
from vaxdash.page_kit.controls import box_text, declaration_for, figure_text, stored_number
from vaxdash.page_kit.items import Control
from vaxdash.page_kit.uploads.dialog import Outcome, Upload, Uploaded
from vaxdash.scenario.scenario import Scenario
from vaxdash.tables import FileQuestion, Reading
from vaxdash.tables.cells import Cell, Sheet, as_text, quoted, words
from vaxdash.tables.files import read_sheets
from vaxdash.tables.spellings.numbers import is_number, parse_numbers
from vaxdash.text.formats import format_share, format_significant, separators
from vaxdash.text.language import LANGUAGES, N_, _, use_language


class FigureOptions(Reading):
    up_to_one: Literal["percent", "share"] | None = None  # what 0.7 is, where a percentage belongs


def figures_dialog(name: str, title: str, paths: Sequence[str]) -> Upload[FigureOptions]:
    hint = N_("Fill in the template: one figure to a row. A figure left blank stays as it is.")
    return Upload(
        name, title, hint, partial(_template, paths), partial(_read, paths), FigureOptions
    )


def _label(path: str) -> str:
    about = declaration_for(Control(path)).about
    unit = "%" if about.percent else _(about.unit)
    return f"{_(about.label)} ({unit})" if unit else _(about.label)


def _template(paths: Sequence[str], scenario: Scenario) -> bytes:
    text = io.StringIO()
    # Where the comma is the decimal mark, Excel splits on semicolons.
    writer = csv.writer(text, delimiter=";" if separators()[0] == "," else ",")
    writer.writerow([_("Figure"), _("Value")])
    writer.writerows([_label(x), figure_text(Control(x), scenario, unit=False)] for x in paths)
    return text.getvalue().encode("utf-8-sig")


def _paths_by_name(paths: Sequence[str]) -> dict[str, str]:
    """A colleague may have filled in the template in another language."""
    found = {words(path): path for path in paths}
    for language in LANGUAGES:
        with use_language(language):
            for path in paths:
                label = _(declaration_for(Control(path)).about.label)
                found |= {words(_label(path)): path, words(label): path}
    return found


def _is_figure(cell: Cell) -> bool:
    return is_number(as_text(cell).removesuffix("%").strip())


def _named_cells(paths: Sequence[str], sheet: Sheet) -> tuple[dict[str, Cell], list[str]]:
    """The cell after each known name, and the names that are not known."""
    known, cells, unknown = _paths_by_name(paths), dict[str, Cell](), []
    for row in sheet.rows:
        filled = [cell for cell in row if cell != ""] or [""]
        name = next((cell for cell in filled if words(as_text(cell)) in known), filled[0])
        rest = sorted((cell for cell in filled if cell != name), key=_is_figure, reverse=True)
        path = known.get(words(as_text(name)))
        if path is None:
            unknown += [quoted(name)] * any(map(_is_figure, filled))
        elif path in cells:
            raise InputError(_("This figure is given twice. Keep one."), path)
        elif sum(map(_is_figure, rest)) > 1:
            raise InputError(_("This row has more than one number. Keep one."), path)
        elif rest:
            cells[path] = rest[0]
    return cells, unknown


def _as_percentage(number: float, options: FigureOptions) -> float:
    """A workbook holds a cell that shows 70% as 0.7."""
    if options.up_to_one is None:
        raise FileQuestion(
            _("What does {number} mean in this file?").format(number=format_significant(number)),
            "up_to_one",
            {"share": format_share(number), "percent": format_share(number / 100)},
        )
    return 100 * number if options.up_to_one == "share" else number


def _read(paths: Sequence[str], file: Uploaded[FigureOptions], scenario: Scenario) -> Outcome:
    sheets = read_sheets(file.content, file.options.encoding)
    cells, unknown = max((_named_cells(paths, one) for one in sheets), key=lambda x: len(x[0]))
    if not cells:
        raise InputError(_("No figure was found. Start from the template, and keep its names."))
    plain = [x.removesuffix("%").strip() if isinstance(x, str) else x for x in cells.values()]
    edits, facts = {}, []
    for (path, cell), number in zip(
        cells.items(), parse_numbers(plain, file.options.decimal), strict=True
    ):
        control = Control(path)
        declared = declaration_for(control)
        if number is None:
            raise InputError(_("“{cell}” is not a number.").format(cell=quoted(cell)), path)
        shown = figure_text(control, scenario, unit=False)
        is_bare = declared.about.percent and "%" not in as_text(cell)
        if is_bare and 0 < number <= 1 and box_text(declared, number / 100) != shown:
            number = _as_percentage(number, file.options)
        try:
            value = stored_number(declared, number)
        except InputError as error:
            raise InputError(error.message, path) from None
        # A figure left as the template gave it keeps its source and its pattern by age.
        if box_text(declared, value) != shown:
            edits[path] = value
        facts.append((_label(path), box_text(declared, value)))
    left_out = [_("“{name}” is not one of the template's figures.").format(name=x) for x in unknown]
    return Outcome(edits, facts, left_out)
