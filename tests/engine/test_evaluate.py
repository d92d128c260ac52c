"""What the engine's nouns promise: each is checked against a scenario that says the same."""

from dataclasses import replace

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import date, scenario
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.strategies import strategy_of
from vaxdash.engine import evaluate as evaluating
from vaxdash.engine import simulate as simulating
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.efficacy import Severity
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.measures import Measure
from vaxdash.engine.rollout.supply import Supply
from vaxdash.engine.simulate import simulate

WAIT = {"interval_days": 42}


def deaths(**sections):
    return vaxdash.compare(scenario(schedule=WAIT, **sections)).chosen.deaths


@pytest.fixture
def model():
    return model_of(scenario())


@pytest.fixture
def strategy():
    return strategy_of(scenario(), 42)


def test_each_draw_can_have_its_own_course(model, strategy):
    changes = [(10, 0.7), (50, 0.9), (200, 1.2)]
    rt = np.array([np.where(np.arange(300) < day, 1.1, later) for day, later in changes])
    found = evaluate(model, [strategy], model.vary(rt=rt)).total("deaths")[0]
    dated = [{"rt_changes": [{"date": date(day), "rt": later}]} for day, later in changes]
    by_solve_ivp = [vaxdash.run(scenario(schedule=WAIT, epidemic=one)).deaths for one in dated]
    assert found == pytest.approx(by_solve_ivp, rel=5e-4)  # as the two solvers always agree


def test_each_draw_can_have_its_own_contacts(model, strategy):
    matrices = np.array([np.ones((3, 3)), model.population.contacts, np.eye(3) + 0.2])
    found = evaluate(model, [strategy], model.vary(contacts=matrices)).total("deaths")[0]
    for matrix, total in zip(matrices, found, strict=True):
        alone = replace(model, population=replace(model.population, contacts=matrix))
        assert evaluate(alone, [strategy]).total("deaths").item() == pytest.approx(total, rel=1e-9)
    assert len(set(found.round())) == 3


def test_strategies_with_different_orders_of_priority_run_together(model):
    orders = ["0-19,20-59,60+", "60+,20-59,0-19", "0-19,20-59,60+"]
    strategies = [strategy_of(scenario(campaign={"priority": one}), 42) for one in orders]
    found = evaluate(model, strategies).total("deaths")[:, 0]
    assert found == pytest.approx([deaths(campaign={"priority": one}) for one in orders], rel=1e-6)


def test_doses_wait_in_stock_for_the_first_day(model, strategy):
    late = simulate(model, replace(strategy, first_day=30))
    given = late.trajectory.first_doses.sum(axis=1)
    assert not given[:30].any() and given[30] > 0
    assert late.ledger.stock[29] == pytest.approx(1_311_587 + 30 * 109_299)


def test_a_new_measure_is_one_row_and_both_solvers_agree_on_it(model, strategy):
    beds = Measure("beds", compartment=at.H)
    swept = evaluate(model, [strategy], measures=[beds], daily=True).by_day["beds"][0, 0, :, 0]
    people = simulate(model, strategy).trajectory.people
    assert swept == pytest.approx(people[1:, ..., at.H].sum(axis=(1, 2)), rel=1e-3)


def with_the_oldest_split(model, strategy, relative_risk):
    band, share = [0, 1, 2, 2], np.array([1, 1, 0.25, 0.75])
    people, state = model.population, model.initial_state
    split = replace(
        model,
        population=replace(
            people,
            people=people.people[band] * share,
            first_age_years=people.first_age_years[band],
            contacts=people.contacts[np.ix_(band, band)],
            severity=Severity(*(one[band] for one in vars(people.severity).values())),
            life_years_per_death=people.life_years_per_death[band],
            relative_risk=np.array([1, 1, relative_risk, 1]),
        ),
        initial_state=replace(
            state,
            recovered_share=state.recovered_share[band],
            infected_shape=state.infected_shape[band] * share[:, None],
        ),
        vaccine=replace(model.vaccine, left_in_group=model.vaccine.left_in_group[:, band]),
        history=replace(model.history, first_doses=np.zeros((0, 4))),
    )
    return split, replace(strategy, priority=strategy.priority[:, band] * share)


def test_splitting_an_age_band_into_two_groups_changes_nothing(model, strategy):
    split, same = with_the_oldest_split(model, strategy, relative_risk=1)
    assert evaluate(split, [same]).totals(0, 0) == pytest.approx(
        evaluate(model, [strategy]).totals(0, 0)
    )


def test_a_group_with_three_times_the_risk_meets_three_times_the_hazard(model, strategy):
    split, same = with_the_oldest_split(model, strategy, relative_risk=3)
    susceptible = simulate(split, same.without_doses()).trajectory.people[:, 0, 2:, at.S]
    at_risk, others = np.log(susceptible[0] / susceptible[-1])
    assert at_risk == pytest.approx(3 * others, rel=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_the_full_pace_is_that_of_a_store_counted_day_by_day(seed):
    random = np.random.default_rng(seed)
    lots, capacity, first_day = 50 * (random.random(60) < 0.1), 7.0, int(random.integers(20))
    stock, expected = 0.0, []
    for day, doses in enumerate(lots):
        expected.append(min(stock + doses, capacity) * (day >= first_day))
        stock += doses - expected[-1]
    found = Supply.by_day(lots.astype(float), capacity).given_at_full_pace(60, first_day)
    assert found == pytest.approx(expected)


@pytest.mark.parametrize("question", ["advise", "interval_map", "uncertainty", "supply_shock"])
def test_renaming_runs_nothing_again(question, monkeypatch):
    inputs = scenario(horizon_days=100)
    before = getattr(vaxdash, question)(inputs)
    monkeypatch.setattr(evaluating, "sweep", None)
    monkeypatch.setattr(simulating, "integrate", None)
    renamed = vaxdash.change(inputs, {"name": "Plan B", "place.name": "Lakeside"})
    words = {"context", "warnings", "warning_codes"}
    after = getattr(vaxdash, question)(renamed)
    assert after.model_dump(exclude=words) == before.model_dump(exclude=words)
