"""What is counted in a run. A new measure is one more row here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.sweep import Terms
from vaxdash.engine.population import Population


@dataclass(frozen=True)
class Measure:
    """A measure reads a running total, a compartment at every level, or else the first doses."""

    name: str
    running_total: int | None = None
    compartment: int | None = None
    weight: Callable[[Population], Floats | float] = lambda population: 1.0

    def rows(self, state_rows: int) -> list[int]:
        """Return the rows of one group's state that add up to this measure."""
        if self.compartment is not None:
            return list(range(at.PEOPLE + self.compartment, state_rows, at.COMPARTMENTS))
        return [] if self.running_total is None else [self.running_total]

    def by_group(self, population: Population, states: Floats) -> Floats:
        """Read this measure from states that are (..., group, row)."""
        counts = states[..., self.rows(states.shape[-1])].sum(axis=-1)
        return np.asarray(counts * self.weight(population))


DEATHS = Measure("deaths", at.DEATHS)
ADMISSIONS = Measure("admissions", at.ADMISSIONS)
CASES = Measure("cases", at.CASES)
LIFE_YEARS = Measure("life_years", at.DEATHS, weight=lambda people: people.life_years_per_death)
BEDS = Measure("beds", compartment=at.H)  # in use at one time
FIRST_DOSES = Measure("first_doses")

# Those by which strategies can be judged.
OUTCOMES = {one.name: one for one in (DEATHS, ADMISSIONS, CASES, LIFE_YEARS)}


def terms_of(
    measures: Sequence[Measure], population: Population, state_rows: int, band_of_group: Integers
) -> Terms:
    """Tell a sweep to count each measure in each band, with the bands varying fastest."""
    groups, bands = np.arange(len(band_of_group)), band_of_group.max() + 1
    terms = []
    for index, measure in enumerate(measures):
        weights = np.broadcast_to(measure.weight(population), len(groups))
        in_state = [groups * state_rows + row for row in measure.rows(state_rows)]
        for rows in in_state or [len(groups) * state_rows + groups]:
            terms.append((rows, weights, index * bands + band_of_group))
    return Terms(*map(np.concatenate, zip(*terms, strict=True)))
