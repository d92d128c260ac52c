"""Eq. S1-S6 advance every cell by one day. Compartments are shares of a cell's first population.

As printed, the equations take each group out of E, I, Q, R and V with one day's natural deaths too
few, which leaves those compartments below zero. Here a group that entered `n` steps ago leaves with
(1 - mu)^n. The dead get a compartment, and births follow the living, so that people are conserved.
"""

from typing import NamedTuple

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled


class CellParameters(NamedTuple):
    transmission_per_day: float  # beta
    latent_days: int  # epsilon
    infectious_days: int  # sigma
    immunity_days: int  # omega
    isolated_share: float  # p
    isolation_delay_days: int  # alpha
    survival: float
    turnover_per_day: float  # mu
    outbreak_share: float  # eta
    vaccine_immunity_days: int  # delta


class Cells(NamedTuple):
    susceptible: Floats
    exposed: Floats
    infectious: Floats
    quarantined: Floats
    recovered: Floats
    vaccinated: Floats
    dead: Floats
    past_infections: Floats  # G, a row for each recent day, written round and round
    past_vaccinations: Floats  # vr S, likewise


def history_days(parameters: CellParameters) -> tuple[int, int]:
    """Return how many days of infections, and of vaccinations, the equations look back on."""
    return (
        2 + parameters.latent_days + parameters.infectious_days + parameters.immunity_days,
        1 + parameters.vaccine_immunity_days,
    )


def all_susceptible(count: int, parameters: CellParameters) -> Cells:
    others = (np.zeros(count) for _compartment in range(6))
    histories = (np.zeros((days, count)) for days in history_days(parameters))
    return Cells(np.ones(count), *others, *histories)


@compiled
def on_day(history: Floats, day: int) -> Floats:
    row: Floats = history[day % len(history)]
    return row


@compiled
def start_outbreaks(cells: Cells, parameters: CellParameters, day: int, added: Floats) -> None:
    """Make `added` of each cell infectious, as if their latent period had ended last night."""
    days_ago = 2 + parameters.latent_days
    # Without a place in the history they would stay infectious for ever.
    infected = on_day(cells.past_infections, day - days_ago)
    when_infected = (1 - parameters.turnover_per_day) ** -days_ago
    for cell in range(added.size):
        cells.susceptible[cell] -= added[cell]
        cells.infectious[cell] += added[cell]
        infected[cell] += added[cell] * when_infected


@compiled
def advance_cells(cells: Cells, parameters: CellParameters, day: int) -> None:
    """Advance every cell from `day` to the next, given that day's infections and vaccinations."""
    mu, p = parameters.turnover_per_day, parameters.isolated_share
    alive = 1 - mu
    to_onset = 1 + parameters.latent_days
    to_isolation = to_onset + parameters.isolation_delay_days
    to_recovery = to_onset + parameters.infectious_days
    to_waning = to_recovery + parameters.immunity_days
    to_lapse = parameters.vaccine_immunity_days

    infected = on_day(cells.past_infections, day)
    at_onset, alive_at_onset = on_day(cells.past_infections, day - to_onset), alive**to_onset
    at_isolation = on_day(cells.past_infections, day - to_isolation)
    at_recovery = on_day(cells.past_infections, day - to_recovery)
    at_waning, alive_at_waning = on_day(cells.past_infections, day - to_waning), alive**to_waning
    alive_at_isolation, alive_at_recovery = alive**to_isolation, alive**to_recovery
    protected = on_day(cells.past_vaccinations, day)
    at_lapse, alive_at_lapse = on_day(cells.past_vaccinations, day - to_lapse), alive**to_lapse

    # A loop for each equation, so that each touches few enough arrays to be vectorised.
    S, E, I, Q, R, V, D = cells[:7]  # noqa: E741
    for c in range(S.size):
        waned = alive_at_waning * at_waning[c]
        returning = parameters.survival * waned + alive_at_lapse * at_lapse[c]
        S[c] = alive * (S[c] - infected[c] - protected[c] + returning) + mu * (1 - D[c])
    for c in range(S.size):
        E[c] = alive * (E[c] + infected[c] - alive_at_onset * at_onset[c])
    for c in range(S.size):
        isolated = p * alive_at_isolation * at_isolation[c]
        recovered = (1 - p) * alive_at_recovery * at_recovery[c]
        I[c] = alive * (I[c] + alive_at_onset * at_onset[c] - recovered - isolated)
    for c in range(S.size):
        change = alive_at_isolation * at_isolation[c] - alive_at_waning * at_waning[c]
        Q[c] = alive * (Q[c] + p * change)
    for c in range(S.size):
        change = alive_at_recovery * at_recovery[c] - alive_at_waning * at_waning[c]
        R[c] = alive * (R[c] + (1 - p) * change)
    for c in range(S.size):
        V[c] = alive * (V[c] + protected[c] - alive_at_lapse * at_lapse[c])
    for c in range(S.size):
        D[c] += alive * (1 - parameters.survival) * alive_at_waning * at_waning[c]
