"""Many seeded runs of several campaigns are made on threads, within a fixed amount of memory."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.compiling import core_count, map_on_threads
from vaxdash.papers.where_first.model.cell import CellParameters, history_days
from vaxdash.papers.where_first.model.epidemic import MapEpidemic
from vaxdash.papers.where_first.model.grid import Grid
from vaxdash.papers.where_first.model.spread import Movement, RunSeed
from vaxdash.papers.where_first.model.vaccination import DoseSchedule

MAX_CELLS = 25_000
HISTORY_BYTES = 160_000_000  # for all threads together


@dataclass(frozen=True)
class Ensemble:
    infections: Floats  # [campaign, run, day]
    vaccinations: Floats  # [campaign, run, day]
    mapped_infections: Floats  # [campaign, period, area], the mean over runs
    vaccinations_by_cell: Floats  # [campaign, cell], likewise


def _cells_in_memory(parameters: CellParameters) -> int:
    return HISTORY_BYTES // (8 * sum(history_days(parameters)))


def most_cells(parameters: CellParameters) -> int:
    return min(MAX_CELLS, _cells_in_memory(parameters))


def most_threads(grid: Grid, parameters: CellParameters) -> int:
    return max(1, _cells_in_memory(parameters) // grid.people.size)


def run_ensemble(
    grid: Grid,
    parameters: CellParameters,
    movement: Movement,
    campaigns: Sequence[DoseSchedule],
    *,
    seed: int,
    runs: int,
    area_of_cell: Integers,
    period_ends: Sequence[int],
    progress: Callable[[float], None],
    threads: int | None = None,
) -> Ensemble:
    def simulate(job: tuple[int, int]) -> tuple[Floats, Floats, Floats, Floats]:
        campaign, run = job
        epidemic = MapEpidemic(grid, parameters, movement, campaigns[campaign], RunSeed(seed, run))
        mapped = [np.bincount(area_of_cell, epidemic.advance_to(day)) for day in period_ends]
        return (
            epidemic.infections,
            epidemic.vaccinations,
            np.array(mapped),
            epidemic.vaccinations_by_cell,
        )

    threads = min(threads or core_count(), most_threads(grid, parameters))
    infections = np.zeros((len(campaigns), runs, movement.mobility.size))
    vaccinations = np.zeros_like(infections)
    mapped_total = np.zeros((len(campaigns), len(period_ends), int(area_of_cell.max()) + 1))
    by_cell_total = np.zeros((len(campaigns), grid.people.size))
    jobs = [(campaign, run) for run in range(runs) for campaign in range(len(campaigns))]
    batch_size = 4 * threads
    for start in range(0, len(jobs), batch_size):
        batch = jobs[start : start + batch_size]
        # Summed here, in order: a sum in the order that threads finish would not repeat exactly.
        for job, outcome in zip(batch, map_on_threads(simulate, batch, threads), strict=True):
            infections[job], vaccinations[job], mapped, by_cell = outcome
            mapped_total[job[0]] += mapped
            by_cell_total[job[0]] += by_cell
        progress((start + len(batch)) / len(jobs))
    return Ensemble(infections, vaccinations, mapped_total / runs, by_cell_total / runs)
