"""Figures by single year of age, and moving figures from one set of age groups to another."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.scenario.ages import OLDEST_AGE, AgeRange

YEARS = np.arange(OLDEST_AGE + 1)
SMALLEST_GROUP_PEOPLE = 0.001
# The UN counts nobody over 100 in some countries, and a weight of 0 could not be scaled.
_FEW_PEOPLE = 1e-6
_DIGITS = 6
_WHOLE_PEOPLE_FROM = 100


def group_of_year(age_groups: Sequence[int]) -> Integers:
    return np.searchsorted(age_groups, YEARS, "right") - 1


def years_within(ranges: Sequence[AgeRange]) -> Floats:
    """Mark with a 1 each year of age that lies in one of the ranges."""
    return np.asarray(sum((first <= YEARS) & (end > YEARS) for first, end in ranges), np.float64)


def by_year(values: ArrayLike, age_groups: Sequence[int]) -> Floats:
    """Repeat each group's value for each of its years."""
    return np.asarray(values, dtype=np.float64)[group_of_year(age_groups)]


def total(values: Floats, age_groups: Sequence[int], axis: int = 0) -> Floats:
    return np.add.reduceat(values, age_groups, axis=axis)


def mean(values: Floats, weights: Floats, age_groups: Sequence[int]) -> Floats:
    weights = weights + 1e-30
    return total(values * weights, age_groups) / total(weights, age_groups)


def spread(counts: ArrayLike, age_groups: Sequence[int], pattern: Floats | None = None) -> Floats:
    """Share each group's count among its years, evenly or in proportion to `pattern`."""
    weights = np.ones(len(YEARS)) if pattern is None else pattern + _FEW_PEOPLE
    return weights * by_year(np.asarray(counts) / total(weights, age_groups), age_groups)


def shaped(
    means: ArrayLike,
    age_groups: Sequence[int],
    pattern: Floats,
    weights: Floats,
    highest: float = 1,
) -> Floats:
    """Scale a pattern by year of age so that each group has the given weighted mean.

    Where that would pass `highest`, the pattern is flattened just enough.
    """
    pattern, level = pattern + 1e-30, by_year(means, age_groups)
    scaled = pattern * level / by_year(mean(pattern, weights, age_groups), age_groups)
    peak = by_year(np.maximum.reduceat(scaled, age_groups), age_groups)
    flattening = np.clip((highest - level) / np.maximum(peak - level, 1e-30), 0, 1)
    return np.asarray(level + flattening * (scaled - level))


def group_contacts(contacts: Floats, people: Floats, age_groups: Sequence[int]) -> Floats:
    """Group contacts by year: sum over the ages met, and average over those who meet them."""
    people = people + 1e-30  # a group may hold nobody
    meetings = total(total(people[:, None] * contacts, age_groups), age_groups, axis=1)
    return meetings / total(people, age_groups)[:, None]


def share_younger(age_years: float, age_groups: Sequence[int], people: Floats) -> Floats:
    """Return the share of each group that is under an age, given the people by year of age."""
    return mean(np.clip(age_years - YEARS, 0, 1), people, age_groups)


def rounded(values: Floats) -> Any:
    """Round to the digits that keep a saved file and a link short, and return lists."""
    scale = 10 ** (_DIGITS - 1 - np.floor(np.log10(np.maximum(values, 1e-12))))
    return (np.round(values * scale) / scale).tolist()


def rounded_people(counts: Floats) -> list[float]:
    """Round to whole people where the groups are large enough, and keep the total."""
    has_people = counts > 1e-20
    decimals = 0 if counts[has_people].min(initial=np.inf) >= _WHOLE_PEOPLE_FROM else 3
    people = np.diff(counts.cumsum().round(decimals), prepend=0).round(decimals)
    listed: list[float] = np.maximum(people, SMALLEST_GROUP_PEOPLE * has_people).tolist()
    return listed
