"""`make bench`: every speed and memory target, in units of one plain run on this machine.

Name benchmarks to run only those: `python -m tests.benchmarks interval browser`.
"""

import importlib
import os
import platform
import statistics
import sys
import tempfile
import timeit

BENCHMARKS = ("interval", "browser", "who_first", "where_first", "which_vaccine", "load")


def y_seconds():
    from tests.model.plain_run import plain_deaths
    from tests.model.scenarios import scenario

    return statistics.median(timeit.repeat(lambda: plain_deaths(scenario()), number=1, repeat=21))


def main(names):
    print(f"{platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | |\n|---|---|---|---|")
    all_met = True
    for name in names:
        unit = y_seconds()  # afresh, since a shared machine's speed drifts
        print(f"| **{name}** | Y = {unit:.2f} s | | |")
        for row in importlib.import_module(f"tests.benchmarks.{name}").measure(unit):
            sign = "≤" if row.at_most else "≥"
            target = "" if row.target is None else f"{sign} {row.target:,g}"
            value = f"{row.value:,.0f}" if abs(row.value) >= 100 else f"{row.value:.3g}"
            verdict = "" if row.is_met else "MISSED"
            print(f"| {row.name} | {value} {row.unit} | {target} | {verdict} |", flush=True)
            all_met &= row.is_met
    return 0 if all_met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="vaxdash-bench-") as folder:
        os.environ["VAXDASH_CACHE_DIR"] = folder
        sys.exit(main(sys.argv[1:] or BENCHMARKS))
