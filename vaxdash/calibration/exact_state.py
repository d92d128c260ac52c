"""An exact state for day 0, which a scenario holds by age band, shared out among its groups."""

from collections.abc import Sequence

import numpy as np

from vaxdash.calibration.groups import Cells, cells_of
from vaxdash.compute.arrays import Floats
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.history import DoseHistory
from vaxdash.engine.initial_state import INFECTED
from vaxdash.engine.population import Population
from vaxdash.scenario.place import Compartments, Infected
from vaxdash.scenario.scenario import Scenario

COMPARTMENT_NAMES = ("susceptible", *Infected.model_fields, "recovered")


def living_in(state: Sequence[Compartments]) -> Floats:
    """Return a state as (level, band, compartment)."""
    by_name = [[getattr(level, name) for name in COMPARTMENT_NAMES] for level in state]
    return np.transpose(by_name, (0, 2, 1))


def as_written(population: Population, people: Floats) -> list[dict[str, list[float]]]:
    """Return the living among (level, cell, compartment) as a scenario file holds them."""
    by_band = population.by_band(people[..., : at.D].swapaxes(1, 2))
    return [dict(zip(COMPARTMENT_NAMES, level, strict=True)) for level in by_band.tolist()]


def living_by_cell(
    scenario: Scenario, living: Floats, population: Population, history: DoseHistory
) -> Floats:
    """Return (level, cell, compartment): as a restart wrote it, or else by people and risk."""
    if not scenario.groups:
        return living
    cells = cells_of(scenario)
    if all(len(group.state) == len(living) for group in scenario.groups):
        named = np.array([living_in(group.state) for group in scenario.groups])
        by_group = np.concatenate([named, [living - named.sum(axis=0)]])
        by_cell = by_group[cells.group, :, cells.band].swapaxes(0, 1)
        # It no longer fits if a group's people or ages were changed after the restart.
        alive = by_cell.sum(axis=(0, 2))
        is_whole = np.isclose(alive.sum(), living.sum()) and by_cell.min() > -0.5
        if (
            is_whole
            and (alive < cells.people + 0.5).all()
            and (alive > cells.people / 2 - 0.5).all()
        ):
            return np.asarray(by_cell.clip(0))
    return _shared_out(cells, living, population, history)


def _shared_out(
    cells: Cells, living: Floats, population: Population, history: DoseHistory
) -> Floats:
    """Share each level by the doses that each cell has had, and its infections also by risk."""
    first, second = history.first_doses.sum(axis=0), history.second_doses_by_group
    by_cell = living[:, cells.band]
    for level, people in enumerate(by_cell):
        weights = second if level in at.FULL_LEVELS else first - second
        weights = (cells.people - first if level == at.UNVACCINATED else weights).clip(0)
        weights = weights + 1e-9 * cells.people
        total = people.sum(axis=1) * cells.share_of_band(weights)
        people[:, INFECTED] *= cells.share_of_band(weights * population.relative_risk)[:, None]
        well = people[:, at.S] + people[:, at.R]
        left = total - people[:, INFECTED].sum(axis=1)
        people[:, at.R] *= left.clip(0) / np.maximum(well, 1e-300)
        people[:, at.S] = left - people[:, at.R]
    return by_cell
