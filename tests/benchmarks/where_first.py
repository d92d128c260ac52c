"""Where first? 720 days and 100 runs of both strategies at 7 km, each in a process of its own."""

import multiprocessing
import resource
import sys
import time

from tests.benchmarks.rows import Row
from vaxdash.compute.cache import fresh_cache
from vaxdash.loading.load import load_scenario
from vaxdash.papers.where_first.analysis.strategies import warm_up, where_first
from vaxdash.scenario.where_first import ARGENTINA_CAMPAIGN


def _seconds_and_megabytes(preset, inputs):
    scenario = load_scenario({"version": 1, "place": {"preset": preset}, "where_first": inputs})
    with fresh_cache():
        warm_up()
        started = time.perf_counter()
        result = where_first(scenario)
        seconds = time.perf_counter() - started
    assert result.even.vaccinations.mean > 0
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def _alone(preset, inputs):
    # A spawned process would inherit this one's peak memory; the fork server's children do not.
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(_seconds_and_megabytes, (preset, inputs))


def measure(y_seconds: float) -> list[Row]:
    seconds, megabytes = _alone(
        "ARG", ARGENTINA_CAMPAIGN | {"cell_km": 7, "days": 720, "runs": 100}
    )
    _seconds, largest_megabytes = _alone("USA", {"runs": 4})
    return [
        Row("Where first: Argentina, 100 runs of both strategies", seconds / y_seconds, "Y", 20),
        Row("Where first: Argentina, peak memory", megabytes, "MB", 1000),
        Row("Where first: the largest built-in map, peak memory", largest_megabytes, "MB", 500),
    ]
