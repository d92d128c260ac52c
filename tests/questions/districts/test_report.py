"""The sentences, tables and chart read one plan, and their totals add up."""

import io

import openpyxl
import pytest

import vaxdash
from tests.questions.districts.scenarios import campaign, district, random_districts
from vaxdash.questions.districts.page.layout import PAGE
from vaxdash.questions.districts.report import exports, tables
from vaxdash.questions.districts.report.charts import doses_charts
from vaxdash.report.briefing import briefing_html

ROWS = [*random_districts(9, 1), district("=Nobody knows", None, [5, 5]), {"name": "<Silent>"}]


@pytest.mark.parametrize("stock", [0, 333_333, 9e6])
@pytest.mark.parametrize("judge_by", ["cases", "deaths"])
def test_totals_add_up_in_the_tables_the_chart_and_the_workbook(stock, judge_by):
    inputs = campaign(ROWS, stock, {"wastage": 0.1}, method={"judge_by": judge_by})
    scenario = vaxdash.load_scenario(inputs)
    result = vaxdash.allocate(scenario)
    *rows, total = tables.ranking_table(scenario, result).rows
    assert len(rows) == len(ROWS) and [row[5] for row in rows[-2:]] == [None, None]
    assert (total[1], total[5]) == (result.doses, round(result.averted))
    [chart] = doses_charts(scenario, result)
    line = chart.figure["data"][0]
    assert (line["x"][-1], line["y"][-1]) == pytest.approx((result.doses, result.averted), abs=1e-3)

    book = openpyxl.load_workbook(io.BytesIO(exports.workbook_bytes(scenario, result)))
    assert book["Summary"]["A1"].value == result.headline == PAGE.answer(scenario)[0].headline
    assert "f" not in {cell.data_type for cell in book["Ranking"]["A"]}
    weeks, rates = (
        list(book[x].values)[-1] for x in ("Cases by week", "Attack rates and fatality")
    )
    assert sum(weeks[1:]) == rates[1] == sum(sum(row.get("weekly", [])) for row in ROWS)
    if stock:
        *_others, ordered, budget = list(book["Doses, dates and budget"].values)[-1]
        assert ordered == round(result.doses / 0.9) <= stock
        assert budget == round(1.65 * ordered + 0.97 * result.doses)
    html, _figures = briefing_html(exports.briefing(scenario, result))
    assert "&lt;Silent&gt;" in html and "not the stockpile" in html


def test_the_chart_says_what_a_larger_request_buys():
    small = vaxdash.allocate(campaign(ROWS, 300_000))
    [next_one, *_] = sorted((x for x in small.districts if x.further_doses), key=lambda x: x.rank)
    larger = vaxdash.allocate(campaign(ROWS, 300_000 + next_one.further_doses))
    assert larger.averted - small.averted == pytest.approx(next_one.further_averted)


def test_each_offer_removes_the_remark_that_makes_it():
    scenario = vaxdash.load_scenario(campaign([district("City", 5e6, [9000, 12_000, 12_000])], 1e5))
    offers = PAGE.answer(scenario)[0].offers
    assert len(offers) == 2
    for remark, offer in offers.items():
        assert remark not in PAGE.answer(vaxdash.change(scenario, offer.changes))[0].paragraphs()


def test_a_last_week_that_may_be_incomplete_is_named():
    result = vaxdash.allocate(campaign([district("Lakeside", 1e5, [90, 100, 9])], 1000))
    assert result.warning_codes == ["last_week_may_be_incomplete"]
