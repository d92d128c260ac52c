"""The first day of vaccination, lots that expire and prices, as a scenario gives them."""

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import date, scenario

ONE_DOSE = {"second_dose": False}


def with_lots(*lots, stock=0, **sections):
    deliveries = [{"date": date(a), "expires": date(b), "doses": doses} for a, b, doses in lots]
    supply = {"initial_stock": stock, "production_per_day": 0, "capacity_per_day": 1e4}
    return scenario(supply=supply | {"deliveries": deliveries}, horizon_days=60, **sections)


def test_no_dose_is_given_before_the_start_day():
    daily = vaxdash.run(scenario(campaign={"start_day": 20}, horizon_days=60)).daily
    assert np.flatnonzero(daily.first_doses)[0] == 20


def test_a_lot_is_used_on_its_last_day_and_the_rest_expires():
    result = vaxdash.run(with_lots((5, 14, 250_000), schedule=ONE_DOSE))
    assert np.flatnonzero(result.daily.first_doses).tolist() == list(range(5, 15))
    assert result.expired_doses == result.weeks[2].expired_doses == pytest.approx(150_000)
    assert result.daily.stock[13:15] == pytest.approx([160_000, 0], abs=0.1)


def test_the_stock_expires_with_the_earlier_deliveries_that_it_came_from():
    earlier = [(-90, -1, 1e6), (-60, 4, 1e6), (-30, 19, 100_000)]
    result = vaxdash.run(with_lots(*earlier, stock=180_000, schedule=ONE_DOSE))
    assert result.daily.expired[4] == result.expired_doses == pytest.approx(30_000)


def test_a_restart_keeps_what_is_left_of_each_lot():
    lots = with_lots((0, 50, 100_000), (8, 24, 300_000), schedule=ONE_DOSE)
    whole = vaxdash.change(lots, {"supply.production_per_day": 2000, "supply.wastage": 0.1})
    expired = vaxdash.run(whole).daily.expired
    assert sum(expired) > 50_000
    assert vaxdash.run(vaxdash.restart(whole, 15)).daily.expired == pytest.approx(
        expired[15:], abs=1
    )


def test_doses_that_expire_before_they_arrive_are_refused():
    with pytest.raises(vaxdash.InputError, match="expire before") as caught:
        with_lots((5, 4, 1000))
    assert caught.value.field == "supply.deliveries.0.expires"


def test_beds_in_use_are_admissions_times_their_stay():
    steady = scenario(epidemic={"rt": 1}, supply={"capacity_per_day": 0}, horizon_days=40)
    daily = vaxdash.run(steady).daily
    admissions = np.sum(daily.admissions_by_age, axis=0)
    assert daily.beds[-1] == pytest.approx(8.4 * admissions[-9], rel=0.03)


def cholera(**sections):
    return vaxdash.load_scenario({"version": 3, "disease": {"preset": "cholera"}, **sections})


def test_prices_in_dollars_are_never_shown_in_another_currency():
    assert cholera().costs.per_dose == 1.65
    for own in (
        cholera(costs={"per_dose": 200, "currency": "KES"}),
        vaxdash.change(cholera(), {"costs.per_dose": 200, "costs.currency": "KES"}),
    ):
        assert (own.costs.per_dose, own.costs.per_admission) == (200, None)
    assert cholera(version=2).costs.per_dose is scenario().costs.per_dose is None


def test_a_price_that_was_cleared_stays_cleared_in_a_saved_file():
    cleared = vaxdash.change(cholera(), {"costs.per_admission": None})
    assert vaxdash.read_scenario(cleared.model_dump_json()).costs == cleared.costs
    assert cleared.costs.per_admission is None


@pytest.mark.parametrize("disease", ["covid-19", "cholera", "mpox", "influenza-1957"])
@pytest.mark.parametrize("schedule", [ONE_DOSE, {"interval_days": 28}])
def test_the_default_shock_tests_the_plan(disease, schedule):
    inputs = cholera(disease={"preset": disease}, schedule=schedule)
    test, first_doses = vaxdash.supply_shock(inputs), vaxdash.run(inputs).daily.first_doses
    assert sum(first_doses[: test.from_day]) > 0
    assert test.doses_lost > 0.1 * sum(first_doses)
    assert test.optimised.cases > test.optimised.cases_without_shock
    assert test.stock_is_lost == (not inputs.supply.production_per_day)
