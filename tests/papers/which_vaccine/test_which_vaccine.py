import pytest

from tests.papers.which_vaccine.test_seir import plain_run
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import default_scenario
from vaxdash.papers.which_vaccine.analysis import which_vaccine
from vaxdash.papers.which_vaccine.report import answer as report

# Deaths per 100,000 by coverage in percent, from a separate integration of the paper's equations.
EXPECTED = {
    0: (180.2, 180.2),
    10: (164.2, 165.8),
    30: (132.8, 131.8),
    50: (102.6, 87.0),
    70: (74.1, 32.4),
    90: (48.1, 9.1),
}


def edited(**inputs):
    changes = {f"which_vaccine.{name}": value for name, value in inputs.items()}
    return edit_scenario(default_scenario(), changes)


def test_matches_the_table_within_its_rounding():
    deaths = which_vaccine(default_scenario()).deaths
    for percent, expected in EXPECTED.items():
        ours = deaths.vaccine_1[percent], deaths.vaccine_2[percent]
        assert ours == pytest.approx(expected, abs=0.05)


def test_deaths_are_equal_where_the_better_vaccine_changes():
    (change,) = which_vaccine(default_scenario()).deaths.changes
    first = plain_run(change.coverage, 0.3 * 0.14, 0.7 * 0.5, 0.5, 0.2)[0]
    second = plain_run(change.coverage, 0.7 * 0.14, 0.3 * 0.5, 0.5, 0.2)[0]
    assert first == pytest.approx(second, rel=1e-4)
    assert change.better_above == 2


SAME = {"vaccine_2_illness_reduction": 0.7, "vaccine_2_transmission_reduction": 0.3}


@pytest.mark.parametrize(
    ("inputs", "headline", "turning"),
    [
        ({}, "vaccine 2 saves more", "Vaccine 1 is better below 27% coverage"),
        ({"coverage": 0.1}, "vaccine 1 saves more", "Vaccine 1 is better below 27% coverage"),
        ({"coverage": 0}, "either vaccine", "Vaccine 1 is better below 27% coverage"),
        (
            {"vaccine_1_transmission_reduction": 0.7},
            "vaccine 1 saves",
            "Vaccine 1 is better, or about",
        ),
        ({"vaccine_1_illness_reduction": 1}, "vaccine 1 saves", "changes at"),
        (SAME, "either vaccine", "about as good at every"),
    ],
)
def test_the_answer_follows_the_result(inputs, headline, turning):
    scenario = edited(**inputs)
    answer = report.answer(scenario, which_vaccine(scenario))
    assert headline in answer.headline
    assert turning in answer.details[-2]
    assert "not comparable" in answer.notes[-1]


def test_the_place_and_supply_are_shared():
    changes = {
        "place.population": [250_000, 500_000, 250_000],
        "supply.initial_stock": 0,
        "supply.production_per_day": 10_000,
        "supply.capacity_per_day": 20_000,
    }
    scenario = edit_scenario(default_scenario(), changes)
    values = [figure.value for figure in report.key_figures(scenario, which_vaccine(scenario))]
    assert values == ["1,800", "1,030", "870", "100 days"]
    no_doses = edit_scenario(scenario, {"supply.production_per_day": 0})
    assert which_vaccine(no_doses).days_to_reach_coverage is None


def test_a_village_gets_no_advice_over_less_than_one_death():
    scenario = edit_scenario(default_scenario(), {"place.population": [300, 500, 150]})
    answer = report.answer(scenario, which_vaccine(scenario))
    assert "either vaccine" in answer.headline and "less than one death" in answer.details[0]


@pytest.mark.parametrize(
    ("first_doses", "second_doses", "willing", "doses_each", "time", "advice"),
    [
        (540_000, 540_000, 1, 2, "Already reached", "54% coverage, vaccine 2"),
        (600_000, 400_000, 1, 2, "10 days", "50% coverage, vaccine 2"),  # 100,000 second doses
        (300_000, 200_000, 1, 2, "50 days", "50% coverage, vaccine 2"),  # and 200,000 courses
        (300_000, 200_000, 1, 1, "20 days", "50% coverage, vaccine 2"),  # 200,000 first doses
        (0, 0, 0.2, 2, "Out of reach", "20% coverage, vaccine 1"),
        (540_000, 540_000, 0.2, 2, "Already reached", "54% coverage, vaccine 2"),
    ],
)
def test_the_time_counts_the_campaign_so_far_and_the_willing(
    first_doses, second_doses, willing, doses_each, time, advice
):
    totals = {"first_doses": first_doses, "second_doses": second_doses, "start_date": "2021-01-01"}
    changes = {
        "place.population": [250_000, 500_000, 250_000],
        "supply.initial_stock": 0,
        "supply.production_per_day": 10_000,
        "supply.capacity_per_day": 20_000,
        "start_date": "2021-09-01",
        "campaign.totals": totals,
        "campaign.willing_share": [willing] * 3,
        "schedule.second_dose": doses_each == 2,
    }
    scenario = edit_scenario(default_scenario(), changes)
    result = which_vaccine(scenario)
    assert report.key_figures(scenario, result)[-1].value == time
    assert report.answer(scenario, result).headline == f"At {advice} saves more lives."
