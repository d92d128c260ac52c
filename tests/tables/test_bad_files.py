"""Limits, and files that are damaged: a reading or our own error, and nothing else."""

import io
import math
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.tables.helpers import csv_of, day, read, workbook
from vaxdash.errors import InputError
from vaxdash.tables import limits
from vaxdash.tables.reading import SERIES, FileQuestion

SAMPLES = [
    b"date,region,doses\n2021-03-01,A,5\n2021-03-01,B,7\n2021-03-01,Total,12\n2021-03-02,A,3\n",
    b"Titel\nDatum;Erstimpfung;Zweitimpfung\n01.03.21;1.200;0\n14.03.21;950;7\nGesamt;2.150;7\n",
    b"year,week,dose,count\n2021,9,1,5\n2021,9,2,4\n2021,10,1,7\n",
    b"country,3/1/21,3/2/21,3/13/21\nChile,1,2,4\nPeru,0,5,9\n",
    b"date\tcumulative deaths\tadmissions\n1 Mar 2021\t5\t9\n2 Mar 2021\t8\t\n44258\t9\t4\n",
]
PIECES = [b"", b"\n", b",", b";", b'"', b"\x00", b"\xff", b"-", b"0", b".", b"1e99", b"9" * 30]
PIECES += [b"nan", b"Total", b"2021-W53", b"13/13/13", b"date", b"{x}", "²".encode(), "٣".encode()]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES) | st.binary(max_size=3)),
    max_size=5,
)


def mangled(content, edits):
    for share, length, piece in edits:
        start = int(share * len(content))
        content = content[:start] + piece + content[start + length :]
    return content


def check_reading_or_error(kind, content):
    """Answers every question with its first choice, as a hurried user would."""
    options = {}
    for _attempt in range(8):
        try:
            reading = read(kind, content, **options)
        except FileQuestion as question:
            if not question.choices:
                return
            answer = next(iter(question.choices))
            is_list = question.option in ("column", "second_column", "where", "same", "accept")
            options[question.option] = (
                [*options.get(question.option, []), answer] if is_list else answer
            )
        except InputError as error:
            assert error.message
            return
        else:
            assert reading.dates == sorted(set(reading.dates))
            assert all(math.isfinite(total) for total in reading.totals.values())
            assert reading.facts() and reading.daily()[1]
            return


@settings(max_examples=600)
@given(st.sampled_from(list(SERIES)), st.sampled_from(SAMPLES), EDITS)
def test_mangled_text(kind, content, edits):
    check_reading_or_error(kind, mangled(content, edits))


@pytest.fixture(scope="module")
def small_workbook():
    return workbook(Data=[["date", "doses"], [day(0), 5], [day(1), 3]])


@settings(max_examples=12)
@given(edits=EDITS, inside=st.booleans())
def test_mangled_workbooks(small_workbook, edits, inside):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(small_workbook)) as source, zipfile.ZipFile(saved, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, mangled(source.read(name), edits if "sheet1" in name else []))
    check_reading_or_error(
        "deliveries", saved.getvalue() if inside else mangled(small_workbook, edits)
    )


@given(
    st.lists(st.integers(-50, 10**7), min_size=1, max_size=30),
    st.randoms(),
    st.sampled_from(",. '"),
)
def test_any_counts_in_any_order_come_back(counts, random, mark):
    rows = [
        f"{day(n):%d.%m.%Y};{f'{count:,}'.replace(',', mark)}" for n, count in enumerate(counts)
    ]
    random.shuffle(rows)
    text = "\n".join(["Datum;Neue Todesfälle", *rows])
    try:
        reading = read("deaths", text, accept=["jump"])
    except FileQuestion as question:
        assert (question.option, mark) == ("decimal", ",")
        reading = read("deaths", text, decimal="point", accept=["jump"])
    assert reading.counts == {"deaths": counts}
    assert reading.dates == [day(n) for n in range(len(counts))]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n\n", "empty"),
        (b"%PDF-1.7 ...", "not a table"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "not a table"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut off", "damaged"),
        (b"region,doses\nNorth,5\nSouth,7", "not a time series"),
        (b"date,doses\n1 March,5\n8 March,7", "Dates need a year"),
        (b"1" * (limits.MAX_FILE_BYTES + 1), "30 MB"),
        (b"," * 1_000_000, "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read("deliveries", content)


def test_too_many_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    with pytest.raises(InputError, match="10 rows"):
        read("deaths", csv_of("date,deaths", ([day(n), 1] for n in range(10))))


def test_a_workbook_that_unpacks_too_far():
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.MAX_UNPACKED_BYTES + 1))
    with pytest.raises(InputError, match="unpacks to more than 150 MB"):
        read("deliveries", saved.getvalue())


def test_a_stray_cell_in_the_far_corner_does_not_exhaust_memory():
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "date")
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="too large"):
        read("deliveries", saved.getvalue())
