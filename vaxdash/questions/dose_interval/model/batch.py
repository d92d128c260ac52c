"""Everything that the solvers need, packed into rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.layout import Calendar, Course, Structure


@dataclass(frozen=True)
class Batch:
    """Epidemics that share a structure. `state` and `parameters` are (epidemic, age, row)."""

    structure: Structure
    state: Floats
    parameters: Floats
    constants: Floats
    past: Floats  # see `morning.begin_run`
    calendar: Calendar
    generation_days: float  # the shortest of any age, which sets how finely a sweep steps
    life_years_per_death: Floats  # by age

    @property
    def days(self) -> int:
        return len(self.calendar.by_day)

    @property
    def history_rows(self) -> int:
        return (self.structure.past_days + self.days) * int(self.past[0].size)


@dataclass(frozen=True)
class Timetable:
    """A plan as the equations read it: see `morning.begin_day`."""

    first_doses: Floats
    served: Floats


def people_in(state: Floats) -> Floats:
    """The compartments of a state: (..., level, age, compartment)."""
    by_age = state[..., at.PEOPLE :].reshape(*state.shape[:-1], -1, at.COMPARTMENTS)
    return by_age.swapaxes(-3, -2)


def _by_age(by_level: Floats) -> Floats:
    """(epidemic, level, age, x) as (epidemic, age, level and x)."""
    return by_level.swapaxes(1, 2).reshape(len(by_level), by_level.shape[2], -1)


def pack_state(people: Floats, entered: Floats) -> Floats:
    """`entered` is (epidemic, age, remembered row)."""
    rows = np.zeros((*entered.shape[:2], at.PEOPLE))
    rows[..., at.STAYING_ROWS] = 1
    rows[..., at.REMEMBERED_ROWS] = entered
    return np.concatenate([rows, _by_age(people)], axis=-1)


def pack_parameters(
    *,
    beta_per_rt: Floats,
    rt_shift: Floats,
    reachable: Floats,
    at_risk: Floats,
    risks_by_strain: Sequence[Floats],
) -> Floats:
    rows = np.zeros((*at_risk.shape, at.RISKS))
    rows[..., at.BETA_PER_RT] = beta_per_rt[:, None]
    rows[..., at.RT_SHIFT] = rt_shift[:, None]
    rows[..., at.REACHABLE] = reachable
    rows[..., at.AT_RISK] = np.maximum(at_risk, 1)
    blend = risks_by_strain[:1] if len(risks_by_strain) > 1 else []
    return np.concatenate([rows, *map(_by_age, [*blend, *risks_by_strain])], axis=-1)


def pack_constants(
    *,
    course: Course,
    returning_share: float,
    conserving: bool,
    waning_per_day: tuple[float, float],
    contacts_per_person: Floats,
) -> Floats:
    rates = np.reciprocal(course[: at.INFECTIOUSNESS_E], dtype=np.float64)
    settings = (*course[at.INFECTIOUSNESS_E :], returning_share, conserving, *waning_per_day)
    return np.concatenate([rates, settings, contacts_per_person.ravel()])


def pack_calendar(by_day: Floats, tiers: Floats, known_ages: Floats | None = None) -> Calendar:
    """`tiers` is (tier, age): the people whom each tier of the priority order calls."""
    tier, called = np.nonzero(tiers)
    kept_back = tiers[::-1].cumsum(axis=0)[::-1] - tiers
    return Calendar(
        np.ascontiguousarray(by_day),
        np.searchsorted(tier, np.arange(len(tiers) + 1)),
        np.ascontiguousarray(called),
        kept_back[tier, called],
        np.zeros((0, tiers.shape[1])) if known_ages is None else np.ascontiguousarray(known_ages),
    )
