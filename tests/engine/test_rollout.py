"""The rollout program, and the CBC process that solves it."""

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.questions.dose_interval.scenarios import scenario
from vaxdash.compute.cache import fresh_cache
from vaxdash.engine.rollout import cbc, highs, plans
from vaxdash.engine.rollout.highs import solve_with_highs
from vaxdash.engine.rollout.program import Rollout, plan_first_doses
from vaxdash.engine.rollout.queue import Queue
from vaxdash.questions.dose_interval.analysis.advice import decide


@pytest.mark.parametrize("seed", range(12))
def test_both_solvers_find_one_optimum_of_the_papers_dense_program(seed):
    random = np.random.default_rng(seed)
    days, wait, returning = 120, int(random.integers(14, 90)), random.choice([1, 0.9, 0.5])
    supply = random.uniform(0, 1.2) + 30 * (random.random(days + wait) < 0.02)
    supply[0] += random.uniform(0, 30)
    people = random.uniform(30, 120)
    doses = np.eye(days + wait, days) + returning * np.eye(days + wait, days, -wait)
    used = doses.cumsum(axis=0)
    limits = np.vstack([doses, used, np.ones(days)])
    most = np.concatenate([np.ones(days + wait), supply.cumsum(), [people]])
    dense = linprog(-used[:days].sum(axis=0), limits, most)

    rollout = Rollout(supply, 1.0, wait, returning, people, Queue(np.zeros(0), 0.0))
    from_cbc, from_highs = (
        plan_first_doses(rollout, s) for s in (cbc.solve_with_cbc_alone, solve_with_highs)
    )
    assert from_cbc == pytest.approx(from_highs, abs=1e-5)
    assert (limits @ from_cbc <= most + 1e-9).all()
    assert (used[:days] @ from_cbc).sum() == pytest.approx(-dense.fun, rel=1e-6)


def _rollouts(count):
    random = np.random.default_rng(0)
    for wait in random.integers(14, 90, count).tolist():
        supply = random.uniform(0, 1.2, 300 + wait)
        yield Rollout(supply, 1.0, wait, 0.9, 200.0, Queue(np.zeros(0), 0.0))


def test_a_solver_used_before_gives_the_plan_of_a_new_one(monkeypatch):
    rollouts = list(_rollouts(20))
    from_used = [plan_first_doses(rollout, solve_with_highs) for rollout in rollouts]
    for rollout, plan in zip(rollouts, from_used, strict=True):
        monkeypatch.setattr(highs, "_idle_solvers", [])
        assert np.array_equal(plan_first_doses(rollout, solve_with_highs), plan)


def test_earlier_programs_do_not_count_against_the_time_limit(monkeypatch):
    monkeypatch.setattr(highs, "_idle_solvers", [])
    for rollout in _rollouts(3):
        plan_first_doses(rollout, solve_with_highs)
    [solver] = highs._idle_solvers
    used_seconds = solver.getRunTime()
    plan_first_doses(rollout, solve_with_highs)
    assert used_seconds > 0
    assert solver.getOptionValue("time_limit")[1] == used_seconds + highs.TIME_LIMIT_SECONDS


def test_efficacy_and_rt_solve_no_program(monkeypatch):
    solved = []
    monkeypatch.setattr(
        plans,
        "plan_first_doses",
        lambda one, solve: solved.append(one) or plan_first_doses(one, solve),
    )
    with fresh_cache():
        decide(scenario())
        assert len(solved) == 10
        decide(scenario(epidemic={"rt": 1.3}, vaccine={"first_dose_relative_efficacy": 0.3}))
        assert len(solved) == 10
