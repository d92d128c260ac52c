"""Any number of age groups, and any order of ages."""

import json

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval import age_study
from tests.questions.dose_interval.scenarios import EVERY_OPTION, date, scenario
from tests.questions.dose_interval.test_properties import assert_sound
from vaxdash.engine.epidemic import daily_update, integration, sweep, transmission
from vaxdash.loading.edit import replace_values
from vaxdash.presets.measured import THREE_GROUPS
from vaxdash.questions.dose_interval.analysis.run import warm_up, warm_up_jobs
from vaxdash.scenario.ages import FIVE_YEAR_GROUPS, PAPER_AGE_GROUPS

UNDER_WAY = {"totals": {"first_doses": 9e6, "second_doses": 3e6, "start_date": date(-100)}}


def kenya(place=None, **sections):
    return scenario(version=2, place={"preset": "KEN", **(place or {})}, **sections)


@pytest.mark.parametrize(("name", "allowed"), [("age_group", 0.002), ("disease", 0.003)])
def test_both_solvers_match_independent_runs(reference_dir, name, allowed):
    lines = (reference_dir / f"{name}_runs.jsonl").read_text().splitlines()
    assert len(lines) == 5
    errors = []
    for expected in map(json.loads, lines):
        inputs = vaxdash.load_scenario(expected["scenario"])
        for result in (vaxdash.run(inputs), vaxdash.compare(inputs).chosen):
            errors += [getattr(result, key) / expected[key] - 1 for key in ("deaths", "admissions")]
    print(f"largest difference: {np.abs(errors).max():.4%}")
    assert np.abs(errors).max() < allowed


@pytest.mark.parametrize("more", [{}, {"protection": EVERY_OPTION, "campaign": UNDER_WAY}])
def test_splitting_a_group_into_identical_halves_changes_nothing(more):
    whole, split = scenario(**more), [0, 1, 1, 2]
    place, halves = whole.place, np.array([1, 0.5, 0.5, 1])
    by_age = ("asymptomatic_share", "admitted_share", "deaths_per_admission", "recovered_share")
    changes = {
        **{f"place.{name}": np.take(getattr(place, name), split).tolist() for name in by_age},
        "place.life_years_per_death": np.take(place.life_years_per_death, split).tolist(),
        "place.age_groups": [0, 20, 40, 60],
        "place.population": (np.take(place.population, split) * halves).tolist(),
        # Eq. 1 weighs each infectious person, so both halves keep the whole column.
        "place.contacts": np.array(place.contacts)[np.ix_(split, split)].tolist(),
        "place.infected": None,
        "campaign.eligible_share": [1] * 4,
        "campaign.willing_share": [1] * 4,
    }
    pair = replace_values(whole, {"place.infected": None}), replace_values(whole, changes)
    one, other = map(vaxdash.run, pair)
    assert other.deaths == pytest.approx(one.deaths, rel=1e-6)
    assert other.deaths_by_age[1] == pytest.approx(one.deaths_by_age[1] / 2, rel=1e-6)
    one, other = ([row.deaths for row in vaxdash.compare(inputs).intervals] for inputs in pair)
    assert other == pytest.approx(one, rel=1e-6)


@pytest.mark.parametrize("country", ["KEN", "JPN", "BRA", "IND"])
@pytest.mark.parametrize("share", [0.5, 0.8, 0.95])
def test_17_and_21_groups_give_the_same_advice(country, share):
    usual, finest = (
        vaxdash.compare(
            kenya(
                {"preset": country, "age_groups": groups},
                vaccine={"first_dose_relative_efficacy": share},
            )
        )
        for groups in (FIVE_YEAR_GROUPS, age_study.FINEST)
    )
    assert usual.advised_interval_days == finest.advised_interval_days


def test_the_method_page_reports_what_three_groups_really_do():
    measured = age_study.study(PAPER_AGE_GROUPS)
    for name, reported in vars(THREE_GROUPS).items():
        assert round(measured[name], 2) == reported


@pytest.mark.parametrize("groups", [[0], [0, 1, 18, 67], list(age_study.FINEST), [0, 104, 110]])
def test_every_question_takes_any_groups_without_compiling(groups):
    warm_up()
    warm_up_jobs()
    kernels = (
        sweep._sweep,
        integration._set_slope,
        daily_update.begin_day,
        transmission._dominant_modes,
    )
    compiled = [len(kernel.signatures) for kernel in kernels]
    schedule = {"interval_days": 42, "longest_interval_days": 42}
    inputs = kenya({"age_groups": groups}, campaign=UNDER_WAY, schedule=schedule, horizon_days=150)
    result = assert_sound(inputs)
    assert len(result.deaths_by_age) == len(groups)
    assert vaxdash.compare(inputs).chosen.deaths == pytest.approx(result.deaths, rel=5e-4)
    assert vaxdash.supply_shock(inputs).optimised.deaths > result.deaths
    spread = vaxdash.uncertainty(inputs).intervals[-1].deaths
    assert spread.low < result.deaths < spread.high
    later = np.sum(result.daily.deaths_by_age, axis=0)[60:].sum()
    assert vaxdash.run(vaxdash.restart(inputs, 60)).deaths == pytest.approx(later, rel=5e-3)
    assert [len(kernel.signatures) for kernel in kernels] == compiled


def first_doses_by_age(**campaign):
    plenty = {"production_per_day": 3e5, "capacity_per_day": 6e5}
    inputs = kenya(campaign=campaign, supply=plenty, epidemic={"rt": 0.5})
    return np.array(assert_sound(inputs).daily.first_doses_by_age), np.array(
        inputs.place.population
    )


def test_a_country_goes_oldest_first_down_to_the_vaccines_youngest_age():
    doses, people = first_doses_by_age()
    assert doses.sum(axis=1) / people == pytest.approx([0, 0, 0, 0.32, *[0.8] * 13], abs=1e-6)
    first_days = (doses[3:] > 0).argmax(axis=1)
    assert (np.diff(first_days) <= 0).all() and first_days[0] > first_days[-1] == 0


def test_a_range_shares_its_doses_by_people_and_other_ages_get_none():
    doses, people = first_doses_by_age(priority="30-49, 80+")
    assert doses[6:10, 0] / people[6:10] == pytest.approx([6e5 / people[6:10].sum()] * 4)
    assert np.flatnonzero(doses.sum(axis=1)).tolist() == [6, 7, 8, 9, 16]
    assert not doses[16, :10].any()


def test_a_range_can_cut_through_a_group():
    doses, people = first_doses_by_age(priority="22-24,60+,18-21")
    before_the_old = doses[:, : (doses[12] > 0).argmax() + 1].sum(axis=1)
    assert before_the_old[4] == pytest.approx(0.8 * 0.6 * people[4])
    assert before_the_old[3] == 0
    assert doses.sum(axis=1)[3:5] == pytest.approx(0.8 * people[3:5] * [0.4, 1])


def test_efficacy_can_be_lowered_at_any_ages():
    def deaths(**protection):
        return vaxdash.run(kenya(protection=protection, schedule={"interval_days": 28})).deaths

    def lowered(ages, share):
        return [{"ages": ages, "one_dose_share": share, "two_dose_share": share}]

    assert deaths(efficacy_by_age=lowered("60+", 0.7)) == deaths(older_efficacy_share=0.7)
    assert deaths(efficacy_by_age=lowered("0-14", 0)) == pytest.approx(deaths(), rel=1e-12)
    assert deaths() < deaths(efficacy_by_age=lowered("62+", 0.7)) < deaths(older_efficacy_share=0.7)


@pytest.mark.parametrize("preset", ["sao-paulo-2021", "BRA"])
def test_past_vaccination_lowers_the_first_days_deaths(preset):
    totals = {"first_doses": 30e6, "second_doses": 25e6, "start_date": date(-212)}
    without, after = (
        vaxdash.run(scenario(place={"preset": preset}, campaign=campaign)).daily
        for campaign in ({}, {"totals": totals})
    )
    assert np.sum(after.deaths_by_age, axis=0)[0] < 0.8 * np.sum(without.deaths_by_age, axis=0)[0]
    admitted = [np.sum(daily.admissions_by_age, axis=0)[0] for daily in (without, after)]
    assert admitted[1] == pytest.approx(admitted[0], rel=0.02)
