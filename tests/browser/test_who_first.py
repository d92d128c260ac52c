"""The page "Who first?", from its controls and an upload to the plotted numbers."""

import datetime

import pytest
from playwright.sync_api import expect

from tests.browser.driver import link_to
from tests.browser.test_uploads import open_dialog, press, upload
from tests.browser.test_where_first import workbook
from tests.papers.who_first.series import made_up_deaths
from vaxdash.papers.who_first.analysis.strategies import who_first
from vaxdash.papers.who_first.report.answer import answer


def plotted(dashboard, chart, line):
    return next(trace["y"] for trace in dashboard.traces(chart) if trace.get("name") == line)


def deaths_file(daily):
    first = datetime.date(2020, 3, 1)
    rows = (f"{first + datetime.timedelta(day)},{count}" for day, count in enumerate(daily))
    return "\n".join(["date,deaths", *rows]).encode()


def test_each_control_moves_the_charts_to_the_cores_numbers(dashboard):
    dashboard.open("who-first")
    expect(dashboard.page.locator(".lead")).to_contain_text("not comparable with the main page")
    seen = set()
    for name, value in {
        "efficacy": 0.95,
        "group_share": 0.1,
        "vaccination_start_day": 20,
        "distancing_end_day": 365,
    }.items():
        scenario = dashboard.slide(f"who_first.{name}", value).scenario
        assert getattr(scenario.who_first, name) == value
        result = who_first(scenario)
        deaths = plotted(dashboard, "who-first-deaths", "High-contact group with the oldest")
        cases = plotted(dashboard, "who-first-symptomatic-cases", "Oldest first")
        assert deaths == pytest.approx(result.high_contact_first.deaths.middle, abs=1e-3)
        assert cases == pytest.approx(result.oldest_first.symptomatic_cases.middle, abs=1e-3)
        seen.add(deaths[-1])
    assert len(seen) == 4
    assert dashboard.headline == "Vaccinate the oldest first."


def test_uploaded_deaths_are_fitted_and_travel_in_the_link(dashboard, new_dashboard):
    daily = made_up_deaths(200)
    dialog = open_dialog(dashboard.open("who-first"), "Fit to reported deaths")
    upload(dashboard, dialog, deaths_file(daily[:20]))
    expect(dialog).to_contain_text("This file covers 20")
    upload(dashboard, dialog, deaths_file(daily))
    press(dashboard, dialog, "Apply")

    scenario = dashboard.scenario
    assert list(scenario.who_first.deaths.daily) == daily
    result = who_first(scenario)
    expect(dashboard.field("who_first.distancing_end_day")).to_contain_text("16 Nov 2020")
    for shown in (dashboard, new_dashboard().open("who-first", dashboard.link)):
        assert shown.headline == answer(scenario, result).headline
        assert plotted(shown, "who-first-fit", "Reported")[-1] == sum(daily[-7:])
        fitted = plotted(shown, "who-first-fit", "Fitted")
        assert fitted == pytest.approx(result.fit.fitted_7_day_deaths, abs=1e-3)

    book = workbook(dashboard)
    assert book["Summary"]["A1"].value == dashboard.headline
    assert list(book["Fit"].values)[-1][1] == sum(daily[-7:])
    dashboard.page.keyboard.press("Escape")

    dashboard.page.locator("[data-panel=deaths]").get_by_role("button", name="Remove").click()
    assert dashboard.settle().scenario.who_first.deaths is None
    expect(dashboard.card("who-first-fit")).to_have_count(0)


def test_another_disease_gets_a_plain_no_and_a_way_back(dashboard):
    dashboard.open("who-first", link_to(version=2, disease={"preset": "mpox"}))
    assert "COVID-19 only" in dashboard.headline
    expect(dashboard.card("who-first-deaths")).to_have_count(0)
    dashboard.choose("disease.preset", "covid-19")
    expect(dashboard.card("who-first-deaths")).to_contain_text("COVID-19; São Paulo State")
