"""The page "Which vaccine?", from its sliders to the plotted numbers."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_where_first import workbook
from tests.browser.test_who_first import plotted
from vaxdash.papers.which_vaccine.analysis import OUTCOMES, which_vaccine


def test_swapping_the_vaccines_effects_swaps_the_answer(dashboard):
    lead = dashboard.open("which-vaccine").page.locator(".lead")
    assert dashboard.headline == "At 50% coverage, vaccine 2 saves more lives."
    expect(lead).to_contain_text("not comparable with the main page")
    second = plotted(dashboard, "which-vaccine-deaths", "Vaccine 2")

    for name, value in {
        "vaccine_1_illness_reduction": 0.3,
        "vaccine_1_transmission_reduction": 0.7,
        "vaccine_2_illness_reduction": 0.7,
        "vaccine_2_transmission_reduction": 0.3,
        "coverage": 0.8,
    }.items():
        dashboard.slide(f"which_vaccine.{name}", value)
    assert dashboard.headline == "At 80% coverage, vaccine 1 saves more lives."
    expect(lead).to_contain_text("Vaccine 2 is better below 27% coverage")
    assert plotted(dashboard, "which-vaccine-deaths", "Vaccine 1") == pytest.approx(second)

    result = which_vaccine(dashboard.scenario)
    for outcome in OUTCOMES:
        shown = plotted(dashboard, f"which-vaccine-{outcome}", "Vaccine 2")
        assert shown == pytest.approx(getattr(result, outcome).vaccine_2, abs=1e-3)
    assert workbook(dashboard)["Summary"]["A1"].value == dashboard.headline
