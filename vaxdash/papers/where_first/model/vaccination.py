"""Each day's vaccine is shared among the cells. Amounts are people fully vaccinated, not doses."""

from typing import NamedTuple

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import compiled
from vaxdash.papers.where_first.model.cell import Cells, on_day
from vaxdash.papers.where_first.model.grid import Grid


class DoseSchedule(NamedTuple):
    arrivals: Floats  # people who can be vaccinated with each day's delivery
    pace: Floats  # the most that a day reaches, as a share of the susceptible
    capacity_per_day: float
    dense_threshold: float  # at 0 every cell is dense, which is the even spread
    dense_only: bool
    earlier: Floats = np.zeros(0)  # people already vaccinated, on each day before the campaign


@compiled
def vaccinate(grid: Grid, cells: Cells, campaign: DoseSchedule, day: int, stock: float) -> float:
    """Write the day's vaccinations, vr S, and return how many people the stock served."""
    protected = on_day(cells.past_vaccinations, day)
    is_past = day < campaign.earlier.size
    available = campaign.earlier[day] if is_past else min(stock, campaign.capacity_per_day)
    # We do not know where past doses went, so every strategy spreads them evenly.
    threshold = 0.0 if is_past else campaign.dense_threshold
    if available <= 0:
        protected[:] = 0
        return 0.0

    in_dense = elsewhere = 0.0
    for cell in range(protected.size):
        people = grid.people[cell] * cells.susceptible[cell]
        dense = grid.density[cell] >= threshold
        in_dense += people * dense
        elsewhere += people * (not dense)
    eligible = in_dense if campaign.dense_only else in_dense + elsewhere
    wanted = min(available, campaign.pace[day] * eligible)
    dense_rate = min(1.0, wanted / in_dense) if in_dense > 0 else 0.0
    other_rate = max(0.0, wanted - in_dense) / elsewhere if elsewhere > 0 else 0.0

    infected = on_day(cells.past_infections, day)
    given = 0.0
    for cell in range(protected.size):
        rate = dense_rate if grid.density[cell] >= threshold else other_rate
        susceptible = cells.susceptible[cell]
        # Eq. S1 as printed lets one person be both infected and vaccinated, so S could go negative.
        protected[cell] = min(rate * susceptible, susceptible - infected[cell])
        given += grid.people[cell] * protected[cell]
    return 0.0 if is_past else given
