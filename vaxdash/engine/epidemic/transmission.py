"""Rt, growth and the mix of infections in the linearised model (Ferreira et al., appendix B).

People of one group meet the same hazard at every level of protection, and in steady growth each
stage is a fixed multiple of the exposed. So the paper's F - G has one row for each group: see
docs/method.md. Arrays have a leading axis of draws: `susceptible` is (draw, level, group), and
`risks` is (draw, level, group, kind).
"""

from functools import cached_property

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled, inlined
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.layout import NaturalHistory

_TINY = 1e-200
# As Rt nears 0 the eigenvector has no exposed people left, so admissions could not set its scale.
LOWEST_RT_FOR_SHAPE = 0.3
# A stage that empties more slowly than the epidemic falls has no steady size. Our assumption: it
# holds at most this many times what a level epidemic would put in it.
_MOST_PILE_UP = 10
_SETTLED = 1e-11
_MOST_ROUNDS = 20_000
# Some of the old vector is kept, or contacts only between two groups would swing for ever.
_DAMPING = 0.1
STAGE_RISKS = [at.TO_ASYMPTOMATIC, at.TO_SYMPTOMATIC, at.TO_HOSPITAL]


@inlined
def _discounted_days(rates: Floats, growth: float, stage: int) -> tuple[float, float]:
    """Return an infection's days in a stage, discounted by growth, and their slope in growth."""
    exposed = 1 / (growth + rates[0])
    if stage == 0:
        return exposed, -exposed * exposed
    later = 1 / (growth + rates[stage])
    days = rates[0] * exposed * later
    return days, -days * (exposed + later)


@compiled
def _dominant_modes(
    contacts: Floats, at_risk: Floats, weights: Floats, rates: Floats, growth: Floats, solve: bool
) -> tuple[Floats, Floats]:
    """Find each next-generation matrix's spectral radius and vector, by power iteration.

    Generations are discounted by `growth`. With `solve`, each round also moves `growth` in place,
    by a step of Newton's method, towards where the radius is 1.
    """
    count, groups = at_risk.shape
    radii, vectors = np.empty(count), np.empty((count, groups))
    following, reach = np.empty(groups), np.empty(groups)
    for run in range(count):
        vector, lowest, met_by = vectors[run], -rates[0], contacts[run % len(contacts)]
        for other in range(groups):
            vector[other], reach[other] = 1 / groups, 0.0
            for group in range(groups):
                reach[other] += met_by[other, group] * at_risk[run, group]
            for stage in range(1, 3):
                if weights[run, stage, other] > 0:
                    lowest = max(lowest, -rates[stage])
        for _round in range(_MOST_ROUNDS):
            exposed, exposed_slope = _discounted_days(rates, growth[run], 0)
            mild, mild_slope = _discounted_days(rates, growth[run], 1)
            admitted, admitted_slope = _discounted_days(rates, growth[run], 2)
            radius, slope = _TINY, -_TINY
            for group in range(groups):
                following[group] = 0.0
            for other in range(groups):
                early, middle, late = (
                    weights[run, 0, other] * vector[other],
                    weights[run, 1, other] * vector[other],
                    weights[run, 2, other] * vector[other],
                )
                spread = early * exposed + middle * mild + late * admitted
                radius += reach[other] * spread
                slope += reach[other] * (
                    early * exposed_slope + middle * mild_slope + late * admitted_slope
                )
                for group in range(groups):
                    following[group] += met_by[other, group] * spread
            moved = 0.0
            for group in range(groups):
                shift = at_risk[run, group] * following[group] / radius - vector[group]
                vector[group] += (1 - _DAMPING) * shift
                moved += abs(shift)
            if solve:
                # Newton's step for 1 / radius, which is nearly straight in growth.
                step = max(radius * (1 - radius) / slope, (lowest - growth[run]) / 2)
                growth[run] += step
                moved += abs(step)
            radii[run] = radius
            if moved < _SETTLED:
                break
    return radii, vectors


class Linearised:
    """The model near day 0, while infections are too few to use up the susceptible (eq. 14-16)."""

    def __init__(
        self,
        susceptible: Floats,
        risks: Floats,
        contacts_per_person: Floats,
        natural_history: NaturalHistory,
    ) -> None:
        """`contacts_per_person` is the contact matrix over N: one for all draws, or one each."""
        self._risks, self._met_by = risks, np.array(contacts_per_person, ndmin=3).mT.copy()
        self._stays_days = np.array(
            [
                natural_history.latent_days,
                natural_history.illness_days,
                natural_history.hospital_days,
            ]
        )
        at_risk = susceptible * risks[..., at.SUSCEPTIBILITY] + _TINY
        self._at_risk = at_risk.sum(axis=1)
        self._level_shares = at_risk / self._at_risk[:, None]
        spreading = self._level_shares * risks[..., at.INFECTIVITY]
        stages = (
            natural_history.exposed_infectiousness,
            natural_history.asymptomatic_infectiousness * risks[..., at.TO_ASYMPTOMATIC]
            + natural_history.symptomatic_infectiousness * risks[..., at.TO_SYMPTOMATIC],
            natural_history.admitted_infectiousness * risks[..., at.TO_HOSPITAL],
        )
        # Each stage's infectiousness, times the share of infections that reach it.
        self._weights = np.stack([(spreading * stage).sum(axis=1) for stage in stages], axis=1)

    def _modes(self, beta: Floats, growth: Floats, solve: bool) -> tuple[Floats, Floats]:
        at_risk, rates = beta[:, None] * self._at_risk, 1 / self._stays_days
        return _dominant_modes(self._met_by, at_risk, self._weights, rates, growth, solve)

    @cached_property
    def beta_per_rt(self) -> Floats:
        count = len(self._at_risk)
        return 1 / self._modes(np.ones(count), np.zeros(count), solve=False)[0]

    @property
    def infectious_days(self) -> Floats:
        """An infection lasts this long by draw and group, with days weighted by infectiousness."""
        return np.asarray(self._stays_days @ self._weights)

    def stage_weights(self, infections: Floats) -> Floats:
        """Return the daily spread from one of these infections, by group, in each stage.

        The stages are exposed, mildly ill or without symptoms, and admitted.
        """
        return np.asarray(self._weights[0] @ (infections * (self._at_risk @ self._met_by[0].T)[0]))

    @property
    def generation_days(self) -> float:
        """This is the shortest generation time of any group."""
        mean_days = self._stays_days + self._stays_days[0] * np.array([0, 1, 1])
        spread = self._weights + _TINY
        return float(((mean_days * self._stays_days) @ spread / (self._stays_days @ spread)).min())

    def _dominant_mode(self, rt: Floats) -> tuple[Floats, Floats]:
        growth = np.zeros(len(self._at_risk))
        return growth, self._modes(rt * self.beta_per_rt, growth, solve=True)[1]

    def growth_per_day(self, rt: float) -> float:
        return float(self._dominant_mode(np.array([rt]))[0][0])

    def rt_for_growth(self, growth_per_day: float, highest_rt: float) -> float:
        """Return the Rt that gives this growth, kept between 0 and `highest_rt`."""
        is_infectious = self._weights[0].any(axis=1) | [True, False, False]
        if growth_per_day <= -1 / self._stays_days[is_infectious].max():
            return 0.0
        growth = np.full(len(self._at_risk), growth_per_day, dtype=np.float64)
        return min(float(1 / self._modes(self.beta_per_rt, growth, solve=False)[0][0]), highest_rt)

    def infected_shape(self, rt: Floats) -> Floats:
        """Return the proportions of E, A, I and H in steady growth: (draw, level, group, stage)."""
        growth, exposed_by_group = self._dominant_mode(np.maximum(rt, LOWEST_RT_FOR_SHAPE))
        exposed = (self._level_shares * exposed_by_group[:, None, :])[..., None]
        rates = 1 / self._stays_days[[1, 1, 2]]
        days_held = 1 / np.maximum(growth[:, None] + rates, rates / _MOST_PILE_UP)
        per_exposed = self._risks[..., STAGE_RISKS] * days_held[:, None, None]
        return np.concatenate([exposed, exposed / self._stays_days[0] * per_exposed], axis=-1)
