"""From a file's bytes to named columns."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from vaxdash.errors import InputError
from vaxdash.file_reading.cells import Cell, Sheet, as_text, fold, is_missing, quoted, words
from vaxdash.file_reading.delimited import decode, read_delimited
from vaxdash.file_reading.limits import MAX_FILE_BYTES, MAX_WORKBOOK_BYTES, file_too_large
from vaxdash.file_reading.numbers import is_number
from vaxdash.file_reading.options import AmbiguousFileError
from vaxdash.file_reading.scales import is_scale
from vaxdash.file_reading.vocabulary import VIAL_SIZE, VIALS
from vaxdash.file_reading.workbook import is_workbook, read_workbook
from vaxdash.text.language import _


@dataclass(frozen=True)
class SheetTable:
    columns: dict[str, Sequence[Cell]]  # by unique name, in the file's order
    lines: Sequence[int]  # of each row
    title: str = ""  # the text above the header
    delimiter: str = ""
    subheadings: dict[str, str] = field(default_factory=dict)  # units and HXL tags, by column
    cells_in_short_lines: dict[int, int] = field(default_factory=dict)  # fewer than the header's

    def heading(self, name: str) -> str:
        under = self.subheadings.get(name, "").strip("()")
        return f"{name} ({under})" if under else name

    def keep(self, rows: Sequence[int]) -> "SheetTable":
        if len(rows) == len(self.lines):
            return self
        columns: dict[str, Sequence[Cell]] = {
            name: [cells[row] for row in rows] for name, cells in self.columns.items()
        }
        return replace(self, columns=columns, lines=[self.lines[row] for row in rows])

    def row_text(self, row: int) -> str:
        cells = (cells[row] for cells in self.columns.values())
        return quoted(" | ".join(as_text(cell) for cell in cells if cell != ""))

    def matching(self, pattern: str) -> list[str]:
        """The columns whose header, as plain words, holds `pattern` as whole words."""
        return [name for name in self.columns if re.search(rf"\b(?:{pattern})\b", words(name))]

    def named(self, wanted: str, option: str) -> str:
        """The column that a user means, whatever its case and accents."""
        name = closest(wanted, self.columns)
        if name is None:
            message = _("There is no column “{name}”.").format(name=quoted(wanted))
            raise AmbiguousFileError(message, option, list(self.columns))
        return name


def closest(wanted: str, names: Iterable[str]) -> str | None:
    names = list(names)
    if wanted in names:
        return wanted
    plain = fold(" ".join(wanted.split()))
    alike = [name for name in names if fold(name) == plain]
    return alike[0] if len(alike) == 1 else None


def read_sheets(content: bytes, encoding: str | None = None) -> list[Sheet]:
    """Every sheet that holds anything. The format is told from the bytes, not the file's name."""
    if len(content) > (MAX_WORKBOOK_BYTES if is_workbook(content) else MAX_FILE_BYTES):
        raise file_too_large()
    sheets = (
        read_workbook(content)
        if is_workbook(content)
        else [read_delimited(decode(content, encoding))]
    )
    sheets = [sheet for sheet in sheets if any(c != "" for row in sheet.rows for c in row)]
    if not sheets:
        raise InputError(_("The file is empty."))
    return sheets


def sheet_named(sheets: Sequence[Sheet], wanted: str) -> Sheet:
    """By name, or else by position from 1."""
    by_name = {sheet.name: sheet for sheet in sheets}
    name = closest(wanted, by_name)
    if name is not None:
        return by_name[name]
    if wanted in map(str, range(1, len(sheets) + 1)):
        return sheets[int(wanted) - 1]
    message = _("There is no sheet “{name}”.").format(name=quoted(wanted))
    raise AmbiguousFileError(message, "sheet", filter(None, by_name))


def _filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def _is_subheading(row: Sequence[Cell]) -> bool:
    """HXL tags, or a row of units under the names."""
    cells = [as_text(cell) for cell in _filled(row)]
    others = [cell for cell in cells if not _is_unit(cell)]
    if any(re.search(r"\d{4}|\d[-/.]\d", cell) or is_number(cell) for cell in others):
        return False
    is_marked = all(re.match(r"#[a-z]|[(\[].*[)\]]$", cell, re.IGNORECASE) for cell in cells)
    return bool(cells) and (is_marked or len(others) < len(cells))


def _is_unit(text: str) -> bool:
    beside_vials = VIALS.removed_from(VIAL_SIZE.removed_from(words(text)))
    is_vials = VIALS.found_in(text) and not beside_vials.strip()
    return is_vials or text in ("k", "mn", "cr") or is_scale(text)


def header_above(sheet: Sheet, first_data_row: int) -> int | None:
    """The nearest row of names, past blank rows, section titles and a total placed on top."""
    needed = min(2, len(_filled(sheet.rows[first_data_row])))
    single = None
    for index in range(first_data_row - 1, -1, -1):
        row = sheet.rows[index]
        cells = [cell for cell in row if not is_missing(cell)]
        above = _filled(sheet.rows[index - 1]) if index else []
        if not cells or (_is_subheading(row) and len(above) >= max(needed, len(cells))):
            continue
        if 2 * sum(map(is_number, cells)) >= len(cells):
            continue
        if len(cells) >= needed:
            return index
        if row[0] == "" and index == first_data_row - 1:  # a name over the counts alone
            single = index
    return single


def table_under(sheet: Sheet, header: int | None, first_data_row: int) -> SheetTable:
    start = first_data_row if header is None else header + 1
    body = [index for index in range(start, len(sheet.rows)) if _filled(sheet.rows[index])]
    under: list[list[Cell]] = []
    while len(body) > 1 and header is not None and _is_subheading(sheet.rows[body[0]]):
        under.append(sheet.rows[body.pop(0)])
    width = max((len(sheet.rows[index]) for index in body), default=0)
    names, top = ([], start) if header is None else _header_names(sheet, header)
    if header is not None and sheet.delimiter:
        check_widths(sheet, body, len(sheet.rows[header]))

    columns: dict[str, Sequence[Cell]] = {}
    subheadings = {}
    rows = [sheet.rows[index] for index in body]
    for position in range(max(width, len(names))):
        cells = [row[position] if position < len(row) else "" for row in rows]
        name = names[position] if position < len(names) else ""
        if name or _filled(cells):
            while not name or name in columns:
                name = f"{name} #{position + 1}".strip()
            columns[name] = cells
            subheadings[name] = " ".join(
                as_text(c) for r in under for c in r[position : position + 1]
            )
    title = "\n".join(as_text(cell) for row in sheet.rows[:top] for cell in _filled(row))
    named = max((position + 1 for position, name in enumerate(names) if name), default=0)
    short = {sheet.lines[i]: len(sheet.rows[i]) for i in body if len(sheet.rows[i]) < named}
    lines = [sheet.lines[index] for index in body]
    return SheetTable(columns, lines, title, sheet.delimiter, subheadings, short)


def _header_names(sheet: Sheet, header: int) -> tuple[list[str], int]:
    """The names and their first row. Gaps or repeats mean that the row above is part of them."""
    names = [as_text(cell) for cell in sheet.rows[header]]
    top = header
    while top > max(0, header - 2):
        upper = [as_text(cell) for cell in sheet.rows[top - 1]]
        names += [""] * (len(upper) - len(names))
        upper += [""] * (len(names) - len(upper))
        repeats = any(name and count > 1 for name, count in Counter(names).items())
        gaps = any(
            above and (not name or above == name) for above, name in zip(upper, names, strict=True)
        )
        if len(_filled(upper)) < 2 or not (repeats or gaps):
            break
        group = ""
        for position, above in enumerate(upper):
            name = names[position]
            group = above or (group if name else "")
            names[position] = name if name.startswith(group) else f"{group} {name}".strip()
        top -= 1
    return names, top


def check_widths(sheet: Sheet, body: Sequence[int], width: int) -> None:
    """An unquoted "1,234" shifts every later cell, and would read as 1."""
    for index in body:
        row = sheet.rows[index]
        is_prose = not re.search(r"\d", str(row[0])) and str(row[0]).count(" ") >= 2
        if len(row) > width and _filled(row[width:]) and any(map(is_number, row)) and not is_prose:
            message = _(
                "Line {line} has more cells than the header. "
                "Put quotation marks around any value that holds “{mark}”."
            )
            raise InputError(message.format(line=sheet.lines[index], mark=sheet.delimiter))
