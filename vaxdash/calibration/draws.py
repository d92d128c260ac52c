"""Seeded quasi-random draws from the scenario's plausible ranges, and over its course."""

from dataclasses import replace
from typing import Literal, get_args

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from vaxdash.calibration.fitted import as_fitted, model_of
from vaxdash.calibration.group_risks import with_drawn_risks
from vaxdash.calibration.outbreak import fatality_of, outbreak_draws
from vaxdash.calibration.outbreak_curves import deaths_per_case_at
from vaxdash.calibration.waves import MAIN_WAVE_RANGE_DAYS, rt_in_waves
from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.engine.draws import Draws
from vaxdash.scenario.scenario import Scenario

# Fields of the scenario's `uncertainty`, and the epidemic's course.
UncertainInput = Literal[
    "first_dose_efficacy",
    "second_dose_efficacy",
    "rt",
    "prior_immunity",
    "severity",
    "supply",
    "course",
]
INPUTS: tuple[UncertainInput, ...] = get_args(UncertainInput)[:-1]
# The share of draws inside a range, and inside each band that is reported.
COVERED_SHARE = 0.95
QUANTILES = ((1 - COVERED_SHARE) / 2, 0.5, (1 + COVERED_SHARE) / 2)
# Each level of supply needs its own plans.
SUPPLY_LEVELS = 7
OUTLOOK_DRAWS = 256
_LOWEST_FACTOR = 0.01
# If a fit's Rt is off, so is its count for today, which the last reports do not yet show. The
# logarithm of that factor at the ends of Rt's range is set on England: see docs/validation.md.
_FITTED_COUNT_LOG_RANGE = 0.16


@cached
def quantiles_of(scenario: Scenario) -> dict[str, Floats]:
    """Return where each draw lies in each input's range, from 0 to 1; 0.5 if it has no range."""
    ranges, course = as_fitted(scenario).uncertainty, scenario.epidemic.course_in_force
    is_fixed = {name: not any(dict(getattr(ranges, name)).values()) for name in INPUTS}
    if course != "unchecked":
        is_fixed["course"] = False
    if scenario.epidemic.follows_real_outbreaks:
        # How real outbreaks differ in size and in fatality takes the place of these ranges.
        del is_fixed["rt"], is_fixed["prior_immunity"]
        is_fixed["severity"] = False
    sobol = qmc.Sobol(len(is_fixed), rng=ranges.seed)
    points = sobol.random_base2((ranges.draws - 1).bit_length())[: ranges.draws]
    points[:, list(is_fixed.values())] = 0.5
    return dict(zip(is_fixed, points.T.clip(1e-9, 1 - 1e-9), strict=True))


def _score(quantiles: Floats) -> Floats:
    """Return normal scores that are -1 and 1 at the ends of a range."""
    return np.asarray(ndtri(quantiles) / ndtri(QUANTILES[-1]))


@cached
def draws_of(scenario: Scenario, for_outlook: bool = False) -> Draws:
    """Draw each input from a normal curve on either side of its value, which is its median."""
    model, ranges = model_of(scenario), as_fitted(scenario).uncertainty
    count = OUTLOOK_DRAWS if for_outlook else None
    quantiles = {name: places[:count] for name, places in quantiles_of(scenario).items()}
    quantiles["supply"] = (np.floor(quantiles["supply"] * SUPPLY_LEVELS) + 0.5) / SUPPLY_LEVELS

    def shift(name: UncertainInput) -> Floats:
        score, width = _score(quantiles[name]), getattr(ranges, name)
        return np.asarray(score * np.where(score < 0, width.below, width.above))

    if scenario.epidemic.follows_real_outbreaks:
        fatality = fatality_of(scenario)
        relative = deaths_per_case_at(fatality, quantiles["severity"]) / fatality.deaths_per_case
        draws = outbreak_draws(scenario, model, quantiles["course"])
        draws = replace(draws, fatality_factor=relative)
    else:
        draws = model.vary(
            rt_shift=shift("rt"),
            immunity_factor=np.maximum(1 + shift("prior_immunity"), _LOWEST_FACTOR),
            severity_factor=np.maximum(1 + shift("severity"), _LOWEST_FACTOR),
        )
        # Formats 1 and 2 keep the ranges that they were released with.
        if scenario.epidemic.is_fitted and (for_outlook or scenario.version >= 3):
            size_factor = np.exp(_FITTED_COUNT_LOG_RANGE * _score(quantiles["rt"]))
            draws = replace(draws, size_factor=size_factor)
    if scenario.epidemic.course_in_force == "waves":
        delay_days = MAIN_WAVE_RANGE_DAYS * _score(quantiles["course"])
        draws = replace(draws, rt=rt_in_waves(scenario, model, draws.rt_shift, delay_days))
    draws = replace(
        draws,
        first_dose_share=(scenario.first_dose_share + shift("first_dose_efficacy")).clip(0, 1),
        second_dose_shift=shift("second_dose_efficacy"),
        supply_factor=1 + shift("supply"),
    )
    return with_drawn_risks(scenario, draws)
