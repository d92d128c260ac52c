"""What each morning settles: the day's Rt, its strains, and who gets its doses.

Both solvers go a day at a time. So every step of the plan, and every age group that runs out,
falls between two calls of the solver.
"""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled_holding_gil, inlined
from vaxdash.compute.lanes import rows_from
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.equations import (
    NOBODY,
    cell,
    risk_row,
    set_hazards,
    set_spreading,
)
from vaxdash.questions.dose_interval.model.layout import Calendar, Structure

# A day leaves a little of each group, or S / (S + R) would end it as 0 / 0.
_MOST_OF_A_GROUP_PER_DAY = 0.99
_ONE_DOSE, _AWAITING, _CLOCK = range(len(at.REMEMBERED_ROWS))


@inlined
def remembered_count(levels: int) -> int:
    """How many of `REMEMBERED_ROWS` these levels use."""
    return 1 + (levels > at.PAPER_LEVELS) + (levels > at.DELAY_LEVELS)


@inlined
def _entered(history: Floats, series: int, day_rows: int, start: float, end: float) -> float:
    return _recall(history, series, day_rows, end) - _recall(history, series, day_rows, start)


@inlined
def _recall(history: Floats, series: int, day_rows: int, position: float) -> float:
    """A row of the state at a past time, interpolated between the days in `history`."""
    time = max(position, 0.0)
    after = np.ceil(time)
    before = max(after - 1, 0.0)
    latest = history[int(after * day_rows + series)]
    return float(latest - (after - time) * (latest - history[int(before * day_rows + series)]))


@compiled_holding_gil
def begin_run(
    state: Floats,
    parameters: Floats,
    structure: Structure,
    past: Floats,
    history: Floats,
    today: Floats,
) -> None:
    """`past` is (day, age, remembered row) up to day 0, as shares of the value on that day."""
    count = remembered_count(structure.levels)
    for age in range(structure.ages):
        for kind in range(count):
            now = state[age * cell(structure.levels) + at.REMEMBERED_ROWS[kind]]
            for day in range(structure.past_days):
                history[(day * structure.ages + age) * count + kind] = past[day, age, kind] * now
        reachable = parameters[age * structure.parameter_rows + at.REACHABLE]
        today[age * at.TODAY_ROWS + at.STILL_REACHABLE] = reachable


@inlined
def _blend_strains(parameters: Floats, levels: int, position: float) -> None:
    size, older = levels * at.RISK_KINDS, max(int(np.ceil(position)) - 1, 0)
    for row in range(at.RISKS, risk_row(levels)):
        old, new = parameters[row + (older + 1) * size], parameters[row + (older + 2) * size]
        parameters[row] = old + (position - older) * (new - old)


@inlined
def _room(state: Floats, today: Floats, levels: int, age: int, kept_back: float) -> float:
    """How many more first doses an age can take today."""
    people, own = age * cell(levels) + cell(at.UNVACCINATED), age * at.TODAY_ROWS
    # Some of the susceptible will be infected before their turn comes.
    present = state[people + at.R] + state[people + at.S] * max(1 - today[own + at.HAZARD], 0.0)
    unvaccinated = _MOST_OF_A_GROUP_PER_DAY * present - today[own + at.FIRST_DOSES]
    return float(max(min(unvaccinated, today[own + at.STILL_REACHABLE] - kept_back) - NOBODY, 0.0))


@inlined
def _give(today: Floats, age: int, doses: float) -> None:
    today[age * at.TODAY_ROWS + at.FIRST_DOSES] += doses
    today[age * at.TODAY_ROWS + at.STILL_REACHABLE] -= doses


@inlined
def _place_first_doses(
    state: Floats, structure: Structure, calendar: Calendar, day: int, planned: float, today: Floats
) -> None:
    """A tier shares its doses by the people it has left, and passes on what it cannot take."""
    unplaced, levels = planned, structure.levels
    if day < len(calendar.known_ages):
        for age in range(structure.ages):
            # Doses really given count even past the people thought to be willing.
            room = _room(state, today, levels, age, -np.inf)
            doses = min(planned * calendar.known_ages[day, age], room)
            _give(today, age, doses)
            unplaced -= doses
    for tier in range(len(calendar.tier_starts) - 1):
        slots = range(calendar.tier_starts[tier], calendar.tier_starts[tier + 1])
        room = 0.0
        for slot in slots:
            room += _room(state, today, levels, calendar.called[slot], calendar.kept_back[slot])
        taken = max(min(unplaced, room), 0.0)
        share = taken / max(room, NOBODY)
        for slot in slots:
            age = calendar.called[slot]
            _give(today, age, share * _room(state, today, levels, age, calendar.kept_back[slot]))
        unplaced -= taken


@compiled_holding_gil
def begin_day(
    state: Floats,
    parameters: Floats,
    constants: Floats,
    structure: Structure,
    calendar: Calendar,
    day: int,
    first_doses: Floats,
    served: Floats,
    history: Floats,
    today: Floats,
) -> None:
    """Fill in `today`, hazards included.

    By the start of each day, everyone whose first dose began to protect before the time `served`
    has the protection of the second. With no delays and nobody late, that time is `day - a`.
    """
    ages, levels, now = structure.ages, structure.levels, day + structure.past_days
    count = remembered_count(levels)
    day_rows = ages * count
    start, end = served[day] + structure.past_days, served[day + 1] + structure.past_days
    dosed = max(now - structure.first_dose_delay_days, -1)
    is_shifted = min(max(day + 1 - parameters[at.SHIFT_FROM_DAY], 0.0), 1.0)
    rt = max(calendar.by_day[day, at.DAY_RT] + is_shifted * parameters[at.RT_SHIFT], 0.0)
    for age in range(ages):
        own, values = rows_from(state, age * cell(levels)), rows_from(today, age * at.TODAY_ROWS)
        risks, series = rows_from(parameters, age * structure.parameter_rows), age * count
        for kind in range(count):
            history[now * day_rows + series + kind] = own[at.REMEMBERED_ROWS[kind]]
        if structure.parameter_rows > risk_row(levels):
            _blend_strains(risks, levels, calendar.by_day[day, at.DAY_STRAIN])
        values[at.RT] = rt * calendar.by_day[day, at.DAY_SPREAD]
        set_spreading(own, risks, constants, levels, values)
        values[at.FIRST_DOSES] = 0.0
        values[at.TO_EARLIER] = 1.0 if day < structure.second_dose_delay_days else 0.0
        entered = _entered(history, series + _ONE_DOSE, day_rows, start, end)
        values[at.DUE_SECOND] = constants[at.RETURNING] * entered
        if structure.first_dose_delay_days:
            row = series + _AWAITING
            after, before = (dosed + 1) * day_rows + row, max(dosed, 0) * day_rows + row
            values[at.DUE_PROTECTION] = history[after] - history[before]
        if levels > at.DELAY_LEVELS:
            entered = _entered(history, series + _CLOCK, day_rows, start, end)
            values[at.DUE_CLOCK] = constants[at.RETURNING] * entered
    set_hazards(constants, ages, today)
    _place_first_doses(state, structure, calendar, day, first_doses[day], today)
