"""Which vaccine? Two vaccines' deaths, illness and infections at every coverage."""

from itertools import pairwise
from typing import Literal

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN
from vaxdash.compute.result import Result
from vaxdash.questions.dose_interval.supply_plan import courses_by_day
from vaxdash.questions.which_vaccine import model as seir
from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.which_vaccine import WhichVaccine

COVERAGES = np.arange(101) / 100
OUTCOMES = ("deaths", "illnesses", "infections")
_ROUNDING_ERROR = 1e-9

Vaccine = Literal[1, 2]


class Change(Result):
    coverage: float
    better_above: Vaccine


class Curves(Result):
    """Per 100,000 people in a year. The two lists follow `coverages`."""

    vaccine_1: list[float]
    vaccine_2: list[float]
    at_chosen_coverage: tuple[float, float]
    better: Vaccine | None  # at the chosen coverage; `null` if they are equally good
    ever_better: list[Vaccine]  # at some coverage
    changes: list[Change]  # where the better vaccine changes


class CoverageCurves(Result):
    coverages: list[float]
    deaths: Curves
    illnesses: Curves
    infections: Curves
    smallest_compartment: float


class WhichVaccineResult(CoverageCurves):
    population: float
    days_to_reach_coverage: int | None  # with the scenario's supply; `null` if over two years


def which_vaccine(scenario: Scenario) -> WhichVaccineResult:
    population = sum(scenario.place.population)
    vaccinated = np.cumsum([0, *courses_by_day(scenario, LONGEST_HORIZON_DAYS)])
    days = int(np.searchsorted(vaccinated, scenario.which_vaccine.coverage * population))
    return WhichVaccineResult(
        **dict(_compare(scenario.which_vaccine)),
        population=population,
        days_to_reach_coverage=days if days < len(vaccinated) else None,
    )


@cached
def _compare(inputs: WhichVaccine) -> CoverageCurves:
    coverages = np.append(COVERAGES, inputs.coverage)
    illness = [inputs.vaccine_1_illness_reduction, inputs.vaccine_2_illness_reduction]
    spread = [inputs.vaccine_1_transmission_reduction, inputs.vaccine_2_transmission_reduction]
    waves = seir.simulate(
        np.tile(coverages, 2),
        np.repeat(illness, len(coverages)),
        np.repeat(spread, len(coverages)),
        inputs.r0,
        inputs.immune_share,
    )
    return CoverageCurves(
        coverages=COVERAGES.tolist(),
        smallest_compartment=waves.states.min(),
        **{outcome: _curves(*getattr(waves, outcome).reshape(2, -1)) for outcome in OUTCOMES},
    )


def _curves(first: Floats, second: Floats) -> Curves:
    """The last entry of each is at the chosen coverage."""
    better = list(map(_better, first, second))
    ever_better = sorted({vaccine for vaccine in better if vaccine})
    # Curves that cross without ever parting by the margin give no reason to change vaccine.
    changes = _crossings(first[:-1], second[:-1]) if len(ever_better) == 2 else []
    return Curves(
        vaccine_1=first[:-1].tolist(),
        vaccine_2=second[:-1].tolist(),
        at_chosen_coverage=(first[-1], second[-1]),
        better=better[-1],
        ever_better=ever_better,
        changes=changes,
    )


def _better(first: float, second: float) -> Vaccine | None:
    if abs(first - second) <= EQUALLY_GOOD_MARGIN * min(first, second) + _ROUNDING_ERROR:
        return None
    return 1 if first < second else 2


def _crossings(first: Floats, second: Floats) -> list[Change]:
    gap = first - second
    return [
        Change(
            coverage=COVERAGES[low]
            + (COVERAGES[high] - COVERAGES[low]) * gap[low] / (gap[low] - gap[high]),
            better_above=2 if gap[high] > 0 else 1,
        )
        for low, high in pairwise(np.flatnonzero(np.abs(gap) > _ROUNDING_ERROR))
        if gap[low] * gap[high] < 0
    ]
