"""A file's age groups, as few as a scenario can hold."""

from dataclasses import replace

import numpy as np

from vaxdash.scenario.ages import MOST_AGE_GROUPS
from vaxdash.tables import Series

_YEARS_IN_A_GROUP = 5


def with_few_age_groups(reading: Series) -> Series:
    """Single years, as a list of people gives them, are added up by five."""
    if len(reading.age_from) <= MOST_AGE_GROUPS:
        return reading
    groups = np.minimum(np.array(reading.age_from) // _YEARS_IN_A_GROUP, MOST_AGE_GROUPS - 1)
    firsts = np.unique(groups, return_index=True)[1]
    return replace(
        reading,
        age_from=[reading.age_from[first] for first in firsts],
        counts_by_age={
            name: np.add.reduceat(counts, firsts).tolist()
            for name, counts in reading.counts_by_age.items()
        },
    )
