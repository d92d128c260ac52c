"""Excel 97-2003 workbooks. No dependency writes them, so a small one is laid out here."""

import datetime
import struct

import pytest

from tests.tables.helpers import question, series
from vaxdash.errors import InputError

SECTOR_BYTES = 512
STREAM_SECTORS = 8  # a shorter stream would need a second allocation table
END_OF_CHAIN, FREE, TABLE_SECTOR = -2, -1, -3


def record(code, body=b""):
    return struct.pack("<HH", code, len(body)) + body


def cell_record(row, column, value):
    is_date = isinstance(value, datetime.date)
    place = struct.pack("<HHH", row, column, is_date)  # style 1 shows a date
    if value == "#REF!":
        return record(0x205, place + bytes([0x17, 1]))
    if isinstance(value, str):
        return record(0x204, place + struct.pack("<HB", len(value), 1) + value.encode("utf-16-le"))
    number = (value - datetime.date(1899, 12, 30)).days if is_date else value
    return record(0x203, place + struct.pack("<d", number))


def workbook_stream(rows):
    def part(kind, body):
        return record(0x809, struct.pack("<HH12x", 0x600, kind)) + body + record(0x0A)

    def overview(sheet_offset):
        styles = b"".join(record(0xE0, struct.pack("<HH16x", 0, shown)) for shown in (0, 14))
        return part(0x05, styles + record(0x85, struct.pack("<IHBB", sheet_offset, 0, 1, 0) + b"A"))

    cells = (cell_record(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
    return overview(len(overview(0))) + part(0x10, b"".join(cells))


def xls(rows):
    """A compound file: its header, the allocation table, the directory and the one stream."""

    def entry(name, kind, child, start, size):
        text = f"{name}\0".encode("utf-16-le")
        layout = "<64sHBB3i36xiQ"
        return struct.pack(layout, text, len(text), kind, 1, FREE, FREE, child, start, size)

    size = STREAM_SECTORS * SECTOR_BYTES
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack("<16x5H10x", 0x3E, 3, 0xFFFE, 9, 6)
    header += struct.pack("<9i", 1, 1, 0, size, END_OF_CHAIN, 0, END_OF_CHAIN, 0, 0)
    chain = [TABLE_SECTOR, END_OF_CHAIN, *range(3, STREAM_SECTORS + 2), END_OF_CHAIN]
    directory = entry("Root Entry", 5, 1, END_OF_CHAIN, 0) + entry("Workbook", 2, FREE, 2, size)
    return (
        header.ljust(SECTOR_BYTES, b"\xff")
        + struct.pack(f"<{len(chain)}i", *chain).ljust(SECTOR_BYTES, b"\xff")
        + directory.ljust(SECTOR_BYTES, b"\0")
        + workbook_stream(rows).ljust(size, b"\0")
    )


ROWS = [
    ["Relatório"],
    ["Quando", "Óbitos"],
    [datetime.date(2021, 3, 1), 12],
    [datetime.date(2021, 3, 2), 7],
    ["Total", 19],
]


def test_dates_accents_and_a_total_row():
    assert series("deaths", xls(ROWS)) == {"2021-03-01": 12, "2021-03-02": 7}


def test_an_error_cell_gets_a_question():
    rows = [*ROWS[:4], [datetime.date(2021, 3, 3), "#REF!"]]
    assert "Line 5: “#REF!”" in question("deaths", xls(rows)).message


def test_a_file_cut_short_is_refused():
    with pytest.raises(InputError, match="damaged"):
        series("deaths", xls(ROWS)[:700])
