"""The sliders, the charts that follow them, and the tabs."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.driver import LAPTOP, PATIENCE_MS, PHONE
from vaxdash.loading.load import load_scenario
from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.advice import answer

EFFICACY = "vaccine.first_dose_relative_efficacy"
SLIDES = {
    EFFICACY: 0.45,
    "supply.production_per_day": 150_000,
    "supply.capacity_per_day": 180_000,
    "supply.initial_stock": 3_000_000,
    "schedule.interval_days": 49,
}


def test_each_slider_plots_the_numbers_of_the_core(dashboard):
    dashboard.open()
    document = {}
    before = None
    for path, value in SLIDES.items():
        dashboard.slide(path, value)
        section, name = path.split(".")
        document.setdefault(section, {})[name] = value
        scenario = load_scenario({"version": 1, **document})
        core = run(scenario)

        first, second, stock = (trace["y"] for trace in dashboard.traces("rollout"))
        assert first == pytest.approx(core.daily.first_doses, abs=0.51)
        assert second == pytest.approx(core.daily.second_doses, abs=0.51)
        assert stock == pytest.approx(core.daily.stock, abs=0.51)

        *lines, marker = dashboard.traces("first-dose-efficacy")
        curves = {curve.interval_days: curve for curve in advise(scenario).curves.curves}
        for days in (21, 49, 84):
            reduction = pytest.approx(curves[days].reduction, abs=5.1e-4)
            assert any(line["y"] == reduction for line in lines)
        averted = 1 - core.deaths / core.deaths_without_vaccine
        assert marker["x"] == [SLIDES[EFFICACY]]
        assert marker["y"] == pytest.approx([averted], abs=5.1e-4)
        assert marker["y"] != before
        before = marker["y"]
        assert dashboard.headline == answer(scenario).headline


def test_the_answer_follows_a_held_slider_and_the_drag_is_one_step_back(dashboard):
    page = dashboard.open().page
    start, marker = (
        dashboard.link,
        dashboard.card("first-dose-efficacy").get_by_text("Your setting"),
    )
    slider = dashboard.field(EFFICACY).get_by_role("slider")

    def hold_at(share):
        dashboard.point_at(EFFICACY, share)
        value = float(slider.input_value())
        assert value == pytest.approx(share, abs=0.05)
        expect(marker).to_have_text(f"Your setting: {value:.0%}", timeout=PATIENCE_MS)
        scenario = load_scenario({"version": 1, "vaccine": {"first_dose_relative_efficacy": value}})
        assert dashboard.settle().scenario.first_dose_share == value
        assert dashboard.headline == answer(scenario).headline

    dashboard.point_at(EFFICACY, 0.8)
    page.mouse.down()
    hold_at(0.6)
    hold_at(0.2)
    dashboard.point_at(EFFICACY, 1)
    page.mouse.up()
    assert dashboard.settle().scenario.first_dose_share == 1

    # Let go where it began, before the answer has followed: the browser reports no change.
    page.mouse.down()
    hold_at(0.3)
    dashboard.point_at(EFFICACY, 1)
    page.mouse.up()
    expect(marker).to_have_text("Your setting: 100%", timeout=PATIENCE_MS)

    for _drag in range(2):
        page.go_back()
    assert dashboard.settle().link == start


def test_the_first_screen_needs_no_scrolling(dashboard):
    page = dashboard.open().page
    assert dashboard.headline == "Wait 9 to 12 weeks between doses."
    assert "of 10 simulations" in dashboard.confidence()
    expect(page.locator(".key-figure")).to_have_count(4)
    expect(dashboard.field("supply.initial_stock")).to_contain_text("2.8% of people")
    for language in ("en", "fr"):  # the shortest texts, and the longest
        dashboard.set_language(language).confidence()
        charts = map(dashboard.card, ("first-dose-efficacy", "rollout"))
        for part in (*map(dashboard.field, SLIDES), *charts):
            box = part.bounding_box()
            assert box["y"] + box["height"] <= LAPTOP["height"]

    for width in (820, PHONE["width"], 320):
        page.set_viewport_size({"width": width, "height": 800})
        dashboard.settle()
        assert page.evaluate("document.documentElement.scrollWidth") == width
        drawn = dashboard.card("rollout").locator(".main-svg").first.bounding_box()
        assert 250 < drawn["width"] < width


def test_a_bad_value_is_named_and_the_last_result_stays(dashboard):
    dashboard.open()
    link, plotted = dashboard.link, dashboard.traces("rollout")
    dashboard.type("supply.initial_stock", "-5")
    expect(dashboard.field("supply.initial_stock").locator(".error")).to_contain_text(
        "Doses in stock: Enter a value from 0"
    )
    expect(dashboard.box("supply.initial_stock")).to_have_value("-5")
    expect(dashboard.page.get_by_role("alert")).to_contain_text("out of date")
    expect(dashboard.page.locator(".lead .view")).to_contain_class("out-of-date")
    expect(dashboard.page.locator("#open-briefing")).to_be_disabled()
    assert (dashboard.link, dashboard.traces("rollout")) == (link, plotted)

    dashboard.type("supply.initial_stock", "0")
    expect(dashboard.page.locator(".out-of-date, .error")).to_have_count(0)
    assert dashboard.scenario.supply.initial_stock == 0


def test_a_country_is_found_by_name_and_its_borrowed_figures_are_marked(dashboard):
    dashboard.open().choose("place.preset", "Kenya").open_group("place")
    assert dashboard.scenario.place.preset == "KEN"
    immunity = dashboard.field("place.recovered_share")
    expect(immunity).to_contain_text("Borrowed from São Paulo")
    expect(dashboard.page.locator(".lead .warning")).to_contain_text("prior immunity")

    dashboard.type("place.recovered_share.1", "40")
    assert dashboard.scenario.place.recovered_share[1] == 0.4
    expect(immunity).not_to_contain_text("Borrowed")
    expect(dashboard.page.locator(".lead .warning")).not_to_contain_text("prior immunity")


def test_field_evidence_moves_the_slider_and_says_what_it_does(dashboard):
    dashboard.open().open_group("protection")
    assert "With field evidence" in dashboard.confidence()
    dashboard.choose("protection.preset", "field-evidence")
    expect(dashboard.box(EFFICACY)).to_have_value("88.223")  # 86.9% of 98.5%, against death
    expect(dashboard.box("protection.first_dose_waning_days")).to_have_value("168")
    assert "With the paper's assumptions" in dashboard.confidence()


def test_a_click_on_the_map_sets_the_sliders(dashboard):
    dashboard.open().open_tab("map")
    expect(dashboard.page.locator("#tab-panel .chart")).to_have_count(3)
    cells = dashboard.traces("map-coronavac")[0]
    area = dashboard.card("map-coronavac").locator(".nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    column, row = 4, 3
    dashboard.page.mouse.click(
        box["x"] + box["width"] * (column + 0.5) / len(cells["x"]),
        box["y"] + box["height"] * (1 - (row + 0.5) / len(cells["y"])),
    )
    expect(dashboard.box(EFFICACY)).to_have_value(f"{100 * cells['y'][row]:.5g}")
    expect(dashboard.box("supply.production_per_day")).to_have_value(f"{cells['x'][column]:,.0f}")
    expect(dashboard.field("vaccine.preset").locator("select")).to_have_value("CoronaVac")


def test_a_start_date_is_typed_and_reaches_the_weekly_plan(dashboard):
    dashboard.open().open_tab("plan").open_group("deliveries")
    dashboard.box("start_date").press_sequentially("11112027", delay=40)
    expect(dashboard.settle().field("start_date")).to_contain_text("11 Nov 2027")
    plan = dashboard.card("weekly-plan")
    expect(plan.locator("tbody th").first).to_have_text("11 Nov 2027")
    workbook = dashboard.download(plan.get_by_role("button", name="Download workbook"))
    assert "Weekly plan" in openpyxl.load_workbook(io.BytesIO(workbook)).sheetnames


def test_each_example_opens_its_own_scenario(dashboard):
    dashboard.open()
    headlines = {}
    for example in dashboard.page.locator(".examples a").all():
        example.click()
        headlines[dashboard.settle().link] = dashboard.headline
    assert len(headlines) == 4
    assert len(set(headlines.values())) > 1
    assert dashboard.scenario.supply.deliveries
