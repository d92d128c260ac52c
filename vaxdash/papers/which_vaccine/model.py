"""The SEIR model in eq. 1 of the supplement is solved for many vaccines and coverages at once."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp

from vaxdash.compute.arrays import Floats
from vaxdash.errors import SolverError

POPULATION = 100_000  # N
HORIZON_DAYS = 365
# As stated. The supplement's own formulas would give 30 and 187 for the last two.
FIRST_EXPOSED, FIRST_CLINICAL, FIRST_SUBCLINICAL = 200, 140, 260
FIRST_INFECTED = FIRST_EXPOSED + FIRST_CLINICAL + FIRST_SUBCLINICAL

SUSCEPTIBLE, EXPOSED, CLINICAL, SUBCLINICAL, RECOVERED, ILLNESSES = range(6)
UNVACCINATED, VACCINATED = 0, 1


@dataclass(frozen=True)
class NaturalHistory:
    latent_days: float  # 1 / sigma
    infectious_days: float  # 1 / gamma
    clinical_share: float  # nu
    deaths_per_clinical_case: float  # rho


PAPERS_NATURAL_HISTORY = NaturalHistory(4.6, 5.0, 0.14, 0.02)


@dataclass(frozen=True)
class Waves:
    """States are indexed `[row, vaccination status, wave, day]`. ILLNESSES is a running count."""

    states: Floats
    disease: NaturalHistory

    @property
    def illnesses(self) -> Floats:
        total: Floats = self.states[ILLNESSES, :, :, -1].sum(axis=0)
        return total

    @property
    def deaths(self) -> Floats:
        return self.disease.deaths_per_clinical_case * self.illnesses

    @property
    def infections(self) -> Floats:
        susceptible: Floats = self.states[SUSCEPTIBLE].sum(axis=0)
        return susceptible[:, 0] - susceptible[:, -1]


def simulate(
    coverage: Floats,
    illness_reduction: Floats,
    transmission_reduction: Floats,
    r0: float,
    immune_share: float,
    disease: NaturalHistory = PAPERS_NATURAL_HISTORY,
) -> Waves:
    """Simulate one epidemic wave for each entry of the three arrays."""
    unchanged = np.ones_like(coverage)
    beta = r0 / disease.infectious_days * np.array([unchanged, 1 - transmission_reduction])
    clinical_share = disease.clinical_share * np.array([unchanged, 1 - illness_reduction])

    start = np.zeros((ILLNESSES + 1, 2, len(coverage)))
    start[SUSCEPTIBLE] = (1 - immune_share) * POPULATION * np.array([1 - coverage, coverage])
    start[EXPOSED, UNVACCINATED] = FIRST_EXPOSED
    start[CLINICAL, UNVACCINATED] = FIRST_CLINICAL
    start[SUBCLINICAL, UNVACCINATED] = FIRST_SUBCLINICAL
    start[RECOVERED, UNVACCINATED] = immune_share * POPULATION

    def change(day: float, flat: Floats) -> Floats:
        susceptible, exposed, clinical, subclinical = flat.reshape(start.shape)[:RECOVERED]
        infectious = clinical + subclinical
        infections = susceptible * (beta * infectious).sum(axis=0) / POPULATION
        onsets = exposed / disease.latent_days
        illnesses = clinical_share * onsets
        changes = [
            -infections,
            infections - onsets,
            illnesses - clinical / disease.infectious_days,
            onsets - illnesses - subclinical / disease.infectious_days,
            infectious / disease.infectious_days,
            illnesses,
        ]
        return np.concatenate(changes).ravel()

    # Short steps keep a wave that has died out from wobbling below zero.
    solution = solve_ivp(
        change,
        (0, HORIZON_DAYS),
        start.ravel(),
        t_eval=np.arange(HORIZON_DAYS + 1),
        rtol=1e-7,
        atol=1e-7,
        max_step=min(2, disease.latent_days, disease.infectious_days),
    )
    if not solution.success:
        raise SolverError(solution.message)
    return Waves(solution.y.reshape(*start.shape, -1), disease)
