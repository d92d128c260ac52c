from datetime import date

import numpy as np
import pytest

from tests.papers.who_first.series import made_up_deaths, reference_scenario, with_deaths
from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import default_scenario, load_scenario
from vaxdash.papers.campaign import courses_by_day
from vaxdash.papers.who_first.analysis import deaths_fit
from vaxdash.papers.who_first.analysis.deaths_fit import fit_deaths
from vaxdash.papers.who_first.analysis.strategies import who_first
from vaxdash.papers.who_first.model.parameters import NO_PAST_COURSES
from vaxdash.papers.who_first.model.simulate import simulate
from vaxdash.papers.who_first.report import answer as report
from vaxdash.papers.who_first.report.charts import contacts_chart, fit_charts, outcome_chart
from vaxdash.papers.who_first.setup import (
    community_of,
    decades_of,
    main_page_epidemic,
)
from vaxdash.presets.countries import contacts_by_band, population_by_band


def edited(changes):
    return edit_scenario(default_scenario(), changes)


def assert_good_fit(scenario, reported_total):
    """Judged from the curves themselves, not from the fit's own verdict."""
    fit = fit_deaths(decades_of(scenario), scenario.who_first)
    daily = scenario.who_first.deaths.daily
    weeks = np.array([sum(daily[day - 7 : day]) for day in range(7, len(daily) + 1)])
    assert fit.fitted_deaths == pytest.approx(reported_total, rel=0.03)
    assert np.sqrt(np.mean((fit.fitted_7_day_deaths - weeks) ** 2)) < 0.1 * weeks.max()
    assert np.diff([*fit.model_steps().first_days, len(daily)]).min() >= 14
    assert fit.is_good


@pytest.mark.parametrize(("country", "deaths"), [("Brazil", 556_370), ("Portugal", 17_361)])
def test_real_series_fit(reference_dir, country, deaths):
    assert_good_fit(reference_scenario(reference_dir, country), deaths)


def test_a_rough_series_fits():
    daily = made_up_deaths(200)
    assert_good_fit(with_deaths(daily), sum(daily))


@pytest.mark.parametrize(("first_day", "warned"), [(0, False), (130, True)])
def test_a_series_that_begins_in_mid_epidemic_asks_for_immunity(first_day, warned):
    scenario = with_deaths(made_up_deaths(200)[first_day:])
    warnings = report.answer(scenario, who_first(scenario)).warnings
    assert any("mid-epidemic" in warning for warning in warnings) == warned


def test_a_poor_fit_says_so():
    daily = [5] * 120
    daily[60] = 300
    scenario = with_deaths(daily)
    assert "poorly" in report.answer(scenario, who_first(scenario)).warnings[0]


@pytest.mark.parametrize(
    ("daily", "cause"),
    [
        ([0] * 70, "at least 50 deaths"),
        ([100, *[None] * 6] * 10, "Too many days"),
        ([10] * 70 + [None] * 14, "Too many days"),
        ([1e6] * 70, "more deaths than"),
        ([20_000] * 70, "belong to the chosen place"),
    ],
)
def test_a_series_that_cannot_be_fitted_is_refused(daily, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        who_first(with_deaths(daily))
    assert refusal.value.field == "who_first.deaths"


def test_the_campaign_refits_nothing_and_progress_is_reported(empty_cache, monkeypatch):
    scenario, shares = with_deaths(made_up_deaths(100)), []
    first = who_first(scenario, shares.append)
    assert len(shares) > 3 and shares == sorted(shares) and shares[-1] == 1
    monkeypatch.setattr(deaths_fit, "fit_steps", None)
    changes = {"who_first.efficacy": 0.95, "who_first.group_share": 0.4}
    assert who_first(edit_scenario(scenario, changes)).fit == first.fit


@pytest.mark.parametrize(
    ("start_date", "day_0"),
    [
        (None, date(2020, 9, 17)),
        ("2026-01-01", date(2020, 9, 17)),
        ("2020-07-01", date(2020, 7, 1)),
    ],
)
def test_day_0_and_its_deliveries(start_date, day_0):
    supply = {"initial_stock": 0, "production_per_day": 0}
    if start_date:
        supply["deliveries"] = [{"date": "2020-10-01", "doses": 100_000}]
    result = who_first(with_deaths(made_up_deaths(200), start_date=start_date, supply=supply))
    assert result.start_date == day_0
    assert result.oldest_first.people_vaccinated == pytest.approx(50_000 if start_date else 0)


def test_with_no_vaccine_the_comparison_follows_the_fit():
    result = who_first(with_deaths(made_up_deaths(200), start_date="2020-07-01"))
    first_week_ends = (date(2020, 7, 7) - date(2020, 3, 7)).days
    expected = result.fit.fitted_7_day_deaths[first_week_ends]
    assert result.no_vaccine.deaths.middle[7] == pytest.approx(expected, rel=1e-9)


def test_decades_keep_the_countrys_pattern_and_the_users_figures():
    kenya = load_scenario({"version": 1, "place": {"preset": "KEN"}})
    bands, banded = population_by_band("KEN"), contacts_by_band("KEN")
    teenagers_with_thirties = np.average(banded[2:4, 6:8].sum(axis=1), weights=bands[2:4])
    assert decades_of(kenya).contacts[1][3] == pytest.approx(teenagers_with_thirties, rel=1e-5)
    assert decades_of(kenya).population[8] == pytest.approx(bands[16:].sum(), rel=1e-5)

    place = decades_of(edit_scenario(kenya, {"place.population.2": 5000, "place.contacts.2.0": 9}))
    people = np.array(place.population)
    assert people[6:].sum() == pytest.approx(5000)
    elders_with_children = np.array(place.contacts)[6:, :2].sum(axis=1)
    assert np.average(elders_with_children, weights=people[6:]) == pytest.approx(9)


def test_with_no_upload_it_starts_from_the_main_epidemic():
    scenario = edited({"epidemic.rt": 1.0, "place.admissions_per_day": 20})
    community = community_of(decades_of(scenario), scenario.who_first)
    epidemic = main_page_epidemic(scenario, community, NO_PAST_COURSES)
    run = simulate(community, epidemic.start, epidemic.transmission_by_day)
    assert run.admissions[:21] == pytest.approx(20, rel=0.01)


def test_a_later_rise_in_rt_is_followed():
    change = {"start_date": "2021-01-01", "epidemic.rt_changes": [{"date": "2021-02-01", "rt": 2}]}
    steady = who_first(default_scenario()).no_vaccine.deaths.middle
    rising = who_first(edited(change)).no_vaccine.deaths.middle
    assert rising[:45] == steady[:45] and rising[-1] > 1.5 * steady[-1]


def test_doses_wait_in_stock_for_the_start_and_for_capacity():
    supply = {"initial_stock": 100, "production_per_day": 10, "capacity_per_day": 60}
    scenario = edited({f"supply.{name}": doses for name, doses in supply.items()})
    assert courses_by_day(scenario, 6, first_day=2).tolist() == [0, 0, 30, 30, 15, 5]


@pytest.mark.parametrize(
    ("changes", "headline"),
    [
        ({}, "high-contact group with the oldest"),
        ({"who_first.distancing_end_day": 730}, "oldest first"),
        ({"who_first.distancing_end_day": 270}, "oldest"),
        ({"who_first.efficacy": 0}, "little difference"),
        ({"supply.capacity_per_day": 0}, "little difference"),
        ({"who_first.vaccination_start_day": 730}, "little difference"),
        ({"place.admissions_per_day": 0}, "little difference"),
        ({"epidemic.rt": 0}, "little difference"),
    ],
)
def test_the_answer_follows_the_result(changes, headline):
    scenario = edited(changes)
    result = who_first(scenario)
    answer = report.answer(scenario, result)
    assert headline in answer.headline
    assert "not comparable" in answer.notes[-1]
    assert result.smallest_compartment >= 0
    last_row = outcome_chart(scenario, result, "deaths").table.rows[-1]
    assert max(result.high_contact_first.deaths.totals) in last_row
    assert [row[1] for row in contacts_chart(scenario, result).table.rows] == result.deaths_saved


def test_days_not_reported_are_left_out_of_the_chart():
    daily = made_up_deaths(100)
    daily[50] = None
    scenario = with_deaths(daily)
    chart = fit_charts(scenario, who_first(scenario).fit)[0]
    blank = [row[0] for row in chart.table.rows if row[1] is None]
    assert (blank[0], len(blank)) == (date(2020, 4, 20), 7)


def test_impossible_admissions_name_their_field():
    with pytest.raises(InputError) as refusal:
        who_first(edited({"place.admissions_per_day": 1e6}))
    assert refusal.value.field == "place.admissions_per_day"
