"""From eight weeks of cholera counts to an outlook, and from an older format to a real course."""

import pytest
from playwright.sync_api import expect

import vaxdash
from tests.browser.driver import link_to
from tests.browser.test_uploads import open_dialog, press, upload
from tests.tables.helpers import csv_of, day

WEEKS = [4, 12, 35, 80, 122, 140, 131, 118]
DISTRICT = {
    "disease": {"preset": "cholera"},
    "place": {"preset": "custom", "country": "MWI", "population": 400_000},
}


def test_weekly_counts_stay_weekly_and_give_an_outlook(dashboard):
    dashboard.open(link=link_to(version=3, **DISTRICT))
    rows = [[day(7 * week), count] for week, count in enumerate(WEEKS)]
    dialog = open_dialog(dashboard, "Upload cases", "epidemic")
    upload(dashboard, dialog, csv_of("week starting,new cases", rows).encode())
    expect(dialog).to_contain_text("Outbreaks like this one went on to about")
    press(dashboard, dialog, "Apply")
    reported = dashboard.scenario.epidemic.reported
    assert (reported.first_date, list(reported.weekly)) == (day(0), WEEKS)

    dashboard.open_tab("outlook")
    fading = vaxdash.outlook(dashboard.scenario)
    expect(dashboard.card("outlook")).to_contain_text(fading.sentences[0].removesuffix("."))
    [dots] = (trace for trace in dashboard.traces("outlook") if trace["mode"] == "markers")
    assert dots["y"] == pytest.approx(WEEKS)
    assert 0 < fading.with_campaign.cases.average < fading.cases.average < 2 * sum(WEEKS)

    dashboard.choose("epidemic.course", "lasting")
    assert vaxdash.outlook(dashboard.scenario).cases.average > 2 * fading.cases.average


def test_one_click_gives_an_older_scenario_a_real_course(dashboard):
    dashboard.open(link=link_to(version=2, **DISTRICT))
    dashboard.page.get_by_role("button", name="Follow real outbreaks").click()
    expect(dashboard.settle().page.locator(".lead")).not_to_contain_text("times too high")
    assert dashboard.scenario.epidemic.course == "fading"
