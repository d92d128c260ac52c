"""The page "Where first?" in Chromium."""

import csv
import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.driver import PATIENCE_MS, link_to
from vaxdash.papers.where_first.analysis.strategies import where_first
from vaxdash.papers.where_first.report.answer import answer
from vaxdash.text.formats import format_about

PORTUGAL = {"place": {"preset": "PRT"}, "where_first": {"runs": 20}}
TABLE = "Município;Lat;Long;População\nLisboa;38,72;-9,14;545.796\nPorto;41,15;-8,61;231.800\n"


def plotted_infections(dashboard):
    traces = dashboard.traces("where-first-infections")
    return [trace["y"][-1] for trace in traces if trace.get("name")]


def filled(raster):
    return [cell for row in raster for cell in row if cell]


def workbook(dashboard):
    dashboard.page.get_by_role("button", name="Share").click()
    button = dashboard.page.locator("#share").get_by_role("button", name="Download workbook")
    return openpyxl.load_workbook(io.BytesIO(dashboard.download(button)))


def test_doses_by_region_agree_on_screen_and_in_both_downloads(dashboard):
    dashboard.open("where-first", link_to(**PORTUGAL))
    regions = where_first(dashboard.scenario).regions
    expected = [
        (each.name, each.population, each.even_doses, each.dense_first_doses) for each in regions
    ]
    expected.append(("Total", *map(sum, list(zip(*expected, strict=True))[1:])))
    listing = dashboard.card("where-first-regions")
    expect(listing.locator("tbody tr").first).to_contain_text(f"{regions[0].even_doses:,.0f}")
    text = dashboard.download(listing.get_by_role("button", name="CSV")).decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text)))[1:]
    assert [(name, *map(float, counts)) for name, *counts in rows] == expected
    book = workbook(dashboard)
    assert list(book["Doses by region"].values)[1:] == expected
    assert book["Summary"]["A1"].value == dashboard.headline


def test_the_answer_and_the_map_follow_the_controls(dashboard):
    dashboard.open("where-first", link_to(**PORTUGAL))
    dashboard.slide("where_first.dense_threshold", 0.3)
    result = where_first(dashboard.scenario)
    outcomes = (result.even, result.dense_first)
    assert dashboard.scenario.where_first.dense_threshold == 0.3
    assert plotted_infections(dashboard) == [o.infections_from_first_dose.mean for o in outcomes]
    assert dashboard.headline == answer(dashboard.scenario, result).headline
    lead = dashboard.page.locator(".lead")
    expect(lead).to_contain_text(f"About {format_about(result.infections_averted.mean)} fewer")
    expect(lead).to_contain_text("not comparable")

    dashboard.open_tab("where-map").slide("where_first.map_day", 330)
    dashboard.field("where_first.map_day").get_by_role("slider").press("ArrowRight")
    expect(dashboard.card("where-first-map")).to_contain_text("from day 360 to day 389")
    dashboard.settle()
    for trace, outcome in zip(dashboard.traces("where-first-map"), outcomes, strict=True):
        infections = sum(30 * rate * people / 1e5 for rate, people in filled(trace["customdata"]))
        assert infections == pytest.approx(sum(outcome.infections_by_period_and_area[12]), abs=160)


def test_an_uploaded_table_and_typed_stages_travel_in_the_link(dashboard, new_dashboard):
    page = dashboard.open("where-first", link_to(**PORTUGAL, start_date="2021-01-27")).page
    dashboard.open_group("where-map")
    page.get_by_role("button", name="Upload a population table").click()
    dialog = page.locator("dialog[open]")
    file = {"name": "<b>2021.csv", "mimeType": "text/csv", "buffer": TABLE.encode()}
    dialog.locator("input[type=file]").set_input_files(file)
    expect(dialog).to_contain_text("777,596")
    assert dashboard.scenario.where_first.population_table is None
    dialog.get_by_role("button", name="Apply").click()
    expect(dashboard.settle().card("where-first-gains")).to_contain_text("map: <b>2021.csv")

    dashboard.open_group("where-supply")
    page.get_by_role("button", name="Delivery stages").click()
    dialog.get_by_label("Date, row 1").fill("2021-02-06")
    dialog.get_by_label("Doses, row 1").fill("200,000")
    dialog.get_by_role("button", name="Apply").click()
    expect(dialog).to_have_count(0)
    (stage,) = dashboard.settle().scenario.where_first.stages
    assert (stage.day, stage.doses) == (340, 200_000)

    elsewhere = new_dashboard().open("where-first", dashboard.link)
    assert plotted_infections(elsewhere) == plotted_infections(dashboard)
    assert filled(elsewhere.traces("where-first-gains")[0]["text"]) == ["Lisbon", "Porto"]


def test_long_work_shows_progress_and_can_be_cancelled(dashboard):
    link = link_to(place={"preset": "USA"}, where_first={"runs": 200})
    page = dashboard.open("where-first", link, wait=False).page
    page.wait_for_function("() => document.querySelector('.lead progress')?.value > 0")
    page.locator(".lead").get_by_role("button", name="Cancel").click()
    expect(dashboard.settle().page.locator("progress")).to_have_count(0)
    expect(dashboard.card("where-first-infections")).to_have_count(0)

    dashboard.type("where_first.vaccination_start_day", "300", wait=False)
    dashboard.choose("place.preset", "Malta")
    assert plotted_infections(dashboard)[0] > 0


def test_a_district_of_ones_own_gets_its_answer_from_its_own_table(dashboard):
    place = {"preset": "custom", "country": "PRT", "name": "Litoral", "population": 777_596}
    page = dashboard.open("where-first", link_to(version=2, place=place)).page
    assert "no map of this place" in dashboard.headline
    dashboard.open_group("where-map")
    page.get_by_role("button", name="Upload a population table").click()
    file = {"name": "litoral.csv", "mimeType": "text/csv", "buffer": TABLE.encode()}
    page.locator("dialog[open] input[type=file]").set_input_files(file)
    page.locator("dialog[open]").get_by_role("button", name="Apply").click()
    rows = dashboard.card("where-first-regions").locator("tbody tr")
    expect(rows).to_contain_text(["545,796", "231,800"], timeout=PATIENCE_MS)
    expect(page.locator(".lead")).to_contain_text("COVID-19 in Litoral")
