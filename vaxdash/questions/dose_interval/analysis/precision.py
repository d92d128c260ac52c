"""When a large sweep may run in single precision, which takes half the time."""

import numpy as np

from vaxdash.compute.equally_good import margin
from vaxdash.compute.lanes import Precision
from vaxdash.loading.load import load_scenario
from vaxdash.questions.dose_interval.analysis.outcomes import sweep_plans
from vaxdash.questions.dose_interval.analysis.plans import plan_options
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.scenario.ages import PAPER_AGE_GROUPS
from vaxdash.scenario.scenario import FORMAT_VERSION

# Single precision moves a total by a few millionths: see docs/performance.md. That must be far
# inside the margin, which narrows to one person when the vaccine does next to nothing.
_NARROWEST_MARGIN_SHARE = 1e-4


def precision_for_many_runs(setup: Setup) -> Precision:
    """Only for jobs: the server compiles this kernel after it has begun to answer."""
    scenario = setup.scenario
    if len(setup.population) <= len(PAPER_AGE_GROUPS):
        return np.float64  # quick as it is
    plans = plan_options(setup, scenario.schedule.options)
    *outcomes, without_vaccine = sweep_plans(setup, setup.own, plans).judged(scenario)[:, 0]
    is_wide = margin(min(outcomes), without_vaccine) >= _NARROWEST_MARGIN_SHARE * min(outcomes)
    return np.float32 if is_wide else np.float64


def warm_up() -> None:
    setup = Setup(load_scenario({"version": FORMAT_VERSION, "horizon_days": 2}))
    sweep_plans(setup, setup.own, [], np.float32)
