"""Rollout plans, cached apart from the runs: efficacy and Rt play no part in them."""

import hashlib
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields
from typing import Literal

import numpy as np

from vaxdash.analysis.cache import cache_key, remembered
from vaxdash.analysis.epidemics import Setting
from vaxdash.analysis.inputs import usable_doses_by_day
from vaxdash.analysis.result import Result
from vaxdash.errors import SolverError
from vaxdash.models.arrays import Floats
from vaxdash.models.compiling import map_on_threads
from vaxdash.models.interval.batch import Timetable
from vaxdash.models.interval.cbc import solve_with_cbc
from vaxdash.models.interval.highs import WarmHighs
from vaxdash.models.interval.rollout import PlanningError, Rollout, plan_first_doses
from vaxdash.models.interval.waiting import Waiting
from vaxdash.text.language import _


@dataclass(frozen=True)
class Plan:
    rollout: Rollout
    first_doses: Floats

    def timetable(self, setting: Setting) -> Timetable:
        return setting.past.timetable(self.first_doses, self.rollout.backlog.served_to)


def rollout_for(setting: Setting, interval_days: int, supply: Floats | None = None) -> Rollout:
    """`supply` replaces the scenario's own, and must reach `interval_days` past the horizon."""
    scenario = setting.scenario
    days = scenario.horizon_days + interval_days
    return Rollout(
        supply=usable_doses_by_day(scenario, days) if supply is None else supply[:days],
        capacity_per_day=scenario.supply.capacity_per_day,
        interval_days=interval_days,
        returning_share=1 - scenario.schedule.dropout,
        reachable_people=float(setting.still_reachable.sum()),
        waiting=setting.past.waiting,
    )


def no_more_doses(setting: Setting) -> Timetable:
    days = setting.scenario.horizon_days
    return setting.past.timetable(np.zeros(days), np.full(days + 1, setting.past.waiting.served_to))


class _Solved(Result):
    first_doses: list[list[list[float]]]


def _digest(groups: Sequence[Sequence[Rollout]]) -> str:
    digest = hashlib.sha256()
    for group in groups:
        for rollout in group:
            inputs = [getattr(rollout, field.name) for field in fields(rollout)]
            for value in inputs:
                for part in astuple(value) if isinstance(value, Waiting) else [value]:
                    digest.update(np.asarray(part, dtype=np.float64).tobytes() + b"|")
        digest.update(b"#")
    return digest.hexdigest()


def _plan(groups: Sequence[Sequence[Rollout]], solver: Literal["cbc", "highs"]) -> list[list[Plan]]:
    def solve_group(group: Sequence[Rollout]) -> list[list[float]]:
        solve = solve_with_cbc if solver == "cbc" else WarmHighs()
        return [plan_first_doses(rollout, solve).tolist() for rollout in group]

    def solve_all() -> _Solved:
        try:
            return _Solved(first_doses=map_on_threads(solve_group, groups))
        except PlanningError as error:
            raise SolverError(
                _("The rollout could not be planned ({cause}). Try again.").format(cause=error)
            ) from error

    solved = remembered(cache_key(f"{__name__}.{solver}", _digest(groups)), _Solved, solve_all)
    return [
        [Plan(rollout, np.array(doses)) for rollout, doses in zip(group, plans, strict=True)]
        for group, plans in zip(groups, solved.first_doses, strict=True)
    ]


def plan_with_cbc(rollout: Rollout) -> Plan:
    return _plan([[rollout]], "cbc")[0][0]


def plan_with_highs(groups: Sequence[Sequence[Rollout]]) -> list[list[Plan]]:
    """Within a group each solve starts from the last, so put rollouts of one interval together."""
    return _plan(groups, "highs")


def plan_intervals(setting: Setting, intervals_days: Sequence[int]) -> list[Plan]:
    """One plan for each interval, on the scenario's own supply.

    Those that the licence allows are cached together, whichever others are asked for.
    """
    allowed = setting.scenario.schedule.compared_days
    plans: dict[int, Plan] = {}
    for together in (allowed, *([days] for days in intervals_days if days not in allowed)):
        for (plan,) in plan_with_highs([[rollout_for(setting, days)] for days in together]):
            plans[plan.rollout.interval_days] = plan
    return [plans[days] for days in intervals_days]
