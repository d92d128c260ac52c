"""Sweeps over intervals, and what counts as equally good."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from vaxdash.compute.arrays import Floats
from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN
from vaxdash.questions.dose_interval.analysis.plans import Plan, no_more_doses
from vaxdash.questions.dose_interval.model.sweep import sweep
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.questions.dose_interval.setup.input_sets import InputSets
from vaxdash.scenario.scenario import Scenario

# Differences this small, in people, are rounding.
NEGLIGIBLE = 1e-6


@dataclass(frozen=True)
class Outcomes:
    deaths: Floats
    admissions: Floats

    def judged(self, scenario: Scenario) -> Floats:
        return self.deaths if scenario.method.judge_by == "deaths" else self.admissions


def sweep_plans(setup: Setup, input_sets: InputSets, plans: Sequence[Plan]) -> Outcomes:
    """(plan, input set), with one more row at the end for no further doses."""
    intervals = [plan.rollout.interval_days for plan in plans]
    # Nobody gets a second dose in the last row, so any interval serves for it.
    epidemics = setup.epidemics(input_sets, [*intervals, setup.scenario.schedule.interval_days])
    timetables = [*(plan.timetable(setup) for plan in plans), no_more_doses(setup)]
    choices = np.repeat(np.arange(len(timetables)), len(input_sets))
    totals = sweep(epidemics.batch, timetables, epidemics.rows, choices)
    shape = epidemics.rows.shape
    return Outcomes(totals.deaths.reshape(shape), totals.admissions.reshape(shape))


def equally_good(outcome: Floats) -> NDArray[np.bool_]:
    """Which intervals, along the first axis, are within the margin of the best."""
    return np.asarray(outcome <= outcome.min(axis=0) * (1 + EQUALLY_GOOD_MARGIN) + NEGLIGIBLE)


def is_best(outcome: Floats) -> NDArray[np.bool_]:
    """Which intervals, along the first axis, are strictly best. Only rounding makes a tie."""
    return np.asarray(outcome <= outcome.min(axis=0) * (1 + 1e-10) + NEGLIGIBLE)
