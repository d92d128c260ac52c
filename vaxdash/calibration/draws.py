"""Seeded quasi-random draws from the scenario's plausible ranges."""

from typing import Literal, get_args

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from vaxdash.calibration.fitted import as_fitted
from vaxdash.compute.arrays import Floats
from vaxdash.engine.draws import Draws
from vaxdash.scenario.scenario import Scenario

# Fields of the scenario's `uncertainty`.
UncertainInput = Literal[
    "first_dose_efficacy", "second_dose_efficacy", "rt", "prior_immunity", "severity", "supply"
]
INPUTS: tuple[UncertainInput, ...] = get_args(UncertainInput)
# The share of draws inside a range, and inside each band that is reported.
COVERED_SHARE = 0.95
QUANTILES = ((1 - COVERED_SHARE) / 2, 0.5, (1 + COVERED_SHARE) / 2)
# Each level of supply needs its own plans.
SUPPLY_LEVELS = 7
_LOWEST_FACTOR = 0.01


def quantiles_of(scenario: Scenario) -> dict[str, Floats]:
    """Return where each draw lies in each input's range, from 0 to 1; 0.5 if it has no range."""
    ranges = as_fitted(scenario).uncertainty
    sobol = qmc.Sobol(len(INPUTS), rng=ranges.seed)
    points = sobol.random_base2((ranges.draws - 1).bit_length())[: ranges.draws]
    widths = (getattr(ranges, name) for name in INPUTS)
    points[:, [not (width.below or width.above) for width in widths]] = 0.5
    return dict(zip(INPUTS, points.T.clip(1e-9, 1 - 1e-9), strict=True))


def draws_of(scenario: Scenario) -> Draws:
    """Draw each input from a normal curve on either side of its value, which is its median."""
    ranges, quantiles = as_fitted(scenario).uncertainty, quantiles_of(scenario)
    quantiles["supply"] = (np.floor(quantiles["supply"] * SUPPLY_LEVELS) + 0.5) / SUPPLY_LEVELS

    def shift(name: UncertainInput) -> Floats:
        score, width = ndtri(quantiles[name]) / ndtri(QUANTILES[-1]), getattr(ranges, name)
        return np.asarray(score * np.where(score < 0, width.below, width.above))

    return Draws.varying(
        first_dose_share=(scenario.first_dose_share + shift("first_dose_efficacy")).clip(0, 1),
        second_dose_shift=shift("second_dose_efficacy"),
        rt_shift=shift("rt"),
        immunity_factor=np.maximum(1 + shift("prior_immunity"), _LOWEST_FACTOR),
        severity_factor=np.maximum(1 + shift("severity"), _LOWEST_FACTOR),
        supply_factor=1 + shift("supply"),
    )
