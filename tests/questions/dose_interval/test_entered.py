"""What the user enters about ages and strains reaches the plan as they meant it."""

from itertools import permutations

import pytest

import vaxdash
from tests.loading.test_edit import edited
from vaxdash.questions.dose_interval.analysis.called_ages import first_dose_ages
from vaxdash.questions.dose_interval.report.pinned import pinned_charts
from vaxdash.scenario.ages import FIVE_YEAR_GROUPS

# Enough doses to reach the youngest.
PLENTY = {
    "horizon_days": 60,
    "schedule.second_dose": False,
    "supply.initial_stock": 1e8,
    "supply.capacity_per_day": 5e6,
}
FIVE_YEARS = {"place.age_groups": list(FIVE_YEAR_GROUPS)}


def youngest_called(scenario):
    weeks = first_dose_ages(scenario, vaxdash.run(scenario))
    return min(called.first for week in weeks for called in week)


@pytest.mark.parametrize(
    ("place", "age", "then"),
    [("sao-paulo-2021", 50, FIVE_YEARS), ("KEN", 12, {}), ("sao-paulo-2021", 16, {})],
)
def test_the_weekly_plan_calls_nobody_under_the_youngest_age(place, age, then):
    start = vaxdash.change({"version": 3, "place": {"preset": place}}, PLENTY)
    typed = edited(start, {"campaign.youngest_age_years": age})
    assert youngest_called(edited(typed, then)) == age
    # Format 2 saved only the eligible shares.
    saved = typed.model_dump(
        mode="json", exclude={"entries": True, "campaign": {"youngest_age_years"}}
    )
    assert youngest_called(vaxdash.change(saved | {"version": 2}, then)) == age


def test_mpox_in_uganda_mixes_evenly_in_any_order():
    mpox = {"version": 3, "disease": {"preset": "mpox"}, "place": {"preset": "UGA"}}
    steps = [
        {"place.population": 40_000},
        {"place.age_groups": [0, 18, 50]},
        {"start_date": "2024-10-01"},
    ]
    [scenario] = {edited(vaxdash.load_scenario(mpox), *order) for order in permutations(steps)}
    assert scenario.place.mixing == "even"


def test_a_variant_is_measured_against_the_strain_that_circulates():
    reported = {"measure": "admissions", "first_date": "2021-02-01", "daily": [500] * 28}
    england = {"version": 3, "start_date": "2021-03-01", "horizon_days": 120}
    england |= {"place": {"preset": "GBR"}, "epidemic": {"reported": reported}}
    delta = vaxdash.change(england, {"variant.preset": "delta", "schedule.interval_days": 56})
    over_alpha = vaxdash.change(delta, {"epidemic.circulating_strain": "alpha"})
    assert over_alpha.variant.spread == pytest.approx(1.97 / 1.29, abs=0.001)
    unsaid, said = vaxdash.run(delta), vaxdash.run(over_alpha)
    assert (unsaid.warning_codes, said.warning_codes) == (["strain_not_given"], [])
    assert said.deaths < unsaid.deaths / 2


def test_long_names_of_pinned_scenarios_are_cut_short_beside_their_lines():
    scenario = vaxdash.load_scenario({"version": 3, "horizon_days": 20})
    names = [f"The northern districts with the stockpile's doses, plan {plan}" for plan in "AB"]
    chart = pinned_charts([(name, scenario) for name in names])[0]
    assert [trace["name"] for trace in chart.figure["data"]] == [
        "1. The northern distr…",
        "2. The northern distr…",
    ]
    assert chart.table.header()[1:] == names
