from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.papers.who_first.plain import plain_run
from vaxdash.papers.who_first.model import equations
from vaxdash.papers.who_first.model.fit import (
    TransmissionSteps,
    fit_steps,
    fitted_start,
    step_first_days,
)
from vaxdash.papers.who_first.model.parameters import (
    HIGH_CONTACT_FIRST,
    OLDEST_FIRST,
    Community,
    VaccinationPolicy,
)
from vaxdash.papers.who_first.model.simulate import simulate
from vaxdash.papers.who_first.model.start import (
    admissions_per_onset,
    infected_people,
    reproduction_number,
    starting_state,
    steady_growth,
)

AGES = np.arange(9)
PEOPLE = np.array([14, 15, 16, 16, 14, 11, 8, 4, 2]) * 1e5
# Lopsided, so that a transposed matrix would show.
CONTACTS = 4 * np.exp(-np.abs(AGES[:, None] - AGES)) + (PEOPLE / 2e6)[:, None]
COMMUNITY = Community(PEOPLE, CONTACTS, 0.2, 17 / 365_250, 8 / 365_250)
IMMUNE = np.full(10, 0.2)
THRESHOLD = 1 / reproduction_number(COMMUNITY, IMMUNE)


def start_at(rt, onsets_per_day=2000.0, community=COMMUNITY):
    return fitted_start(
        community,
        IMMUNE,
        TransmissionSteps(np.array([0]), np.array([rt * THRESHOLD]), onsets_per_day),
    )


@pytest.mark.parametrize(
    ("ranks", "waves", "efficacy", "alpha"),
    [
        (OLDEST_FIRST, [[8], [7], [6], [5], [4], [3, 9], [2], [1], [0]], 0.95, 3),
        (HIGH_CONTACT_FIRST, [[8, 9], [7], [6], [5], [4], [3], [2], [1], [0]], 0.7, 10),
    ],
)
def test_matches_plain_delay_equations(ranks, waves, efficacy, alpha):
    transmission = THRESHOLD * np.repeat([1.6, 0.8, 1.2], 60)
    courses = np.where(np.arange(180) >= 20, 40_000.0, 0)
    people = COMMUNITY.people
    start = np.zeros((10, equations.ROWS))
    first = 0.798 * people, 0.002 * people, 0.2 * people
    start[:, [equations.SUSCEPTIBLE, equations.EXPOSED, equations.IMMUNE]] = np.transpose(first)
    run = simulate(
        COMMUNITY, start, transmission, VaccinationPolicy(courses, efficacy, ranks, 70, alpha)
    )
    expected = plain_run(
        *first, CONTACTS, 0.2, transmission, courses, efficacy, waves, 70, alpha,
        17 / 365_250, 8 / 365_250,
    )  # fmt: skip
    ours = np.cumsum([run.deaths, run.symptomatic_cases, run.admissions], axis=1)
    assert np.abs((ours - expected) / expected[:, -1:]).max() < 0.003


@given(
    seed=st.integers(0, 2**32),
    rt=st.floats(0.05, 12),
    group_share=st.floats(0.01, 0.99),
    efficacy=st.floats(0, 1),
    alpha=st.floats(1, 10),
    courses=st.sampled_from([0, 1e3, 1e5, 1e9]),
    onsets=st.sampled_from([0, 1e-3, 1e3, 1e8]),
    immune=st.sampled_from([0, 0.3, 0.99]),
    empty_age=st.sampled_from([None, 0, 3, 8]),
)
def test_people_are_conserved_and_never_negative(
    seed, rt, group_share, efficacy, alpha, courses, onsets, immune, empty_age
):
    random = np.random.default_rng(seed)
    people = random.uniform(1e3, 1e6, 9) * (np.arange(9) != empty_age)
    rates = random.uniform(0, 60, 2) / 365_250
    community = Community(people, random.uniform(0, 4, (9, 9)), group_share, *rates)
    immune = np.full(10, immune)
    steps = TransmissionSteps(
        np.array([0, 100]),
        np.array([rt, random.uniform(0, 3)]) / reproduction_number(community, immune),
        onsets,
    )
    start = fitted_start(community, immune, steps)
    campaign = VaccinationPolicy(np.full(400, courses), efficacy, HIGH_CONTACT_FIRST, 50, alpha)
    run = simulate(community, start, steps.by_day(400), campaign)

    assert start.min() >= 0
    assert run.smallest_compartment.min() >= 0
    left = np.cumsum(run.deaths + run.other_deaths - run.births)
    assert run.living + left == pytest.approx(people.sum(), rel=1e-10)
    assert run.courses.max() <= courses
    # A billion courses on offer leave rounding errors of a ten-millionth of a course.
    assert run.courses.sum() <= people.sum() + run.births.sum() + 1e-3


@pytest.mark.parametrize("rt", [0.7, 1.0, 1.5])
def test_the_start_continues_its_own_past(rt):
    community = replace(COMMUNITY, births_per_person_day=0, other_deaths_per_person_day=0)
    growth, split = steady_growth(community, IMMUNE, rt * THRESHOLD)
    start = starting_state(community, IMMUNE, infected_people(growth, split))
    run = simulate(community, start, np.full(30, rt * THRESHOLD))
    trend = np.exp(growth * (np.arange(30) + 0.5))
    assert np.sign(round(growth, 9)) == np.sign(rt - 1)
    # What is left is a month of ageing.
    assert run.admissions == pytest.approx(admissions_per_onset(growth, split) * trend, rel=0.015)
    assert run.deaths == pytest.approx(run.deaths[0] * trend / trend[0], rel=0.025)


def test_with_distancing_the_size_of_the_group_changes_nothing():
    deaths = [
        simulate(community, start_at(1.4, community=community), np.full(200, 1.4 * THRESHOLD))
        for community in (COMMUNITY, replace(COMMUNITY, group_share=0.7))
    ]
    assert deaths[0].deaths == pytest.approx(deaths[1].deaths, rel=1e-9)


def test_a_vaccine_that_always_fails_changes_nothing():
    transmission = np.full(200, 1.4 * THRESHOLD)
    useless = VaccinationPolicy(np.full(200, 1e5), 0, OLDEST_FIRST, 200, 1)
    vaccinated = simulate(COMMUNITY, start_at(1.4), transmission, useless)
    assert vaccinated.courses.sum() > 0.95 * PEOPLE.sum()
    without = simulate(COMMUNITY, start_at(1.4), transmission)
    assert vaccinated.deaths == pytest.approx(without.deaths, rel=1e-9)


@pytest.mark.parametrize("missing_days", [[], [30, 100, 101]])
def test_a_series_made_by_the_model_gives_back_its_steps(missing_days):
    rt = np.array([2.2, 1.8, 0.9, 0.7, 0.9, 1.3, 1.5, 1.0, 0.8, 1.2, 1.4, 1.1])
    truth = TransmissionSteps(step_first_days(200, 14), rt * THRESHOLD, 50.0)
    deaths = simulate(COMMUNITY, fitted_start(COMMUNITY, IMMUNE, truth), truth.by_day(200)).deaths
    deaths[missing_days] = np.nan
    shares = []
    fitted = fit_steps(COMMUNITY, IMMUNE, deaths, 14, shares.append)
    assert fitted.transmission == pytest.approx(truth.transmission, rel=0.005)
    assert fitted.first_onsets_per_day == pytest.approx(50, rel=0.01)
    assert len(shares) > 2 and shares == sorted(shares) and shares[-1] <= 1
