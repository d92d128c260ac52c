"""An even spread of doses and dense areas first are simulated on the same random numbers."""

import math
from collections.abc import Sequence

import numpy as np

from vaxdash.calibration.campaign import doses_before_start
from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Progress, no_progress
from vaxdash.compute.work import Work
from vaxdash.papers.campaign import usable_doses_by_day
from vaxdash.papers.disease import PAPERS_DISEASE, refuse_other_disease
from vaxdash.papers.where_first.analysis import summaries
from vaxdash.papers.where_first.analysis.decision import decide
from vaxdash.papers.where_first.analysis.results import (
    GridSummary,
    StrategyComparison,
    WhereFirstResult,
    map_period_days,
)
from vaxdash.papers.where_first.model.cell import CellParameters
from vaxdash.papers.where_first.model.ensemble import (
    Ensemble,
    most_cells,
    most_threads,
    run_ensemble,
)
from vaxdash.papers.where_first.model.grid import Grid
from vaxdash.papers.where_first.model.spread import Movement, cities_of
from vaxdash.papers.where_first.model.vaccination import DoseSchedule
from vaxdash.papers.where_first.setup.geography import borrows_map, mapped_preset
from vaxdash.papers.where_first.setup.population_map import population_map
from vaxdash.scenario.place import SAO_PAULO
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.where_first import WhereFirst
from vaxdash.text.language import N_

# What the doses avert only sets the margin of a tie, so a rough figure will do.
_RUNS_WITHOUT_DOSES = 8
SECONDS_PER_CELL_DAY_AND_RUN = 6e-8  # of both strategies


def where_first(scenario: Scenario, progress: Progress = no_progress) -> WhereFirstResult:
    refuse_other_disease(scenario)
    inputs = scenario.where_first.as_computed()
    doses = np.zeros(inputs.days)
    for stage in inputs.stages:
        doses[stage.day : stage.day + 1] += stage.doses
    if not inputs.stages and (days := inputs.days - inputs.vaccination_start_day) > 0:
        doses[-days:] = usable_doses_by_day(scenario, days)
    capacity = None if inputs.stages else scenario.supply.capacity_per_day
    place, past = scenario.place, doses_before_start(scenario).sum(axis=0)
    earlier = _earlier_doses(inputs, past)
    compared = _compare(
        inputs,
        mapped_preset(scenario),
        sum(place.population),
        doses.tolist(),
        capacity,
        earlier,
        progress,
    )
    if borrows_map(scenario):  # whose regions are not this place's
        whole = [summaries.one_region(compared.regions, place.name)]
        compared = compared.model_copy(update={"regions": whole, "regions_from": "borrowed_map"})
    finding = decide(compared)
    return WhereFirstResult(
        **dict(compared),
        disease=PAPERS_DISEASE,
        advised="dense_first" if finding == "dense_first" else "even",
        finding=finding,
        past_doses_counted=round(sum(earlier)),
        past_doses_left_out=round(past.sum() - sum(earlier)),
    )


def _earlier_doses(inputs: WhereFirst, past: Floats) -> list[float]:
    """Return the past doses of each day from the first case until the main page's supply begins."""
    days = inputs.vaccination_start_day
    if inputs.stages or not days or not past.any():  # stages describe the whole campaign
        return []
    return list(np.pad(past, (days, 0))[-days:][: inputs.days].tolist())


def work(scenario: Scenario) -> Work:
    refuse_other_disease(scenario)
    inputs, people = scenario.where_first, sum(scenario.place.population)
    parameters = cell_parameters(inputs)
    grid = population_map(inputs, mapped_preset(scenario), people, most_cells(parameters)).grid
    return Work(
        SECONDS_PER_CELL_DAY_AND_RUN * grid.people.size * inputs.days * inputs.runs,
        N_("Ask for fewer runs, fewer days or larger cells."),
        "where_first.runs",
        most_threads(grid, parameters),
    )


def warm_up() -> None:
    inputs = WhereFirst(days=30, runs=1, cell_km=200)
    _compare(inputs, SAO_PAULO, 1e6, [1.0] * inputs.days, None, [], no_progress)


@cached
def _compare(
    inputs: WhereFirst,
    preset: str,
    people: float,
    doses_by_day: list[float],
    doses_per_day_at_most: float | None,
    earlier_doses_by_day: list[float],
    progress: Progress,
) -> StrategyComparison:
    parameters = cell_parameters(inputs)
    population = population_map(inputs, preset, people, most_cells(parameters))
    grid = population.grid
    capacity = math.inf if doses_per_day_at_most is None else doses_per_day_at_most
    dense_first = DoseSchedule(
        arrivals=np.array(doses_by_day) / inputs.doses_per_person,
        pace=_pace_by_day(inputs),
        capacity_per_day=capacity / inputs.doses_per_person,
        dense_threshold=inputs.dense_threshold,
        dense_only=inputs.dense_only,
        earlier=np.array(earlier_doses_by_day) / inputs.doses_per_person,
    )
    period_days = map_period_days(inputs.days)
    period_ends = [*range(period_days, inputs.days, period_days), inputs.days]
    few_runs = min(inputs.runs, _RUNS_WITHOUT_DOSES)
    main_share = 2 * inputs.runs / (2 * inputs.runs + few_runs)

    def simulate(campaigns: Sequence[DoseSchedule], runs: int, report: Progress) -> Ensemble:
        return run_ensemble(
            grid,
            parameters,
            _movement(inputs, grid),
            campaigns,
            seed=inputs.seed,
            runs=runs,
            area_of_cell=population.areas.of_cell,
            period_ends=period_ends,
            progress=report,
        )

    ensemble = simulate(
        [dense_first._replace(dense_threshold=0.0), dense_first],
        inputs.runs,
        lambda share: progress(main_share * share),
    )
    without_doses = simulate(
        [dense_first._replace(capacity_per_day=0.0)],
        few_runs,
        lambda share: progress(1 - (1 - main_share) * (1 - share)),
    )

    dose_days = np.flatnonzero(ensemble.vaccinations.any(axis=(0, 1)))
    first_dose_day = int(dose_days[0]) if dose_days.size else None
    even_total, dense_total = ensemble.infections.sum(axis=2)
    averted = even_total - dense_total
    dense_people = grid.people * (grid.density >= inputs.dense_threshold)
    fullest_square = (grid.people / grid.density).min()
    even = summaries.outcome_of(ensemble, 0, parameters, first_dose_day)
    # Taken run by run, since luck moves both totals far more than the doses do.
    averted_by_even = without_doses.infections[0].sum(axis=1) - even_total[:few_runs]
    return StrategyComparison(
        runs=inputs.runs,
        first_dose_day=first_dose_day,
        even=even,
        dense_first=summaries.outcome_of(ensemble, 1, parameters, first_dose_day),
        infections_averted=summaries.estimate_of(averted),
        averted_standard_error=averted.std() / math.sqrt(max(inputs.runs - 1, 1)),
        runs_dense_first_wins=int((averted >= 1).sum()),
        runs_even_wins=int((averted <= -1).sum()),
        grid=GridSummary(
            cells=grid.people.size,
            people=round(grid.people.sum()),
            listed_people=population.listed_people,
            rural_people=round(population.rural_people),
            dense_cells=int(np.count_nonzero(dense_people)),
            dense_people=round(dense_people.sum()),
            dense_from_per_km2=inputs.dense_threshold * fullest_square / inputs.cell_km**2,
        ),
        areas=summaries.map_areas(population.areas, dense_people),
        period_end_days=period_ends,
        regions=summaries.doses_by_region(
            population, inputs.doses_per_person * ensemble.vaccinations_by_cell
        ),
        regions_from=population.regions_from,
        infections_without_doses=even.infections_from_first_dose.mean + averted_by_even.mean(),
    )


def cell_parameters(inputs: WhereFirst) -> CellParameters:
    disease = inputs.disease
    return CellParameters(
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
