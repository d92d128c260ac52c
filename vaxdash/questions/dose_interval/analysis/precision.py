"""When a large sweep may run in single precision, which takes half the time."""

import numpy as np

from vaxdash.compute.equally_good import margin
from vaxdash.compute.lanes import Precision
from vaxdash.loading.load import load_scenario
from vaxdash.questions.dose_interval.analysis.compare import comparison_of
from vaxdash.questions.dose_interval.analysis.outcomes import sweep_plans
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.scenario.ages import PAPER_AGE_GROUPS
from vaxdash.scenario.scenario import FORMAT_VERSION, Scenario

# Single precision moves a total by a few millionths: see docs/performance.md. That must be far
# inside the margin, which narrows to one person when the vaccine does next to nothing.
_NARROWEST_MARGIN_SHARE = 1e-4


def precision_for_many_runs(scenario: Scenario) -> Precision:
    """Only for jobs: the server compiles this kernel after it has begun to answer."""
    if len(scenario.place.age_groups) <= len(PAPER_AGE_GROUPS):
        return np.float64  # quick as it is
    comparison = comparison_of(scenario)
    best = min(map(comparison.judged, scenario.schedule.options))
    is_wide = margin(best, comparison.without_vaccine()) >= _NARROWEST_MARGIN_SHARE * best
    return np.float32 if is_wide else np.float64


def warm_up() -> None:
    setup = Setup(load_scenario({"version": FORMAT_VERSION, "horizon_days": 2}))
    sweep_plans(setup, setup.own, [], np.float32)
