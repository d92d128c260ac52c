"""How sure the plan is, when each district's outbreak may take any of its possible courses.

`cases_per_person` is by (district, course). Districts are taken to be independent.
"""

import numpy as np

from vaxdash.compute.arrays import Floats

TOO_CLOSE_BELOW = 2 / 3
_SIMULATIONS = 1000


def chance_ahead(cases_per_person: Floats, district: int, rival: int) -> float:
    """Return the chance that a dose does more in one district than in another. Ties count half."""
    return (
        float(np.sign(cases_per_person[district, :, None] - cases_per_person[rival]).mean() + 1) / 2
    )


def chance_of_gain(gain_by_district: Floats, cases_per_person: Floats, seed: int) -> float:
    """Return the chance that one plan beats another, given its average gain in each district."""
    relative = cases_per_person / np.maximum(cases_per_person.mean(axis=1, keepdims=True), 1e-300)
    courses = np.random.default_rng(seed).integers(
        cases_per_person.shape[1], size=(len(cases_per_person), _SIMULATIONS)
    )
    return float(np.mean(gain_by_district @ np.take_along_axis(relative, courses, axis=1) > 0))
