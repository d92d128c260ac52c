"""The update at the start of each day: its Rt, its strains, and who gets its doses.

Both solvers go a day at a time. So every step of the plan, and every group that runs out,
falls between two calls of the solver.
"""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled_holding_gil, inlined
from vaxdash.compute.lanes import rows_from
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.equations import (
    NOBODY,
    level_row,
    risk_row,
    set_hazards,
    set_spreading,
)
from vaxdash.engine.epidemic.layout import Calendar, Structure

# A day leaves a little of each group, or S / (S + R) would end it as 0 / 0.
_MOST_OF_A_GROUP_PER_DAY = 0.99
_ONE_DOSE, _AWAITING, _CLOCK = range(len(at.DELAYED_ROWS))


@inlined
def delayed_row_count(levels: int) -> int:
    """Return how many of `DELAYED_ROWS` a model with so many levels uses."""
    return 1 + (levels > at.PAPER_LEVELS) + (levels > at.DELAY_LEVELS)


@inlined
def _entered(history: Floats, series: int, day_rows: int, start: float, end: float) -> float:
    return _past_value(history, series, day_rows, end) - _past_value(
        history, series, day_rows, start
    )


@inlined
def _past_value(history: Floats, series: int, day_rows: int, position: float) -> float:
    """Return a row of the state at a past time, interpolated between the days in `history`."""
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
    """Fill `history` from `past`: (day, group, delayed row), as shares of day 0's values."""
    count = delayed_row_count(structure.levels)
    for group in range(structure.groups):
        for kind in range(count):
            now = state[group * level_row(structure.levels) + at.DELAYED_ROWS[kind]]
            for day in range(structure.past_days):
                history[(day * structure.groups + group) * count + kind] = (
                    past[day, group, kind] * now
                )
        own, values = group * structure.parameter_rows, group * at.TODAY_ROWS
        today[values + at.STILL_REACHABLE] = parameters[own + at.REACHABLE]
        today[values + at.HAZARD_FACTOR] = parameters[own + at.DRAWN_RISK]


@inlined
def _blend_strains(parameters: Floats, levels: int, position: float) -> None:
    size, older = levels * at.RISK_KINDS, max(int(np.ceil(position)) - 1, 0)
    for row in range(at.RISKS, risk_row(levels)):
        old, new = parameters[row + (older + 1) * size], parameters[row + (older + 2) * size]
        parameters[row] = old + (position - older) * (new - old)


@inlined
def _room(state: Floats, today: Floats, levels: int, group: int, reserved: float) -> float:
    """Return how many more first doses a group can take today."""
    people, own = group * level_row(levels) + level_row(at.UNVACCINATED), group * at.TODAY_ROWS
    # Some of the susceptible will be infected before their turn comes.
    present = state[people + at.R] + state[people + at.S] * max(1 - today[own + at.HAZARD], 0.0)
    unvaccinated = _MOST_OF_A_GROUP_PER_DAY * present - today[own + at.FIRST_DOSES]
    return float(max(min(unvaccinated, today[own + at.STILL_REACHABLE] - reserved) - NOBODY, 0.0))


@inlined
def _give(today: Floats, group: int, doses: float) -> None:
    today[group * at.TODAY_ROWS + at.FIRST_DOSES] += doses
    today[group * at.TODAY_ROWS + at.STILL_REACHABLE] -= doses


@inlined
def _place_first_doses(
    state: Floats,
    parameters: Floats,
    structure: Structure,
    calendar: Calendar,
    day: int,
    planned: float,
    courses: float,
    today: Floats,
) -> None:
    """Give the day's first doses by priority. Each tier passes on what it cannot take.

    At most `courses` go to tiers that are called back, since only so many have a second dose.
    """
    unplaced, levels = planned, structure.levels
    if day < len(calendar.known_groups):
        for group in range(structure.groups):
            # Doses really given count even past the people thought to be willing.
            room = _room(state, today, levels, group, -np.inf)
            doses = min(planned * calendar.known_groups[day, group], room)
            _give(today, group, doses)
            unplaced -= doses
    for tier in range(len(calendar.tier_starts) - 1):
        slots = range(calendar.tier_starts[tier], calendar.tier_starts[tier + 1])
        room = 0.0
        for slot in slots:
            room += _room(state, today, levels, calendar.called[slot], calendar.reserved[slot])
        taken = max(min(unplaced, room), 0.0)
        if structure.doses_differ:
            is_course = 0.0
            for slot in slots:
                own = calendar.called[slot] * structure.parameter_rows
                is_course = max(is_course, parameters[own + at.CALLED_BACK])
            taken -= is_course * max(taken - max(courses, 0.0), 0.0)
            courses -= is_course * taken
        share = taken / max(room, NOBODY)
        for slot in slots:
            group = calendar.called[slot]
            _give(today, group, share * _room(state, today, levels, group, calendar.reserved[slot]))
        unplaced -= taken


@compiled_holding_gil
def begin_day(
    state: Floats,
    parameters: Floats,
    constants: Floats,
    structure: Structure,
    calendar: Calendar,
    day: int,
    rt: Floats,
    first_doses: Floats,
    served: Floats,
    most_courses: Floats,
    history: Floats,
    today: Floats,
) -> None:
    """Set each group's values for the day, with its first doses and the second doses due.

    By the start of each day, everyone whose first dose began to protect before the time `served`
    has the protection of the second. With no delays and nobody late, that time is `day - a`.
    """
    groups, levels, now = structure.groups, structure.levels, day + structure.past_days
    count = delayed_row_count(levels)
    day_rows = groups * count
    start, end = served[day] + structure.past_days, served[day + 1] + structure.past_days
    dosed = max(now - structure.first_dose_delay_days, -1)
    courses = most_courses[day] if structure.doses_differ else 0.0
    for group in range(groups):
        own, values = (
            rows_from(state, group * level_row(levels)),
            rows_from(today, group * at.TODAY_ROWS),
        )
        risks, series = rows_from(parameters, group * structure.parameter_rows), group * count
        for kind in range(count):
            history[now * day_rows + series + kind] = own[at.DELAYED_ROWS[kind]]
        if structure.parameter_rows > risk_row(levels):
            _blend_strains(risks, levels, calendar.strain_position[day])
        values[at.RT] = rt[day]
        if len(calendar.outside_hazard):
            values[at.OUTSIDE_HAZARD] = calendar.outside_hazard[day, group]
        set_spreading(own, risks, constants, levels, values)
        values[at.FIRST_DOSES] = 0.0
        values[at.TO_EARLIER] = 1.0 if day < structure.second_dose_delay_days else 0.0
        returning = constants[at.RETURNING]
        if structure.doses_differ:
            courses -= risks[at.CALLED_BACK] * (risks[at.REACHABLE] - values[at.STILL_REACHABLE])
            returning *= max(risks[at.CALLED_BACK], values[at.TO_EARLIER])
        entered = _entered(history, series + _ONE_DOSE, day_rows, start, end)
        values[at.DUE_SECOND] = returning * entered
        if structure.first_dose_delay_days:
            row = series + _AWAITING
            after, before = (dosed + 1) * day_rows + row, max(dosed, 0) * day_rows + row
            values[at.DUE_PROTECTION] = history[after] - history[before]
        if levels > at.DELAY_LEVELS:
            entered = _entered(history, series + _CLOCK, day_rows, start, end)
            values[at.DUE_CLOCK] = returning * entered
    set_hazards(constants, groups, today)
    _place_first_doses(
        state, parameters, structure, calendar, day, first_doses[day], courses, today
    )
