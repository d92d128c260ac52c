"""From a file of admissions to a fitted answer, its chart and its look back."""

import re

import pytest
from playwright.sync_api import expect

import vaxdash
from tests.browser.driver import link_to
from tests.browser.test_uploads import open_dialog, press, upload
from tests.tables.helpers import csv_of, day


def test_admissions_set_day_zero_until_the_user_overrides_it(dashboard):
    totals = {"first_doses": 6e6, "second_doses": 1e6, "start_date": str(day(0))}
    dashboard.open(link=link_to(start_date=str(day(84)), campaign={"totals": totals}))
    rows = [[day(n), round(900 * 0.99**n * (0.7 if n % 7 > 4 else 1.12))] for n in range(84)]
    dialog = open_dialog(dashboard, "Upload admissions", "epidemic")
    upload(dashboard, dialog, csv_of("date,admissions", rows).encode())
    expect(dialog.locator(".js-plotly-plot")).to_be_visible()
    shown = re.search(r"Rt is (\S+), plausibly (\S+) to (\d\.\d\d)", dialog.inner_text())
    rt, low, high = map(float, shown.groups())
    assert low < rt < min(high, 1)
    press(dashboard, dialog, "Apply")
    assert float(dashboard.box("epidemic.rt").input_value()) == pytest.approx(rt, abs=0.005)

    dashboard.open_tab("epidemic")
    expect(dashboard.card("look-back")).to_contain_text("The direction is firmer than the count")
    lines = {trace.get("name"): trace["y"] for trace in dashboard.settle().traces("fit")}
    assert lines["Fit"] == pytest.approx(vaxdash.fit(dashboard.scenario).fitted_daily, abs=0.01)
    assert lines["Scenario"][0] == pytest.approx(900 * 0.99**84, rel=0.03)
    assert len(lines["Reported"]) == 12

    dashboard.type("epidemic.rt", "1.3")
    expect(dashboard.page.get_by_text("uses your Rt of 1.30")).to_be_visible()


def test_a_variant_changes_the_answer_and_says_that_it_cannot_reinfect(dashboard):
    dashboard.open().open_group("epidemic").open_group("variants")
    before = vaxdash.run(dashboard.scenario).deaths
    dashboard.choose("variant.preset", "delta")
    expect(dashboard.box("variant.spread")).to_have_value("1.97")
    expect(dashboard.page.locator(".lead").get_by_text("cannot reinfect")).to_have_count(1)
    assert vaxdash.run(dashboard.scenario).deaths > 2 * before
