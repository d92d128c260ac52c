"""Everything that the solvers need, packed into rows."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.layout import AGES, Structure


@dataclass(frozen=True)
class Batch:
    """Epidemics that share a structure. `state` and `parameters` have a row for each."""

    structure: Structure
    state: Floats
    parameters: Floats
    past: Floats  # see `equations.begin_run`
    rt_by_day: Floats

    @property
    def days(self) -> int:
        return len(self.rt_by_day)


@dataclass(frozen=True)
class Timetable:
    """A plan as the equations read it: see `equations.begin_day`."""

    first_doses: Floats
    served: Floats


def people_in(state: Floats) -> Floats:
    """The compartments of a state: (..., level, age, compartment)."""
    return state[..., at.PEOPLE :].reshape(*state.shape[:-1], -1, AGES, at.COMPARTMENTS)


def pack_state(people: Floats, entered: Floats) -> Floats:
    rows = np.zeros((len(people), at.PEOPLE))
    rows[:, at.STAYING_ROWS] = 1
    rows[:, at.ENTERED_AWAITING : at.ENTERED_AWAITING + at.REMEMBERED] = entered
    return np.hstack([rows, people.reshape(len(people), -1)])


def pack_parameters(
    *,
    contact_rates: Floats,
    risks: Floats,
    rt_shift: Floats,
    returning_share: float,
    conserving: bool,
    waning_per_day: tuple[float, float],
    reachable: Floats,
    at_risk: Floats,
) -> Floats:
    count = len(risks)
    rows = np.empty((count, at.RISKS))
    rows[:, at.CONTACTS : at.RT_SHIFT] = contact_rates.reshape(count, -1)
    rows[:, at.RT_SHIFT] = rt_shift
    rows[:, at.RETURNING] = returning_share
    rows[:, at.CONSERVING] = conserving
    rows[:, [at.ONE_DOSE_WANING, at.TWO_DOSE_WANING]] = waning_per_day
    rows[:, at.REACHABLE : at.AT_RISK] = reachable
    rows[:, at.AT_RISK :] = np.maximum(at_risk, 1)
    return np.hstack([rows, risks.reshape(count, -1)])
