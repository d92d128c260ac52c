"""Rt, growth and the day-0 state, from the linearised model (Ferreira et al. 2021, appendix B).

People of one age meet the same hazard at every level of protection, so the levels are averaged
and the matrices stay small. Arrays have a leading axis of epidemics: `susceptible` is
(epidemic, level, age), and `risks` is (epidemic, level, age, kind).
"""

import numpy as np
from scipy.optimize import brentq

from vaxdash.compute.arrays import Floats
from vaxdash.presets import disease
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.layout import AGES

_TINY = 1e-200
# As Rt nears 0 the eigenvector has no exposed people left, so admissions could not set its scale.
LOWEST_RT_FOR_SHAPE = 0.3


class Linearised:
    """F and G of eq. 14-16, for the exposed, the mildly ill and the admitted of each age."""

    def __init__(self, susceptible: Floats, risks: Floats, contacts_per_person: Floats) -> None:
        """`contacts_per_person` is the contact matrix over N."""
        self._risks = risks
        at_risk = susceptible * risks[..., at.SUSCEPTIBILITY] + _TINY
        self._level_shares = at_risk / at_risk.sum(axis=1, keepdims=True)
        spreading = self._level_shares * risks[..., at.INFECTIVITY]
        mild = (
            risks[..., at.TO_ASYMPTOMATIC]
            + disease.SYMPTOMATIC_INFECTIOUSNESS * risks[..., at.TO_SYMPTOMATIC]
        )
        admitted = disease.ADMITTED_INFECTIOUSNESS * risks[..., at.TO_HOSPITAL]
        # Each stage's infectiousness, times the share of infections that reach it.
        weights = np.concatenate(
            [
                (spreading * stage).sum(axis=1)
                for stage in (disease.EXPOSED_INFECTIOUSNESS, mild, admitted)
            ],
            axis=1,
        )
        meetings = at_risk.sum(axis=1)[:, :, None] * contacts_per_person
        self._infections = np.tile(meetings, 3) * weights[:, None, :]

        stays = (disease.INCUBATION_DAYS, disease.MILD_ILLNESS_DAYS, disease.HOSPITAL_DAYS)
        moves = np.diag(np.reciprocal(stays))
        moves[1:, 0] = -moves[0, 0]
        self._transitions = np.kron(moves, np.eye(AGES))
        next_generation = self._infections @ np.linalg.inv(self._transitions)[:, :AGES]
        radius = np.abs(np.linalg.eigvals(next_generation)).max(axis=-1)
        self.beta_per_rt: Floats = 1 / np.maximum(radius, _TINY)

    def _dominant_mode(self, rt: Floats) -> tuple[Floats, Floats]:
        matrix = np.tile(-self._transitions, (len(self._infections), 1, 1))
        matrix[:, :AGES] += (rt * self.beta_per_rt)[:, None, None] * self._infections
        values, vectors = np.linalg.eig(matrix)
        every, dominant = np.arange(len(matrix)), values.real.argmax(axis=-1)
        return values.real[every, dominant], np.abs(vectors[every, :AGES, dominant])

    def growth_per_day(self, rt: float) -> float:
        return float(self._dominant_mode(np.array([rt]))[0][0])

    def rt_for_growth(self, growth_per_day: float, highest_rt: float) -> float:
        """0 or `highest_rt` for growth outside what the model can do between them."""
        if growth_per_day <= self.growth_per_day(0):
            return 0.0
        if growth_per_day >= self.growth_per_day(highest_rt):
            return highest_rt
        return float(brentq(lambda rt: self.growth_per_day(rt) - growth_per_day, 0, highest_rt))

    def infected_shape(self, rt: Floats) -> Floats:
        """E, A, I and H in steady growth, on no scale: (epidemic, level, age, stage)."""
        growth, exposed_by_age = self._dominant_mode(np.maximum(rt, LOWEST_RT_FOR_SHAPE))
        exposed = self._level_shares * exposed_by_age[:, None, :]
        onsets = exposed / disease.INCUBATION_DAYS
        stages = [
            self._risks[..., kind] * onsets / np.maximum(growth + 1 / days, _TINY)[:, None, None]
            for kind, days in (
                (at.TO_ASYMPTOMATIC, disease.MILD_ILLNESS_DAYS),
                (at.TO_SYMPTOMATIC, disease.MILD_ILLNESS_DAYS),
                (at.TO_HOSPITAL, disease.HOSPITAL_DAYS),
            )
        ]
        return np.stack([exposed, *stages], axis=-1)


def day_zero(
    *,
    people: Floats,
    recovered_share: Floats,
    risks: Floats,
    contacts_per_person: Floats,
    rt: Floats,
    admissions_per_day: float,
    known_shape: Floats | None,
) -> Floats:
    """Compartments (epidemic, level, age, compartment) that give today's admissions.

    `people` is by level and age, and `known_shape` by age and stage of infection. Susceptibles
    come out negative if the admissions imply more infections than there are people.
    """
    compartments = np.zeros((*risks.shape[:-1], at.COMPARTMENTS))
    compartments[..., at.R] = people * recovered_share[:, None, :]
    not_immune = susceptible = people - compartments[..., at.R]

    def shape_given(susceptible: Floats) -> Floats:
        if known_shape is not None and not people[at.ONE_DOSE :].any():
            return np.asarray((people > 0)[None, ..., None] * known_shape)
        shape = Linearised(susceptible.clip(0), risks, contacts_per_person).infected_shape(rt)
        if known_shape is None:
            return shape
        shape += _TINY * people[..., None]
        return np.asarray(shape / shape.sum(axis=1, keepdims=True) * known_shape)

    # The shape depends a little on who is susceptible, and that on the shape: three rounds do.
    for _round in range(3):
        shape = shape_given(susceptible)
        admitted = (shape[..., 0] * risks[..., at.TO_HOSPITAL]).sum(axis=(1, 2))
        scale = admissions_per_day * disease.INCUBATION_DAYS / np.maximum(admitted, 1e-100)
        infected = shape * scale[:, None, None, None] * (people > 0)[..., None]
        susceptible = not_immune - infected.sum(axis=-1)
    compartments[..., at.S] = susceptible
    compartments[..., at.E : at.H + 1] = infected
    return compartments
