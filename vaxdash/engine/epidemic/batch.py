"""Everything that the solvers need, packed into rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.layout import Calendar, NaturalHistory, Structure


@dataclass(frozen=True)
class Batch:
    """The draws of one model, ready to be run under any timetable of doses."""

    structure: Structure
    state: Floats  # (draw, group, row) on day 0
    rt: Floats  # (draw, day)
    parameters: Floats  # (protection, draw, group, row), as strategies can differ in efficacy
    constants: Floats  # one row for all draws, or one for each if their contacts differ
    past: Floats  # see `daily_update.begin_run`
    calendar: Calendar
    generation_days: float  # the shortest of any group, which sets how finely a sweep steps

    @property
    def days(self) -> int:
        return len(self.rt[0])

    @property
    def history_rows(self) -> int:
        return (self.structure.past_days + self.days) * int(self.past[0].size)


@dataclass(frozen=True)
class Timetable:
    """This is a plan as the equations read it: see `daily_update.begin_day`."""

    first_doses: Floats
    served: Floats  # the queue's `served_to`, shifted by the days that each dose takes to protect
    most_courses: Floats  # by each day's end: first doses to the groups that are called back


def people_in(state: Floats) -> Floats:
    """Return the compartments of a state: (..., level, group, compartment)."""
    by_age = state[..., at.PEOPLE :].reshape(*state.shape[:-1], -1, at.COMPARTMENTS)
    return by_age.swapaxes(-3, -2)


def _by_group(by_level: Floats) -> Floats:
    """Rearrange (draw, level, group, row) into one block of rows for each draw and group."""
    return by_level.swapaxes(1, 2).reshape(len(by_level), by_level.shape[2], -1)


def pack_state(people: Floats, entered: Floats) -> Floats:
    """Pack day 0's compartments and its delayed rows, which are (draw, group, delayed row)."""
    rows = np.zeros((*entered.shape[:2], at.PEOPLE))
    rows[..., at.STAYING_ROWS] = 1
    rows[..., at.DELAYED_ROWS] = entered
    return np.concatenate([rows, _by_group(people)], axis=-1)


def pack_parameters(
    *,
    beta_per_rt: Floats,
    reachable: Floats,
    at_risk: Floats,
    called_back: Floats | float,
    drawn_risk: Floats | float,
    risks_by_strain: Sequence[Floats],
) -> Floats:
    rows = np.zeros((*at_risk.shape, at.RISKS))
    rows[..., at.BETA_PER_RT] = beta_per_rt[:, None]
    rows[..., at.REACHABLE] = reachable
    rows[..., at.AT_RISK] = np.maximum(at_risk, 1)
    rows[..., at.CALLED_BACK] = called_back
    rows[..., at.DRAWN_RISK] = drawn_risk
    blend = risks_by_strain[:1] if len(risks_by_strain) > 1 else []
    return np.concatenate([rows, *map(_by_group, [*blend, *risks_by_strain])], axis=-1)


def pack_constants(
    *,
    natural_history: NaturalHistory,
    returning_share: float,
    conserving: bool,
    waning_per_day: tuple[float, float],
    most_hazard_per_day: float,
    contacts_per_person: Floats,
) -> Floats:
    rates = np.reciprocal(natural_history[: at.INFECTIOUSNESS_E], dtype=np.float64)
    settings = (
        *natural_history[at.INFECTIOUSNESS_E :],
        returning_share,
        conserving,
        *waning_per_day,
        most_hazard_per_day,
    )
    matrices = np.array(contacts_per_person, ndmin=3)
    return np.array([np.concatenate([rates, settings, one.ravel()]) for one in matrices])


def pack_calendar(
    strain_position: Floats, outside_hazard: Floats | None, tiers: Floats
) -> Calendar:
    """Pack the priority order. `tiers` holds the people whom each tier calls, by group."""
    (tier, called), no_days = np.nonzero(tiers), np.zeros((0, tiers.shape[1]))
    reserved = tiers[::-1].cumsum(axis=0)[::-1] - tiers
    return Calendar(
        np.ascontiguousarray(strain_position),
        no_days if outside_hazard is None else np.ascontiguousarray(outside_hazard),
        np.searchsorted(tier, np.arange(len(tiers) + 1)),
        np.ascontiguousarray(called),
        reserved[tier, called],
        known_groups=no_days,
    )
