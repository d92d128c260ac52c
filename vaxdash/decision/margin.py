"""When two options are reported as about as good, on every page. The limits are our own."""

from typing import overload

import numpy as np

from vaxdash.compute.arrays import Floats

EQUALLY_GOOD_MARGIN = 0.005  # of the best option's deaths
MARGIN_OF_AVERTED = 0.01  # of the deaths that the best option averts
SMALLEST_MARGIN_PEOPLE = 1.0


@overload
def margin(best: float, without_vaccine: float) -> float: ...
@overload
def margin(best: Floats, without_vaccine: Floats | float) -> Floats: ...
def margin(best: Floats | float, without_vaccine: Floats | float) -> Floats | float:
    """Return how far behind the best an option may be and still be about as good."""
    smaller = np.minimum(EQUALLY_GOOD_MARGIN * best, MARGIN_OF_AVERTED * (without_vaccine - best))
    people: Floats = np.maximum(smaller, SMALLEST_MARGIN_PEOPLE)
    return people if people.ndim else float(people)


def is_clearly_better(best: float, other: float, without_vaccine: float) -> bool:
    """Tell whether `best` leads by more than the margin, and by more than one person."""
    gain = other - best
    return gain > margin(best, without_vaccine) and round(gain) > SMALLEST_MARGIN_PEOPLE
