import csv
import io
from datetime import date, datetime

import openpyxl
import pytest

from vaxdash.loading.load import load_scenario
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.advice import answer
from vaxdash.questions.dose_interval.report.rollout import rollout_chart
from vaxdash.questions.dose_interval.report.workbook import workbook_bytes
from vaxdash.report.csv_file import csv_bytes
from vaxdash.report.table import Column, Table
from vaxdash.text.language import LANGUAGES, use_language

TABLE = Table(
    [Column("=Região"), Column("Date"), Column("Count", 1), Column("Share", 1, percent=True)],
    [["=1+1", date(2021, 3, 1), -1234.56, 0.4567], ['a;b,"c"', None, 0, 1]],
)
OUTCOMES = {
    "Deaths": "deaths",
    "Admissions": "admissions",
    "Cases": "cases",
    "Years of life lost": "life_years",
}
KENYA = {
    "version": 1,
    "name": "=1+1",
    "start_date": "2021-03-01",
    "horizon_days": 150,
    "place": {"preset": "KEN", "name": "@home"},
    "supply": {"deliveries": [{"date": "2021-03-10", "doses": 500000}]},
}


@pytest.mark.parametrize(("language", "delimiter", "mark"), [("en", ",", "."), ("fr", ";", ",")])
def test_csv_follows_excels_local_rules(language, delimiter, mark):
    with use_language(language):
        content = csv_bytes(TABLE)
    assert content.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=delimiter)) == [
        ["'=Região", "Date", "Count", "Share (%)"],
        ["'=1+1", "2021-03-01", f"-1234{mark}6", f"45{mark}7"],
        ['a;b,"c"', "", f"0{mark}0", f"100{mark}0"],
    ]


@pytest.fixture(scope="module")
def scenario():
    return load_scenario(KENYA)


@pytest.fixture(scope="module")
def book(scenario):
    return openpyxl.load_workbook(io.BytesIO(workbook_bytes(scenario)))


def test_users_text_is_never_a_formula(book):
    assert book["Summary"]["A1"].value == "=1+1"
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)


def test_summary_has_the_screens_answer_and_real_numbers(book, scenario):
    rows = list(book["Summary"].values)
    assert rows[1][0] == answer(scenario).headline
    result, firsts = run(scenario), [row[0] for row in rows]
    assert "This workbook shows the plan with a wait of 12 weeks." in firsts
    for name, outcome in OUTCOMES.items():
        planned, without = getattr(result, outcome), getattr(result, f"{outcome}_without_vaccine")
        assert rows[firsts.index(name)][1:3] == (round(planned), round(without))


def test_workbook_has_every_age_group_and_says_which_wait_it_shows():
    single = load_scenario(
        {
            "version": 2,
            "horizon_days": 60,
            "disease": {"preset": "cholera"},
            "place": {"preset": "HTI"},
            "schedule": {"second_dose": False},
        }
    )
    book, result = openpyxl.load_workbook(io.BytesIO(workbook_bytes(single))), run(single)
    header, *groups, everyone = book["By age"].values
    assert [row[0] for row in groups[::8]] == ["0-4", "40-44", "80+"]
    for name, outcome in OUTCOMES.items():
        cells = [row[header.index(name)] for row in (*groups, everyone)]
        expected = [*getattr(result, f"{outcome}_by_age"), getattr(result, outcome)]
        assert cells == pytest.approx(expected, abs=0.5)
    for sheet in ("By age", "Weekly plan", "Daily series"):
        assert "First doses (with one dose only)" in next(book[sheet].values)
    assert "First doses, 75-79" in next(book["Weekly plan"].values)
    assert {f"{name}, 80+" for name in OUTCOMES} < set(next(book["Daily series"].values))
    texts = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert "Cholera" in texts and "COVID" not in texts and "São Paulo" not in texts


def test_tooltip_csv_and_workbook_agree_on_a_value_and_its_date(book, scenario):
    chart = rollout_chart(scenario)
    dates, first_doses = chart.figure["data"][:2]
    value = round(run(scenario).daily.first_doses[9])
    assert value > 0
    assert (dates["text"][9], first_doses["customdata"][9]) == ("10 Mar 2021", value)
    assert f"2021-03-10,{value},".encode() in csv_bytes(chart.table)
    assert list(book["Daily series"].values)[10][:2] == (datetime(2021, 3, 10), value)


def test_weekly_plan_balances(book, scenario):
    stock = scenario.supply.initial_stock
    weeks = list(book["Weekly plan"].values)[1:]
    for _from, _to, arrived, first, _called, second, _back, closing, _limit, *by_age in weeks:
        assert stock + arrived - first - second == pytest.approx(closing, abs=2.5)  # five roundings
        assert sum(by_age) == pytest.approx(first + second, abs=4)
        stock = closing
    assert (weeks[0][0], weeks[-1][1]) == (datetime(2021, 3, 1), datetime(2021, 7, 28))


def test_inputs_mark_what_is_borrowed(book):
    rows = {row[:2]: row[2:] for row in book["Inputs"].values}
    assert rows["Admitted patients who die", "60+"] == (
        0.4219753,
        None,
        "Borrowed; São Paulo in early 2021 (Ferreira et al. 2021)",
    )
    assert rows["Population", "60+"][2].startswith("UN World Population Prospects, interp")
    assert rows["Dated deliveries", "2021-03-10"][0] == 500000


@pytest.mark.parametrize("language", LANGUAGES)
def test_sheet_names_are_valid_in_every_language(scenario, language):
    with use_language(language):
        content = workbook_bytes(scenario)
    assert len(openpyxl.load_workbook(io.BytesIO(content), read_only=True).sheetnames) == 7
