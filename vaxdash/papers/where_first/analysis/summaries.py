"""These functions reduce many runs to the means and percentiles that a result holds."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vaxdash.compute.arrays import Floats
from vaxdash.papers.where_first.analysis.results import (
    BAND_SHARE,
    SMOOTHING_DAYS,
    DailyEstimate,
    Estimate,
    MapAreas,
    RegionDoses,
    StrategyOutcome,
)
from vaxdash.papers.where_first.model.cell import CellParameters
from vaxdash.papers.where_first.model.ensemble import Ensemble
from vaxdash.papers.where_first.model.epidemic import reported_cases
from vaxdash.papers.where_first.setup.areas import Areas
from vaxdash.papers.where_first.setup.population_map import PopulationMap

_BAND_EDGES = ((1 - BAND_SHARE) / 2, (1 + BAND_SHARE) / 2)


def outcome_of(
    ensemble: Ensemble, strategy: int, parameters: CellParameters, first_dose_day: int | None
) -> StrategyOutcome:
    infections, vaccinations = ensemble.infections[strategy], ensemble.vaccinations[strategy]
    reported = np.array([reported_cases(run, parameters) for run in infections])
    from_day = infections.shape[1] if first_dose_day is None else first_dose_day
    cumulative = np.cumsum(infections * (np.arange(infections.shape[1]) >= from_day), axis=1)
    return StrategyOutcome(
        infections=estimate_of(infections.sum(axis=1)),
        infections_from_first_dose=estimate_of(cumulative[:, -1]),
        reported_cases=estimate_of(reported.sum(axis=1)),
        deaths=estimate_of((1 - parameters.survival) * infections.sum(axis=1)),
        vaccinations=estimate_of(vaccinations.sum(axis=1)),
        cumulative_infections_from_first_dose=DailyEstimate(**_summary(cumulative)),
        daily_infections=_daily(infections),
        daily_reported_cases=_daily(reported),
        daily_vaccinations=_daily(vaccinations),
        infections_by_period_and_area=_to_two_decimals(ensemble.mapped_infections[strategy]),
    )


def _to_two_decimals(values: Floats) -> Any:
    return (values.round(2) + 0.0).tolist()


def _summary(by_run: Floats) -> dict[str, Any]:
    low, high = np.quantile(by_run, _BAND_EDGES, axis=0)
    return {
        "mean": _to_two_decimals(by_run.mean(axis=0)),
        "low": _to_two_decimals(low),
        "high": _to_two_decimals(high),
    }


def estimate_of(by_run: Floats) -> Estimate:
    return Estimate(**_summary(by_run))


def _daily(by_run_and_day: Floats) -> DailyEstimate:
    """Summarise the runs' moving averages, since a cell mixes on some days only and days swing."""
    padded = np.pad(by_run_and_day, ((0, 0), (SMOOTHING_DAYS - 1, 0)))
    return DailyEstimate(**_summary(sliding_window_view(padded, SMOOTHING_DAYS, 1).mean(axis=2)))


def map_areas(areas: Areas, dense_people: Floats) -> MapAreas:
    return MapAreas(
        side_km=areas.side_km,
        name=list(areas.landmarks.names),
        latitude=_to_two_decimals(areas.landmarks.latitude),
        longitude=_to_two_decimals(areas.landmarks.longitude),
        largest_place_people=areas.landmarks.people.tolist(),
        named_town_people=areas.town_people.tolist(),
        column=areas.column.tolist(),
        row=areas.row.tolist(),
        east_km=_to_two_decimals(areas.east_km),
        north_km=_to_two_decimals(areas.north_km),
        people=areas.people.tolist(),
        dense_people=np.bincount(areas.of_cell, dense_people).tolist(),
    )


def doses_by_region(population: PopulationMap, doses_by_cell: Floats) -> list[RegionDoses]:
    """Add up each region's doses, largest region first. A cell's people share its doses equally."""
    members = population.people_by_cell_and_region
    even, dense = doses_by_cell / population.grid.people @ members
    columns = zip(*map(_round_to_same_total, (members.sum(axis=0), even, dense)), strict=True)
    regions = (
        RegionDoses(name=name, population=people, even_doses=evenly, dense_first_doses=densely)
        for name, (people, evenly, densely) in zip(population.region_names, columns, strict=True)
    )
    return sorted(regions, key=lambda region: -region.population)


def one_region(regions: list[RegionDoses], name: str) -> RegionDoses:
    return RegionDoses(
        name=name,
        population=sum(region.population for region in regions),
        even_doses=sum(region.even_doses for region in regions),
        dense_first_doses=sum(region.dense_first_doses for region in regions),
    )


def _round_to_same_total(counts: Floats) -> Any:
    """Round counts to whole numbers that still add up to their total."""
    return np.diff(counts.cumsum().round(), prepend=0).tolist()
