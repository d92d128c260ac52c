"""Groups at risk are part of the one model, so every question sees them."""

import numpy as np
import pytest
from scipy import stats

import vaxdash
from vaxdash.calibration.campaign import usual_order
from vaxdash.calibration.draws import draws_of
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.group_risks import group_risks
from vaxdash.calibration.groups import cells_of
from vaxdash.calibration.strategies import strategy_of
from vaxdash.engine.evaluate import evaluate
from vaxdash.errors import InputError
from vaxdash.loading.load import read_scenario
from vaxdash.questions.dose_interval.report.rollout import weekly_plan_table
from vaxdash.scenario.link import pack_link, unpack_link

MPOX = {
    "version": 3,
    "disease": {"preset": "mpox"},
    "place": {"preset": "UGA", "cases_per_week": 60},
    "supply": {"initial_stock": 25_000, "capacity_per_day": 2000},
}
UNDER_WAY = {
    "start_date": "2021-03-01",
    "campaign": {"totals": {"first_doses": 9e6, "second_doses": 2e6, "start_date": "2021-01-01"}},
}
FITTED = {
    "start_date": "2021-03-01",
    "epidemic": {
        "reported": {
            "measure": "admissions",
            "first_date": "2021-01-18",
            "daily": [round(400 * 1.02**day) for day in range(42)],
        }
    },
}
PLACES = {
    "mpox": MPOX,
    "paper": {"version": 3},
    "kenya": {"version": 3, "place": {"preset": "KEN"}, "horizon_days": 120},
    "under way": {"version": 3, **UNDER_WAY},
    "fitted": {"version": 3, **FITTED, **UNDER_WAY},
}


def group(name, population, ages="18-49", **figures):
    return {"name": name, "population": population, "ages": ages, **figures}


def with_groups(document, *groups, **sections):
    return vaxdash.load_scenario(document | {"groups": list(groups)} | sections)


def results(scenario):
    run, comparison = vaxdash.run(scenario), vaxdash.compare(scenario)
    return [
        *run.cases_by_age,
        *run.deaths_by_age,
        *np.sum(run.daily.first_doses_by_age, axis=1),
        *np.sum(run.daily.second_doses_by_age, axis=1),
        run.cases_without_vaccine,
        run.fully_vaccinated,
        *(row.deaths for row in comparison.intervals),
    ]


@pytest.mark.parametrize("place", PLACES)
def test_naming_a_group_whose_risk_is_1_moves_no_result(place):
    named = with_groups(PLACES[place], group("Teachers", 2e6, "17-63", relative_risk=1))
    assert results(named) == pytest.approx(results(with_groups(PLACES[place])), 2e-3, 1e-6)


@pytest.mark.parametrize("place", PLACES)
def test_splitting_a_group_in_two_moves_no_result(place):
    other = group("Other", 1e5, "30+", relative_risk=2)
    whole = with_groups(PLACES[place], group("A", 3e5, relative_risk=6, relative_spread=2), other)
    halves = [group(x, n, relative_risk=6, relative_spread=2) for x, n in (("A", 1e5), ("B", 2e5))]
    split = with_groups(PLACES[place], halves[0], other, halves[1])
    assert results(split) == pytest.approx(results(whole), 2e-3, 1e-6)


def cases_per_head(scenario):
    model = model_of(scenario)
    baseline, of = strategy_of(scenario, None).without_doses(), model.population.risk_group
    cases = evaluate(model, [baseline], band_of_group=of).by_day["cases"][0, 0, -1]
    return cases / cells_of(scenario).people_by_group


def test_with_no_vaccine_cases_per_head_follow_the_risks_however_small_the_group():
    groups = [group("A", 200, relative_risk=40), group("B", 3e6, "0+", relative_risk=0.5)]
    a, b, rest = cases_per_head(with_groups(MPOX, *groups, epidemic={"rt": 0.9}))
    assert [a / rest, b / rest] == pytest.approx([40, 0.5], rel=0.01)


def test_risk_is_cases_per_head_against_the_rests():
    groups = [group("A", 5000, cases=100), group("B", 20_000, cases=0)]
    scenario = with_groups(MPOX, *groups, epidemic={"cases_outside_groups": 400})
    rest = 400 / (sum(scenario.place.population) - 25_000)
    risks = group_risks(scenario)
    assert risks.typical[[0, 2]] == pytest.approx([100 / 5000 / rest, 1])
    assert 0.5 < risks.typical[1] < 1  # a sixth of a case was to be expected
    assert not risks.rest_is_assumed and group_risks(with_groups(MPOX, *groups)).rest_is_assumed


def test_a_risk_from_cases_is_drawn_as_chance_would_vary_it():
    groups = [group("Few", 500, cases=25), group("Many", 50_000, cases=300)]
    scenario = with_groups(MPOX, *groups, epidemic={"cases_outside_groups": 1000})
    factor, of = (
        draws_of(scenario).risk_factor,
        cells_of(scenario).group.tolist(),
    )
    for index, cases in enumerate([25, 300]):
        drawn = factor[:, of.index(index)] / factor[:, 0]
        # A ratio of two gamma variables follows the F distribution.
        exact = stats.f(2 * cases + 1, 2001).ppf([0.1, 0.9]) * (cases + 0.5) / cases
        assert np.quantile(drawn, [0.1, 0.9]) == pytest.approx(exact, rel=0.03)


def test_a_draws_own_risks_give_what_a_scenario_with_those_risks_does():
    low, high = (
        with_groups(MPOX, group("A", 2e4, relative_risk=x), epidemic={"rt": 1.1})
        for x in (200, 600)
    )
    model = model_of(low)
    draws = vars(model.vary()) | {"risk_factor": np.where(cells_of(low).group, 1.0, 3.0)[None]}
    drawn = evaluate(model, [strategy_of(low, 28)], type(model.own_draw)(**draws))
    expected = evaluate(model_of(high), [strategy_of(high, 28)])
    assert drawn.total("cases") == pytest.approx(expected.total("cases"), rel=5e-3)


def test_a_tiny_group_at_extreme_risk_in_a_large_epidemic_is_all_infected_once():
    fierce = {"version": 3, "place": {"preset": "KEN", "cases_per_day": 1}, "epidemic": {"rt": 3}}
    scenario, extreme = (with_groups(fierce, group("A", 100, relative_risk=x)) for x in (30, 1e4))
    assert cases_per_head(extreme)[0] == pytest.approx(cases_per_head(scenario)[0], rel=0.1)
    assert vaxdash.run(extreme).smallest_compartment >= 0


def test_groups_go_by_risk_unless_a_place_is_fixed_and_the_weekly_plan_names_them():
    groups = [group("=Low", 5000, relative_risk=2), group("<b>High", 5000, relative_risk=9)]
    scenario = with_groups(MPOX, *groups, schedule={"second_dose": False})
    table = weekly_plan_table(scenario)
    assert table.rows[0][table.header().index("Groups called")] == "<b>High; =Low; Everyone else"
    assert usual_order(vaxdash.change(scenario, {"groups.0.fixed_place": 1})) == ((0,), (1,), (2,))
    assert read_scenario(unpack_link(pack_link(scenario))) == scenario


def test_a_group_that_does_not_fit_in_its_ages_is_named():
    place = {"preset": "custom", "country": "UGA", "population": 40_000}
    with pytest.raises(InputError, match=r"“Adults” has 40,000 people aged 18\+.* only 2") as error:
        vaxdash.run(with_groups(MPOX, group("Adults", 4e4, "18+", relative_risk=1), place=place))
    assert error.value.field == "groups.0.population"


def test_groups_whose_ages_overlap_fit_if_there_is_any_way():
    place = {"preset": "custom", "age_groups": [0, 20, 40], "population": [100, 100, 100]}
    groups = [group("A", 150, "0-39", relative_risk=2), group("B", 150, "20+", relative_risk=3)]
    cells = cells_of(with_groups(MPOX, *groups, place=place))
    assert cells.people_by_group == pytest.approx([150, 150, 0], abs=1e-3)


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        ([group("A", 10)], "cases so far or a relative risk"),
        ([group("A", 10, cases=1, relative_risk=2)], "not both"),
        ([group("A", 10, cases=11)], "more cases than people"),
        ([group("A", 10, cases=1), group(" a", 10, cases=1)], "Two groups are called"),
        ([group("A", 10, cases=1, fixed_place=3)], "from 1 to 2"),
    ],
)
def test_a_group_that_makes_no_sense_is_refused(groups, words):
    with pytest.raises(InputError, match=words):
        with_groups(MPOX, *groups)


def test_a_restart_keeps_each_groups_own_state():
    document = {"version": 3, "start_date": "2021-03-01", "schedule": {"interval_days": 42}}
    scenario = with_groups(document, group("A", 4e6, relative_risk=4))
    later = np.sum(vaxdash.run(scenario).daily.cases_by_age, axis=0)[50:].sum()
    assert vaxdash.run(vaxdash.restart(scenario, 50)).cases == pytest.approx(later, rel=2e-3)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("place", ["paper", "fitted"])
def test_a_band_that_holds_nobody_gives_what_one_with_almost_nobody_does(place):
    empty, almost = (
        with_groups(PLACES[place], place={"population": [children, 3e7, 1e7]})
        for children in (0, 0.001)
    )
    assert results(empty) == pytest.approx(results(almost), rel=1e-3, abs=0.01)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("question", ["advise", "outlook", "who_first", "which_vaccine"])
def test_a_place_of_adults_has_no_children_and_every_question_answers(question):
    adults = {"preset": "custom", "country": "KEN", "population": 1e5, "ages": "18-64"}
    scenario = vaxdash.load_scenario({"version": 3, "horizon_days": 60, "place": adults})
    people = scenario.place.population
    assert sum(people) == 1e5 and not any([*people[:3], *people[13:]])
    assert scenario.campaign.eligible_share[3] == 1  # 15 to 19, who are all 18 or 19
    assert read_scenario(unpack_link(pack_link(scenario))) == scenario
    assert getattr(vaxdash, question)(scenario).model_dump_json()
