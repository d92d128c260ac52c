"""`priority` for eight groups, from a request to its whole reply. Each is new to the cache."""

import statistics
import tempfile
import time
from pathlib import Path

import requests

from tests.benchmarks.rows import Row
from tests.benchmarks.unit import plain_run_seconds
from tests.questions.groups.scenarios import EIGHT, mpox
from tests.web.running import running_server

WORK = (
    ("25,000 doses", 25_000, {}),
    ("25,000 vials that may be split", 25_000, {"vaccine": {"fractional": {"allowed": True}}}),
    ("300,000 doses, which reach every group", 300_000, {}),
)
REPEATS = 9


def _ratio(url, doses, sections, turn):
    place = {"preset": "UGA", "cases_per_week": 60 + turn}
    body = mpox(EIGHT, doses + turn, doses / 20, place=place, **sections).model_dump(mode="json")
    start = time.perf_counter()
    requests.post(url, json=body, timeout=60).raise_for_status()
    return (time.perf_counter() - start) / plain_run_seconds(1)


def measure(_y_seconds):
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder)) as server:
        server.wait_until_prepared()
        url = f"{server.url}/api/v1/priority"
        for row, (name, doses, sections) in enumerate(WORK):
            ratios = [_ratio(url, doses, sections, row * REPEATS + x) for x in range(REPEATS)]
            yield Row(f"Eight groups, {name}, over HTTP", statistics.median(ratios), "Y", 2)
