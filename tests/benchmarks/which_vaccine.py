"""Which vaccine? Both vaccines at every coverage, with nothing cached."""

import statistics
import time

from tests.benchmarks.rows import Row
from vaxdash.analysis.cache import fresh_cache
from vaxdash.analysis.which_vaccine import which_vaccine
from vaxdash.data.loading import default_scenario


def measure(y_seconds: float) -> list[Row]:
    scenario, seconds = default_scenario(), []
    for _repeat in range(5):
        with fresh_cache():
            started = time.perf_counter()
            which_vaccine(scenario)
            seconds.append(time.perf_counter() - started)
    return [Row("Which vaccine: 101 coverages", statistics.median(seconds) / y_seconds, "Y", 0.5)]
