"""The SEAIHRD delay model: eq. 1 and 2a-2u of Ferreira et al. 2021, defined once.

docs/method.md writes the equations out, and derives the second-dose flow. Groups meet only in
`set_hazards`; every other function here takes the rows of one group. The day's doses are fixed by
`daily_update.begin_day`, so the slope is smooth within a day.
"""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import inlined
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.layout import A, D, E, H, I, R, S

NOBODY = 1e-9


@inlined
def level_row(level: int) -> int:
    """Return a level's first row. `level_row(levels)` is thus the size of a group's state."""
    return at.PEOPLE + level * at.COMPARTMENTS


@inlined
def risk_row(level: int) -> int:
    return at.RISKS + level * at.RISK_KINDS


@inlined
def set_spreading(
    state: Floats, parameters: Floats, constants: Floats, levels: int, today: Floats
) -> None:
    infectious = 0.0
    for level in range(levels):
        people = level_row(level)
        infectious += parameters[risk_row(level) + at.INFECTIVITY] * (
            constants[at.INFECTIOUSNESS_E] * state[people + E]
            + constants[at.INFECTIOUSNESS_A] * state[people + A]
            + constants[at.INFECTIOUSNESS_I] * state[people + I]
            + constants[at.INFECTIOUSNESS_H] * state[people + H]
        )
    today[at.SPREADING] = today[at.RT] * parameters[at.BETA_PER_RT] * infectious


@inlined
def _contacts(constants: Floats, groups: int, group: int, other: int) -> float:
    # Unsigned, or numba would test each index for counting from the end.
    rate: float = constants[np.uintp(at.CONTACTS + group * groups + other)]
    return rate


@inlined
def set_hazards(constants: Floats, groups: int, today: Floats) -> None:
    """Set each group's daily risk of infection when unvaccinated: eq. 1's beta * lambda / N."""
    # Four groups at a time, since one sum would leave the processor waiting on each addition.
    for first in range(0, groups, 4):
        second, third = min(first + 1, groups - 1), min(first + 2, groups - 1)
        fourth = min(first + 3, groups - 1)
        of_first = today[first * at.TODAY_ROWS + at.OUTSIDE_HAZARD]
        of_second = today[second * at.TODAY_ROWS + at.OUTSIDE_HAZARD]
        of_third = today[third * at.TODAY_ROWS + at.OUTSIDE_HAZARD]
        of_fourth = today[fourth * at.TODAY_ROWS + at.OUTSIDE_HAZARD]
        for other in range(groups):
            spreading = today[other * at.TODAY_ROWS + at.SPREADING]
            of_first += _contacts(constants, groups, first, other) * spreading
            of_second += _contacts(constants, groups, second, other) * spreading
            of_third += _contacts(constants, groups, third, other) * spreading
            of_fourth += _contacts(constants, groups, fourth, other) * spreading
        today[first * at.TODAY_ROWS + at.HAZARD] = of_first
        today[second * at.TODAY_ROWS + at.HAZARD] = of_second
        today[third * at.TODAY_ROWS + at.HAZARD] = of_third
        today[fourth * at.TODAY_ROWS + at.HAZARD] = of_fourth
    for group in range(groups if constants[at.MOST_HAZARD] else 0):
        own = group * at.TODAY_ROWS
        drawn = today[own + at.HAZARD] * today[own + at.HAZARD_FACTOR]
        today[own + at.HAZARD] = min(drawn, constants[at.MOST_HAZARD])


@inlined
def _infections_and_deaths(
    state: Floats, parameters: Floats, constants: Floats, level: int, hazard: float, change: Floats
) -> None:
    """Infect one level's people, and count its cases, admissions and deaths (eq. 2a-2g)."""
    people, risk = level_row(level), risk_row(level)
    infections = parameters[risk + at.SUSCEPTIBILITY] * hazard * state[people + S]
    onsets = state[people + E] * constants[at.ONSET_RATE]
    ends_asymptomatic = state[people + A] * constants[at.RECOVERY_RATE]
    ends_symptomatic = state[people + I] * constants[at.RECOVERY_RATE]
    leaves_hospital = state[people + H] * constants[at.DISCHARGE_RATE]
    mild_cases = parameters[risk + at.TO_SYMPTOMATIC] * onsets
    admissions = parameters[risk + at.TO_HOSPITAL] * onsets
    deaths = parameters[risk + at.TO_DEATH] * leaves_hospital
    change[people + S] = -infections
    change[people + E] = infections - onsets
    change[people + A] = parameters[risk + at.TO_ASYMPTOMATIC] * onsets - ends_asymptomatic
    change[people + I] = mild_cases - ends_symptomatic
    change[people + H] = admissions - leaves_hospital
    change[people + R] = ends_asymptomatic + ends_symptomatic + leaves_hospital - deaths
    change[people + D] = deaths
    change[at.DEATHS] += deaths
    change[at.ADMISSIONS] += admissions
    change[at.CASES] += mild_cases + admissions


@inlined
def _move(change: Floats, compartment: int, source: int, target: int, flow: float) -> None:
    change[level_row(source) + compartment] -= flow
    change[level_row(target) + compartment] += flow


@inlined
def _doses(
    state: Floats,
    parameters: Floats,
    constants: Floats,
    today: Floats,
    levels: int,
    has_delay: bool,
    change: Floats,
) -> None:
    """Move people between levels as doses protect and wane (eq. 2a, 2f, 2h and 2o).

    Second doses to recovered people (eq. 2m and 2t) affect nothing else: see `integration`.
    """
    hazard, doses = today[at.HAZARD], today[at.FIRST_DOSES]
    susceptible = state[level_row(at.UNVACCINATED) + S]
    unvaccinated = susceptible + state[level_row(at.UNVACCINATED) + R]
    protected = doses * min(max(susceptible / max(unvaccinated, NOBODY), 0.0), 1.0)
    _move(change, R, at.UNVACCINATED, at.ONE_DOSE, doses - protected)

    if has_delay:
        staying = state[at.STAYING_AWAITING]
        change[at.STAYING_AWAITING] = -hazard * staying
        change[at.ENTERED_AWAITING] = protected / staying
        _move(change, S, at.UNVACCINATED, at.AWAITING, protected)
        protected = today[at.DUE_PROTECTION] * staying
        _move(change, S, at.AWAITING, at.ONE_DOSE, protected)
    else:
        change[at.STAYING_AWAITING] = change[at.ENTERED_AWAITING] = 0.0
        _move(change, S, at.UNVACCINATED, at.ONE_DOSE, protected)

    # Eq. 2h as printed has nobody infected during the wait: CONSERVING is 0, and `staying` 1.
    staying, waning = state[at.STAYING_ONE_DOSE], constants[at.ONE_DOSE_WANING]
    infection = parameters[risk_row(at.ONE_DOSE) + at.SUSCEPTIBILITY] * hazard
    change[at.STAYING_ONE_DOSE] = -(constants[at.CONSERVING] * infection + waning) * staying
    change[at.ENTERED_ONE_DOSE] = protected / staying
    completed = today[at.DUE_SECOND] * staying
    _move(change, S, at.ONE_DOSE, at.TWO_DOSES, completed)

    if levels > at.DELAY_LEVELS:
        staying_waned, clock = state[at.STAYING_WANED], state[at.WANING_CLOCK]
        infection = parameters[risk_row(at.ONE_WANED) + at.SUSCEPTIBILITY] * hazard
        change[at.STAYING_WANED] = -infection * staying_waned
        change[at.WANING_CLOCK] = waning * staying / staying_waned
        change[at.ENTERED_CLOCK] = clock * protected / staying
        completed_waned = (clock * today[at.DUE_SECOND] - today[at.DUE_CLOCK]) * staying_waned
        _move(change, S, at.ONE_WANED, at.TWO_DOSES, completed_waned)
        completed += completed_waned
        _wane(state, at.ONE_DOSE, at.ONE_WANED, waning, change)
        _wane(state, at.TWO_DOSES, at.TWO_WANED, constants[at.TWO_DOSE_WANING], change)
    if levels > at.WANING_LEVELS:
        _move(change, S, at.TWO_DOSES, at.EARLIER, today[at.TO_EARLIER] * completed)
        _wane(state, at.EARLIER, at.EARLIER_WANED, constants[at.TWO_DOSE_WANING], change)


@inlined
def _wane(state: Floats, level: int, waned: int, rate: float, change: Floats) -> None:
    _move(change, S, level, waned, rate * state[level_row(level) + S])


@inlined
def derivative(
    state: Floats,
    parameters: Floats,
    constants: Floats,
    today: Floats,
    levels: int,
    has_delay: bool,
    change: Floats,
) -> None:
    """Write a group's rates of change to `change`. A group with no doses yet has one level."""
    change[at.DEATHS] = change[at.ADMISSIONS] = change[at.CASES] = 0.0
    for level in range(levels):
        _infections_and_deaths(state, parameters, constants, level, today[at.HAZARD], change)
    if levels > 1:
        _doses(state, parameters, constants, today, levels, has_delay, change)
