"""Seeded quasi-random draws from the scenario's plausible ranges."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.questions.dose_interval.analysis.plans import (
    no_more_doses,
    plan_with_highs,
    rollout_for,
)
from vaxdash.questions.dose_interval.analysis.results import UncertainInput
from vaxdash.questions.dose_interval.model.batch import Timetable
from vaxdash.questions.dose_interval.setup.by_day import arrivals_by_day, free_to_use
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.questions.dose_interval.setup.fitted import as_fitted
from vaxdash.questions.dose_interval.setup.input_sets import InputSets, vary
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario

INPUTS: tuple[UncertainInput, ...] = get_args(UncertainInput)
# The share of draws inside a range, and inside each band that is reported.
COVERED_SHARE = 0.95
QUANTILES = ((1 - COVERED_SHARE) / 2, 0.5, (1 + COVERED_SHARE) / 2)
# Each level of supply needs its own plans.
SUPPLY_LEVELS = 7
_LOWEST_FACTOR = 0.01


@dataclass(frozen=True)
class Draws:
    quantiles: dict[UncertainInput, Floats]  # of the inputs that vary, each from 0 to 1
    input_sets: InputSets
    supply_factors: Floats
    supply_level: Integers  # each draw's place in `supply_factors`


def draw(scenario: Scenario) -> Draws:
    """Each input is normal on either side of the scenario's value, which is its median."""
    ranges = as_fitted(scenario).uncertainty
    sobol = qmc.Sobol(len(INPUTS), rng=ranges.seed)
    points = sobol.random_base2((ranges.draws - 1).bit_length())[: ranges.draws]
    quantiles = dict(zip(INPUTS, points.T.clip(1e-9, 1 - 1e-9), strict=True))

    def shift(name: UncertainInput, quantile: Floats | None = None) -> Floats:
        score = ndtri(quantiles[name] if quantile is None else quantile) / ndtri(QUANTILES[-1])
        width = getattr(ranges, name)
        return np.asarray(score * np.where(score < 0, width.below, width.above))

    def factor(name: Literal["prior_immunity", "severity"]) -> Floats:
        return np.maximum(1 + shift(name), _LOWEST_FACTOR)

    middles = (np.arange(SUPPLY_LEVELS) + 0.5) / SUPPLY_LEVELS
    supply_factors, level = np.unique(1 + shift("supply", middles), return_inverse=True)
    return Draws(
        quantiles={
            name: quantiles[name]
            for name in INPUTS
            if getattr(ranges, name).below or getattr(ranges, name).above
        },
        input_sets=vary(
            scenario,
            first_dose_share=(scenario.first_dose_share + shift("first_dose_efficacy")).clip(0, 1),
            second_dose_shift=shift("second_dose_efficacy"),
            rt_shift=shift("rt"),
            immunity_factor=factor("prior_immunity"),
            severity_factor=factor("severity"),
        ),
        supply_factors=supply_factors,
        supply_level=level[(quantiles["supply"] * SUPPLY_LEVELS).astype(np.int64)],
    )


def plan_draws(
    setup: Setup, draws: Draws, options: Sequence[Option]
) -> tuple[list[Timetable], Integers]:
    """Timetables, and the one for each (option, draw), with a last row for no further doses."""
    scenario = setup.scenario
    # The same for any allowed options, so that their plans are the same too.
    longest_days = max([scenario.schedule.longest_interval_days, *filter(None, options)])
    days = scenario.horizon_days + longest_days
    arrivals = arrivals_by_day(scenario, days, scenario.supply.production_per_day)
    supplies = [free_to_use(scenario, factor * arrivals) for factor in draws.supply_factors]
    # Each option's plans are cached apart, so they serve whichever others it is compared with.
    timetables = [
        plan.timetable(setup)
        for option in options
        for plan in plan_with_highs([rollout_for(setup, option, supply) for supply in supplies])
    ]
    plans = np.arange(len(options))[:, None] * len(supplies) + draws.supply_level
    idle = np.full_like(plans[0], len(timetables))
    return [*timetables, no_more_doses(setup)], np.vstack([plans, idle])
