"""What must hold for every scenario, and for every country."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings

import vaxdash
from tests.questions.dose_interval.scenarios import any_scenario, scenario
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.strategies import strategy_of
from vaxdash.engine.evaluate import evaluate
from vaxdash.presets.countries import countries


def assert_sound(inputs):
    result, supply = vaxdash.run(inputs), inputs.supply
    daily, people = result.daily, sum(inputs.place.population)
    first, second = np.array(daily.first_doses), np.array(daily.second_doses)
    assert result.largest_population_error < 1e-10 * people
    assert result.smallest_compartment >= 0
    assert min(first.min(), second.min(), min(daily.stock)) >= 0
    assert (first + second).max() <= supply.capacity_per_day * (1 + 1e-9) + 1e-3

    arrivals = np.full(len(first), supply.production_per_day)
    for delivery in supply.deliveries:
        arrivals[inputs.day_of(delivery.date) :][:1] += delivery.doses
    received = (supply.initial_stock + arrivals.cumsum()) * (1 - supply.wastage)
    assert daily.stock == pytest.approx(received - (first + second).cumsum(), rel=1e-9, abs=0.01)

    one_dose, full = (
        np.array(daily.first_dose_coverage_by_age),
        np.array(daily.full_coverage_by_age),
    )
    assert one_dose.max() <= 1
    assert (full <= one_dose + 1e-9).all()
    if not result.campaign_under_way:
        assert (one_dose[:, -1] <= np.array(inputs.campaign.willing_share) + 1e-9).all()
        wait = result.interval_days or len(first)
        due = np.pad(daily.first_doses_by_age, [(0, 0), (wait, 0)])[:, : len(first)]
        expected = (1 - inputs.schedule.dropout) * due
        np.testing.assert_allclose(daily.second_doses_by_age, expected, atol=1e-13 * people)
    return result


@settings(max_examples=80, suppress_health_check=list(HealthCheck))
@given(any_scenario())
def test_any_scenario_is_sound_and_both_solvers_agree_on_it(inputs):
    result = assert_sound(inputs)
    swept = evaluate(model_of(inputs), [strategy_of(inputs, result.interval_days)])
    print(f"difference: {swept.total('deaths')[0, 0] / result.deaths - 1:.4%}")
    assert swept.total("deaths")[0, 0] == pytest.approx(result.deaths, rel=5e-4)
    assert swept.total("admissions")[0, 0] == pytest.approx(result.admissions, rel=5e-4)


def test_every_country_is_sound():
    assert len(countries()) == 199
    for code in countries():
        result = assert_sound(scenario(place={"preset": code}, horizon_days=100))
        assert 0 < result.deaths < result.deaths_without_vaccine, code


def test_nobody_goes_negative_with_no_immunity_and_no_dropout():
    assert_sound(
        scenario(
            place={"recovered_share": [0, 0, 0]}, epidemic={"rt": 1.4}, schedule={"dropout": 0}
        )
    )


def test_the_published_flow_shows_its_negative_people():
    inputs = scenario(
        epidemic={"rt": 1.4},
        vaccine={"preset": "CoronaVac", "first_dose_relative_efficacy": 0.4},
        method={"second_dose_flow": "published"},
    )
    result = vaxdash.run(inputs)
    assert result.smallest_compartment < -100_000
    assert result.largest_population_error < 1e-3


@pytest.mark.parametrize("nothing", [{"capacity_per_day": 0}, {"wastage": 1}])
def test_no_doses_avert_nothing(nothing):
    result = assert_sound(scenario(supply=nothing))
    assert result.deaths == pytest.approx(52_651, abs=1)
    # A run with no doses is its own baseline, so the other solver is asked.
    compared = vaxdash.compare(scenario(supply=nothing))
    assert compared.chosen.deaths == pytest.approx(compared.deaths_without_vaccine, rel=1e-12)


def test_more_doses_than_people_reach_nearly_everyone():
    result = assert_sound(scenario(supply={"initial_stock": 1e9, "capacity_per_day": 1e9}))
    assert min(ages[-1] for ages in result.daily.first_dose_coverage_by_age) > 0.95
    assert result.weeks[-1].limited_by == "demand"


def custom(efficacy):
    outcomes = ("infection", "symptoms", "admission", "death")
    return {
        "preset": "custom",
        "efficacy": dict.fromkeys(outcomes, efficacy),
        "first_dose_relative_efficacy": 1,
    }


def test_a_useless_vaccine_averts_nothing_and_a_perfect_one_most():
    useless, perfect = (assert_sound(scenario(vaccine=custom(value))) for value in (0, 1))
    assert useless.deaths == pytest.approx(useless.deaths_without_vaccine, rel=1e-5)
    assert perfect.deaths < vaxdash.run(scenario()).deaths


@pytest.mark.parametrize(
    "inputs",
    [{"schedule": {"dropout": 1}}, {"horizon_days": 60, "schedule": {"interval_days": 90}}],
)
def test_no_second_dose_is_given_when_none_falls_due(inputs):
    result = assert_sound(scenario(**inputs))
    assert not any(result.daily.second_doses)
    assert result.deaths < result.deaths_without_vaccine
