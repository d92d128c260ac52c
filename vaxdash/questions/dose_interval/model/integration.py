"""One run in full detail, by the method of steps with `solve_ivp`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import RK45, solve_ivp

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled_holding_gil
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import Batch, Timetable, people_in
from vaxdash.questions.dose_interval.model.equations import begin_day, begin_run, cell, derivative
from vaxdash.questions.dose_interval.model.layout import AGES, Structure

RELATIVE_TOLERANCE = 1e-6
_ABSOLUTE_TOLERANCE_PER_PERSON = 1e-9
# A compartment that has just emptied can end the day below zero by the solver's own error. A run
# may put right this much in all, as a share of the population.
_OVERSHOOT_PER_PERSON = RELATIVE_TOLERANCE


class IntegrationError(Exception):
    """`solve_ivp` could not finish a day."""


@dataclass(frozen=True)
class Trajectory:
    states: Floats  # at the start of each day, and at the horizon
    first_doses: Floats  # (day, age), as really given

    @property
    def people(self) -> Floats:
        return people_in(self.states)

    @property
    def admissions(self) -> Floats:
        return self.states[:, at.ADMISSIONS : at.ADMISSIONS + AGES]


@compiled_holding_gil
def _slope(
    state: Floats, parameters: Floats, today: Floats, flat_structure: tuple[int, int]
) -> Floats:
    # numba recognises a plain tuple many times faster than a named one.
    structure = Structure(flat_structure[0], flat_structure[1], 0, 0, (0, 0, 0))
    change = np.zeros_like(state)
    derivative(state, parameters, today, structure, change)
    return change


@compiled_holding_gil
def _end_day(
    state: Floats, levels: int, fully_dosed: Floats, conserving: bool, allowance: Floats
) -> None:
    """Eq. 2m and 2t: whoever had a second dose, and not as a susceptible, moves as recovered."""
    for age in range(AGES):
        owed = fully_dosed[age]
        for level in at.FULL_LEVELS:
            if level < levels:
                for compartment in range(at.COMPARTMENTS):
                    owed -= state[cell(level, age) + compartment]
        for level in (at.ONE_DOSE, at.AWAITING, at.ONE_WANED):
            if level < levels:
                recovered = cell(level, age) + at.R
                moved = max(min(owed, state[recovered]), 0.0) if conserving else owed
                state[recovered] -= moved
                state[cell(at.TWO_DOSES, age) + at.R] += moved
                owed -= moved
        if conserving:
            _return_overshoot(state, levels, age, allowance)


@compiled_holding_gil
def _return_overshoot(state: Floats, levels: int, age: int, allowance: Floats) -> None:
    """Charge the solver's own error to the largest compartment. A real deficit stays visible."""
    largest, deficit = cell(0, age), 0.0
    for level in range(levels):
        for row in range(cell(level, age), cell(level, age) + at.COMPARTMENTS):
            if -allowance[0] < state[row] < 0:
                allowance[0] += state[row]
                deficit -= state[row]
                state[row] = 0.0
            if state[row] > state[largest]:
                largest = row
    state[largest] -= deficit


class _DayByDay(RK45):  # type: ignore[misc]
    """RK45 that stops at each midnight, where the doses change, and starts afresh from there."""

    def __init__(
        self,
        slope: Callable[[float, Floats], Floats],
        *arguments: Any,
        at_midnight: Callable[[int, Floats], None],
        **options: Any,
    ) -> None:
        self._at_midnight = at_midnight
        super().__init__(slope, *arguments, **options)
        self.fun = slope  # without SciPy's two wrappers, which take longer than it does

    def _step_impl(self) -> Any:
        horizon, self.t_bound = self.t_bound, int(self.t) + 1.0  # type: ignore[has-type]
        succeeded, message = super()._step_impl()
        if self.t == self.t_bound:
            self._at_midnight(int(self.t), self.y)
            self.f, self.h_abs = self.fun(self.t, self.y), 1.0
        self.t_bound = horizon
        return succeeded, message


def integrate(batch: Batch, timetable: Timetable, past_first_doses: Floats) -> Trajectory:
    """Run the batch's first epidemic. `past_first_doses` is by day before day 0, and by age."""
    structure, state, parameters = batch.structure, batch.state[0].copy(), batch.parameters[0]
    flat_structure = (structure.levels, structure.first_dose_delay_days)
    history = np.zeros((structure.past_days + batch.days) * at.REMEMBERED)
    today = np.zeros(at.TODAY_ROWS)
    begin_run(state, parameters, batch.past, history, today)

    population = float(people_in(state).sum())
    tolerance = np.full_like(state, _ABSOLUTE_TOLERANCE_PER_PERSON * population)
    tolerance[at.STAYING_ROWS] = 1e-300  # divided by, however small
    tolerance[at.WANING_CLOCK : at.ENTERED_AWAITING] = _ABSOLUTE_TOLERANCE_PER_PERSON

    # Cumulative first doses, on the time scale of `timetable.served`.
    lead_days = len(past_first_doses)
    dosed = np.zeros((lead_days + batch.days + 1, AGES))
    dosed[1 : lead_days + 1] = past_first_doses.cumsum(axis=0)
    positions = (timetable.served - structure.first_dose_delay_days + lead_days).clip(0)
    is_full = np.isin(range(structure.levels), at.FULL_LEVELS)
    fully_dosed_before = people_in(state)[is_full].sum(axis=(0, 2))
    returning, conserving = parameters[at.RETURNING], bool(parameters[at.CONSERVING])
    fully_dosed_before -= returning * _row_at(dosed, positions[0])

    def slope(time: float, values: Floats) -> Floats:
        return _slope(values, parameters, today, flat_structure)

    allowance = np.array([_OVERSHOOT_PER_PERSON * population])
    states = np.empty((batch.days + 1, len(state)))
    first_doses = np.empty((batch.days, AGES))
    plan = (timetable.first_doses, timetable.served)

    def at_midnight(day: int, state: Floats) -> None:
        if day:
            fully_dosed = fully_dosed_before + returning * _row_at(dosed, positions[day])
            _end_day(state, structure.levels, fully_dosed, conserving, allowance)
        states[day] = state
        if day < batch.days:
            begin_day(
                state, parameters, structure, day, batch.rt_by_day[day], *plan, history, today
            )
            first_doses[day] = today[at.FIRST_DOSES : at.FIRST_DOSES + AGES]
            dosed[lead_days + day + 1] = dosed[lead_days + day] + first_doses[day]

    at_midnight(0, state)
    solution = solve_ivp(
        slope,
        (0, batch.days),
        state,
        method=_DayByDay,
        at_midnight=at_midnight,
        first_step=1.0,
        rtol=RELATIVE_TOLERANCE,
        atol=tolerance,
    )
    if not solution.success:
        raise IntegrationError(solution.message)
    return Trajectory(states, first_doses)


@compiled_holding_gil
def _row_at(table: Floats, position: float) -> Floats:
    before = int(position)
    row: Floats = table[before] + (position - before) * (table[before + 1] - table[before])
    return row
