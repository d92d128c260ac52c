"""Where first? An even spread of doses against dense areas first, on the same random numbers."""

import math
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Progress, no_progress
from vaxdash.questions.dose_interval.supply_plan import usable_doses_by_day
from vaxdash.questions.where_first.analysis.results import (
    BAND_SHARE,
    SMOOTHING_DAYS,
    DailyEstimate,
    Estimate,
    GridSummary,
    MapAreas,
    StrategyOutcome,
    WhereFirstResult,
    map_period_days,
)
from vaxdash.questions.where_first.model.cell import Course
from vaxdash.questions.where_first.model.ensemble import Ensemble, most_cells, run_ensemble
from vaxdash.questions.where_first.model.epidemic import reported_cases
from vaxdash.questions.where_first.model.grid import Grid
from vaxdash.questions.where_first.model.spread import Movement, cities_of
from vaxdash.questions.where_first.model.vaccination import DoseSchedule
from vaxdash.questions.where_first.setup.population_map import PopulationMap, population_map
from vaxdash.scenario.place import SAO_PAULO
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.where_first import WhereFirst

_BAND_EDGES = ((1 - BAND_SHARE) / 2, (1 + BAND_SHARE) / 2)


def where_first(scenario: Scenario, progress: Progress = no_progress) -> WhereFirstResult:
    inputs = scenario.where_first.as_computed()
    doses = np.zeros(inputs.days)
    for stage in inputs.stages:
        doses[stage.day : stage.day + 1] += stage.doses
    if not inputs.stages and (days := inputs.days - inputs.vaccination_start_day) > 0:
        doses[-days:] = usable_doses_by_day(scenario, days)
    capacity = None if inputs.stages else scenario.supply.capacity_per_day
    place = scenario.place
    return _compare(inputs, place.preset, sum(place.population), doses.tolist(), capacity, progress)


def warm_up() -> None:
    inputs = WhereFirst(days=30, runs=1, cell_km=200)
    _compare(inputs, SAO_PAULO, 1e6, [1.0] * inputs.days, None, no_progress)


@cached
def _compare(
    inputs: WhereFirst,
    preset: str,
    people: float,
    doses_by_day: list[float],
    doses_per_day_at_most: float | None,
    progress: Progress,
) -> WhereFirstResult:
    course = course_of(inputs)
    population = population_map(inputs, preset, people, most_cells(course))
    grid = population.grid
    capacity = math.inf if doses_per_day_at_most is None else doses_per_day_at_most
    dense_first = DoseSchedule(
        arrivals=np.array(doses_by_day) / inputs.doses_per_person,
        pace=_pace_by_day(inputs),
        capacity_per_day=capacity / inputs.doses_per_person,
        dense_threshold=inputs.dense_threshold,
        dense_only=inputs.dense_only,
    )
    period_days = map_period_days(inputs.days)
    period_ends = [*range(period_days, inputs.days, period_days), inputs.days]
    ensemble = run_ensemble(
        grid,
        course,
        _movement(inputs, grid),
        [dense_first._replace(dense_threshold=0.0), dense_first],
        seed=inputs.seed,
        runs=inputs.runs,
        area_of_cell=population.area_of_cell,
        period_ends=period_ends,
        progress=progress,
    )

    dose_days = np.flatnonzero(ensemble.vaccinations.any(axis=(0, 1)))
    first_dose_day = int(dose_days[0]) if dose_days.size else None
    even_total, dense_total = ensemble.infections.sum(axis=2)
    averted = even_total - dense_total
    dense_people = grid.people * (grid.density >= inputs.dense_threshold)
    return WhereFirstResult(
        runs=inputs.runs,
        first_dose_day=first_dose_day,
        even=_outcome(ensemble, 0, course, first_dose_day),
        dense_first=_outcome(ensemble, 1, course, first_dose_day),
        infections_averted=_estimate(averted),
        runs_dense_first_wins=int((averted >= 1).sum()),
        runs_even_wins=int((averted <= -1).sum()),
        grid=GridSummary(
            cells=grid.people.size,
            people=round(grid.people.sum()),
            listed_people=population.listed_people,
            dense_cells=int(np.count_nonzero(dense_people)),
            dense_people=round(dense_people.sum()),
            dense_from_per_km2=inputs.dense_threshold * grid.people.max() / inputs.cell_km**2,
        ),
        areas=_areas(population, dense_people),
        period_end_days=period_ends,
    )


def course_of(inputs: WhereFirst) -> Course:
    disease = inputs.disease
    return Course(
        **disease.model_dump(exclude={"life_expectancy_years"}),
        turnover_per_day=1 / (365 * disease.life_expectancy_years),
        vaccine_immunity_days=inputs.vaccine_immunity_days,
    )


def _movement(inputs: WhereFirst, grid: Grid) -> Movement:
    mobility, noise = np.zeros(inputs.days), np.zeros(inputs.days)
    for step in inputs.mobility:
        mobility[step.from_day :], noise[step.from_day :] = step.mobility, step.noise
    cities = cities_of(grid)
    return Movement(mobility, noise, cities if inputs.long_trips else cities[:0])


def _pace_by_day(inputs: WhereFirst) -> Floats:
    if not inputs.stages:
        return np.ones(inputs.days)  # the main page's capacity sets the pace
    pace = np.full(inputs.days, inputs.first_stage_pace)
    for day in sorted({stage.day for stage in inputs.stages})[1:]:
        pace[day:] = inputs.later_stage_pace
    return pace


def _outcome(
    ensemble: Ensemble, strategy: int, course: Course, first_dose_day: int | None
) -> StrategyOutcome:
    infections, vaccinations = ensemble.infections[strategy], ensemble.vaccinations[strategy]
    reported = np.array([reported_cases(run, course) for run in infections])
    from_day = infections.shape[1] if first_dose_day is None else first_dose_day
    cumulative = np.cumsum(infections * (np.arange(infections.shape[1]) >= from_day), axis=1)
    return StrategyOutcome(
        infections=_estimate(infections.sum(axis=1)),
        infections_from_first_dose=_estimate(cumulative[:, -1]),
        reported_cases=_estimate(reported.sum(axis=1)),
        deaths=_estimate((1 - course.survival) * infections.sum(axis=1)),
        vaccinations=_estimate(vaccinations.sum(axis=1)),
        cumulative_infections_from_first_dose=DailyEstimate(**_summary(cumulative)),
        daily_infections=_daily(infections),
        daily_reported_cases=_daily(reported),
        daily_vaccinations=_daily(vaccinations),
        infections_by_period_and_area=_listed(ensemble.mapped_infections[strategy]),
    )


def _listed(values: Floats) -> Any:
    return (values.round(2) + 0.0).tolist()


def _summary(by_run: Floats) -> dict[str, Any]:
    low, high = np.quantile(by_run, _BAND_EDGES, axis=0)
    return {"mean": _listed(by_run.mean(axis=0)), "low": _listed(low), "high": _listed(high)}


def _estimate(by_run: Floats) -> Estimate:
    return Estimate(**_summary(by_run))


def _daily(by_run_and_day: Floats) -> DailyEstimate:
    """Smoothed first: a cell mixes on some days only, so single days swing from none to many."""
    padded = np.pad(by_run_and_day, ((0, 0), (SMOOTHING_DAYS - 1, 0)))
    return DailyEstimate(**_summary(sliding_window_view(padded, SMOOTHING_DAYS, 1).mean(axis=2)))


def _areas(population: PopulationMap, dense_people: Floats) -> MapAreas:
    return MapAreas(
        side_km=population.area_km,
        name=list(population.landmarks.names),
        latitude=_listed(population.landmarks.latitude),
        longitude=_listed(population.landmarks.longitude),
        largest_place_people=population.landmarks.people.tolist(),
        east_km=_listed(population.area_east_km),
        north_km=_listed(population.area_north_km),
        people=population.area_people.tolist(),
        dense_people=np.bincount(population.area_of_cell, dense_people).tolist(),
    )
