"""Y, the unit of every timing. A shared machine's speed drifts, so take it close to the work."""

import statistics
import timeit

from tests.questions.dose_interval.plain_run import plain_deaths
from tests.questions.dose_interval.scenarios import scenario


def plain_run_seconds(repeats=21):
    times = timeit.repeat(lambda: plain_deaths(scenario()), number=1, repeat=repeats)
    return statistics.median(times)
