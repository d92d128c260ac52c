"""Deliveries, a campaign under way, and a fall in supply."""

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.cohorts import cohort_deaths
from tests.questions.dose_interval.scenarios import EVERY_OPTION, date, scenario
from vaxdash.loading.edit import edit_scenario

TEN_THOUSAND_A_DAY = {"first_doses": 1e6, "second_doses": 0, "start_date": date(-100)}


def deaths_before(result, day):
    return np.sum(result.daily.deaths_by_age, axis=0)[:day].sum()


def test_equal_daily_deliveries_are_steady_production(empty_cache):
    """The cache is empty, since a run that HiGHS planned in place of CBC differs by 0.02 doses."""
    deliveries = [{"date": date(day), "doses": 109_299} for day in range(400)]
    delivered = vaxdash.run(scenario(supply={"production_per_day": 0, "deliveries": deliveries}))
    assert delivered.daily == vaxdash.run(scenario()).daily


def test_wastage_is_the_same_as_fewer_doses():
    wasted = scenario(supply={"initial_stock": 1e6, "production_per_day": 1e5, "wastage": 0.25})
    fewer = scenario(supply={"initial_stock": 75e4, "production_per_day": 75e3})
    assert vaxdash.run(wasted).deaths == pytest.approx(vaxdash.run(fewer).deaths)


def test_returned_and_earlier_deliveries_are_never_used():
    rows = [(-5, 9e5), (0, 1e6), (200, -4e5)]
    deliveries = [{"date": date(day), "doses": doses} for day, doses in rows]
    supply = {"initial_stock": 0, "production_per_day": 0, "deliveries": deliveries}
    result = vaxdash.run(scenario(supply=supply))
    assert sum(result.daily.first_doses) + sum(result.daily.second_doses) == pytest.approx(6e5)
    assert min(result.daily.stock) == 0
    assert result.doses_delivered_before_start == 9e5
    with pytest.raises(vaxdash.InputError, match=r"supply\.deliveries"):
        vaxdash.run(scenario(supply=supply | {"deliveries": deliveries[2:]}))


@pytest.mark.parametrize("protection", [{}, EVERY_OPTION], ids=["paper", "every option"])
@pytest.mark.parametrize("interval_days", [21, 49, 84])
def test_a_restart_on_day_60_ends_as_the_whole_run_does(protection, interval_days):
    inputs = scenario(protection=protection, schedule={"interval_days": interval_days})
    whole, rest = vaxdash.run(inputs), vaxdash.run(vaxdash.restart(inputs, 60))
    print(f"difference: {rest.deaths / (whole.deaths - deaths_before(whole, 60)) - 1:.4%}")
    assert rest.deaths == pytest.approx(whole.deaths - deaths_before(whole, 60), rel=5e-3)
    assert rest.daily.second_doses == pytest.approx(whole.daily.second_doses[60:], abs=1)
    assert rest.shortfall is None


@pytest.mark.parametrize("interval_days", [21, 49, 84])
def test_a_restart_from_what_a_ministry_knows_ends_as_the_whole_run_does(interval_days):
    inputs = scenario(schedule={"interval_days": interval_days})
    whole, exact = vaxdash.run(inputs), vaxdash.restart(inputs, 60)
    recovered = np.sum([level.recovered for level in exact.epidemic.state], axis=0)
    known = {
        "place.recovered_share": (recovered / inputs.place.population).tolist(),
        "place.admissions_per_day": np.sum(whole.daily.admissions_by_age, axis=0)[59:61].mean(),
        "place.infected": None,
        "epidemic.state": None,
    }
    deaths = deaths_before(whole, 60) + vaxdash.run(edit_scenario(exact, known)).deaths
    print(f"difference: {deaths / whole.deaths - 1:.4%}")
    assert deaths == pytest.approx(whole.deaths, rel=5e-3)


def test_overdue_people_match_daily_cohorts():
    protection = {
        "first_dose_delay_days": 14,
        "second_dose_delay_days": 7,
        "first_dose_wanes": True,
    }
    inputs = scenario(protection=protection, epidemic={"rt": 1.4})
    shortened = edit_scenario(vaxdash.restart(inputs, 60), {"schedule.interval_days": 21})
    before, after = vaxdash.run(inputs), vaxdash.run(shortened)
    assert after.shortfall.missing_doses > 1e6
    reference = cohort_deaths(
        inputs,
        before.daily.first_doses[:60] + after.daily.first_doses,
        before.daily.second_doses[:60] + after.daily.second_doses,
    )
    assert deaths_before(before, 60) + after.deaths == pytest.approx(reference, rel=5e-3)


def waiting(interval_days, **supply):
    return vaxdash.run(
        scenario(
            campaign={"totals": TEN_THOUSAND_A_DAY},
            schedule={"interval_days": interval_days, "dropout": 0},
            supply=supply,
        )
    )


def test_overdue_people_go_first_and_missing_doses_are_counted():
    # 80 days' people are due by the end of day 0, and 10,000 more fall due each day for 20 days.
    result = waiting(21, initial_stock=3e5, production_per_day=5000, capacity_per_day=1e6)
    assert result.daily.second_doses[:3] == pytest.approx([305_000, 5000, 5000])
    assert result.shortfall.missing_doses == pytest.approx(1e6 - 3e5 - 21 * 5000)
    assert (result.shortfall.from_day, result.shortfall.cleared_day) == (0, 139)
    assert not any(result.daily.first_doses[:140])
    assert result.daily.first_doses[140] == pytest.approx(5000)


def test_doses_are_missing_from_the_day_that_stock_runs_out():
    result = waiting(120, initial_stock=1e5, production_per_day=0)
    assert result.shortfall.missing_doses == pytest.approx(9e5)
    assert (result.shortfall.from_day, result.shortfall.cleared_day) == (30, None)


def test_lateness_from_capacity_misses_no_doses():
    result = waiting(21, initial_stock=5e6, capacity_per_day=1e5)
    assert result.shortfall.missing_doses == 0
    assert result.shortfall.late_people == pytest.approx(7e5)
    assert result.weeks[0].limited_by == "capacity"


def test_typed_totals_are_a_steady_file():
    rows = [
        {"date": date(-day), "first_doses": 1e4, "second_doses": 0} for day in range(100, -3, -1)
    ]
    from_file = vaxdash.run(scenario(campaign={"doses_given": rows}))
    assert from_file.deaths == vaxdash.run(scenario(campaign={"totals": TEN_THOUSAND_A_DAY})).deaths
    assert from_file.doses_given_from_start == 3e4


def test_doses_already_given_do_not_change_with_the_interval_compared():
    totals = {"first_doses": 2e7, "second_doses": 1e7, "start_date": date(-150)}
    result = vaxdash.compare(
        scenario(
            protection=EVERY_OPTION, campaign={"totals": totals}, supply={"capacity_per_day": 0}
        )
    )
    assert [row.deaths for row in result.intervals] == pytest.approx(
        [result.deaths_without_vaccine] * 10
    )


@pytest.mark.parametrize(
    "totals", [{"second_doses": 2e6}, {"first_doses": 9e7}, {"start_date": "2001-01-01"}]
)
def test_an_impossible_campaign_is_refused(totals):
    with pytest.raises(vaxdash.InputError, match=r"campaign\.totals"):
        vaxdash.run(scenario(campaign={"totals": TEN_THOUSAND_A_DAY | totals}))


def test_the_weekly_plan_adds_up_and_names_its_limits():
    result = vaxdash.run(scenario(campaign={"willing_share": [0, 0.3, 0.9]}))
    stock = 1_311_587
    for week in result.weeks:
        stock += week.supply - sum(week.first_doses_by_age) - sum(week.second_doses_by_age)
        assert week.closing_stock == pytest.approx(stock, abs=0.01)
    assert [result.weeks[week].limited_by for week in (0, 5, -1)] == [
        "capacity",
        "supply",
        "demand",
    ]
    assert result.weeks[-1].last_day == 299


def test_a_shock_is_a_restart_with_less_supply():
    inputs = scenario()
    test = vaxdash.supply_shock(inputs)
    halved = edit_scenario(vaxdash.restart(inputs, 60), {"supply.production_per_day": 109_299 / 2})
    whole, rest = vaxdash.run(inputs), vaxdash.run(halved)
    cost = deaths_before(whole, 60) + rest.deaths - whole.deaths
    assert test.optimised.deaths_without_shock == pytest.approx(whole.deaths, rel=1e-12)
    assert test.optimised.deaths - whole.deaths == pytest.approx(cost, rel=0.02)
    assert max(test.optimised.overdue_people) == pytest.approx(rest.shortfall.late_people)
    assert 0 < test.optimised.deaths_from_lateness < cost
    assert test.hold_back.late_people == 0
    assert test.hold_back.deaths_without_shock > whole.deaths


def test_lateness_under_a_shock_worked_by_hand():
    # 1,000 first doses a day for 20 days; then 500 doses a day serve them over 40 days.
    inputs = scenario(
        supply={"initial_stock": 0, "production_per_day": 1000},
        schedule={"interval_days": 20, "dropout": 0},
        supply_shock={"fall": 0.5, "from_date": date(20)},
    )
    result = vaxdash.supply_shock(inputs).optimised
    assert result.late_people == pytest.approx(19_500, abs=1)
    assert result.longest_delay_days == 20
    assert result.mean_delay_days == pytest.approx(200_000 / 19_500, rel=1e-4)
    assert result.still_waiting_people == 0


def test_no_fall_changes_nothing():
    test = vaxdash.supply_shock(scenario(supply_shock={"fall": 0}))
    for policy in (test.optimised, test.hold_back):
        assert policy.late_people == 0
        assert policy.deaths == pytest.approx(policy.deaths_without_shock, rel=1e-6)
