"""A scenario's groups at risk, taken out of the place's people, in the order of their risk.

Groups are numbered as they were given, and the rest of the people come last. The engine runs one
cell for each age band of each group, so severity, contacts and priority by age all still hold.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.cache import cached
from vaxdash.errors import InputError
from vaxdash.presets import ages
from vaxdash.presets.places import people_by_year, share_younger
from vaxdash.scenario.ages import parse_ranges
from vaxdash.scenario.place import Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

# The groups that are called together, in their turn.
Order = tuple[tuple[int, ...], ...]

# The equations divide by a cell's people, so an empty one holds this many.
_EMPTY_CELL_PEOPLE = 1e-6
_ROUNDING_PEOPLE = 0.5


@dataclass(frozen=True, eq=False)
class Cells:
    """Each array has one row for each cell. The first cells are the rest's, one for every band."""

    people: Floats
    band: Integers
    group: Integers
    by_year: Floats | None = None  # each cell's shares by year of age, if there are groups

    def of_band(self, by_age: ArrayLike) -> Floats:
        """Give each cell its band's value, along the last axis."""
        return np.take(np.asarray(by_age, dtype=np.float64), self.band, axis=-1)

    def share_of_band(self, weights: Floats) -> Floats:
        return np.asarray(weights / np.bincount(self.band, weights)[self.band])

    @property
    def people_by_group(self) -> Floats:
        return np.bincount(self.group, self.people).astype(np.float64)


def without_groups(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"groups": ()}) if scenario.groups else scenario


def cells_of(scenario: Scenario) -> Cells:
    return _cells_of_groups(scenario) if scenario.groups else bands_of(scenario.place)


def bands_of(place: Place) -> Cells:
    people = np.maximum(place.population, _EMPTY_CELL_PEOPLE)
    return Cells(people, np.arange(len(people)), np.zeros(len(people), np.int64))


@cached
def _cells_of_groups(scenario: Scenario) -> Cells:
    age_groups, rest = scenario.place.age_groups, len(scenario.groups)
    by_year = _taken_out(scenario)
    is_cell = ages.total(by_year, age_groups, axis=1) > _EMPTY_CELL_PEOPLE
    named, named_band = np.nonzero(is_cell[:rest])
    group = np.append(np.full(len(age_groups), rest), named)
    band = np.append(np.arange(len(age_groups)), named_band)
    people = (by_year[group] + 1e-30) * (ages.group_of_year(age_groups) == band[:, None])
    total = people.sum(axis=1)
    return Cells(np.maximum(total, _EMPTY_CELL_PEOPLE), band, group, people / total[:, None])


def _taken_out(scenario: Scenario) -> Floats:
    """Return people by group and year of age.

    Each group is spread over its range of ages in proportion to the people still left there.
    """
    people, groups = people_by_year(scenario), scenario.groups
    inside = np.array([ages.years_within(parse_ranges(one.ages)) for one in groups])
    taken = np.zeros((len(groups), len(people)))
    # Groups whose ages partly overlap may fit only if each leaves its older years to the next.
    for youngest_first in (False, True):
        left = people.copy()
        turns = (inside * ages.YEARS).max(axis=1) if youngest_first else inside.sum(axis=1)
        for index in np.lexsort((inside.argmax(axis=1), turns)).tolist():
            room, wanted = left * inside[index], groups[index].population
            if wanted > room.sum() + _ROUNDING_PEOPLE:
                break
            taken[index] = room * min(wanted / room.sum(), 1)
            if youngest_first:
                taken[index] = np.clip(wanted - (room.cumsum() - room), 0, room)
            left -= taken[index]
        else:
            return np.vstack([taken, left.clip(0)])
    message = _(
        "“{name}” has {people} people aged {ages}, but the place has only {left} of those ages "
        "who are in no other group. Lower its people, widen its ages, or correct the place's "
        "population and ages."
    )
    group = groups[index]
    raise InputError(
        message.format(
            name=group.name,
            people=format_number(group.population),
            ages=group.ages,
            left=format_number(room.sum()),
        ),
        f"groups.{index}.population",
    )


def cell_share_younger(scenario: Scenario, age_years: int) -> Floats:
    by_year = cells_of(scenario).by_year
    if by_year is None:
        return share_younger(scenario, age_years)
    return np.asarray(by_year[:, :age_years].sum(axis=1))


def share_not_eligible(scenario: Scenario) -> Floats:
    """Return each cell's share. Within a band they are the youngest, as under a minimum age."""
    place, by_year = scenario.place, cells_of(scenario).by_year
    of_band = 1 - np.array(scenario.campaign.eligible_share)
    if by_year is None:
        return np.asarray(of_band)
    people = people_by_year(scenario)
    last = np.cumsum(place.population) - (1 - of_band) * place.population
    left_out = ages.by_year(last, place.age_groups) - (people.cumsum() - people)
    return np.asarray(by_year @ np.clip(left_out / np.maximum(people, 1e-30), 0, 1))


def groups_with_people(scenario: Scenario) -> list[int]:
    """List every group, and the rest unless the groups hold everybody."""
    has_rest = cells_of(scenario).people_by_group[-1] >= _ROUNDING_PEOPLE
    return list(range(len(scenario.groups) + bool(has_rest)))


def order_by(values: Sequence[float] | Floats, groups: Sequence[int]) -> Order:
    """Call the highest value first, and equal values together."""

    def key(group: int) -> float:
        return -float(f"{values[group]:.9g}")

    return tuple(tuple(same) for _value, same in groupby(sorted(groups, key=key), key))


def one_by_one(order: Order) -> Order:
    return tuple((group,) for together in order for group in together)


def with_fixed_places(scenario: Scenario, order: Order) -> Order:
    """Move the groups that the user has fixed to their places. The others keep their order."""
    fixed = {one.fixed_place: index for index, one in enumerate(scenario.groups) if one.fixed_place}
    if not fixed:
        return order
    turns = [turn for turn in one_by_one(order) if turn[0] not in fixed.values()]
    for place in sorted(fixed):
        turns.insert(place - 1, (fixed[place],))
    return tuple(turns)
