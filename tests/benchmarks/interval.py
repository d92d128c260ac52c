"""The dose-interval engine and its questions, each with nothing cached."""

import statistics
import time
import tracemalloc

import numpy as np

import vaxdash
from tests.benchmarks.rows import Row
from tests.questions.dose_interval.scenarios import EVERY_OPTION, date, scenario
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.strategies import allowed_strategies
from vaxdash.compute.cache import current_store, fresh_cache
from vaxdash.engine.evaluate import evaluate
from vaxdash.registry import warm_up

OWN_CAMPAIGN = {
    "place": {"preset": "KEN"},
    "supply": {
        "production_per_day": 20_000,
        "deliveries": [{"date": date(day), "doses": 1.5e6} for day in range(3, 380, 17)],
    },
    "campaign": {"totals": {"first_doses": 3e6, "second_doses": 8e5, "start_date": date(-90)}},
}


def seconds(work, repeats=7):
    times = []
    for _ in range(repeats):
        with fresh_cache():
            current_store().set("opened", b"")  # a server makes its database once, at start
            start = time.perf_counter()
            work()
            times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def sweep_of(runs, horizon_days=300):
    """Ten waits, each planned and then run at many efficacies."""
    inputs = scenario(horizon_days=horizon_days)
    model, strategies = model_of(inputs), allowed_strategies(inputs)
    draws = model.vary(first_dose_share=np.linspace(0, 1, runs // len(strategies)))
    return lambda: evaluate(model, strategies, draws)


def measure(y_seconds):
    warm_up()
    many = sweep_of(20_000)
    rows = [
        Row(
            "Sweep throughput",
            20_000 * y_seconds / seconds(many),
            "runs per Y",
            15_000,
            at_most=False,
        )
    ]
    default, own = scenario(), scenario(version=2, **OWN_CAMPAIGN)
    kenya = vaxdash.load_scenario({"version": 2, "place": {"preset": "KEN"}})
    for name, question, inputs, target in (
        ("Kenya: `run` (CBC and `solve_ivp`)", vaxdash.run, kenya, None),
        ("Kenya: `compare` on a new supply", vaxdash.compare, kenya, 0.15),
        ("The same with deliveries, in mid-campaign", vaxdash.compare, own, 0.15),
        ("`map` for that campaign", vaxdash.interval_map, own, None),
        ("The paper's scenario: `run`", vaxdash.run, default, None),
        ("The paper's scenario: `compare`", vaxdash.compare, default, 0.15),
        (
            "The paper's scenario: `uncertainty`, every option on",
            vaxdash.uncertainty,
            scenario(protection=EVERY_OPTION),
            4,
        ),
    ):
        taken = seconds(lambda question=question, inputs=inputs: question(inputs))
        rows.append(Row(name, taken / y_seconds, "Y", target))
    for name, small, large in (
        ("runs (2,000 to 20,000)", sweep_of(2000), many),
        ("horizon (73 to 730 days)", sweep_of(5000, 73), sweep_of(5000, 730)),
    ):
        for cost_name, cost in (("time", seconds), ("memory", peak_bytes)):
            rows.append(
                Row(f"Ten times the {name}: {cost_name}", cost(large) / cost(small), "times", 12)
            )
    return rows
