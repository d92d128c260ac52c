"""The `waves` course: a small first wave, a lull, and then the main wave on a given day.

docs/outlook.md compares it with the pandemics of 1918, 1957 and 2009.
"""

import numpy as np
from numpy.typing import ArrayLike

from vaxdash.calibration.course import with_dated_changes
from vaxdash.compute.arrays import Floats
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.model import Model
from vaxdash.presets.diseases import DISEASES
from vaxdash.scenario.scenario import Scenario

# All are our assumptions. The first wave turns once it infects this share of people a day, which
# makes it under a tenth of the whole, or at the latest so far on the way to the main wave.
FIRST_WAVE_PEAK_SHARE_PER_DAY = 0.002
_LATEST_TURN = 2 / 3
# It then falls so many times, within so many days, and stays level until the main wave.
_FALL, _LONGEST_FALL_DAYS = 10, 45
# In 95 of 100 draws the main wave begins within this many days of the scenario's.
MAIN_WAVE_RANGE_DAYS = 30
_RT_TABLE = np.array([0.1, 0.3, 0.5, 0.7, 0.85, 1, 1.15, 1.3, 1.5, 1.75, 2, 2.5, 3, 4, 6, 12])


def infected_share_per_day(model: Model) -> float:
    exposed = model.start.compartments[..., at.E].sum()
    return float(exposed / model.natural_history.latent_days / model.population.people.sum())


def rt_in_waves(
    scenario: Scenario, model: Model, rt_shift: ArrayLike = 0.0, delay_days: ArrayLike = 0.0
) -> Floats:
    """Return Rt as (draw, day). The two arguments move each draw's Rt and its main wave."""
    shift, delay = (np.reshape(one, (-1, 1)) for one in (rt_shift, delay_days))
    first_rt, main_day = model.initial_state.rt, scenario.epidemic.main_wave_day
    main_rt = first_rt
    if first_rt <= 1 or (scenario.epidemic.reported and scenario.epidemic.fit.sets_rt):
        # Today's Rt may be the lull's, which says nothing of the main wave.
        not_immune = model.start.compartments[..., at.S].sum() / model.population.people.sum()
        main_rt = max(first_rt, DISEASES[scenario.disease.preset].rt * not_immune)

    growths = [model.start.linearised.growth_per_day(rt) for rt in _RT_TABLE]
    growth = np.maximum(np.interp(first_rt + shift, _RT_TABLE, growths), 1e-9)
    today = max(infected_share_per_day(model), 1e-300)
    to_grow = np.log(FIRST_WAVE_PEAK_SHARE_PER_DAY / today)
    begins = np.maximum(main_day + np.clip(delay, -main_day, main_day), 1e-9)
    turns = np.clip(to_grow / growth, 0, _LATEST_TURN * begins)
    fall_days = np.minimum(begins - turns, _LONGEST_FALL_DAYS)
    falling_rt = np.interp(-np.log(_FALL) / fall_days, growths, _RT_TABLE)
    # Rt is at day 0's immunity, so staying level means making up for those infected since.
    at_peak = today * np.exp(growth * turns)
    infected = at_peak * (np.minimum(1 / growth, turns) + fall_days / np.log(_FALL))
    level_rt = 1 / (1 - np.minimum(infected, 0.5))

    day_ends, rt = np.arange(1, model.days + 1), first_rt + shift
    for first_day, later_rt in (
        (turns, np.minimum(falling_rt, rt)),
        (turns + fall_days, np.minimum(level_rt, rt)),
        (begins, main_rt + shift),
    ):
        rt = rt + np.clip(day_ends - first_day, 0, 1) * (later_rt - rt)
    return with_dated_changes(scenario, rt, shift)
