"""Seeded quasi-random draws from the scenario's plausible ranges."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.questions.dose_interval.analysis.results import UncertainInput
from vaxdash.questions.dose_interval.setup.input_sets import InputSets, vary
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
    ranges = scenario.uncertainty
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
