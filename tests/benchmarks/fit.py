"""The fit of 280 days in 17 groups and its look back, with nothing cached."""

import os
import statistics
import time

import vaxdash
from tests.benchmarks.rows import Row
from tests.questions.dose_interval import england
from tests.questions.dose_interval.series import counted, noisy, seen_from, truth
from vaxdash.compute.cache import fresh_cache
from vaxdash.questions.dose_interval.analysis.run import warm_up

DAYS = 280
TARGET_Y = 6


def _seconds(scenario):
    with fresh_cache():
        started = time.perf_counter()
        fit = vaxdash.fit(scenario)
        seconds = time.perf_counter() - started
    assert fit.is_good and fit.looking_back and len(fit.fitted_daily) == DAYS
    return seconds


def measure(y_seconds: float) -> list[Row]:
    warm_up()
    document = truth(DAYS)
    counts = noisy(counted(vaxdash.run(document), "admissions")[:DAYS], seed=1)
    cases = {"a made-up series": seen_from(document, counts)}
    if folder := os.environ.get("VAXDASH_REFERENCE_DIR"):
        cases["England, with ages, deaths and variants"] = vaxdash.load_scenario(
            england.document(folder, first="2020-12-08", deaths=True)
        )
    return [
        Row(
            f"`fit`, {DAYS} days in 17 groups: {name}",
            statistics.median(_seconds(scenario) for _ in range(3)) / y_seconds,
            "Y",
            TARGET_Y,
        )
        for name, scenario in cases.items()
    ]
