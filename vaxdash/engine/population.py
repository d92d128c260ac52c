"""The people of a place, in groups."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.engine.epidemic.efficacy import Severity


@dataclass(frozen=True, eq=False)
class Population:
    """Each array has one value for each group.

    An age band is one kind of group. Several groups may share their ages, such as health workers
    and other adults.
    """

    people: Floats
    first_age_years: Integers
    contacts: Floats  # a day, of one person of each group (row) with each group (column)
    severity: Severity
    life_years_per_death: Floats
    relative_risk: Floats | float = 1.0  # of infection, at the same contacts
    relative_spread: Floats | float = 1.0
    risk_group: Integers | int = 0  # the group at risk, of several ages, that each is a part of

    @property
    def band(self) -> Integers:
        return np.unique(self.first_age_years, return_inverse=True)[1]

    def by_band(self, values: Floats) -> Floats:
        """Add up, along the last axis, the groups that share their ages."""
        return _added_up(values, self.band)

    def by_risk_group(self, values: Floats) -> Floats:
        return _added_up(values, np.broadcast_to(self.risk_group, len(self.people)))

    def contacts_per_person(self, contacts: Floats | None = None) -> Floats:
        """Return eq. 1's contacts over N, weighted by each group's risk and spread.

        N is the whole population, so the two halves of a split group both keep its column.
        """
        weights = np.reshape(self.relative_risk, (-1, 1)) * self.relative_spread
        return np.asarray(
            weights * (self.contacts if contacts is None else contacts) / self.people.sum()
        )


def _added_up(values: Floats, part: Integers) -> Floats:
    return np.asarray(values @ np.eye(part.max() + 1)[part])
