"""One table, saved in all the ways that people save it."""

import datetime

import pytest

from tests.tables.helpers import ods, question, read, series, workbook
from vaxdash.errors import InputError
from vaxdash.tables.reading import SERIES, FileQuestion
from vaxdash.tables.templates import template_csv
from vaxdash.text.language import LANGUAGES, use_language

EXPECTED = {"2021-03-01": 12000, "2021-03-15": 950}


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "mac_roman"],
)
@pytest.mark.parametrize(
    ("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")]
)
def test_encodings_delimiters_and_line_ends(encoding, delimiter, end):
    text = "Région,Date,Décès\nCôte,2021-03-01,12000\nCôte,2021-03-15,950\nIsère,2021-03-15,7\n"
    content = text.replace(",", delimiter).replace("\n", end).encode(encoding)
    assert series("deaths", content, where=["region=Côte"]) == EXPECTED


def test_a_code_page_can_be_named():
    content = "date,place,doses\n2021-03-01,Łódź,5\n2021-03-01,Kraków,7".encode("cp1250")
    assert series("deliveries", content, encoding="cp1250", where=["place=Łódź"]) == {
        "2021-03-01": 5
    }


@pytest.mark.parametrize(
    "dates",
    [
        "2021/3/1|2021/3/15",
        "01/03/2021|15/03/2021",
        "3/1/2021|3/15/2021",
        "3/1/21|3/15/21",
        "01.03.21|15.03.21",
        "1. März 2021|15. März 2021",
        "1er mars 2021|15 mars 2021",
        "1 de março de 2021|15 de março de 2021",
        "segunda-feira, 1º de março de 2021|segunda-feira, 15 de março de 2021",
        "Monday, March 1st, 2021|Mon, 15 Mar 2021",
        "Mo, 01.03.2021|Mo, 15.03.2021",
        "01-Mar-21|15MAR2021",
        "20210301|20210315",
        "44256|44270.5",
        "2021-03-01T18:00:00Z|2021-03-15 18:00:00+01:00",
        "3/1/2021 12:00:00 AM|3/15/2021 1:30 PM",
        "2021-W09|2021W11",
        "2021-W09-1|2021-W11-1",
        "KW 9/2021|Semaine 11 2021",
        "01/03/2021 - 07/03/2021|15/03/2021 - 21/03/2021",
        "1614556800|1615766400000",
    ],
)
def test_date_spellings(dates):
    first, second = dates.split("|")
    assert series("deliveries", f"date;doses\n{first};12000\n{second};950") == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "year_week,doses\n2021-09,12000\n2021-11,950",
        "Woche,Dosen\n202109,12000\n202111,950",
        "Jahr,KW,Dosen\n2021,9,12000\n2021,11,950",
        "day,month,year,doses\n1,3,2021,12000\n15,3,2021,950",
        "week start,week end,doses\n2021-03-01,2021-03-07,12000\n2021-03-15,2021-03-21,950",
        "date,week,expiry date,doses\n2021-03-01,2021-W09,2021-09-01,12000\n"
        "2021-03-15,2021-W11,2021-10-01,950",
        "2021-03-01\t12000\n2021-03-15\t950",
        "2021-03-01 12000\n2021-03-15 950",
        "sep=;\ndate;doses\n2021-03-01;12000\n2021-03-15;950",
        ",date,doses\n0,2021-03-01,12000\n1,2021-03-15,950",
        "Deliveries\nUpdated:,2021-04-01\n\nDATE,DOSES\n#date,#doses\n\n2021-03-15,950\n,\n"
        "2021-03-01,12000\nTotal,12950\n\nSource: ministry of health, 2021",
        "date,doses\nTotal,12950\n2021-03-01,12000\ndate,doses\n2021-03-15,950\n,12950",
        "date,doses (thousands)\n2021-03-01,12\n2021-03-15,0.95",
        "date,doses,note\n2021-03-01,12000,arrived late\n2021-03-15,950,",
        "date,doses\n2021-03-01,12500\n2021-03-01,-500\n2021-03-15,950\n2021-03-16,n/a",
        "product,2021-03-01,2021-03-15,Total\nA,2000,900,2900\nB,10000,50,10050",
    ],
)
def test_layouts(text):
    assert series("deliveries", text) == EXPECTED


def test_week_53_and_sunday_weeks():
    assert list(series("deaths", "week,deaths\n2020-W53,5\n2021-W01,3")) == [
        "2020-12-28",
        "2021-01-04",
    ]
    assert list(series("deaths", "epi week,deaths\n202553,5\n202601,3")) == [
        "2025-12-28",
        "2026-01-04",
    ]
    no_such_week = "week,deaths\n2021-W52,5\n2021-W53,3"
    assert question("deaths", no_such_week).option == "slips"
    assert question("deaths", no_such_week, slips="keep").option == "bad_rows"


@pytest.mark.parametrize(
    ("written", "number"),
    [
        ("1.234.567", 1234567),
        ("1,234,567", 1234567),
        ("12,34,567", 1234567),
        ("1\u202f234\u00a0567", 1234567),
        ("1'234", 1234),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("12,5", 12.5),
        ("120.000", 120000),
        ("1,2E+06", 1200000),
        ("−500", -500),
        ("(500)", -500),
        ("500*", 500),
    ],
)
def test_number_spellings(written, number):
    text = f"date;doses\n2021-03-01;{written}"
    assert series("deliveries", text, accept=["no-count"]) == {"2021-03-01": number}


def test_a_mark_that_reads_both_ways_is_asked_about():
    text = "date,admissions\n2021-03-01,12.345\n2021-03-02,11.678"
    assert question("admissions", text).option == "decimal"
    assert series("admissions", text, decimal="point")["2021-03-01"] == 12.345
    assert series("admissions", text, decimal="comma")["2021-03-01"] == 12345


def test_dates_that_all_read_both_ways_are_asked_about():
    text = "date,doses\n01/02/2021,5\n01/03/2021,4"
    assert question("deliveries", text).choices == {"dmy": "1 Feb 2021", "mdy": "2 Jan 2021"}
    assert list(series("deliveries", text, date_order="mdy")) == ["2021-01-02", "2021-01-03"]


@pytest.mark.parametrize(
    ("rows", "option", "cause"),
    [
        ("2021-02-30,5", "bad_rows", "Line 3.*2021-02-30"),
        ("2021-03-02,about 5", "bad_rows", "Line 3.*about 5"),
        ("2021-03-02,<5", "bad_rows", "Line 3.*<5"),
        (",5", "bad_rows", "Line 3 has a count but no date"),
        ("2021-03-01,70", "repeats", "Line 3 repeats line 2"),
        ("2021-03-02,1,234", None, "Line 3 has more cells"),
        ('2021-03-02,"5\n2021-03-03,6', None, "Line 3 has a quotation mark"),
        ("13/03/2021,1\n03/14/2021,2", None, "both ways round"),
        ("date,deaths", None, "Another table starts at line 3"),
    ],
)
def test_a_faulty_row_is_never_passed_over(rows, option, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read("deliveries", f"date,doses\n2021-03-01,70\n{rows}\n2021-03-20,9")
    assert (raised.value.option if isinstance(raised.value, FileQuestion) else None) == option


def test_answers_about_faulty_rows():
    text = "date,doses\n2021-03-01,70\n,5\n2021-03-20,9\n2021-03-20,9"
    assert list(series("deliveries", text, bad_rows="date-above", repeats="add").values()) == [
        75,
        18,
    ]
    reading = read("deliveries", text, bad_rows="leave-out", repeats="once")
    assert reading.counts == {"doses": [70, 9]}
    assert reading.account.left_out == {"no date": {3}, "repeat": {5}}


def test_workbook_with_a_merged_header_and_a_cover_sheet():
    content = workbook(
        merged=["A2:A3", "B2:C2", "D2:E2"],
        Notes=[["Published", datetime.date(2021, 4, 1)]],
        Data=[
            ["Campaign"],
            ["Date", "First doses", None, "Second doses"],
            [None, "Daily", "Cumulative", "Daily", "Cumulative"],
            [datetime.date(2021, 3, 1), 50, 50, 0, 0],
            [datetime.datetime(2021, 3, 2, 9), 40, 90, 7, 7],
        ],
    )
    assert series("doses", content) == {"2021-03-01": (50, 0), "2021-03-02": (40, 7)}


def test_two_likely_sheets_are_asked_about():
    header = ["date", "doses"]
    content = workbook(North=[header, ["2021-03-01", 5]], South=[header, ["2021-03-01", 7]])
    assert list(question("deliveries", content).choices) == ["North", "South"]
    assert series("deliveries", content, sheet="south") == {"2021-03-01": 7}


def test_dates_half_converted_by_a_spreadsheet_are_refused():
    rows = [["date", "doses"], [datetime.date(2021, 12, 3), 5], ["13/03/2021", 7]]
    with pytest.raises(InputError, match="swapped day and month"):
        read("deliveries", workbook(Data=rows))


def test_ods():
    def text(value):
        inside = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="string">{inside}</table:table-cell>'

    rows = (
        f"<table:table-row>{text('Fecha')}{text('Dosis')}</table:table-row><table:table-row>"
        '<table:table-cell office:value-type="date" office:date-value="2021-03-01"/>'
        '<table:table-cell office:value-type="float" office:value="5"/></table:table-row>'
    )
    assert series("deliveries", ods(rows)) == {"2021-03-01": 5}


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("kind", SERIES)
def test_a_filled_template_raises_no_question_even_if_it_only_rises(kind, language):
    with use_language(language):
        template = template_csv(kind, datetime.date(2021, 3, 1))
    assert len(read(kind, template).dates) == 3
    header = template.decode().splitlines()[0]
    mark = ";" if ";" in header else ","
    rows = [mark.join([f"2021-03-{n}", *[str(n)] * len(SERIES[kind])]) for n in range(10, 20)]
    assert set(read(kind, "\n".join([header, *rows])).totals.values()) == {145}
