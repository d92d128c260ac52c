"""Which vaccine? Both vaccines at every coverage, with nothing cached."""

import statistics
import time

from tests.benchmarks.rows import Row
from vaxdash.compute.cache import fresh_cache
from vaxdash.loading.load import default_scenario
from vaxdash.papers.which_vaccine.analysis import which_vaccine


def measure(y_seconds: float) -> list[Row]:
    scenario, seconds = default_scenario(), []
    for _repeat in range(5):
        with fresh_cache():
            started = time.perf_counter()
            which_vaccine(scenario)
            seconds.append(time.perf_counter() - started)
    return [Row("Which vaccine: 101 coverages", statistics.median(seconds) / y_seconds, "Y", 0.5)]
