"""What `where_first` answers. Day 0 is the day of the first case."""

import math

from vaxdash.compute.result import Result

BAND_SHARE = 0.9  # of the runs lie between `low` and `high`
SMOOTHING_DAYS = 7
MAP_PERIODS = 24


def map_period_days(days: int) -> int:
    return math.ceil(days / MAP_PERIODS)


class Estimate(Result):
    """The mean over the runs, and their 5th and 95th percentiles."""

    mean: float
    low: float
    high: float


class DailyEstimate(Result):
    """The same for each day."""

    mean: list[float]
    low: list[float]
    high: list[float]


class StrategyOutcome(Result):
    """Totals are for all days unless named otherwise. Daily figures are 7-day averages."""

    infections: Estimate
    infections_from_first_dose: Estimate
    reported_cases: Estimate
    deaths: Estimate
    vaccinations: Estimate
    cumulative_infections_from_first_dose: DailyEstimate
    daily_infections: DailyEstimate
    daily_reported_cases: DailyEstimate
    daily_vaccinations: DailyEstimate
    infections_by_period_and_area: list[list[float]]


class MapAreas(Result):
    """Squares of whole cells. Each is known by its largest place."""

    side_km: float
    name: list[str]
    latitude: list[float]
    longitude: list[float]
    largest_place_people: list[float]  # as listed, before rescaling
    east_km: list[float]
    north_km: list[float]
    people: list[float]
    dense_people: list[float]


class GridSummary(Result):
    cells: int
    people: float
    listed_people: float  # in the source, before rescaling
    dense_cells: int
    dense_people: float
    dense_from_per_km2: float


class WhereFirstResult(Result):
    """An even spread against dense areas first. Not comparable with the other models' totals."""

    runs: int
    first_dose_day: int | None
    even: StrategyOutcome
    dense_first: StrategyOutcome
    infections_averted: Estimate  # by dense areas first, run by run
    runs_dense_first_wins: int
    runs_even_wins: int
    grid: GridSummary
    areas: MapAreas
    period_end_days: list[int]
