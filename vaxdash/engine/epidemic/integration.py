"""One run in full detail, by the method of steps with `solve_ivp`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import RK45, solve_ivp

from vaxdash.compute.arrays import Floats, total_at
from vaxdash.compute.compiling import compiled_in_place, inlined
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.batch import Batch, Timetable, people_in
from vaxdash.engine.epidemic.daily_update import begin_day, begin_run
from vaxdash.engine.epidemic.equations import (
    derivative,
    level_row,
    set_hazards,
    set_spreading,
)
from vaxdash.errors import SolverError
from vaxdash.text.language import _

RELATIVE_TOLERANCE = 1e-6
_ABSOLUTE_TOLERANCE_PER_PERSON = 1e-9
# A compartment that has just emptied can end the day below zero by the solver's own error. A run
# may put right this much in all, as a share of the population.
_OVERSHOOT_PER_PERSON = RELATIVE_TOLERANCE


@dataclass(frozen=True)
class Trajectory:
    states: Floats  # (day, group, row): at the start of each day, and at the horizon
    first_doses: Floats  # (day, group), as really given

    @property
    def people(self) -> Floats:
        return people_in(self.states)


@compiled_in_place
def _set_slope(
    state: Floats,
    parameters: Floats,
    constants: Floats,
    today: Floats,
    has_delay: bool,
    change: Floats,
) -> None:
    # The sizes are worked out here, as numba takes longer to recognise a `Structure`.
    groups = len(today) // at.TODAY_ROWS
    state_rows, parameter_rows = len(state) // groups, len(parameters) // groups
    levels = (state_rows - at.PEOPLE) // at.COMPARTMENTS
    for group in range(groups):
        own, risks = state[group * state_rows :], parameters[group * parameter_rows :]
        set_spreading(own, risks, constants, levels, today[group * at.TODAY_ROWS :])
    set_hazards(constants, groups, today)
    for group in range(groups):
        own, risks = state[group * state_rows :], parameters[group * parameter_rows :]
        values = today[group * at.TODAY_ROWS :]
        derivative(own, risks, constants, values, levels, has_delay, change[group * state_rows :])


@compiled_in_place
def _end_day(
    state: Floats,
    constants: Floats,
    today: Floats,
    dosed: Floats,
    row_of_day: int,
    served_rows: Floats,
    fully_dosed_offset: Floats,
    allowance: Floats,
) -> None:
    """Move those who had their second dose after recovering to its level (eq. 2m and 2t).

    The day's first doses are first added to `dosed`, their running total by day and group.
    """
    groups, conserving = len(fully_dosed_offset), constants[at.CONSERVING]
    levels = (len(state) // groups - at.PEOPLE) // at.COMPARTMENTS
    for group in range(groups):
        given = today[group * at.TODAY_ROWS + at.FIRST_DOSES]
        dosed[row_of_day, group] = dosed[row_of_day - 1, group] + given
        served_row = served_rows[group]
        earlier, later = dosed[int(served_row), group], dosed[int(served_row) + 1, group]
        served = earlier + served_row % 1 * (later - earlier)
        owed = fully_dosed_offset[group] + constants[at.RETURNING] * served
        own = state[group * level_row(levels) :]
        for level in at.FULL_LEVELS:
            if level < levels:
                for row in range(level_row(level), level_row(level + 1)):
                    owed -= own[row]
        for level in (at.ONE_DOSE, at.AWAITING, at.ONE_WANED):
            if level < levels:
                recovered = level_row(level) + at.R
                moved = max(min(owed, own[recovered]), 0.0) if conserving else owed
                own[recovered] -= moved
                own[level_row(at.TWO_DOSES) + at.R] += moved
                owed -= moved
        if conserving:
            _return_overshoot(own, levels, allowance)


@inlined
def _return_overshoot(state: Floats, levels: int, allowance: Floats) -> None:
    """Charge the solver's own error to the largest compartment. A real deficit stays visible."""
    largest, deficit = level_row(0), 0.0
    for row in range(level_row(0), level_row(levels)):
        if -allowance[0] < state[row] < 0:
            allowance[0] += state[row]
            deficit -= state[row]
            state[row] = 0.0
        if state[row] > state[largest]:
            largest = row
    state[largest] -= deficit


class _DayByDay(RK45):  # type: ignore[misc]
    """RK45 that stops at each midnight, where the doses change, and starts afresh from there.

    A call of `solve_ivp` for each day would need no subclass, but makes a run 50 to 75% slower.
    """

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
    """Run the batch's first draw. `past_first_doses` is by day before day 0, and by group."""
    structure, constants, start = batch.structure, batch.constants[0], batch.state[0]
    state, parameters = start.flatten(), batch.parameters[0, 0].flatten()
    history, today = np.zeros(batch.history_rows), np.zeros(structure.groups * at.TODAY_ROWS)
    begin_run(state, parameters, structure, batch.past, history, today)

    population = float(people_in(start).sum())
    tolerance = np.full_like(start, _ABSOLUTE_TOLERANCE_PER_PERSON * population)
    tolerance[:, at.STAYING_ROWS] = 1e-300  # divided by, however small
    tolerance[:, at.WANING_CLOCK] = _ABSOLUTE_TOLERANCE_PER_PERSON

    # Cumulative first doses, on the time scale of `timetable.served`.
    lead_days = len(past_first_doses)
    dosed = np.zeros((lead_days + batch.days + 1, structure.groups))
    dosed[1 : lead_days + 1] = past_first_doses.cumsum(axis=0)
    positions = (timetable.served - structure.first_dose_delay_days + lead_days).clip(0)
    is_full = np.isin(range(structure.levels), at.FULL_LEVELS)
    served_before = np.array([total_at(by_day, positions[0]) for by_day in dosed.T])
    offset = people_in(start)[is_full].sum(axis=(0, 2)) - constants[at.RETURNING] * served_before

    # A group that is not called back still gains from the second doses given before day 0.
    last_given = positions[min(structure.second_dose_delay_days, batch.days)]
    called_back = batch.parameters[0, 0, :, at.CALLED_BACK]
    by_group = np.minimum(positions[:, None], np.where(called_back, np.inf, last_given))

    has_delay = structure.first_dose_delay_days > 0

    def slope(time: float, values: Floats) -> Floats:
        change = np.zeros(len(values))  # numba is slow to hand back an array of its own
        _set_slope(values, parameters, constants, today, has_delay, change)
        return change

    allowance = np.array([_OVERSHOOT_PER_PERSON * population])
    states = np.empty((batch.days + 1, len(state)))
    first_doses = np.empty((batch.days, structure.groups))
    plan = (batch.rt[0], timetable.first_doses, timetable.served, timetable.most_courses)

    def at_midnight(day: int, state: Floats) -> None:
        if day:
            row = lead_days + day
            _end_day(state, constants, today, dosed, row, by_group[day], offset, allowance)
        states[day] = state
        if day < batch.days:
            begin_day(
                state, parameters, constants, structure, batch.calendar, day, *plan, history, today
            )
            first_doses[day] = today[at.FIRST_DOSES :: at.TODAY_ROWS]

    at_midnight(0, state)
    solution = solve_ivp(
        slope,
        (0, batch.days),
        state,
        method=_DayByDay,
        at_midnight=at_midnight,
        first_step=1.0,
        rtol=RELATIVE_TOLERANCE,
        atol=tolerance.ravel(),
    )
    if not solution.success:
        raise SolverError(_("The epidemic could not be computed for these inputs."))
    return Trajectory(states.reshape(-1, *start.shape), first_doses)
