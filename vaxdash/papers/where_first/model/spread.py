"""Infection moves within a cell, to its neighbours, on long trips and by chance."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.compiling import compiled
from vaxdash.papers.where_first.model.cell import CellParameters, Cells, on_day
from vaxdash.papers.where_first.model.grid import NO_CELL, Grid
from vaxdash.papers.where_first.model.randomness import (
    LONG_TRIP,
    MIXING,
    NEIGHBOUR,
    NOISE,
    stream,
    uniform,
)

CITY_DENSITY = 0.1
LONG_TRIP_CELLS = 7
# When everybody has left I, rounding remains. It must not grow into a new wave.
ROUNDING = 1e-13

Flags = NDArray[np.bool_]


class Movement(NamedTuple):
    mobility: Floats  # nu, for each day
    noise: Floats  # KT, for each day
    cities: Integers  # the cells that long trips join; none, to switch them off


class RunSeed(NamedTuple):
    seed: int
    run: int


def cities_of(grid: Grid) -> Integers:
    return np.flatnonzero(grid.density >= CITY_DENSITY)


@compiled
def find_outbreaks(
    grid: Grid,
    cells: Cells,
    parameters: CellParameters,
    movement: Movement,
    run_seed: RunSeed,
    day: int,
    reached: Flags,
) -> Floats:
    """Return the share of each cell that imported cases make infectious, and update `reached`."""
    eta, infectious = parameters.outbreak_share, cells.infectious
    mobility = movement.mobility[day]
    is_seeded = np.empty(infectious.size, np.bool_)

    noise = movement.noise[day]
    chance = math.exp(-1 / noise) if noise > 0 else 0.0
    key = stream(run_seed.seed, run_seed.run, day, NOISE)
    for cell in range(is_seeded.size):
        is_seeded[cell] = uniform(key, cell) < chance

    key = stream(run_seed.seed, run_seed.run, day, NEIGHBOUR)
    for cell in range(is_seeded.size):
        if not reached[cell]:
            for side in range(grid.neighbours.shape[1]):
                other = grid.neighbours[cell, side]
                if other == NO_CELL:
                    break
                if infectious[other] >= eta:
                    is_seeded[cell] |= uniform(key, cell) < mobility

    key = stream(run_seed.seed, run_seed.run, day, LONG_TRIP)
    sources = [city for city in movement.cities if infectious[city] >= eta]
    for city in movement.cities:
        if not reached[city]:
            # One draw against the chance that no trip from any infected city arrives.
            none_arrives = 1.0
            for source in sources:
                across = grid.column[city] - grid.column[source]
                up = grid.row[city] - grid.row[source]
                if across**2 + up**2 > LONG_TRIP_CELLS**2:
                    none_arrives *= 1 - mobility * grid.density[city] * grid.density[source]
            is_seeded[city] |= uniform(key, city) < 1 - none_arrives

    if day == 0:
        is_seeded[grid.origin] = True
    added = np.empty(is_seeded.size)
    for cell in range(is_seeded.size):
        reached[cell] |= is_seeded[cell]
        added[cell] = is_seeded[cell] * max(
            0.0, min(eta - infectious[cell], cells.susceptible[cell])
        )
    return added


@compiled
def infect(
    grid: Grid,
    cells: Cells,
    parameters: CellParameters,
    mobility: float,
    run_seed: RunSeed,
    day: int,
) -> None:
    """Write the day's incidence, G = U rho S (1 - exp(-beta I))."""
    infected = on_day(cells.past_infections, day)
    key = stream(run_seed.seed, run_seed.run, day, MIXING)
    for cell in range(infected.size):
        mixing = (uniform(key, cell) < mobility) & (cells.infectious[cell] > ROUNDING)
        infected[cell] = mixing * parameters.transmission_per_day * cells.infectious[cell]
    for cell in range(infected.size):
        infected[cell] = grid.density[cell] * cells.susceptible[cell] * _chance(infected[cell])


@compiled
def _chance(exposure: float) -> float:
    """Return 1 - exp(-exposure), exact to rounding up to 5. Unlike `expm1`, this vectorises."""
    small = exposure / 64
    chance = 0.0
    for order in range(9, 0, -1):
        chance = small * (1 / order) * (1 - chance)
    for _doubling in range(6):
        chance *= 2 - chance
    return chance
