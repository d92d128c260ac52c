"""The first tab, and its line under the answer."""

from playwright.sync_api import expect

from tests.browser.driver import link_to

CHOLERA = {
    "version": 3,
    "start_date": "2026-03-01",
    "disease": {"preset": "cholera"},
    "place": {"preset": "custom", "country": "MWI", "population": 400_000, "cases_per_week": 120},
    "supply": {"initial_stock": 0, "deliveries": [{"date": "2026-03-22", "doses": 300_000}]},
}


def test_a_click_on_the_largest_lever_takes_that_step(dashboard):
    dashboard.open(link=link_to(**CHOLERA))
    expect(dashboard.page.locator(".followup").last).to_contain_text("Start 2 weeks sooner")
    bar = dashboard.page.locator("[data-chart-name=levers] .bars .point").first
    bar.scroll_into_view_if_needed()
    bar.hover(force=True)
    bar.click(force=True)
    expect(dashboard.page.locator(".followup").last).to_contain_text("Start 1 week sooner")
    scenario = dashboard.settle().scenario
    assert str(scenario.supply.deliveries[0].date) == "2026-03-08"
    assert scenario.schedule.second_dose and scenario.schedule.interval_days is None


def test_beds_and_a_price_are_entered_in_the_tab(dashboard):
    dashboard.open(link=link_to(**CHOLERA)).open_group("budget")
    dashboard.type("place.beds", "4").type("costs.currency", "MWK")
    tab = dashboard.page.locator("#tab-panel")
    expect(tab).to_contain_text("The 4 beds are too few")
    expect(tab).not_to_contain_text("Cost of the plan")
    dashboard.type("costs.per_dose", "3000")
    expect(tab).to_contain_text("MWK 900,000,000")


def test_a_step_can_be_taken_by_keyboard(dashboard):
    card = dashboard.open(link=link_to(**CHOLERA)).card("levers")
    card.get_by_role("button", name="25% more doses").press("Enter")
    expect(card.locator(".keyboard-choices")).to_be_focused()
    assert dashboard.settle().scenario.supply.deliveries[0].doses == 375_000
