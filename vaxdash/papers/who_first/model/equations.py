"""Eq. 1 and 2 are written as transfers between compartments.

Each process is solved exactly over a short step, and they take turns symmetrically (Strang
splitting). A transfer takes a share of what is there, so people are conserved and no compartment
can go negative.

`people[status, group, row]` has a status for the unvaccinated and one for the vaccinated: the
paper's U is the vaccinated SUSCEPTIBLE, and its V is among the vaccinated IMMUNE. The two fixed
delays are queues, with a row for each step in which people are due to leave.
"""

import math

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.compiling import compiled
from vaxdash.papers.who_first.model.parameters import (
    ADMITTED_SHARE,
    AGE_GROUP_YEARS,
    AGE_GROUPS,
    ASYMPTOMATIC_INFECTIOUSNESS,
    ASYMPTOMATIC_SHARE,
    DAYS_PER_YEAR,
    DEATHS_PER_ADMISSION,
    GROUPS,
    HIGH_CONTACT_GROUP,
    HOSPITAL_DAYS,
    HOST_GROUP,
    INCUBATION_DAYS,
    INFECTIOUS_DAYS,
    ONSET_TO_ADMISSION_DAYS,
    ONSET_TO_DEATH_DAYS,
)

STEPS_PER_DAY = 4
STEP_DAYS = 1 / STEPS_PER_DAY

UNVACCINATED, VACCINATED = 0, 1
SUSCEPTIBLE, EXPOSED, MILD, ASYMPTOMATIC, RECOVERING, IMMUNE = range(6)
ADMISSION_STEPS = ONSET_TO_ADMISSION_DAYS * STEPS_PER_DAY
DEATH_STEPS = (ONSET_TO_DEATH_DAYS - ONSET_TO_ADMISSION_DAYS) * STEPS_PER_DAY
ADMISSION_QUEUE = IMMUNE + 1  # ill and infectious, to be admitted
DEATH_QUEUE = ADMISSION_QUEUE + int(ADMISSION_STEPS) + 1  # in hospital, to die
ROWS = DEATH_QUEUE + int(DEATH_STEPS) + 1

# What is counted for each day.
DEATHS, CASES, ADMISSIONS, COURSES, BIRTHS, OTHER_DEATHS, LIVING, SMALLEST = range(8)
COUNTS = SMALLEST + 1

_STAYS_EXPOSED = math.exp(-STEP_DAYS / INCUBATION_DAYS)
_STAYS_INFECTIOUS = math.exp(-STEP_DAYS / INFECTIOUS_DAYS)
_STAYS_IN_HOSPITAL = math.exp(-STEP_DAYS / HOSPITAL_DAYS)
# Of those who arrive during a step, the share who are still there at its end.
_NEW_STAYS_INFECTIOUS = (_STAYS_EXPOSED - _STAYS_INFECTIOUS) / (
    (INCUBATION_DAYS / INFECTIOUS_DAYS - 1) * (1 - _STAYS_EXPOSED)
)
_NEW_STAYS_IN_HOSPITAL = (1 - _STAYS_IN_HOSPITAL) * HOSPITAL_DAYS / STEP_DAYS
_AGES_IN_A_DAY = -math.expm1(-1 / (AGE_GROUP_YEARS * DAYS_PER_YEAR))


@compiled
def _infect(
    people: Floats, contacts: Floats, sizes: Floats, exposure: float, infectious: Floats
) -> None:
    """Infect people by eq. 2. `exposure` is P times the days passed; `infectious` is a buffer."""
    for group in range(GROUPS):
        total = 0.0
        for status in range(len(people)):
            total += people[status, group, MILD]
            total += ASYMPTOMATIC_INFECTIOUSNESS * people[status, group, ASYMPTOMATIC]
            for row in range(ADMISSION_QUEUE, DEATH_QUEUE):
                total += people[status, group, row]
        infectious[group] = total
    for group in range(GROUPS):
        if sizes[group] > 0:
            meetings = 0.0
            for other in range(GROUPS):
                meetings += contacts[group, other] * infectious[other]
            risk = -math.expm1(-exposure * meetings / sizes[group])
            for status in range(len(people)):
                infected = risk * people[status, group, SUSCEPTIBLE]
                people[status, group, SUSCEPTIBLE] -= infected
                people[status, group, EXPOSED] += infected


@compiled
def _queue_rows(first_row: int, delay_steps: float, step: int) -> tuple[int, int]:
    """Return a queue's row that is due in this step, and the row due a whole delay from now."""
    length = int(delay_steps) + 1
    return first_row + step % length, first_row + (step + length - 1) % length


@compiled
def _progress(people: Floats, step: int, counts: Floats) -> None:
    admitted_row, admitted_later_row = _queue_rows(ADMISSION_QUEUE, ADMISSION_STEPS, step)
    dead_row, dead_later_row = _queue_rows(DEATH_QUEUE, DEATH_STEPS, step)
    for status in range(len(people)):
        for group in range(GROUPS):
            rows = people[status, group]
            onsets = rows[EXPOSED] * (1 - _STAYS_EXPOSED)
            cases = onsets * (1 - ASYMPTOMATIC_SHARE)
            severe = cases * ADMITTED_SHARE[group]
            admitted, dead = rows[admitted_row], rows[dead_row]
            dying = admitted * DEATHS_PER_ADMISSION[group]
            rows[EXPOSED] -= onsets
            for row, stays, arriving, new_stays in (
                (MILD, _STAYS_INFECTIOUS, cases - severe, _NEW_STAYS_INFECTIOUS),
                (ASYMPTOMATIC, _STAYS_INFECTIOUS, onsets - cases, _NEW_STAYS_INFECTIOUS),
                (RECOVERING, _STAYS_IN_HOSPITAL, admitted - dying, _NEW_STAYS_IN_HOSPITAL),
            ):
                rows[IMMUNE] += rows[row] * (1 - stays) + arriving * (1 - new_stays)
                rows[row] = rows[row] * stays + arriving * new_stays
            # The row just emptied comes round last, and takes the delay's fraction of a step.
            rows[admitted_row] = severe * (ADMISSION_STEPS % 1)
            rows[admitted_later_row] += severe - rows[admitted_row]
            rows[dead_row] = dying * (DEATH_STEPS % 1)
            rows[dead_later_row] += dying - rows[dead_row]
            counts[CASES] += cases
            counts[ADMISSIONS] += admitted
            counts[DEATHS] += dead


@compiled
def _vaccinate(people: Floats, courses: float, efficacy: float, ranks: Integers) -> float:
    """Share the courses between S and R in order of rank, and return how many were given."""
    left = courses
    for rank in range(GROUPS):
        eligible = 0.0
        for group in range(GROUPS):
            if ranks[group] == rank:
                eligible += people[UNVACCINATED, group, SUSCEPTIBLE]
                eligible += people[UNVACCINATED, group, IMMUNE]
        given = min(left, eligible)
        left -= given
        for group in range(GROUPS):
            if ranks[group] == rank and given > 0:
                susceptible = people[UNVACCINATED, group, SUSCEPTIBLE] * (given / eligible)
                recovered = people[UNVACCINATED, group, IMMUNE] * (given / eligible)
                people[UNVACCINATED, group, SUSCEPTIBLE] -= susceptible
                people[UNVACCINATED, group, IMMUNE] -= recovered
                people[VACCINATED, group, SUSCEPTIBLE] += (1 - efficacy) * susceptible
                people[VACCINATED, group, IMMUNE] += efficacy * susceptible + recovered
    return courses - left


@compiled
def _age(people: Floats, survives: float, group_share: float) -> None:
    """Apply a day of ageing and of other deaths, oldest group first so that nobody moves twice."""
    stays, ages_out = survives * (1 - _AGES_IN_A_DAY), survives * _AGES_IN_A_DAY
    for status in range(len(people)):
        high_contact = people[status, HIGH_CONTACT_GROUP]
        for age in range(AGE_GROUPS - 1, 0, -1):
            rows, younger = people[status, age], people[status, age - 1]
            staying = survives if age == AGE_GROUPS - 1 else stays
            joining = ages_out * (1 - group_share) if age == HOST_GROUP else ages_out
            for row in range(ROWS):
                rows[row] = staying * rows[row] + joining * younger[row]
            if age == HOST_GROUP + 1:
                for row in range(ROWS):
                    rows[row] += ages_out * high_contact[row]
            if age == HOST_GROUP:
                for row in range(ROWS):
                    high_contact[row] = (
                        stays * high_contact[row] + ages_out * group_share * younger[row]
                    )
        for row in range(ROWS):
            people[status, 0, row] *= stays


@compiled
def _take_census(people: Floats, sizes: Floats) -> float:
    """Fill in the size of each group, and return the smallest compartment."""
    sizes[:] = 0.0
    smallest = np.inf
    for status in range(len(people)):
        for group in range(GROUPS):
            total, least = 0.0, np.inf
            for row in range(ROWS):
                total += people[status, group, row]
                least = min(least, people[status, group, row])
            sizes[group] += total
            smallest = min(smallest, least)
    return smallest


@compiled
def advance(
    people: Floats,
    transmission_by_day: Floats,
    distanced_contacts: Floats,
    open_contacts: Floats,
    distancing_end_day: int,
    courses_by_day: Floats,
    efficacy: float,
    ranks_by_day: Integers,
    group_share: float,
    birth_rate: float,
    other_death_rate: float,
) -> Floats:
    """Move `people` on, in place, and return `counts[day, what]`."""
    counts = np.zeros((len(transmission_by_day), COUNTS))
    sizes, infectious = np.zeros(GROUPS), np.zeros(GROUPS)
    _take_census(people, sizes)
    initial_total = sizes.sum()
    for day, transmission in enumerate(transmission_by_day):
        today = counts[day]
        contacts = distanced_contacts if day < distancing_end_day else open_contacts
        exposure = transmission * STEP_DAYS
        _infect(people, contacts, sizes, exposure / 2, infectious)
        for step in range(1, STEPS_PER_DAY + 1):
            _progress(people, day * STEPS_PER_DAY + step - 1, today)
            if 2 * step == STEPS_PER_DAY:
                # The slow processes act once, at noon, between two halves of infection.
                _infect(people, contacts, sizes, exposure / 2, infectious)
                if courses_by_day[day] > 0:
                    ranks = ranks_by_day[day]
                    today[COURSES] = _vaccinate(people, courses_by_day[day], efficacy, ranks)
                living = sizes.sum() - today[DEATHS]
                dies = -math.expm1(-other_death_rate * living / initial_total)
                today[OTHER_DEATHS] = dies * living
                today[BIRTHS] = birth_rate * living
                _age(people, 1 - dies, group_share)
                people[UNVACCINATED, 0, SUSCEPTIBLE] += today[BIRTHS]
            halved = step % (STEPS_PER_DAY // 2) == 0
            _infect(people, contacts, sizes, exposure / 2 if halved else exposure, infectious)
        today[SMALLEST] = _take_census(people, sizes)
        today[LIVING] = sizes.sum()
    return counts
