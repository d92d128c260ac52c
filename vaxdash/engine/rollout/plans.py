"""Solved rollouts. They are cached apart from the runs, since efficacy and Rt play no part."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, cast

import numpy as np

from vaxdash.compute.arrays import Floats, daily_from, running_total, total_at
from vaxdash.compute.cache import Unkeyed, cached, request_memory
from vaxdash.compute.compiling import map_on_threads
from vaxdash.compute.result import Result
from vaxdash.engine.rollout.cbc import solve_with_cbc
from vaxdash.engine.rollout.highs import solve_with_highs
from vaxdash.engine.rollout.program import PlanningError, Rollout, plan_first_doses
from vaxdash.engine.rollout.queue import Queue
from vaxdash.engine.rollout.supply import Ledger
from vaxdash.errors import SolverError
from vaxdash.text.language import _

SolverName = Literal["cbc", "highs"]


@dataclass(frozen=True, eq=False)
class Plan:
    rollout: Rollout
    first_doses: Floats  # by day, to the horizon
    courses: Floats | None = None  # the part of them in groups that are called back, if not all

    @property
    def served_to(self) -> Floats:
        """The head of the `Queue` stands here at the start of each day, and at the horizon."""
        return self.rollout.owed.served_to[: self.rollout.days + 1]

    @property
    def gives_doses(self) -> bool:
        owed = self.rollout.owed.given[self.rollout.days - 1]
        return bool(self.first_doses.sum() + owed >= 0.5)

    @property
    def stock_for_second_doses(self) -> Floats:
        """This would be each day's stock if only the second doses already owed were given."""
        rollout = self.rollout
        return Ledger(rollout.supply_net_of_expiry.cumsum(), rollout.owed.due).stock

    @property
    def new_doses(self) -> Floats:
        """These are each day's first doses and their second doses, until the last is given."""
        first, wait = self.first_doses, self.rollout.wait_days
        courses = first if self.courses is None else self.courses
        return np.pad(first, (0, wait)) + self.rollout.new_returning_share * np.pad(
            courses, (wait, 0)
        )

    @property
    def all_doses(self) -> Floats:
        """These are the `new_doses`, and the second doses owed from before day 0."""
        return self.new_doses + daily_from(self.rollout.owed.given)

    @property
    def spare_stock(self) -> Floats:
        """This is the stock with which one more course could start on each day."""
        rollout, lots = self.rollout, self.rollout.expiring
        if not lots:
            return Ledger(rollout.free_supply, self.new_doses.cumsum()).uncommitted
        from_lots, left = lots.take(self.all_doses)
        lasting = rollout.supply - lots.arrivals(len(from_lots))
        day = np.arange(len(lasting))[:, None]
        is_good = (lots.first_day <= day) & (day + rollout.wait_days <= lots.last_day)
        spare = Ledger(lasting.cumsum(), (self.all_doses - from_lots).cumsum()).uncommitted
        return np.asarray(spare + is_good @ left.doses)

    @property
    def missing_second_doses(self) -> float:
        """Supply falls short of the second doses owed from before day 0 by this many at most."""
        short = -float(self.stock_for_second_doses.min())
        return short if short >= 0.5 else 0.0

    def continued(self, day: int, found: Rollout) -> "Plan":
        """Plan again from `day`, which becomes day 0, on finding that the supply is `found`'s."""
        rollout, so_far = self.rollout, self.first_doses[:day]
        dosed = np.concatenate([rollout.queue.first_doses, so_far])
        times = self.served_to[[0, day]] + len(rollout.queue.first_doses)
        served = np.diff(total_at(running_total(dosed), times)).item()
        given, lots = so_far.sum() + rollout.returning_share * served, found.expiring
        lots_left = lots.take(self.all_doses[:day])[1]
        expired = lots_left.doses[lots.last_day < day].sum()
        left = Ledger(found.supply.cumsum(), given, expired).stock
        rest = replace(
            rollout,
            supply=daily_from(left[day:].clip(0)),
            reachable_people=max(rollout.reachable_people - so_far.sum(), 0.0),
            queue=Queue(dosed, self.served_to[day] - day),
            expiring=lots_left.counted_from(day),
        )
        return solve_rollouts([rest])[0]


class _Solved(Result):
    first_doses: list[list[float]]


@cached
def _solve(limits: str, rollouts: Unkeyed[list[Rollout]], solver: SolverName) -> _Solved:
    solve = partial(plan_first_doses, solve=solve_with_cbc if solver == "cbc" else solve_with_highs)
    try:
        return _Solved(first_doses=[plan.tolist() for plan in map_on_threads(solve, rollouts)])
    except PlanningError as error:
        message = _("The rollout could not be planned ({cause}). Try again.")
        raise SolverError(message.format(cause=error)) from error


def solve_rollouts(rollouts: Sequence[Rollout], solver: SolverName = "highs") -> list[Plan]:
    """Plan each rollout. One in stages serves each as early as it can, in their order."""
    if not any(one.stages for one in rollouts):
        return _solve_each(rollouts, solver)
    plans = [Plan(one, np.zeros(one.days), np.zeros(one.days)) for one in rollouts]
    for turn in range(max(len(one.stages) for one in rollouts)):
        going = [index for index, one in enumerate(rollouts) if turn < max(len(one.stages), 1)]
        stages = _solve_each([_next_stage(plans[index], turn) for index in going], solver)
        for index, stage in zip(going, stages, strict=True):
            so_far, courses = plans[index], stage.first_doses * stage.rollout.is_called_back
            plans[index] = Plan(
                so_far.rollout,
                so_far.first_doses + stage.first_doses,
                np.add(courses, cast(Floats, so_far.courses)) if so_far.rollout.stages else None,
            )
    return plans


def _next_stage(so_far: Plan, turn: int) -> Rollout:
    if not so_far.rollout.stages:
        return so_far.rollout
    stage = so_far.rollout.stages[turn]
    return replace(
        so_far.rollout,
        stages=(),
        reachable_people=stage.people,
        is_called_back=stage.is_called_back,
        earlier_doses=so_far.new_doses,
    )


def _solve_each(rollouts: Sequence[Rollout], solver: SolverName) -> list[Plan]:
    """Plan rollouts that have no stages. Those with the same limits are solved once."""
    solved: dict[bytes, Floats] = request_memory().setdefault((__name__, solver), {})
    new = {one.limits: one for one in rollouts if one.capacity_per_day and one.limits not in solved}
    if new:
        found = _solve(hashlib.sha256(b"".join(new)).hexdigest(), list(new.values()), solver)
        solved |= zip(new, map(np.array, found.first_doses), strict=True)
    return [Plan(one, solved.get(one.limits, np.zeros(one.days))) for one in rollouts]
