import pytest

from tests.questions.which_vaccine.test_seir import plain_run
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import default_scenario
from vaxdash.questions.which_vaccine.analysis import which_vaccine
from vaxdash.questions.which_vaccine.report import answer as report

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
        ({"coverage": 0}, "about as many", "Vaccine 1 is better below 27% coverage"),
        ({"vaccine_1_transmission_reduction": 0.7}, "vaccine 1 saves", "Vaccine 1 is as good or"),
        ({"vaccine_1_illness_reduction": 1}, "vaccine 1 saves", "changes at"),
        (SAME, "about as many", "equally good at every"),
    ],
)
def test_the_answer_follows_the_result(inputs, headline, turning):
    scenario = edited(**inputs)
    answer = report.answer(scenario, which_vaccine(scenario))
    assert headline in answer.headline
    assert turning in answer.details[-2]
    assert "not comparable" in answer.details[-1]


def test_the_place_and_supply_are_shared():
    changes = {
        "place.population": [250_000, 500_000, 250_000],
        "supply.initial_stock": 0,
        "supply.production_per_day": 10_000,
        "supply.capacity_per_day": 20_000,
    }
    scenario = edit_scenario(default_scenario(), changes)
    values = [figure.value for figure in report.key_figures(which_vaccine(scenario))]
    assert values == ["1,800", "1,000", "870", "100 days"]
    no_doses = edit_scenario(scenario, {"supply.production_per_day": 0})
    assert which_vaccine(no_doses).days_to_reach_coverage is None
