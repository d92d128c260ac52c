"""Lots that expire: the program, the queue and the ledger, against plain versions of each."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from vaxdash.compute.arrays import daily_from
from vaxdash.engine.rollout.cbc import solve_with_cbc_alone
from vaxdash.engine.rollout.expiry import ExpiringLots
from vaxdash.engine.rollout.highs import solve_with_highs
from vaxdash.engine.rollout.plans import Plan
from vaxdash.engine.rollout.program import Rollout, plan_first_doses
from vaxdash.engine.rollout.queue import Queue
from vaxdash.engine.rollout.supply import NEVER, Supply

DAYS = 60
NOBODY = Queue(np.zeros(0), 0.0)


def rollout_of(supply, wait, returning=1.0, people=1e9, queue=NOBODY, first_day=0):
    return Rollout(
        supply.available(DAYS + wait, first_day),
        supply.capacity_per_day,
        wait,
        returning if wait else 0.0,
        people,
        queue,
        expiring=supply.expiring(DAYS + wait).from_day(first_day),
    )


def random_case(seed):
    """Lots overlap in every way: a later one often expires before an earlier one."""
    random = np.random.default_rng(seed)
    arrival_day = random.integers(0, DAYS, 7)
    last_day = np.where(random.random(7) < 0.8, arrival_day + random.integers(0, 40, 7), NEVER)
    doses, stock = random.uniform(0, 1500, 7), random.uniform(0, 800)
    in_stock = ExpiringLots.of([0], [random.integers(0, 30)], [stock / 2])
    supply = Supply(stock, arrival_day, doses, 100.0, 0.9, last_day, in_stock)
    queue = Queue(random.uniform(0, 120, 20), -20.0) if seed % 2 else NOBODY
    wait, first_day = int(random.choice([0, 7, 14, 30])), int(random.choice([0, 9]))
    rollout = rollout_of(supply, wait, 0.8, random.uniform(1500, 5000), queue, first_day)
    lots = [
        *zip(arrival_day, last_day, doses, strict=True),
        (0, in_stock.last_day[0], stock / 2),
        (0, NEVER, stock / 2),
    ]
    return supply, rollout, lots, first_day


def keep_a_store(lots, given, usable_share):
    """Return each day's running totals of received, wasted and expired doses, and what is left."""
    shelf, received, wasted, expired, rows = [], 0.0, 0.0, 0.0, []
    for day, wanted in enumerate(given):
        for arrival, last, doses in lots:
            if arrival == day:
                shelf.append([last, doses * usable_share])
                received, wasted = received + doses, wasted + doses * (1 - usable_share)
        for lot in sorted(shelf):
            taken = min(lot[1], wanted)
            lot[1], wanted = lot[1] - taken, wanted - taken
        assert wanted < 1e-3, f"day {day} gives doses that are not there"
        expired += sum(doses for last, doses in shelf if last == day)
        shelf = [lot for lot in shelf if lot[0] > day]
        rows.append((received, wasted, expired, sum(doses for _last, doses in shelf)))
    return np.transpose(rows)


@pytest.mark.parametrize("seed", range(24))
def test_received_is_given_plus_wasted_plus_expired_plus_left_on_every_day(seed):
    supply, rollout, lots, first_day = random_case(seed)
    rollout = replace(rollout, hold_back=seed % 3 == 0)
    given = Plan(rollout, plan_first_doses(rollout, solve_with_highs)).all_doses
    received, wasted, expired, left = keep_a_store(lots, given, supply.usable_share)
    ledger = supply.ledger(len(given), given)
    assert received == pytest.approx(ledger.given + wasted + ledger.expired + ledger.stock)
    assert ledger.expired == pytest.approx(expired, abs=1e-3)
    assert ledger.stock == pytest.approx(left, abs=1e-3)
    assert given.max() <= supply.capacity_per_day + 1e-3
    assert not given[:first_day].any()


@pytest.mark.parametrize("seed", range(12))
def test_both_solvers_find_the_optimum_of_a_program_with_a_variable_for_each_lot_and_day(seed):
    supply, rollout, lots, first_day = random_case(seed)
    days, owed = DAYS + rollout.wait_days, daily_from(rollout.owed.given)
    uses = np.eye(days, DAYS) + rollout.returning_share * np.eye(days, DAYS, -rollout.wait_days)
    is_good = [max(a, first_day) <= day <= b for a, b, _doses in lots for day in range(days)]
    by_day, by_lot = np.tile(np.eye(days), len(lots)), np.kron(np.eye(len(lots)), np.ones(days))
    earliness = uses.cumsum(axis=0)[:DAYS].sum(axis=0)
    dense = linprog(
        np.append(-earliness, np.zeros(len(is_good))),
        A_ub=np.block(
            [
                [np.zeros((days, DAYS)), by_day],
                [np.zeros((len(lots), DAYS)), by_lot],
                [np.ones(DAYS), np.zeros(len(is_good))],
            ]
        ),
        b_ub=[*[100] * days, *(0.9 * lot[2] for lot in lots), rollout.reachable_people],
        A_eq=np.hstack([-uses, by_day]),
        b_eq=owed,
        bounds=[(0, None)] * DAYS + [(0, None if good else 0) for good in is_good],
    )
    from_cbc, from_highs = (
        plan_first_doses(rollout, solve) for solve in (solve_with_cbc_alone, solve_with_highs)
    )
    assert from_cbc == pytest.approx(from_highs, abs=1e-5 * supply.capacity_per_day)
    assert earliness @ from_cbc == pytest.approx(-dense.fun, rel=1e-6)


def one_lot(last_day, doses=10_000.0):
    return Supply(0.0, np.array([0]), np.array([doses]), 100.0, last_day=np.array([last_day]))


def test_no_second_dose_is_promised_from_a_lot_that_will_be_gone():
    first_doses = plan_first_doses(rollout_of(one_lot(last_day=19), wait=14), solve_with_highs)
    assert first_doses == pytest.approx([100] * 6 + [0] * 54, abs=1e-6)
    assert not plan_first_doses(rollout_of(one_lot(13), wait=14), solve_with_highs).any()


def test_second_doses_owed_are_missing_once_their_lot_is_gone():
    rollout = rollout_of(one_lot(last_day=4), 14, queue=Queue(np.full(14, 50.0), -14.0))
    assert rollout.owed.given[-1] == pytest.approx(5 * 50)
    assert Plan(rollout, np.zeros(DAYS)).missing_second_doses == pytest.approx(9 * 50)


def test_a_return_comes_out_of_the_lot_with_its_expiry():
    lots = (np.array([0, 2, 5]), np.array([500.0, 700.0, -200.0]))
    supply = Supply(0.0, *lots, 100.0, last_day=np.array([10, 30, 10]))
    assert supply.expiring(DAYS).doses.tolist() == [300, 700]
    assert supply.available(6).tolist() == [300, 0, 700, 0, 0, 0]


def test_full_pace_stops_when_the_lot_expires():
    assert one_lot(last_day=9).given_at_full_pace(DAYS, 3) == pytest.approx(
        [0] * 3 + [100] * 7 + [0] * 50
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_plan_continued_after_a_fall_gives_only_doses_that_are_there(seed):
    supply, rollout, lots, first_day = random_case(seed)
    before, day = Plan(rollout, plan_first_doses(rollout, solve_with_highs)), 20
    fallen = rollout_of(supply.scaled(0.3, day), rollout.wait_days, first_day=first_day)
    given = np.append(before.all_doses[:day], before.continued(day, fallen).all_doses)
    keep_a_store([(a, b, doses * (0.3 if a >= day else 1)) for a, b, doses in lots], given, 0.9)
    assert given[day:].sum() > 0
