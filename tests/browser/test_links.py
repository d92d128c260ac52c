"""Links, the browser's history, and scenario files."""

import json

from playwright.sync_api import expect

from tests.browser.driver import link_to
from vaxdash.loading.load import default_scenario, read_scenario


def test_a_link_opened_in_a_new_browser_gives_the_same_numbers(dashboard, new_dashboard):
    deliveries = {"deliveries": [{"date": "2021-04-01", "doses": 5e6}]}
    dashboard.open(link=link_to(start_date="2021-03-01", supply=deliveries))
    dashboard.type("epidemic.rt", "1.3")
    dashboard.page.get_by_role("button", name="Share").click()
    shared = dashboard.page.get_by_label("Link to this scenario").input_value()

    other = new_dashboard()
    other.page.goto(shared)
    expect(other.settle().box("epidemic.rt")).to_have_value("1.3")
    assert other.confidence() == dashboard.confidence()
    assert other.page.locator(".lead").inner_text() == dashboard.page.locator(".lead").inner_text()
    for chart in ("rollout", "first-dose-efficacy"):
        assert other.traces(chart) == dashboard.traces(chart)
    assert not any(dashboard.link in address for address in other.requested[1:])


def test_back_forward_reload_and_reset(dashboard):
    page, rt = dashboard.open().page, dashboard.box("epidemic.rt")
    dashboard.type("epidemic.rt", "1.3").type("epidemic.rt", "0.9")
    steps = [
        (page.go_back, "1.3"),
        (page.go_back, "1.1"),
        (page.go_forward, "1.3"),
        (page.reload, "1.3"),
        (page.get_by_role("link", name="Reset all inputs").click, "1.1"),
        (page.go_back, "1.3"),
    ]
    for step, shown in steps:
        step()
        expect(dashboard.settle().card("rollout")).to_contain_text(f"Rt {shown};")
        expect(rt).to_have_value(shown)

    page.get_by_role("link", name="Skip to the answer").press("Enter")
    dashboard.box("supply.initial_stock").fill("5000")  # left by the click, without Enter
    page.get_by_role("link", name="Guide").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Guide")
    scenario = dashboard.settle().scenario
    assert (scenario.epidemic.rt, scenario.supply.initial_stock) == (1.3, 5000)
    page.go_back()
    expect(rt).to_have_value("1.3")


def test_a_bad_link_never_shows_a_result(dashboard):
    link, page = link_to(epidemic={"rt": 1.3}), dashboard.page
    for bad, said in ((link[:-4], "cut off"), (link.replace("v2.", "v3."), "newer vaxdash")):
        dashboard.open(link=bad)
        expect(page.get_by_role("alert")).to_contain_text(said)
        expect(page.locator(".headline, .chart")).to_have_count(0)
        assert dashboard.link == bad
        page.get_by_role("link", name="Start from the default scenario").click()
        expect(page.locator(".headline")).to_be_visible()
        assert dashboard.settle().scenario == default_scenario()


def test_a_scenario_saves_and_loads_and_a_bad_file_changes_nothing(dashboard):
    page = dashboard.open(link=link_to(epidemic={"rt": 1.3})).page
    page.get_by_role("button", name="Share").click()
    saved = dashboard.download(page.get_by_role("button", name="Save scenario file"))
    assert read_scenario(saved) == dashboard.scenario
    assert json.loads(saved)["vaccine"]["efficacy"]["death"] == 0.95  # resolved, not just named

    def load(content):
        file = {"name": "scenario.json", "mimeType": "application/json", "buffer": content}
        page.locator("#share input[type=file]").set_input_files(file)

    link = dashboard.link
    for content, said in ((saved[:300], "cut off"), (b'{"version": 99}', "newer vaxdash")):
        load(content)
        expect(page.locator("#share .error")).to_contain_text(said)
        assert dashboard.settle().link == link
    load(saved.replace(b'"rt": 1.3', b'"rt": 0.9'))
    expect(dashboard.box("epidemic.rt")).to_have_value("0.9")
