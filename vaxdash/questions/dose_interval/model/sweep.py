"""Many runs at once: classical Runge-Kutta, four scenarios to an instruction, on every core."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.compiling import compiled, core_count, inlined, map_on_threads
from vaxdash.compute.lanes import LANES, as_lanes, empty_rows
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import Batch, Timetable
from vaxdash.questions.dose_interval.model.equations import begin_day, begin_run, cell, derivative
from vaxdash.questions.dose_interval.model.layout import AGES, Structure

# One step a day is enough for the usual epidemic. A fierce one is given more.
_MOST_HAZARD_PER_STEP = 0.05
_MOST_RT_PER_STEP = 2.5
_MOST_STEPS_PER_DAY = 64
# Fewer runs than this are done before another thread has started.
_RUNS_WORTH_A_THREAD = 64

DEATHS, ADMISSIONS, VACCINATED = range(3)


@dataclass(frozen=True)
class Totals:
    """Cumulative counts: (run, recorded day, DEATHS | ADMISSIONS | VACCINATED, age)."""

    counts: Floats

    @property
    def deaths(self) -> Floats:
        return np.asarray(self.counts[:, -1, DEATHS].sum(axis=-1))

    @property
    def admissions(self) -> Floats:
        return np.asarray(self.counts[:, -1, ADMISSIONS].sum(axis=-1))


@inlined
def _runge_kutta_step(
    state: Floats,
    parameters: Floats,
    today: Floats,
    structure: Structure,
    step: float,
    scratch: tuple[Floats, ...],
) -> None:
    first, second, third, fourth, trial = scratch
    first_row = at.ENTERED_ONE_DOSE if structure.levels == at.PAPER_LEVELS else 0
    rows = range(first_row, cell(structure.levels, 0))
    source = state
    for stage in range(4):
        slope = scratch[stage]
        derivative(source, parameters, today, structure, slope)
        if stage < 3:
            source, reach = trial, step if stage == 2 else step / 2
            for row in rows:
                trial[row] = state[row] + reach * slope[row]
    for row in rows:
        state[row] += step / 6 * (first[row] + fourth[row] + 2 * (second[row] + third[row]))


@compiled
def _advance_a_day(
    state: Floats,
    parameters: Floats,
    today: Floats,
    structure: Structure,
    steps: int,
    scratch: tuple[Floats, ...],
) -> None:
    for _step in range(steps):
        if structure.levels == at.PAPER_LEVELS:
            # The same step with its structure spelt out, which the compiler unrolls.
            paper = Structure(at.PAPER_LEVELS, 0, 0, 0, structure.priority)
            _runge_kutta_step(state, parameters, today, paper, 1 / steps, scratch)
        else:
            _runge_kutta_step(state, parameters, today, structure, 1 / steps, scratch)


@compiled
def _steps_needed(
    state: Floats, parameters: Floats, today: Floats, hazards: tuple[float, float, float]
) -> float:
    steps = today[at.RT] / _MOST_RT_PER_STEP
    for age in range(AGES):
        # S / (S + R) swings quickly as a group runs out, which matters if many are in it that day.
        people, doses = cell(at.UNVACCINATED, age), today[at.FIRST_DOSES + age]
        left = max(state[people + at.S] + state[people + at.R] - doses, 1e-9)
        swing = doses / left * state[people + at.S] / parameters[at.AT_RISK + age]
        steps = max(steps, max(swing, hazards[age] / _MOST_HAZARD_PER_STEP))
    return float(steps)


@compiled
def _load(table: Floats, choices: Integers, first_run: int, rows: Floats) -> None:
    """Spare lanes repeat the last run."""
    for lane in range(LANES):
        choice = choices[min(first_run + lane, len(choices) - 1)]
        for row in range(table.shape[1]):
            rows[row, lane] = table[choice, row]


@compiled
def _record(
    state: Floats, parameters: Floats, today: Floats, levels: int, counts: Floats, slot: int
) -> None:
    for lane in range(min(LANES, len(counts))):
        for age in range(AGES):
            deaths = 0.0
            for level in range(levels):
                deaths += state[cell(level, age) + at.D, lane]
            counts[lane, slot, DEATHS, age] = deaths
            counts[lane, slot, ADMISSIONS, age] = state[at.ADMISSIONS + age, lane]
            counts[lane, slot, VACCINATED, age] = (
                parameters[at.REACHABLE + age, lane] - today[at.STILL_REACHABLE + age, lane]
            )


@compiled
def _sweep(
    structure: Structure,
    tables: tuple[Floats, ...],
    past: Floats,
    rt_by_day: Floats,
    epidemics: Integers,
    plans: Integers,
    workspace: tuple[Floats, ...],
    counts: Floats,
) -> None:
    state_rows, parameter_rows, dose_rows, served_rows, today_rows, step_row = workspace[:6]
    state, parameters, today = as_lanes(state_rows), as_lanes(parameter_rows), as_lanes(today_rows)
    doses, served, history = as_lanes(dose_rows), as_lanes(served_rows), as_lanes(workspace[6])
    scratch = (
        as_lanes(workspace[7]),
        as_lanes(workspace[8]),
        as_lanes(workspace[9]),
        as_lanes(workspace[10]),
        as_lanes(workspace[11]),
    )
    first_recorded_day = len(rt_by_day) - counts.shape[1]
    for run in range(0, len(epidemics), LANES):
        _load(tables[0], epidemics, run, state_rows)
        _load(tables[1], epidemics, run, parameter_rows)
        _load(tables[2], plans, run, dose_rows)
        _load(tables[3], plans, run, served_rows)
        begin_run(state, parameters, past, history, today)
        for day, rt in enumerate(rt_by_day):
            hazards = begin_day(
                state, parameters, structure, day, rt, doses, served, history, today
            )
            as_lanes(step_row)[0] = _steps_needed(state, parameters, today, hazards)
            needed = 0.0
            for lane in range(LANES):
                needed = max(needed, step_row[0, lane])
            steps = 1 + int(min(needed, _MOST_STEPS_PER_DAY - 1))
            _advance_a_day(state, parameters, today, structure, steps, scratch)
            if day >= first_recorded_day:
                slot = day - first_recorded_day
                _record(
                    state_rows, parameter_rows, today_rows, structure.levels, counts[run:], slot
                )


def sweep(
    batch: Batch,
    timetables: Sequence[Timetable],
    epidemics: Integers,
    plans: Integers,
    *,
    daily: bool = False,
) -> Totals:
    """Run `i` is row `epidemics[i]` of the batch under `timetables[plans[i]]`."""
    tables = (
        np.ascontiguousarray(batch.state),
        np.ascontiguousarray(batch.parameters),
        np.array([timetable.first_doses for timetable in timetables]),
        np.array([timetable.served for timetable in timetables]),
    )
    # The kernel does not check its indices, so they are checked here.
    epidemics = np.arange(len(batch.state))[epidemics.ravel()]
    plans = np.arange(len(timetables))[plans.ravel()]
    assert len(epidemics) == len(plans)
    assert tables[2].shape[1] == batch.days == tables[3].shape[1] - 1
    assert (tables[3][:, 1:] <= np.arange(batch.days)).all(), "served from the future"

    state_rows = batch.state.shape[1]
    history_rows = (batch.structure.past_days + batch.days) * at.REMEMBERED
    sizes = [table.shape[1] for table in tables]
    sizes += [at.TODAY_ROWS, 1, history_rows, *[state_rows] * 5]
    counts = np.empty((len(plans), batch.days if daily else 1, 3, AGES))

    def run_part(part: slice) -> None:
        workspace = tuple(np.split(empty_rows(sum(sizes)), np.cumsum(sizes[:-1])))
        _sweep(
            batch.structure,
            tables,
            batch.past,
            batch.rt_by_day,
            epidemics[part],
            plans[part],
            workspace,
            counts[part],
        )

    # Parts are whole groups of lanes, so the numbers do not depend on the number of cores.
    share = max(-(-len(plans) // (core_count() * LANES)) * LANES, _RUNS_WORTH_A_THREAD)
    parts = [slice(start, start + share) for start in range(0, len(plans), share)]
    if len(parts) == 1:
        run_part(parts[0])
    else:
        map_on_threads(run_part, parts)
    return Totals(counts)
