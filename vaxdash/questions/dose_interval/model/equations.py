"""The SEAIHRD delay model: eq. 1 and 2a-2u of Ferreira et al. 2021, defined once.

Both solvers go a day at a time. `begin_day` reads the plan and the history and fixes the day's
doses, so `derivative` is smooth within a day: every step of the plan, and every age group that
runs out, falls between two calls of the solver.
"""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled_holding_gil, inlined
from vaxdash.presets import disease
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.layout import AGES, A, D, E, H, I, R, S, Structure

# A day leaves a little of each group, or S / (S + R) would end it as 0 / 0.
_MOST_OF_A_GROUP_PER_DAY = 0.99
_NOBODY = 1e-9


@inlined
def cell(level: int, age: int) -> int:
    return at.PEOPLE + (level * AGES + age) * at.COMPARTMENTS


@inlined
def _risks(level: int, age: int) -> int:
    return at.RISKS + (level * AGES + age) * at.RISK_KINDS


@inlined
def _infectious(state: Floats, parameters: Floats, levels: int, age: int) -> float:
    total = 0.0
    for level in range(levels):
        people = cell(level, age)
        total += parameters[_risks(level, age) + at.INFECTIVITY] * (
            disease.EXPOSED_INFECTIOUSNESS * state[people + E]
            + state[people + A]
            + disease.SYMPTOMATIC_INFECTIOUSNESS * state[people + I]
            + disease.ADMITTED_INFECTIOUSNESS * state[people + H]
        )
    return total


@inlined
def hazards(
    state: Floats, parameters: Floats, today: Floats, levels: int
) -> tuple[float, float, float]:
    """beta * lambda / N for each age (eq. 1): an unvaccinated person's daily risk of infection."""
    young = today[at.RT] * _infectious(state, parameters, levels, 0)
    adult = today[at.RT] * _infectious(state, parameters, levels, 1)
    older = today[at.RT] * _infectious(state, parameters, levels, 2)
    row = at.CONTACTS
    return (
        parameters[row] * young + parameters[row + 1] * adult + parameters[row + 2] * older,
        parameters[row + 3] * young + parameters[row + 4] * adult + parameters[row + 5] * older,
        parameters[row + 6] * young + parameters[row + 7] * adult + parameters[row + 8] * older,
    )


@inlined
def _disease(
    state: Floats, parameters: Floats, level: int, age: int, hazard: float, change: Floats
) -> float:
    """Eq. 2a-2g without their doses, which is the same at every level. Returns admissions."""
    people, risk = cell(level, age), _risks(level, age)
    infections = parameters[risk + at.SUSCEPTIBILITY] * hazard * state[people + S]
    onsets = state[people + E] * (1 / disease.INCUBATION_DAYS)
    ends_asymptomatic = state[people + A] * (1 / disease.MILD_ILLNESS_DAYS)
    ends_symptomatic = state[people + I] * (1 / disease.MILD_ILLNESS_DAYS)
    leaves_hospital = state[people + H] * (1 / disease.HOSPITAL_DAYS)
    admissions = parameters[risk + at.TO_HOSPITAL] * onsets
    deaths = parameters[risk + at.TO_DEATH] * leaves_hospital
    change[people + S] = -infections
    change[people + E] = infections - onsets
    change[people + A] = parameters[risk + at.TO_ASYMPTOMATIC] * onsets - ends_asymptomatic
    change[people + I] = parameters[risk + at.TO_SYMPTOMATIC] * onsets - ends_symptomatic
    change[people + H] = admissions - leaves_hospital
    change[people + R] = ends_asymptomatic + ends_symptomatic + leaves_hospital - deaths
    change[people + D] = deaths
    return float(admissions)


@inlined
def _move(
    change: Floats, compartment: int, age: int, source: int, target: int, flow: float
) -> None:
    change[cell(source, age) + compartment] -= flow
    change[cell(target, age) + compartment] += flow


@inlined
def _doses(
    state: Floats,
    parameters: Floats,
    today: Floats,
    structure: Structure,
    age: int,
    hazard: float,
    change: Floats,
) -> None:
    """The dose terms of eq. 2a, 2f, 2h and 2o, with delays and waning.

    Second doses to recovered people (eq. 2m and 2t) affect nothing else: see `integration`.
    """
    susceptible = state[cell(at.UNVACCINATED, age) + S]
    waiting = susceptible + state[cell(at.UNVACCINATED, age) + R]
    doses = today[at.FIRST_DOSES + age]
    protected = doses * min(max(susceptible / max(waiting, _NOBODY), 0.0), 1.0)
    _move(change, R, age, at.UNVACCINATED, at.ONE_DOSE, doses - protected)

    if structure.first_dose_delay_days:
        staying = state[at.STAYING_AWAITING + age]
        change[at.STAYING_AWAITING + age] = -hazard * staying
        change[at.ENTERED_AWAITING + age] = protected / staying
        _move(change, S, age, at.UNVACCINATED, at.AWAITING, protected)
        protected = today[at.DUE_PROTECTION + age] * staying
        _move(change, S, age, at.AWAITING, at.ONE_DOSE, protected)
    else:
        _move(change, S, age, at.UNVACCINATED, at.ONE_DOSE, protected)

    # Eq. 2h as printed has nobody infected during the wait: CONSERVING is 0, and `staying` 1.
    staying = state[at.STAYING_ONE_DOSE + age]
    infection = parameters[_risks(at.ONE_DOSE, age) + at.SUSCEPTIBILITY] * hazard
    waning = parameters[at.ONE_DOSE_WANING]
    change[at.STAYING_ONE_DOSE + age] = -(parameters[at.CONSERVING] * infection + waning) * staying
    change[at.ENTERED_ONE_DOSE + age] = protected / staying
    completed = today[at.DUE_SECOND + age] * staying
    _move(change, S, age, at.ONE_DOSE, at.TWO_DOSES, completed)

    if structure.levels > at.PAPER_LEVELS:
        staying_waned, clock = state[at.STAYING_WANED + age], state[at.WANING_CLOCK + age]
        infection = parameters[_risks(at.ONE_WANED, age) + at.SUSCEPTIBILITY] * hazard
        change[at.STAYING_WANED + age] = -infection * staying_waned
        change[at.WANING_CLOCK + age] = waning * staying / staying_waned
        change[at.ENTERED_CLOCK + age] = clock * protected / staying
        due_waned = clock * today[at.DUE_SECOND + age] - today[at.DUE_CLOCK + age]
        _move(change, S, age, at.ONE_WANED, at.TWO_DOSES, due_waned * staying_waned)
        completed += due_waned * staying_waned
        _wane(state, age, at.ONE_DOSE, at.ONE_WANED, waning, change)
        _wane(state, age, at.TWO_DOSES, at.TWO_WANED, parameters[at.TWO_DOSE_WANING], change)
    if structure.levels > at.TIMED_LEVELS:
        _move(change, S, age, at.TWO_DOSES, at.EARLIER, today[at.TO_EARLIER] * completed)
        _wane(state, age, at.EARLIER, at.EARLIER_WANED, parameters[at.TWO_DOSE_WANING], change)


@inlined
def _wane(state: Floats, age: int, level: int, waned: int, rate: float, change: Floats) -> None:
    _move(change, S, age, level, waned, rate * state[cell(level, age) + S])


@inlined
def derivative(
    state: Floats, parameters: Floats, today: Floats, structure: Structure, change: Floats
) -> None:
    """Writes to `change`, which starts as zeros: rows that a structure does not use stay so."""
    by_age = hazards(state, parameters, today, structure.levels)
    for age in range(AGES):
        admissions = 0.0
        for level in range(structure.levels):
            admissions += _disease(state, parameters, level, age, by_age[age], change)
        change[at.ADMISSIONS + age] = admissions
        _doses(state, parameters, today, structure, age, by_age[age], change)


@inlined
def _recall(history: Floats, row: int, position: float) -> float:
    """A row of the state at a past time, interpolated between the days in `history`."""
    time = max(position, 0.0)
    after = np.ceil(time)
    before = max(after - 1, 0.0)
    column = row - at.ENTERED_AWAITING
    latest = history[int(after * at.REMEMBERED + column)]
    return float(latest - (after - time) * (latest - history[int(before * at.REMEMBERED + column)]))


@inlined
def _entered(history: Floats, row: int, start: float, end: float) -> float:
    return _recall(history, row, end) - _recall(history, row, start)


@compiled_holding_gil
def begin_run(
    state: Floats, parameters: Floats, past: Floats, history: Floats, today: Floats
) -> None:
    """`past` has the history up to day 0, as shares of its value on that day."""
    for day in range(past.shape[0]):
        for row in range(at.REMEMBERED):
            history[day * at.REMEMBERED + row] = past[day, row] * state[at.ENTERED_AWAITING + row]
    for age in range(AGES):
        today[at.STILL_REACHABLE + age] = parameters[at.REACHABLE + age]


@compiled_holding_gil
def begin_day(
    state: Floats,
    parameters: Floats,
    structure: Structure,
    day: int,
    rt: float,
    first_doses: Floats,
    served: Floats,
    history: Floats,
    today: Floats,
) -> tuple[float, float, float]:
    """Fix the day's doses in `today`, and return its hazards.

    By the start of each day, everyone whose first dose began to protect before the time `served`
    has the protection of the second. With no delays and nobody late, that time is `day - a`.
    """
    now = day + structure.past_days
    for row in range(at.REMEMBERED):
        history[now * at.REMEMBERED + row] = state[at.ENTERED_AWAITING + row]
    today[at.RT] = max(rt + parameters[at.RT_SHIFT], 0.0)
    today[at.TO_EARLIER] = 1.0 if day < structure.second_dose_delay_days else 0.0
    by_age = hazards(state, parameters, today, structure.levels)

    unplaced = first_doses[day]
    for age in structure.priority:
        people = cell(at.UNVACCINATED, age)
        # Some of the susceptible will be infected before their turn comes today.
        present = state[people + R] + state[people + S] * max(1 - by_age[age], 0.0)
        room = min(_MOST_OF_A_GROUP_PER_DAY * present, today[at.STILL_REACHABLE + age])
        doses = max(min(unplaced, room - _NOBODY), 0.0)
        today[at.FIRST_DOSES + age] = doses
        today[at.STILL_REACHABLE + age] -= doses
        unplaced -= doses

    start, end = served[day] + structure.past_days, served[day + 1] + structure.past_days
    returning = parameters[at.RETURNING]
    for age in range(AGES):
        entered = _entered(history, at.ENTERED_ONE_DOSE + age, start, end)
        today[at.DUE_SECOND + age] = returning * entered
        if structure.levels > at.PAPER_LEVELS:
            entered = _entered(history, at.ENTERED_CLOCK + age, start, end)
            today[at.DUE_CLOCK + age] = returning * entered
            dosed = float(now - structure.first_dose_delay_days)
            if structure.first_dose_delay_days:
                entered = _entered(history, at.ENTERED_AWAITING + age, dosed, dosed + 1)
                today[at.DUE_PROTECTION + age] = entered
    return by_age
