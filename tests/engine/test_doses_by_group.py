"""Second doses for some groups only, in the rollout and in both solvers."""

from dataclasses import replace

import numpy as np
import pytest

from tests.questions.dose_interval.scenarios import date, scenario
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.strategies import strategy_of
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.rollout.supply import NEVER
from vaxdash.engine.simulate import simulate

WAIT_DAYS = 28
UNDER_WAY = {"totals": {"first_doses": 9e6, "second_doses": 2e6, "start_date": date(-60)}}
CASES = {
    "steady": {},
    "one shipment": {"supply": {"initial_stock": 2e7, "production_per_day": 0}},
    "under way": {"campaign": UNDER_WAY, "protection": {"preset": "field-evidence"}},
    "expiring": {"supply": {"deliveries": [{"date": date(5), "doses": 9e6}]}},
}


def setting(case, doses, wait_days=WAIT_DAYS):
    inputs = scenario(**CASES[case])
    offer = None if doses is None else np.array(doses)
    strategy = replace(strategy_of(inputs, wait_days), doses_by_group=offer)
    if case == "expiring":
        last_day = np.where(strategy.supply.doses == 9e6, 25, NEVER)
        strategy = replace(strategy, supply=replace(strategy.supply, last_day=last_day))
    return model_of(inputs), strategy


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("doses", "wait_days"), [([2, 2, 2], WAIT_DAYS), ([1, 1, 1], None)])
def test_the_same_doses_for_every_group_is_the_plain_strategy(case, doses, wait_days):
    model, by_group = setting(case, doses)
    deaths = evaluate(model, [by_group, setting(case, None, wait_days)[1]]).total("deaths")
    assert deaths[0] == pytest.approx(deaths[1], rel=1e-6)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("doses", [[1, 1, 2], [1, 2, 1], [2, 0, 1]])
def test_a_mixed_plan_keeps_to_its_stock_and_both_solvers_agree(case, doses):
    model, strategy = setting(case, doses)
    run = simulate(model, strategy)
    first, second = run.trajectory.first_doses, run.second_doses
    assert run.ledger.stock.min() > -1
    assert (first + second).sum(axis=1).max() < 1.02 * strategy.supply.capacity_per_day
    assert not first[:, np.equal(doses, 0)].any() and not second[:, np.less(doses, 2)].any()
    assert first.sum() == pytest.approx(run.plan.first_doses.sum(), rel=0.01)

    end = run.trajectory.people[-1]
    assert end.min() >= 0
    assert evaluate(model, [strategy]).total("deaths").item() == pytest.approx(
        run.trajectory.states[-1, :, at.DEATHS].sum(), rel=5e-4
    )
    if case != "under way":
        assert end[at.TWO_DOSES].sum(axis=1) == pytest.approx(second.sum(axis=0), rel=5e-3)


def test_one_shipment_is_shared_as_arithmetic_says():
    model, strategy = setting("one shipment", [1, 1, 2])
    run, oldest = simulate(model, strategy), model.population.people[2]
    expected = [0, 2e7 - 1.9 * oldest, oldest]
    assert run.trajectory.first_doses.sum(axis=0) == pytest.approx(expected, rel=5e-3)
    assert run.second_doses.sum(axis=0) == pytest.approx([0, 0, 0.9 * oldest], rel=5e-3)
