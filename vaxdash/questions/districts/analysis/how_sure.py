"""How sure the plan is, when each district's outbreak may take any of its possible courses.

`yields` is what a dose averts, as (district, course). Districts are taken to be independent.
"""

import numpy as np

from vaxdash.compute.arrays import Floats

TOO_CLOSE_BELOW = 2 / 3
_SIMULATIONS = 1000


def chance_ahead(yields: Floats, district: int, rival: int) -> float:
    """Return the chance that a dose does more in one district than in another. Ties count half."""
    return float(np.sign(yields[district, :, None] - yields[rival]).mean() + 1) / 2


def chance_of_gain(gain_by_district: Floats, yields: Floats, seed: int) -> float:
    """Return the chance that one plan beats another, given its average gain in each district."""
    relative = yields / np.maximum(yields.mean(axis=1, keepdims=True), 1e-300)
    courses = np.random.default_rng(seed).integers(
        yields.shape[1], size=(len(yields), _SIMULATIONS)
    )
    return float(np.mean(gain_by_district @ np.take_along_axis(relative, courses, axis=1) > 0))
