"""From observed efficacies to the model's probabilities (Ferreira et al. 2021, appendix A)."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.engine.epidemic import layout as at

INFECTION, SYMPTOMS, ADMISSION, DEATH = range(4)
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Severity:
    """How severe an infection is without vaccine. Each array's last axis is the group."""

    asymptomatic_share: Floats  # alpha
    admitted_share: Floats  # sigma
    deaths_per_admission: Floats  # mu


def _chain(efficacy: Floats, severity: Severity) -> tuple[Floats, Floats, Floats, Floats]:
    """Return the chance of each outcome, per exposure that would infect someone unvaccinated.

    These are the numerators of eq. 2, 7, 3 and 5, and each model probability is a ratio of two.
    """
    admitted = severity.admitted_share
    symptomatic = admitted + (1 - admitted) * (1 - severity.asymptomatic_share)
    left = 1 - efficacy
    return (
        left[..., INFECTION],
        left[..., SYMPTOMS] * symptomatic,
        left[..., ADMISSION] * admitted,
        left[..., DEATH] * admitted * severity.deaths_per_admission,
    )


def conflict(efficacy: Floats, severity: Severity) -> tuple[int, int] | None:
    """Find two outcomes whose efficacies imply a probability over 1, with the milder first."""
    chain = _chain(efficacy, severity)
    pairs = (
        (INFECTION, ADMISSION),
        (INFECTION, SYMPTOMS),
        (SYMPTOMS, ADMISSION),
        (ADMISSION, DEATH),
    )
    for milder, worse in pairs:
        if (chain[worse] > chain[milder] + _ROUNDING).any():
            return milder, worse
    return None


def _share(part: Floats, whole: Floats) -> Floats:
    # With nobody in `whole` the share is never used, so 0 / 0 may be 0.
    return np.asarray(np.clip(part / np.maximum(whole, 1e-300), 0, 1))


def risks(efficacy: Floats, infectivity: Floats, severity: Severity) -> Floats:
    """Turn efficacies (..., group, outcome) into probabilities (..., group, kind of risk).

    A random draw can hold efficacies that conflict, so each probability is cut back to 0..1.
    """
    infected, symptomatic, admitted, dead = _chain(efficacy, severity)
    to_hospital = _share(admitted, infected)
    with_symptoms = np.maximum(_share(symptomatic, infected), to_hospital)
    table = np.empty((*to_hospital.shape, at.RISK_KINDS))
    table[..., at.SUSCEPTIBILITY] = infected
    table[..., at.INFECTIVITY] = infectivity
    table[..., at.TO_ASYMPTOMATIC] = 1 - with_symptoms
    table[..., at.TO_SYMPTOMATIC] = with_symptoms - to_hospital
    table[..., at.TO_HOSPITAL] = to_hospital
    table[..., at.TO_DEATH] = _share(dead, admitted)
    return table
