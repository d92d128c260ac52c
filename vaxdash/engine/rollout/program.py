"""The rollout as a linear program (Ferreira et al. 2021, eq. 25), defined once for both solvers.

The variables are the first doses on each day up to the horizon, then the stock at the end of each
day until the last second dose is given. The objective is the sum of the stock up to the horizon.
Lots that expire add variables and rows of their own: see `_with_expiring_lots`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from vaxdash.compute.arrays import Floats, Integers, daily_from
from vaxdash.compute.compiling import compiled
from vaxdash.engine.rollout.expiry import NOTHING_EXPIRES, ExpiringLots
from vaxdash.engine.rollout.queue import Queue, SecondDoseSchedule, schedule_second_doses
from vaxdash.engine.rollout.supply import Ledger

# Many plans can share the least stock and still differ in deaths. A day's stock weighs this much
# more than the next day's, so that there is one optimum and both solvers find it.
_HASTE_PER_DAY = 1e-5


class PlanningError(Exception):
    """A solver failed, or was cut off."""


@dataclass(frozen=True)
class Program:
    """Minimise cost @ x, with 0 <= x <= upper and row_lower <= matrix @ x <= row_upper."""

    cost: Floats
    matrix: sparse.csr_array
    upper: Floats
    row_lower: Floats
    row_upper: Floats
    start: Floats | None  # within every limit, and usually near the optimum


Solver = Callable[[Program], Floats]


class Stage(NamedTuple):
    """These people follow one another in the order, and are all offered one dose or all two."""

    people: float
    is_called_back: bool


@dataclass(frozen=True)
class Rollout:
    """The limits within which one strategy's doses are planned."""

    supply: Floats  # by day, to `wait_days` past the horizon; day 0 includes the stock
    capacity_per_day: float
    wait_days: int  # 0 for one dose only, when nobody returns
    returning_share: float
    reachable_people: float
    queue: Queue
    hold_back: bool = False  # set each second dose aside when the first is given
    expiring: ExpiringLots = NOTHING_EXPIRES  # the part of `supply` that does not last
    # Where only some groups are called back, each stage is planned with what those before it leave.
    stages: tuple[Stage, ...] = ()
    earlier_doses: Floats | float = 0.0  # by day: those of the stages before this one
    is_called_back: bool = True  # those in the queue are, whatever this stage is offered

    @property
    def days(self) -> int:
        return len(self.supply) - self.wait_days

    @cached_property
    def owed(self) -> SecondDoseSchedule:
        """These are the second doses owed from before day 0: none, in a new campaign."""
        if not self.wait_days:
            none = np.zeros(self.days)
            return SecondDoseSchedule(none, none, np.full(self.days + 1, self.queue.served_to))
        return self._schedule(self.supply_net_of_expiry)

    def _schedule(self, supply: Floats) -> SecondDoseSchedule:
        return schedule_second_doses(
            self.queue, supply, self.capacity_per_day, self.wait_days, self.returning_share
        )

    @cached_property
    def supply_net_of_expiry(self) -> Floats:
        """This is the daily supply, less what would expire if only those in the queue had doses."""
        return self.expiring.net_of_expiry(
            self.supply, lambda supply: daily_from(self._schedule(supply).given)
        )

    @property
    def new_returning_share(self) -> float:
        """This share of the first doses that are planned here is followed by a second."""
        return self.returning_share * self.is_called_back

    @cached_property
    def doses_ahead(self) -> Floats:
        """These doses of each day go before any that is planned here."""
        return daily_from(self.owed.given) + self.earlier_doses

    @cached_property
    def free_supply(self) -> Floats:
        """This is the running total of the doses that the `doses_ahead` leave."""
        claimed = self.owed.due[-1] if self.hold_back else self.owed.given
        if np.ndim(self.earlier_doses):
            claimed = claimed + np.cumsum(self.earlier_doses)
        return Ledger(self.supply.cumsum(), claimed).uncommitted.clip(0)

    @cached_property
    def free_capacity(self) -> Floats:
        return np.maximum(self.capacity_per_day - self.doses_ahead, 0.0)

    @property
    def stock_lag_days(self) -> int:
        """A second dose leaves the free stock this long after the first."""
        return 0 if self.hold_back else self.wait_days

    @cached_property
    def limits(self) -> bytes:
        """Rollouts with equal limits have one plan. Supply past the capacity is no limit."""
        most_used = np.inf if self.hold_back else self.free_capacity.cumsum()
        sizes = (self.days, self.stock_lag_days, self.new_returning_share, self.reachable_people)
        limits = (sizes, np.minimum(self.free_supply, most_used), self.free_capacity)
        if lots := self.expiring:
            by_lot = (lots.first_day, lots.last_day, lots.doses)
            return np.concatenate([*limits, self.supply, self.doses_ahead, *by_lot]).tobytes()
        return np.concatenate(limits).tobytes()


@lru_cache(maxsize=32)
def _coefficients(
    days: int, wait_days: int, stock_lag_days: int, returning_share: float
) -> tuple[Floats, sparse.csr_array]:
    """Return the cost, and rows for each day's stock, the capacity for both doses, and people."""
    all_days, shared_days = days + wait_days, max(days - wait_days, 0)
    dose, day, shared = np.arange(days), np.arange(all_days), np.arange(shared_days)
    entries = (
        (dose, dose, 1.0),
        (dose + stock_lag_days, dose, returning_share),
        (day, days + day, 1.0),
        (day[1:], days + day[:-1], -1.0),
        (all_days + shared, shared + wait_days, 1.0),
        (all_days + shared, shared, returning_share),
        (np.full(days, all_days + shared_days), dose, 1.0),
    )
    rows = np.concatenate([row for row, _column, _value in entries])
    columns = np.concatenate([column for _row, column, _value in entries])
    values = np.concatenate([np.full(len(row), value) for row, _column, value in entries])
    matrix = sparse.csr_array((values, (rows, columns)))
    matrix.eliminate_zeros()
    cost = np.zeros(days + all_days)
    cost[days : 2 * days] = (1 + _HASTE_PER_DAY) ** (days - dose)
    return cost, matrix


def plan_first_doses(rollout: Rollout, solve: Solver) -> Floats:
    """Return the first doses of each day: as early as possible, with every second dose on time."""
    days, wait, returning = rollout.days, rollout.wait_days, rollout.new_returning_share
    # Supply and capacity beyond any possible use would only spoil the scaling.
    usable = min(2 * rollout.reachable_people, rollout.free_supply[-1])
    unit = min(rollout.capacity_per_day, usable)
    if unit <= 0:
        return np.zeros(days)
    capacity = np.minimum(rollout.free_capacity, unit) / unit
    supply = np.minimum(rollout.free_supply, min(usable, unit * len(rollout.supply))) / unit

    most_first = capacity[:days].copy()
    if returning:
        np.minimum(most_first, capacity[wait:] / max(returning, 1e-12), out=most_first)
    arrivals = daily_from(supply)
    limits = np.append(capacity[wait:days], min(rollout.reachable_people / unit, days))
    cost, matrix = _coefficients(days, wait, rollout.stock_lag_days, returning)

    def within_limits(wanted: Floats, free_supply: Floats = rollout.free_supply) -> Floats:
        return _within_limits(
            wanted,
            free_supply,
            rollout.free_capacity,
            float(rollout.reachable_people),
            (wait, rollout.stock_lag_days),
            float(returning),
        )

    # Start from as many first doses each day as the earlier days leave room for.
    start = np.append(within_limits(most_first * unit) / unit, np.zeros(len(supply)))
    start[days:] = supply - (matrix @ start)[: len(supply)].cumsum()
    program = Program(
        cost=cost,
        matrix=matrix,
        upper=np.append(most_first, np.full(len(supply), np.inf)),
        row_lower=np.append(arrivals, np.full(len(limits), -np.inf)),
        row_upper=np.append(arrivals, limits),
        start=start,
    )
    # A solver's tolerance can pass a limit, and CBC writes only eight digits.
    if not rollout.expiring:
        return within_limits(solve(program)[:days] * unit)
    extended, drawn_on = _with_expiring_lots(program, rollout, unit)
    solution = solve(extended) * unit
    drawn = np.bincount(drawn_on, solution[len(cost) :], len(supply))
    received = (extended.row_upper[: len(supply)] * unit + drawn).cumsum()
    return within_limits(solution[:days], Ledger(received).uncommitted.clip(0))


def _apart_from_lots(rollout: Rollout) -> tuple[Floats, Floats, ExpiringLots]:
    """Return the running total of the doses that last, the doses owed each day, and the lots."""
    lots, owed = rollout.expiring, rollout.doses_ahead
    lasting = (rollout.supply - lots.arrivals(len(owed))).clip(0).cumsum()
    from_lots, left = lots.take(owed)
    if not rollout.hold_back:
        return np.maximum(lasting, (owed - from_lots).cumsum()), owed, lots  # but for rounding
    # What is owed is set aside at once. A new course needs a lot that lasts to its second dose.
    lasting = (lasting - rollout.owed.due[-1] + from_lots.sum()).clip(0)
    return lasting, 0 * owed, replace(left, last_day=left.last_day - rollout.wait_days).from_day(0)


def _with_expiring_lots(
    program: Program, rollout: Rollout, unit: float
) -> tuple[Program, Integers]:
    """Keep the lots that expire out of the stock, and let the program draw on them.

    The days are cut into periods, within each of which no such lot comes or goes. A new variable is
    what one period draws from one lot, which joins the stock on the period's first day; that day is
    returned too. No lot gives more than it holds, and no period draws more than it uses. Whatever
    can be served so can also be served by using the first to expire first.
    """
    lasting, owed, lots = _apart_from_lots(rollout)
    days, all_days = rollout.days, len(owed)
    starts = np.unique(np.concatenate([[0], lots.first_day, lots.last_day + 1]))
    starts = starts[starts < all_days]
    lot, period = np.nonzero(
        (lots.first_day[:, None] <= starts) & (starts <= lots.last_day[:, None])
    )

    def marking(rows: Integers, height: int) -> sparse.csr_array:
        """Return a matrix with a 1 in the given row of each column."""
        places = (rows, np.arange(len(rows)))
        return sparse.csr_array((np.ones(len(rows)), places), shape=(height, len(rows)))

    in_period = marking(np.searchsorted(starts, np.arange(all_days), "right") - 1, len(starts))
    used = in_period @ program.matrix[:all_days, :days]
    used.resize(len(starts), len(program.cost))
    matrix = sparse.block_array(
        [
            [program.matrix, -marking(starts[period], len(program.row_upper))],
            [-used, marking(period, len(starts))],
            [None, marking(lot, len(lots))],
        ],
        format="csr",
    )
    most = owed.sum() + unit * all_days  # more than this would only spoil the scaling
    arrivals = (daily_from(np.minimum(lasting, most)) - owed) / unit
    new_limits = np.append(in_period @ owed, np.minimum(lots.doses, most)) / unit
    limits = np.append(program.row_upper[all_days:], new_limits)
    # Drawing on a lot adds to the stock, which must not count against it.
    cost_from_day = program.cost[days:][::-1].cumsum()[::-1]
    extended = Program(
        cost=np.append(program.cost, -cost_from_day[starts[period]]),
        matrix=matrix,
        upper=np.append(program.upper, np.full(len(lot), np.inf)),
        row_lower=np.append(arrivals, np.full(len(limits), -np.inf)),
        row_upper=np.append(arrivals, limits),
        start=None,
    )
    return extended, starts[period]


@compiled
def _within_limits(
    wanted: Floats,
    supply: Floats,
    capacity: Floats,
    people: float,
    lags_days: tuple[int, int],
    returning: float,
) -> Floats:
    """Give, day by day, as many of the `wanted` first doses as every limit allows."""
    wait, stock_lag = lags_days
    first_doses, stock, room = np.zeros_like(wanted), supply.copy(), capacity.copy()
    settled = 0.0  # doses taken by every earlier day, which `stock` leaves out from day + lag on
    for day in range(len(wanted)):
        stock[day + stock_lag] -= settled
        doses = min(wanted[day], people, room[day], stock[day + stock_lag] / (1 + returning))
        if returning:
            doses = min(doses, room[day + wait] / returning)
        for later in range(day, day + stock_lag):
            doses = min(doses, stock[later])
        first_doses[day] = doses = max(doses, 0.0)
        for later in range(day, day + stock_lag):
            stock[later] -= doses
        stock[day + stock_lag] -= (1 + returning) * doses
        settled += (1 + returning) * doses
        room[day + wait] -= returning * doses
        people -= doses
    return first_doses
