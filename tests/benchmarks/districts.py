"""`allocate` over HTTP, for 50 districts and for 500. Each request is new to the server's cache."""

import statistics
import tempfile
import time
from pathlib import Path

import requests

from tests.benchmarks.rows import Row
from tests.benchmarks.unit import plain_run_seconds
from tests.questions.districts.scenarios import campaign, random_districts
from tests.web.running import running_server

REPEATS = 5


def _ratio(url, count, seed):
    districts = random_districts(count, seed)
    people = sum(one["population"] for one in districts)
    body = campaign(districts, people // 4, {"capacity_per_day": people // 60})
    start = time.perf_counter()
    requests.post(f"{url}/api/v1/allocate", json=body, timeout=120).raise_for_status()
    return (time.perf_counter() - start) / plain_run_seconds(1)


def _peak_megabytes(process):
    return int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def measure(_y_seconds):
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder)) as server:
        server.wait_until_prepared()
        few, many = (
            statistics.median(_ratio(server.url, count, seed) for seed in range(REPEATS))
            for count in (50, 500)
        )
        yield Row("500 districts: `allocate`, over HTTP", many, "Y", 5)
        yield Row("500 districts against 50", many / few, "×", 12)
        yield Row(
            "500 districts: the largest process",
            max(map(_peak_megabytes, server.family())),
            "MB",
            500,
        )
