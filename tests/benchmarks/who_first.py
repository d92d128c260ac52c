"""Who first? The fit and the comparison after it, with nothing cached."""

import os
import time
from pathlib import Path

from tests.benchmarks.rows import Row
from tests.papers.who_first.series import (
    REFERENCE_COUNTRIES,
    made_up_deaths,
    reference_scenario,
    with_deaths,
)
from vaxdash.compute.cache import fresh_cache
from vaxdash.loading.load import default_scenario
from vaxdash.papers.who_first.analysis.strategies import warm_up, who_first


def measure(y_seconds: float) -> list[Row]:
    with fresh_cache():
        warm_up()
    cases = [
        ("no upload", default_scenario(), 0.5),
        ("fit to a made-up series of 518 days", with_deaths(made_up_deaths(518)), 10),
    ]
    if folder := os.environ.get("VAXDASH_REFERENCE_DIR"):
        cases += [
            (f"fit to {country}", reference_scenario(Path(folder), country), 10)
            for country in REFERENCE_COUNTRIES
        ]
    rows = []
    for name, scenario, target in cases:
        with fresh_cache():
            started = time.perf_counter()
            result = who_first(scenario)
            seconds = time.perf_counter() - started
        assert result.fit is None or result.fit.is_good, f"{name}: a poor fit is not worth timing"
        rows.append(Row(f"Who first: {name}", seconds / y_seconds, "Y", target))
    return rows
