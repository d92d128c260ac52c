"""Sweeps over the options, and which of them count as about as good."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from vaxdash.compute.arrays import Floats
from vaxdash.compute.equally_good import margin
from vaxdash.compute.lanes import Precision
from vaxdash.questions.dose_interval.analysis.plans import Plan, no_more_doses
from vaxdash.questions.dose_interval.model.sweep import VACCINATED, Totals, sweep
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.questions.dose_interval.setup.input_sets import InputSets
from vaxdash.scenario.scenario import Outcome, Scenario

OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)  # in the order of a sweep's counts
# Differences this small, in people, are rounding.
NEGLIGIBLE = 1e-6


@dataclass(frozen=True)
class Outcomes:
    values: Floats  # the first axis is `OUTCOMES`

    @classmethod
    def of_runs(cls, totals: Totals, shape: tuple[int, ...]) -> "Outcomes":
        return cls(totals.final[:VACCINATED].reshape(-1, *shape))

    def of(self, outcome: Outcome) -> Floats:
        return np.asarray(self.values[OUTCOMES.index(outcome)])

    def judged(self, scenario: Scenario) -> Floats:
        return self.of(scenario.method.judge_by)

    def at(self, *index: Any) -> "Outcomes":
        return Outcomes(self.values[(slice(None), *index)])

    def as_fields(self, suffix: str = "") -> dict[str, Any]:
        """For a result that has a field for each outcome."""
        return {name + suffix: self.of(name).tolist() for name in OUTCOMES}


def sweep_plans(
    setup: Setup, input_sets: InputSets, plans: Sequence[Plan], precision: Precision = np.float64
) -> Outcomes:
    """(plan, input set), with one more row at the end for no further doses."""
    options = [plan.rollout.option for plan in plans]
    # Nobody gets a second dose in the last row, so any option serves for it.
    epidemics = setup.epidemics(input_sets, [*options, options[-1] if options else None])
    timetables = [*(plan.timetable(setup) for plan in plans), no_more_doses(setup)]
    # Supplies that the capacity cannot use up give the same plan, which is run once.
    first_of: dict[bytes, int] = {}
    same_as = [
        first_of.setdefault(one.first_doses.tobytes() + one.served.tobytes() + rows.tobytes(), row)
        for row, (one, rows) in enumerate(zip(timetables, epidemics.rows, strict=True))
    ]
    distinct, place = np.unique(same_as, return_inverse=True)
    rows, choices = epidemics.rows[distinct], np.repeat(distinct, len(input_sets))
    totals = sweep(epidemics.batch, timetables, rows, choices, precision=precision)
    return Outcomes.of_runs(totals, rows.shape).at(place)


def about_as_good(outcome: Floats, without_vaccine: Floats) -> NDArray[np.bool_]:
    """Which options, along the first axis, are within the margin of the best."""
    best = outcome.min(axis=0)
    return np.asarray(outcome <= best + margin(best, without_vaccine))


def is_best(outcome: Floats) -> NDArray[np.bool_]:
    """Which options, along the first axis, are strictly best. Only rounding makes a tie."""
    return np.asarray(outcome <= outcome.min(axis=0) * (1 + 1e-10) + NEGLIGIBLE)
