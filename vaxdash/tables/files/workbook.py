"""xlsx, xls and ods, opened within limits."""

import datetime
import io
import json
import re
import subprocess
import sys
import zipfile
from functools import lru_cache

from vaxdash.errors import InputError
from vaxdash.tables import limits
from vaxdash.tables.cells import Cell, Sheet, tidy
from vaxdash.tables.files import workbook_process
from vaxdash.text.language import _

_ZIP_SIGNATURE = b"PK\x03\x04"
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_SIGNATURE, _XLS_SIGNATURE))


def read_workbook(content: bytes) -> list[Sheet]:
    if content.startswith(_ZIP_SIGNATURE):
        _check_unpacked_size(content)
    bounds = limits.MAX_WORKBOOK_MEMORY_BYTES, limits.MAX_ROWS, limits.MAX_COLUMNS, limits.MAX_CELLS
    try:
        process = subprocess.run(
            [sys.executable, "-P", workbook_process.__file__, *map(str, bounds)],
            input=content,
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise limits.too_many_cells() from error
    if process.returncode == workbook_process.TOO_LARGE_STATUS or (
        process.returncode and re.search(rb"(?i)memory|limit", process.stderr.strip()[-200:])
    ):
        raise limits.too_many_cells()
    if process.returncode:
        raise _damaged()

    shared_tidy = lru_cache(maxsize=100_000)(tidy)

    def restore(cell: str | float | list[int]) -> Cell:
        if isinstance(cell, list):
            return datetime.date.fromordinal(cell[0])
        return shared_tidy(cell) if isinstance(cell, str) else cell

    sheets = []
    for name, hidden, rows in map(json.loads, process.stdout.splitlines()):
        for row in rows:
            row[:] = map(restore, row)
        sheets.append(Sheet(name, rows, range(1, len(rows) + 1), hidden=hidden))
    return sheets


def _check_unpacked_size(content: bytes) -> None:
    """An archive that understates its size still meets the process's memory limit."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size_bytes = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise _damaged() from error
    if size_bytes > limits.MAX_UNPACKED_BYTES:
        message = _("The workbook unpacks to more than {size} MB. Save the one sheet as CSV.")
        raise InputError(message.format(size=limits.MAX_UNPACKED_BYTES // limits.MEGABYTE))


def _damaged() -> InputError:
    return InputError(
        _("The file is damaged, has a password or is not a workbook. Save it again as xlsx or CSV.")
    )
