"""Rt, growth and the day-0 state, from the linearised model (Ferreira et al. 2021, appendix B).

People of one age meet the same hazard at every level of protection, and in steady growth each
stage is a fixed multiple of the exposed. So the paper's F - G shrinks to one row for each age: see
docs/method.md. Arrays have a leading axis of epidemics: `susceptible` is (epidemic, level, age),
and `risks` is (epidemic, level, age, kind).
"""

from functools import cached_property

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled, inlined
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.layout import Course

_TINY = 1e-200
# As Rt nears 0 the eigenvector has no exposed people left, so admissions could not set its scale.
LOWEST_RT_FOR_SHAPE = 0.3
# A stage that empties more slowly than the epidemic falls has no steady size. Our assumption: it
# holds at most this many times what a level epidemic would put in it.
_MOST_PILE_UP = 10
_SETTLED = 1e-11
_MOST_ROUNDS = 20_000
# Some of the old vector is kept, or contacts only between two ages would swing for ever.
_DAMPING = 0.1
_STAGE_RISKS = [at.TO_ASYMPTOMATIC, at.TO_SYMPTOMATIC, at.TO_HOSPITAL]


@inlined
def _discounted_days(rates: Floats, growth: float, stage: int) -> tuple[float, float]:
    """An infection's days in a stage, each discounted by growth, and that sum's slope in growth."""
    exposed = 1 / (growth + rates[0])
    if stage == 0:
        return exposed, -exposed * exposed
    later = 1 / (growth + rates[stage])
    days = rates[0] * exposed * later
    return days, -days * (exposed + later)


@compiled
def _dominant_modes(
    met_by: Floats, at_risk: Floats, weights: Floats, rates: Floats, growth: Floats, solve: bool
) -> tuple[Floats, Floats]:
    """Each next-generation matrix's spectral radius and vector, by power iteration.

    Generations are discounted by `growth`. With `solve`, each round also moves `growth` in place,
    by a step of Newton's method, towards where the radius is 1.
    """
    count, ages = at_risk.shape
    radii, vectors = np.empty(count), np.empty((count, ages))
    following, reach = np.empty(ages), np.empty(ages)
    for run in range(count):
        vector, lowest = vectors[run], -rates[0]
        for other in range(ages):
            vector[other], reach[other] = 1 / ages, 0.0
            for age in range(ages):
                reach[other] += met_by[other, age] * at_risk[run, age]
            for stage in range(1, 3):
                if weights[run, stage, other] > 0:
                    lowest = max(lowest, -rates[stage])
        for _round in range(_MOST_ROUNDS):
            exposed, exposed_slope = _discounted_days(rates, growth[run], 0)
            mild, mild_slope = _discounted_days(rates, growth[run], 1)
            admitted, admitted_slope = _discounted_days(rates, growth[run], 2)
            radius, slope = _TINY, -_TINY
            for age in range(ages):
                following[age] = 0.0
            for other in range(ages):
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
                for age in range(ages):
                    following[age] += met_by[other, age] * spread
            moved = 0.0
            for age in range(ages):
                shift = at_risk[run, age] * following[age] / radius - vector[age]
                vector[age] += (1 - _DAMPING) * shift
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
    """F and G of eq. 14-16, for the exposed, the mildly ill and the admitted of each age."""

    def __init__(
        self, susceptible: Floats, risks: Floats, contacts_per_person: Floats, course: Course
    ) -> None:
        """`contacts_per_person` is the contact matrix over N."""
        self._risks, self._met_by = risks, contacts_per_person.T.copy()
        self._stays_days = np.array([course.latent_days, course.illness_days, course.hospital_days])
        at_risk = susceptible * risks[..., at.SUSCEPTIBILITY] + _TINY
        self._at_risk = at_risk.sum(axis=1)
        self._level_shares = at_risk / self._at_risk[:, None]
        spreading = self._level_shares * risks[..., at.INFECTIVITY]
        stages = (
            course.exposed_infectiousness,
            course.asymptomatic_infectiousness * risks[..., at.TO_ASYMPTOMATIC]
            + course.symptomatic_infectiousness * risks[..., at.TO_SYMPTOMATIC],
            course.admitted_infectiousness * risks[..., at.TO_HOSPITAL],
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
        """(epidemic, age): an infection's days, each weighted by how infectious it is."""
        return np.asarray(self._stays_days @ self._weights)

    @property
    def generation_days(self) -> float:
        """From one infection to those that it causes, for the age in which that is quickest."""
        mean_days = self._stays_days + self._stays_days[0] * np.array([0, 1, 1])
        spread = self._weights + _TINY
        return float(((mean_days * self._stays_days) @ spread / (self._stays_days @ spread)).min())

    def _dominant_mode(self, rt: Floats) -> tuple[Floats, Floats]:
        growth = np.zeros(len(self._at_risk))
        return growth, self._modes(rt * self.beta_per_rt, growth, solve=True)[1]

    def growth_per_day(self, rt: float) -> float:
        return float(self._dominant_mode(np.array([rt]))[0][0])

    def rt_for_growth(self, growth_per_day: float, highest_rt: float) -> float:
        """0 or `highest_rt` for growth outside what the model can do between them."""
        is_infectious = self._weights[0].any(axis=1) | [True, False, False]
        if growth_per_day <= -1 / self._stays_days[is_infectious].max():
            return 0.0
        growth = np.full(len(self._at_risk), growth_per_day, dtype=np.float64)
        return min(float(1 / self._modes(self.beta_per_rt, growth, solve=False)[0][0]), highest_rt)

    def infected_shape(self, rt: Floats) -> Floats:
        """E, A, I and H in steady growth, on no scale: (epidemic, level, age, stage)."""
        growth, exposed_by_age = self._dominant_mode(np.maximum(rt, LOWEST_RT_FOR_SHAPE))
        exposed = (self._level_shares * exposed_by_age[:, None, :])[..., None]
        rates = 1 / self._stays_days[[1, 1, 2]]
        days_held = 1 / np.maximum(growth[:, None] + rates, rates / _MOST_PILE_UP)
        per_exposed = self._risks[..., _STAGE_RISKS] * days_held[:, None, None]
        return np.concatenate([exposed, exposed / self._stays_days[0] * per_exposed], axis=-1)


def _with_vaccine(unvaccinated_shape: Floats, people: Floats, risks: Floats) -> Floats:
    """A known shape, by age and stage, as it is at each level's own risk of each stage."""
    infected = risks[..., [at.SUSCEPTIBILITY]]
    chances = np.concatenate([infected, infected * risks[..., _STAGE_RISKS]], axis=-1)
    usual = chances[:, [at.UNVACCINATED]]
    relative = np.where(usual > 0, chances / np.maximum(usual, _TINY), infected)
    return np.asarray(unvaccinated_shape * (people / people.sum(axis=0))[..., None] * relative)


def day_zero(
    *,
    people: Floats,
    recovered_share: Floats,
    risks: Floats,
    contacts_per_person: Floats,
    course: Course,
    rt: Floats,
    counted_per_day: float,
    counts_cases: bool,
    known_shape: Floats | None,
) -> Floats:
    """Compartments (epidemic, level, age, compartment) that give today's admissions, or cases.

    `people` is by level and age, and `known_shape` by age and stage of infection. Susceptibles
    come out negative if the count implies more infections than there are people.
    """
    compartments = np.zeros((*risks.shape[:-1], at.COMPARTMENTS))
    compartments[..., at.R] = people * recovered_share[:, None, :]
    not_immune = susceptible = people - compartments[..., at.R]
    counted_share = risks[..., at.TO_HOSPITAL] + counts_cases * risks[..., at.TO_SYMPTOMATIC]

    # The shape depends a little on who is susceptible, and that on the shape: three rounds do.
    for _round in range(3 if known_shape is None else 1):
        if known_shape is None:
            linearised = Linearised(susceptible.clip(0), risks, contacts_per_person, course)
            shape = linearised.infected_shape(rt)
        else:
            shape = _with_vaccine(known_shape, people, risks)
        counted = (shape[..., 0] * counted_share).sum(axis=(1, 2))
        scale = counted_per_day * course.latent_days / np.maximum(counted, 1e-100)
        infected = shape * (scale[:, None, None] * (people > 0))[..., None]
        susceptible = not_immune - infected.sum(axis=-1)
    compartments[..., at.S] = susceptible
    compartments[..., at.E : at.H + 1] = infected
    return compartments
