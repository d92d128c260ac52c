"""From a file's bytes to its sheets. The format is told from the bytes, not the file's name."""

from collections.abc import Sequence

from vaxdash.errors import InputError
from vaxdash.tables.cells import Sheet, closest, quoted
from vaxdash.tables.files.delimited import decode, read_delimited
from vaxdash.tables.files.workbook import is_workbook, read_workbook
from vaxdash.tables.limits import MAX_FILE_BYTES, MAX_WORKBOOK_BYTES, file_too_large
from vaxdash.tables.reading import FileQuestion
from vaxdash.text.language import _


def read_sheets(content: bytes, encoding: str | None = None) -> list[Sheet]:
    """Return every sheet that holds anything."""
    is_text = not is_workbook(content)
    if len(content) > (MAX_FILE_BYTES if is_text else MAX_WORKBOOK_BYTES):
        raise file_too_large()
    sheets = [read_delimited(decode(content, encoding))] if is_text else read_workbook(content)
    sheets = [sheet for sheet in sheets if any(c != "" for row in sheet.rows for c in row)]
    if not sheets:
        raise InputError(_("The file is empty."))
    return sheets


def sheet_named(sheets: Sequence[Sheet], wanted: str) -> Sheet:
    """Find a sheet by name, or else by position from 1."""
    by_name = {sheet.name: sheet for sheet in sheets}
    if (name := closest(wanted, by_name)) is not None:
        return by_name[name]
    if wanted in map(str, range(1, len(sheets) + 1)):
        return sheets[int(wanted) - 1]
    message = _("There is no sheet “{name}”.").format(name=quoted(wanted))
    raise FileQuestion(message, "sheet", filter(None, by_name))
