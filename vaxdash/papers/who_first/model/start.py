"""A run starts from a state whose past is steady growth or decline at its reproduction number."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import exprel

from vaxdash.compute.arrays import Floats
from vaxdash.papers.who_first.model import equations as rows
from vaxdash.papers.who_first.model.parameters import (
    ADMITTED_SHARE,
    ASYMPTOMATIC_INFECTIOUSNESS,
    ASYMPTOMATIC_SHARE,
    DEATHS_PER_ADMISSION,
    GROUPS,
    HOSPITAL_DAYS,
    INCUBATION_DAYS,
    INFECTIOUS_DAYS,
    ONSET_TO_ADMISSION_DAYS,
    Community,
    PastCourses,
)

_SEVERE_SHARE = (1 - ASYMPTOMATIC_SHARE) * ADMITTED_SHARE
_MILD_SHARE = 1 - ASYMPTOMATIC_SHARE - _SEVERE_SHARE
# A past that did more than halve each week would imply huge numbers still in hospital.
_GROWTH_LIMITS_PER_DAY = (-0.1, 10.0)


def _next_generation(community: Community, immune: Floats, growth: float) -> tuple[float, Floats]:
    """Return cases per case at P = 1, discounted by daily `growth`, and their split by group."""
    infectious_days = (_MILD_SHARE + ASYMPTOMATIC_INFECTIOUSNESS * ASYMPTOMATIC_SHARE) / (
        1 / INFECTIOUS_DAYS + growth
    ) + _SEVERE_SHARE * ONSET_TO_ADMISSION_DAYS * exprel(-growth * ONSET_TO_ADMISSION_DAYS)
    susceptible = (1 - immune) * (community.people > 0)
    matrix = susceptible[:, None] * community.group_contacts() * infectious_days
    values, vectors = np.linalg.eig(matrix / (1 + growth * INCUBATION_DAYS))
    largest = np.argmax(values.real)
    split = np.abs(vectors[:, largest].real) * (susceptible > 0)
    return float(values[largest].real), split / max(split.sum(), np.finfo(float).tiny)


def reproduction_number(community: Community, immune: Floats) -> float:
    """Return Rt at P = 1, with distancing, when the shares `immune` of the groups are immune."""
    return _next_generation(community, immune, 0.0)[0]


def steady_growth(
    community: Community, immune: Floats, transmission: float
) -> tuple[float, Floats]:
    """Return the daily growth rate that `transmission` sustains, and the cases' split by group."""

    def excess(growth: float) -> float:
        return transmission * _next_generation(community, immune, growth)[0] - 1

    slowest, fastest = _GROWTH_LIMITS_PER_DAY
    growth = slowest if excess(slowest) <= 0 else brentq(excess, slowest, fastest, xtol=1e-14)
    return growth, _next_generation(community, immune, growth)[1]


def admissions_per_onset(growth: float, split: Floats) -> float:
    return float(split @ _SEVERE_SHARE * np.exp(-growth * ONSET_TO_ADMISSION_DAYS))


def infected_people(growth: float, onsets_per_day: Floats) -> Floats:
    """Return the infected on day 0 as `[group, row]`, after onsets grew by `growth` a day."""
    infected = np.zeros((GROUPS, rows.ROWS))
    infectious = onsets_per_day / (1 / INFECTIOUS_DAYS + growth)
    infected[:, rows.EXPOSED] = onsets_per_day * INCUBATION_DAYS
    infected[:, rows.MILD] = infectious * _MILD_SHARE
    infected[:, rows.ASYMPTOMATIC] = infectious * ASYMPTOMATIC_SHARE
    admissions = onsets_per_day * _SEVERE_SHARE * np.exp(-growth * ONSET_TO_ADMISSION_DAYS)
    # These will recover and infect nobody. In a decline their exact number would have no bound.
    stay_days = 1 / (1 / HOSPITAL_DAYS + max(growth, 0))
    infected[:, rows.RECOVERING] = admissions * (1 - DEATHS_PER_ADMISSION) * stay_days
    for first_row, delay_steps, joining_per_day in (
        (rows.ADMISSION_QUEUE, rows.ADMISSION_STEPS, onsets_per_day * _SEVERE_SHARE),
        (rows.DEATH_QUEUE, rows.DEATH_STEPS, admissions * DEATHS_PER_ADMISSION),
    ):
        joined_from = (np.arange(int(delay_steps) + 1) - delay_steps) * rows.STEP_DAYS
        span_days = np.minimum(rows.STEP_DAYS, -joined_from)
        due = np.exp(growth * joined_from) * span_days * exprel(growth * span_days)
        infected[:, first_row : first_row + len(due)] = np.outer(joining_per_day, due)
    return infected


def infected_share(community: Community, immune: Floats, infected: Floats) -> Floats:
    """Return the infected as a share of each group's non-immune people. Over 1 is impossible."""
    not_immune = community.people * (1 - immune)
    shares: Floats = np.zeros(GROUPS)
    np.divide(infected.sum(axis=1), not_immune, out=shares, where=not_immune > 0)
    return shares


def starting_state(community: Community, immune: Floats, infected: Floats) -> Floats:
    """Return day 0 as `[group, row]`. No group gets more infected than it has non-immune people."""
    taken = infected_share(community, immune, infected)
    state: Floats = infected / np.maximum(taken, 1)[:, None]
    state[:, rows.IMMUNE] = community.people * immune
    state[:, rows.SUSCEPTIBLE] = community.people * (1 - immune) * (1 - np.minimum(taken, 1))
    return state


def split_by_vaccination(
    state: Floats, community: Community, recovered: Floats, past: PastCourses
) -> Floats:
    """Split a state into `[status, group, row]`. Its immune include those whom `past` protected."""
    if not past.before:
        return state
    coverage = past.coverage(community)
    # Those not immune, whether infected or not, are the unvaccinated and the vaccine's failures.
    failed = coverage * (1 - past.efficacy)
    share = np.divide(failed, failed + 1 - coverage, out=np.zeros(GROUPS), where=failed > 0)
    vaccinated, unvaccinated = state * share[:, None], state * (1 - share[:, None])
    unvaccinated[:, rows.IMMUNE] = community.people * (1 - coverage) * recovered
    vaccinated[:, rows.IMMUNE] = community.people * (coverage - failed * (1 - recovered))
    return np.array([unvaccinated, vaccinated])
