"""Many runs at once: several scenarios to an instruction, on every core."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.compiling import compiled, core_count, inlined, map_on_threads
from vaxdash.compute.lanes import LANES, Precision, as_lanes, empty_rows
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import Batch, Timetable
from vaxdash.questions.dose_interval.model.equations import cell
from vaxdash.questions.dose_interval.model.layout import Calendar, Structure
from vaxdash.questions.dose_interval.model.morning import begin_day, begin_run
from vaxdash.questions.dose_interval.model.stepping import advance_a_day, steps_needed

_MOST_STEPS_PER_DAY = 64
# Fewer age groups than this, over all the runs, are done before another thread has started.
_GROUPS_WORTH_A_THREAD = 128
# Runs differ in cost, so a core that is given one equal part can be left idle.
_PARTS_PER_CORE = 8

DEATHS, ADMISSIONS, CASES, LIFE_YEARS, VACCINATED, _COUNTS = range(6)


@dataclass(frozen=True)
class Totals:
    """Cumulative counts: (run, recorded day, DEATHS to VACCINATED, group of ages)."""

    counts: Floats

    @property
    def final(self) -> Floats:
        """(DEATHS to VACCINATED, run)."""
        return np.asarray(self.counts[:, -1].sum(axis=-1).T)


class _Runs(NamedTuple):
    """Tables with a row for each epidemic or plan, and each run's choice of both."""

    states: Floats
    parameters: Floats
    first_doses: Floats
    served: Floats
    epidemics: Integers
    plans: Integers


class _Workspace(NamedTuple):
    """Each is (row, lane)."""

    state: Floats
    parameters: Floats
    first_doses: Floats
    served: Floats
    today: Floats
    history: Floats
    trial: Floats
    partial_sum: Floats
    steps: Floats


class _Shared(NamedTuple):
    structure: Structure
    constants: Floats
    past: Floats
    calendar: Calendar
    generation_days: float
    life_years_per_death: Floats
    group_of_age: Integers
    least_steps_per_day: int


@compiled
def _load(table: Floats, choices: Integers, first_run: int, rows: Floats) -> None:
    """Spare lanes repeat the last run."""
    for lane in range(LANES):
        choice = choices[min(first_run + lane, len(choices) - 1)]
        for row in range(table.shape[1]):
            rows[row, lane] = table[choice, row]


@inlined
def _largest(rows: Floats, row: int) -> float:
    largest = 0.0
    for lane in range(LANES):
        largest = max(largest, rows[row, lane])
    return largest


@compiled
def _record(space: _Workspace, shared: _Shared, counts: Floats, slot: int) -> None:
    for age in range(shared.structure.ages):
        block, group = age * cell(shared.structure.levels), shared.group_of_age[age]
        reachable = age * shared.structure.parameter_rows + at.REACHABLE
        for lane in range(min(LANES, len(counts))):
            deaths = space.state[block + at.DEATHS, lane]
            left = space.today[age * at.TODAY_ROWS + at.STILL_REACHABLE, lane]
            counts[lane, slot, DEATHS, group] += deaths
            counts[lane, slot, ADMISSIONS, group] += space.state[block + at.ADMISSIONS, lane]
            counts[lane, slot, CASES, group] += space.state[block + at.CASES, lane]
            counts[lane, slot, LIFE_YEARS, group] += deaths * shared.life_years_per_death[age]
            counts[lane, slot, VACCINATED, group] += space.parameters[reachable, lane] - left


@compiled
def _sweep(
    runs: _Runs, shared: _Shared, dosed_before: Floats, space: _Workspace, counts: Floats
) -> None:
    state, parameters, today = (
        as_lanes(space.state),
        as_lanes(space.parameters),
        as_lanes(space.today),
    )
    plan, served, history = (
        as_lanes(space.first_doses),
        as_lanes(space.served),
        as_lanes(space.history),
    )
    structure, constants, calendar = shared.structure, shared.constants, shared.calendar
    first_recorded_day = len(calendar.by_day) - counts.shape[1]
    for run in range(0, len(runs.epidemics), LANES):
        _load(runs.states, runs.epidemics, run, space.state)
        _load(runs.parameters, runs.epidemics, run, space.parameters)
        _load(runs.first_doses, runs.plans, run, space.first_doses)
        _load(runs.served, runs.plans, run, space.served)
        begin_run(state, parameters, structure, shared.past, history, today)
        is_dosed = dosed_before.copy()
        for day in range(len(calendar.by_day)):
            begin_day(
                state, parameters, constants, structure, calendar, day, plan, served, history, today
            )
            for age in range(structure.ages):
                if not is_dosed[age]:
                    is_dosed[age] = _largest(space.today, age * at.TODAY_ROWS + at.FIRST_DOSES)
            as_lanes(space.steps)[0] = steps_needed(
                state, parameters, constants, today, structure, shared.generation_days
            )
            steps = 1 + int(min(_largest(space.steps, 0), _MOST_STEPS_PER_DAY - 1))
            advance_a_day(
                state,
                parameters,
                constants,
                today,
                structure,
                is_dosed,
                max(steps, shared.least_steps_per_day),
                as_lanes(space.trial),
                as_lanes(space.partial_sum),
            )
            if day >= first_recorded_day:
                _record(space, shared, counts[run:], day - first_recorded_day)


def _workspace(batch: Batch, precision: Precision) -> _Workspace:
    state_rows = batch.state[0].size
    sizes = {
        "state": state_rows,
        "parameters": batch.parameters[0].size,
        "first_doses": batch.days,
        "served": batch.days + 1,
        "today": batch.structure.ages * at.TODAY_ROWS,
        "history": batch.history_rows,
        "trial": state_rows,
        "partial_sum": state_rows,
        "steps": 1,
    }
    return _Workspace(**{name: empty_rows(rows, precision) for name, rows in sizes.items()})


def sweep(
    batch: Batch,
    timetables: Sequence[Timetable],
    epidemics: Integers,
    plans: Integers,
    *,
    daily: bool = False,
    group_of_age: Integers | None = None,
    least_steps_per_day: int = 1,
    precision: Precision = np.float64,
) -> Totals:
    """Run `i` is row `epidemics[i]` of the batch under `timetables[plans[i]]`.

    Counts are for all ages together, unless `group_of_age` sorts them into groups.
    """
    # The kernel does not check its indices, so they are checked here.
    runs = _Runs(
        np.ascontiguousarray(batch.state.reshape(len(batch.state), -1)),
        np.ascontiguousarray(batch.parameters.reshape(len(batch.state), -1)),
        np.array([timetable.first_doses for timetable in timetables]),
        np.array([timetable.served for timetable in timetables]),
        np.arange(len(batch.state))[epidemics.ravel()],
        np.arange(len(timetables))[plans.ravel()],
    )
    ages, count = batch.structure.ages, len(runs.plans)
    groups = np.zeros(ages, np.int64) if group_of_age is None else np.array(group_of_age)
    assert len(runs.epidemics) == count and len(groups) == ages
    assert runs.first_doses.shape[1] == batch.days == runs.served.shape[1] - 1
    assert (runs.served[:, 1:] <= np.arange(batch.days)).all(), "served from the future"

    shared = _Shared(
        batch.structure,
        batch.constants,
        batch.past,
        batch.calendar,
        batch.generation_days,
        batch.life_years_per_death,
        groups,
        least_steps_per_day,
    )
    dosed_before = np.abs(batch.state[..., at.PEOPLE + at.COMPARTMENTS :]).max(axis=(0, 2))
    counts = np.zeros((count, batch.days if daily else 1, _COUNTS, groups.max() + 1))

    def run_part(part: slice) -> None:
        own = runs._replace(epidemics=runs.epidemics[part], plans=runs.plans[part])
        # A very fierce epidemic can overflow single precision.
        for tried in dict.fromkeys([precision, np.float64]):
            counts[part] = 0
            in_precision = shared._replace(constants=batch.constants.astype(tried))
            _sweep(own, in_precision, dosed_before, _workspace(batch, tried), counts[part])
            if np.isfinite(counts[part]).all():
                break

    # Parts are whole groups of lanes, so the numbers do not depend on the number of cores.
    share = max(count // (_PARTS_PER_CORE * core_count()), _GROUPS_WORTH_A_THREAD // ages, 1)
    share = LANES * -(-share // LANES)
    map_on_threads(run_part, [slice(start, start + share) for start in range(0, count, share)])
    return Totals(counts)
