"""This module makes one seeded run of the map model under one campaign."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled
from vaxdash.papers.where_first.model.cell import (
    CellParameters,
    Cells,
    advance_cells,
    all_susceptible,
    on_day,
    start_outbreaks,
)
from vaxdash.papers.where_first.model.grid import Grid
from vaxdash.papers.where_first.model.spread import (
    Flags,
    Movement,
    RunSeed,
    find_outbreaks,
    infect,
)
from vaxdash.papers.where_first.model.vaccination import DoseSchedule, vaccinate


class MapEpidemic:
    """`infections` and `vaccinations` count people on each day, and fill as the run advances."""

    def __init__(
        self,
        grid: Grid,
        parameters: CellParameters,
        movement: Movement,
        campaign: DoseSchedule,
        run_seed: RunSeed,
    ) -> None:
        self._inputs = (grid, parameters, movement, campaign, run_seed)
        self._reached = np.zeros(grid.people.size, np.bool_)
        self._day = 0
        self._stock = 0.0
        self.cells = all_susceptible(grid.people.size, parameters)
        self.infections = np.zeros(movement.mobility.size)
        self.vaccinations = np.zeros(movement.mobility.size)
        self.vaccinations_by_cell = np.zeros(grid.people.size)

    def advance_to(self, day: int) -> Floats:
        """Run up to the start of `day`, and return the people infected in each cell meanwhile."""
        if not self._day <= day <= self.infections.size:
            raise ValueError(f"Cannot advance from day {self._day} to day {day}.")
        state = (self.cells, self._reached, self._stock, self.infections, self.vaccinations)
        by_cell, self._stock = _advance(
            *self._inputs, self._day, day, *state, self.vaccinations_by_cell
        )
        self._day = day
        return by_cell


@compiled
def _advance(
    grid: Grid,
    parameters: CellParameters,
    movement: Movement,
    campaign: DoseSchedule,
    run_seed: RunSeed,
    first_day: int,
    end_day: int,
    cells: Cells,
    reached: Flags,
    stock: float,
    infections: Floats,
    vaccinations: Floats,
    vaccinations_by_cell: Floats,
) -> tuple[Floats, float]:
    by_cell = np.zeros(grid.people.size)
    for day in range(first_day, end_day):
        added = find_outbreaks(grid, cells, parameters, movement, run_seed, day, reached)
        start_outbreaks(cells, parameters, day, added)
        infect(grid, cells, parameters, movement.mobility[day], run_seed, day)
        stock += campaign.arrivals[day]
        vaccinations[day] = vaccinate(grid, cells, campaign, day, stock)
        stock -= vaccinations[day]
        if vaccinations[day] > 0:
            protected = on_day(cells.past_vaccinations, day)
            for cell in range(by_cell.size):
                vaccinations_by_cell[cell] += grid.people[cell] * protected[cell]
        advance_cells(cells, parameters, day)

        infected = on_day(cells.past_infections, day)
        total = 0.0
        for cell in range(by_cell.size):
            people = grid.people[cell] * (infected[cell] + added[cell])
            by_cell[cell] += people
            total += people
        infections[day] = total
    return by_cell, stock


def reported_cases(infections: Floats, parameters: CellParameters) -> Floats:
    """Return the cases that are found each day. A case is reported on the day of its isolation."""
    delay_days = 1 + parameters.latent_days + parameters.isolation_delay_days
    return parameters.isolated_share * np.pad(infections, (delay_days, 0))[: infections.size]
