"""A workbook's errors, and formulas with no stored result, are asked about as in a CSV."""

import pytest

from tests.tables.helpers import day, ods, question, read, workbook


@pytest.mark.parametrize("cell", ["#REF!", "#DIV/0!", "#VALUE!", "=B2-400"])
def test_xlsx(cell):
    content = workbook(A=[["date", "doses"], [day(0), 700], [day(1), cell], [day(2), 500]])
    in_csv = question("deliveries", f"date,doses\n{day(0)},700\n{day(1)},{cell}\n{day(2)},500")
    assert question("deliveries", content).message == in_csv.message
    assert read("deliveries", content, bad_rows="leave-out").totals == {"doses": 1200}


def test_a_whole_column_of_formulas():
    rows = [[day(n), 5 + n, f"=B{n + 2}*10"] for n in range(3)]
    content = workbook(A=[["date", "boxes", "doses"], *rows])
    assert "=B2*10" in question("deliveries", content).message


def test_faults_outside_the_counts_do_no_harm():
    rows = [["date", "doses", "share"], [day(0), 700, "#DIV/0!"], ["Total", "=SUM(B2:B2)"]]
    assert read("deliveries", workbook(A=rows)).totals == {"doses": 700}


@pytest.mark.parametrize(
    "cell",
    [
        '<table:table-cell table:formula="of:=1/0" office:value-type="string" '
        'office:string-value="" calcext:value-type="error"><text:p>#DIV/0!</text:p>'
        "</table:table-cell>",
        '<table:table-cell table:formula="of:=[.B1]"/>',
    ],
)
def test_ods(cell):
    def row(date, count):
        first = f'<table:table-cell office:value-type="date" office:date-value="{date}"/>'
        return f"<table:table-row>{first}{count}</table:table-row>"

    five = '<table:table-cell office:value-type="float" office:value="5"/>'
    assert question("deliveries", ods(row(day(0), five) + row(day(1), cell))).option == "bad_rows"
