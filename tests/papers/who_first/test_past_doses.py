"""The campaign so far, in the fit and on day 0."""

from datetime import date, timedelta

import numpy as np
import pytest

from tests.papers.who_first.series import with_deaths
from vaxdash.loading.load import load_scenario
from vaxdash.papers.who_first.analysis.strategies import who_first
from vaxdash.papers.who_first.model.fit import TransmissionSteps, fitted_start
from vaxdash.papers.who_first.model.parameters import GROUPS, OLDEST_FIRST, VaccinationPolicy
from vaxdash.papers.who_first.model.simulate import simulate
from vaxdash.papers.who_first.model.start import reproduction_number
from vaxdash.papers.who_first.setup import (
    community_of,
    decades_of,
    main_page_epidemic,
    past_courses,
)

FIRST_DATE = date(2021, 1, 1)
TOTALS = {"first_doses": 6e6, "second_doses": 4e6, "start_date": "2021-01-01"}


def portugal(**others):
    return load_scenario(
        {"version": 1, "start_date": "2021-07-01", "place": {"preset": "PRT"}, **others}
    )


def doses_given(days, each):
    return [
        {"date": str(FIRST_DATE + timedelta(day)), "first_doses": each, "second_doses": each}
        for day in days
    ]


@pytest.mark.parametrize("start_date", ["2021-01-20", "2021-05-01"])
def test_the_fit_does_not_mistake_vaccination_for_less_transmission(start_date):
    plain = portugal()
    community, days = community_of(decades_of(plain), plain.who_first), 120
    level = 1.3 / reproduction_number(community, np.zeros(GROUPS))
    steps = TransmissionSteps(np.array([0]), np.array([level]), 300.0)
    courses = 40_000.0 * (np.arange(days) >= 10)
    deaths = simulate(
        community,
        fitted_start(community, np.zeros(GROUPS), steps),
        steps.by_day(days),
        VaccinationPolicy(courses, 0.7, OLDEST_FIRST, days, 1.0),
    ).deaths.tolist()

    def fitted(**others):
        scenario = with_deaths(deaths, first_date=str(FIRST_DATE), start_date=start_date, **others)
        return who_first(scenario)

    counted = fitted(campaign={"doses_given": doses_given(range(10, days), 40_000)})
    assert [step.reproduction_number for step in counted.fit.steps] == pytest.approx(
        [1.3] * len(counted.fit.steps), rel=1e-3
    )
    day_0 = (date.fromisoformat(start_date) - FIRST_DATE).days
    assert counted.vaccinated_before == pytest.approx(courses[:day_0].sum())
    assert min(step.reproduction_number for step in fitted().fit.steps) < 1.2


def test_doses_before_the_series_are_given_before_its_first_day():
    scenario = with_deaths(
        [10] * 60,
        first_date="2021-01-11",
        start_date="2021-02-01",
        campaign={"doses_given": doses_given(range(15), 100)},
    )
    past = past_courses(scenario)
    assert (past.before, past.by_day[:6]) == (1000, (100, 100, 100, 100, 100, 0))


def test_todays_rt_and_admissions_hold_after_a_campaign():
    scenario = portugal(
        campaign={"totals": TOTALS},
        epidemic={"rt": 1.0},
        place={"preset": "PRT", "admissions_per_day": 2},
    )
    community = community_of(decades_of(scenario), scenario.who_first)
    epidemic = main_page_epidemic(scenario, community, past_courses(scenario))
    assert epidemic.start.min() >= 0
    assert epidemic.start.sum(axis=(0, 2)) == pytest.approx(community.people)
    assert epidemic.start[1].sum() == pytest.approx(5e6)
    assert epidemic.start[0, 8].sum() == pytest.approx(0, abs=1e-6)
    run = simulate(community, epidemic.start, epidemic.transmission_by_day)
    assert run.admissions[:21] == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize("campaign", [{}, {"totals": TOTALS}])
def test_no_more_people_are_vaccinated_than_there_are(campaign):
    scenario = portugal(campaign=campaign, supply={"initial_stock": 1e8, "capacity_per_day": 1e6})
    result, people = who_first(scenario), sum(scenario.place.population)
    vaccinated = result.vaccinated_before + result.oldest_first.people_vaccinated
    assert 0.95 * people < vaccinated <= people + 1e-6
