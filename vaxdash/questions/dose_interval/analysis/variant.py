"""The variant of "What if we are wrong?"."""

import numpy as np

from vaxdash.questions.dose_interval.setup.fitted import as_fitted
from vaxdash.questions.dose_interval.setup.strains import ORIGINAL, taken_over
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import ByOutcome


def with_one_dose_halved(scenario: Scenario) -> Scenario:
    """A variant that takes over from day 0 halves one dose's protection, and changes nothing else.

    If one of the scenario's own is still to take over, it is that one. The past is not refitted.
    """
    fitted = as_fitted(scenario)
    *earlier, last = [ORIGINAL, *fitted.variants]
    halved = {name: share / 2 for name, share in last.one_dose_share}
    worse = last.model_copy(update={"preset": "custom", "one_dose_share": ByOutcome(**halved)})
    if earlier and taken_over(fitted, last, np.zeros(1))[0] < 1:
        return fitted.model_copy(update={"variant": earlier[-1], "second_variant": worse})
    arrival = {"arrives_on": None, "arrives_after_days": 0, "takeover_days": ORIGINAL.takeover_days}
    worse = worse.model_copy(update=arrival)
    return fitted.model_copy(update={"variant": last, "second_variant": worse})
