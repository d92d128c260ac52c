"""Rollout plans, cached apart from the runs: efficacy and Rt play no part in them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cache_key, once_per_request, remembered
from vaxdash.compute.compiling import map_on_threads
from vaxdash.compute.result import Result
from vaxdash.errors import SolverError
from vaxdash.questions.dose_interval.model.batch import Timetable
from vaxdash.questions.dose_interval.model.cbc import solve_with_cbc
from vaxdash.questions.dose_interval.model.highs import solve_with_highs
from vaxdash.questions.dose_interval.model.rollout import (
    PlanningError,
    Rollout,
    Solver,
    plan_first_doses,
)
from vaxdash.questions.dose_interval.setup.by_day import usable_doses_by_day
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.scenario.campaign import Option
from vaxdash.text.language import _


@dataclass(frozen=True)
class Plan:
    rollout: Rollout
    first_doses: Floats

    def timetable(self, setup: Setup) -> Timetable:
        return setup.past.timetable(self.first_doses, self.rollout.backlog.served_to)


def rollout_for(setup: Setup, option: Option, supply: Floats | None = None) -> Rollout:
    """`supply` replaces the scenario's own, and must reach the option's wait past the horizon."""
    scenario = setup.scenario
    days = scenario.horizon_days + (option or 0)
    return Rollout(
        supply=usable_doses_by_day(scenario, days) if supply is None else supply[:days],
        capacity_per_day=scenario.supply.capacity_per_day,
        interval_days=option or 0,
        returning_share=1 - scenario.schedule.dropout if option else 0.0,
        reachable_people=float(setup.still_reachable.sum()),
        waiting=setup.past.waiting,
    )


def no_more_doses(setup: Setup) -> Timetable:
    days = setup.scenario.horizon_days
    return setup.past.timetable(np.zeros(days), np.full(days + 1, setup.past.waiting.served_to))


class _Solved(Result):
    first_doses: list[list[float]]


def _plan(rollouts: Sequence[Rollout], solver: Solver) -> list[Plan]:
    distinct = {rollout.fingerprint: rollout for rollout in rollouts}

    def solve_all() -> _Solved:
        try:
            plans = map_on_threads(lambda one: plan_first_doses(one, solver), distinct.values())
        except PlanningError as error:
            raise SolverError(
                _("The rollout could not be planned ({cause}). Try again.").format(cause=error)
            ) from error
        return _Solved(first_doses=[plan.tolist() for plan in plans])

    key = cache_key(f"{__name__}.{solver.__name__}", b"".join(distinct).hex())
    solved = dict(zip(distinct, remembered(key, _Solved, solve_all).first_doses, strict=True))
    return [Plan(rollout, np.array(solved[rollout.fingerprint])) for rollout in rollouts]


def plan_with_cbc(rollout: Rollout) -> Plan:
    return _plan([rollout], solve_with_cbc)[0]


def plan_with_highs(rollouts: Sequence[Rollout]) -> list[Plan]:
    return _plan(rollouts, solve_with_highs)


@once_per_request
def _allowed_plans(setup: Setup) -> dict[Option, Plan]:
    """Cached together, whichever of them are asked for."""
    allowed = setup.scenario.schedule.options
    plans = plan_with_highs([rollout_for(setup, option) for option in allowed])
    return dict(zip(allowed, plans, strict=True))


def plan_options(setup: Setup, options: Sequence[Option]) -> list[Plan]:
    """One plan for each option, on the scenario's own supply."""
    allowed = _allowed_plans(setup)
    return [allowed.get(one) or plan_with_highs([rollout_for(setup, one)])[0] for one in options]
