"""With another disease or a place of one's own, each companion page uses it or says why not."""

import io

import numpy as np
import openpyxl
import pytest
from scipy.optimize import brentq

from vaxdash.errors import InputError
from vaxdash.loading.load import load_scenario
from vaxdash.papers.where_first.page.layout import PAGE as WHERE_FIRST
from vaxdash.papers.which_vaccine.analysis import which_vaccine
from vaxdash.papers.which_vaccine.page import PAGE as WHICH_VACCINE
from vaxdash.papers.who_first.analysis.strategies import who_first
from vaxdash.papers.who_first.page import PAGE as WHO_FIRST
from vaxdash.presets.diseases import DISEASES
from vaxdash.registry import COMMANDS

DISTRICT = {"preset": "custom", "country": "HTI", "age_groups": [0], "population": [400_000]}


def scenario_of(disease, place=DISTRICT, **others):
    return load_scenario({"version": 2, "disease": {"preset": disease}, "place": place, **others})


def workbook_text(content):
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
    return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)


@pytest.mark.parametrize("page", [WHO_FIRST, WHERE_FIRST], ids=lambda page: page.name)
def test_a_model_of_covid_gives_cholera_no_results_anywhere(page):
    scenario = scenario_of("cholera", {"preset": "HTI"})
    (answer,) = page.answer(scenario)
    assert "COVID-19 only" in answer.headline and "Cholera" in answer.headline
    assert not any(tab.view(scenario) for tab in page.tabs)
    (briefing,) = page.briefing(scenario)
    assert (briefing.answer, briefing.charts) == (answer, [])
    assert answer.headline in workbook_text(page.workbook(scenario)[0].content)
    with pytest.raises(InputError, match="COVID-19 only") as refusal:
        COMMANDS[page.name].answer(scenario)
    assert refusal.value.field == "disease.preset"


def test_a_district_with_no_table_is_asked_for_one():
    scenario = scenario_of("covid-19")
    assert "Upload a table" in WHERE_FIRST.answer(scenario)[0].headline
    with pytest.raises(InputError) as refusal:
        COMMANDS["where-first"].answer(scenario)
    assert refusal.value.field == "where_first.population_table"


def test_a_district_entered_as_its_country_does_not_get_the_countrys_regions():
    few = {"where_first": {"runs": 1, "days": 400, "cell_km": 30}}
    kisumu = {"preset": "KEN", "name": "Kisumu", "population": 400_000}
    scenario = scenario_of("covid-19", kisumu, **few)
    result = COMMANDS["where-first"].answer(scenario)
    (region,) = result.regions
    assert (region.name, region.population) == ("Kisumu", 400_000)
    assert region.even_doses == pytest.approx(2 * result.even.vaccinations.mean, abs=1)
    (briefing,) = WHERE_FIRST.briefing(scenario).show(result)
    borrowed = "not a map of your place: it is Kenya, rescaled to 400,000"
    assert borrowed in briefing.answer.warnings[0] and borrowed in briefing.charts[-1].subtitle

    census = scenario_of("covid-19", {"preset": "KEN", "population": 47_600_000}, **few)
    assert len(COMMANDS["where-first"].answer(census).regions) == 47


@pytest.mark.parametrize(
    ("sections", "unused"),
    [
        ({}, None),
        ({"disease": {"latent_days": 10}}, "your changes to the disease"),
        ({"disease": {"name": "Nipah"}}, "your changes to the disease"),
        ({"variant": {"preset": "delta"}}, "new variants"),
        ({"method": {"judge_by": "life_years"}}, "judging by “Years of life lost”"),
    ],
)
def test_choices_that_a_page_does_not_follow_are_named(sections, unused):
    scenario = load_scenario({"version": 2, **sections})
    for page in (WHO_FIRST, WHICH_VACCINE):
        answer = page.answer(scenario)[0]
        assert list(answer.warnings) == [f"This page does not use: {unused}."] * bool(unused)


def test_each_result_has_a_table():
    scenario = scenario_of("covid-19", {"preset": "PRT"}, where_first={"runs": 1, "cell_km": 30})
    who, where, which = (
        COMMANDS[name].answer(scenario) for name in ("who-first", "where-first", "which-vaccine")
    )
    deaths = who.to_dataframe().set_index("strategy").deaths
    assert deaths["oldest_first"] - deaths["high_contact_first"] == who.deaths_saved[3]
    assert where.to_dataframe().to_dict("records") == where.model_dump()["regions"]
    rates = which.to_dataframe().set_index(["coverage", "vaccine"]).deaths_per_100000
    assert list(rates[0.5]) == pytest.approx([102.6, 87.0], abs=0.05)


@pytest.mark.parametrize("disease", sorted(set(DISEASES) - {"covid-19"}))
def test_which_vaccine_runs_the_chosen_disease(disease):
    scenario = scenario_of(disease, epidemic={"rt": 2})
    place, result = scenario.place, which_vaccine(scenario)
    # The final size of a wave with the paper's 600 first cases in 100,000.
    infected = brentq(lambda share: 1 - np.exp(-2 * (share + 0.006)) - share, 0.1, 1)
    assert result.infections.vaccine_1[0] == pytest.approx(1e5 * infected, rel=1e-3)
    fatal = place.admitted_share[0] * place.deaths_per_admission[0]
    assert result.deaths.vaccine_1[0] == pytest.approx(1e5 * (infected + 0.002) * fatal, rel=1e-3)
    assert result.smallest_compartment > -1e-6

    (briefing,) = WHICH_VACCINE.briefing(scenario)
    assert ("cases" in briefing.answer.details[0]) == (disease in ("cholera", "mpox"))
    assert ("% fewer" in briefing.answer.details[0]) == (disease in ("cholera", "mpox"))
    text = workbook_text(WHICH_VACCINE.workbook(scenario)[0].content)
    assert result.disease in text and "COVID" not in text + str(briefing)


def test_the_main_pages_fit_sets_todays_epidemic():
    falling = [round(200 * 0.97**day) for day in range(21)]
    reported = {"measure": "cases", "first_date": "2026-03-01", "daily": falling}
    sections = {"start_date": "2026-03-22", "epidemic": {"reported": reported}}
    scenario = scenario_of("covid-19", **sections)
    cases = np.diff(who_first(scenario).no_vaccine.symptomatic_cases.middle)
    assert cases[0] == pytest.approx(200 * 0.97**21, rel=0.1) and cases[10] < cases[0]
    assert which_vaccine(scenario_of("cholera", **sections)).r0 < 1


def test_who_first_starts_from_todays_cases():
    place = DISTRICT | {"cases_per_week": 70}
    result = who_first(scenario_of("covid-19", place, epidemic={"rt": 1}))
    assert result.no_vaccine.symptomatic_cases.middle[7] == pytest.approx(70, rel=0.01)
