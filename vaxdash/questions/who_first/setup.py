"""A place in ten-year age groups: its country's pattern, scaled to the place's own figures."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.presets.countries import BAND_YEARS, contacts_by_band, population_by_band
from vaxdash.presets.places import AGE_GROUP_START_YEARS
from vaxdash.scenario.place import SAO_PAULO, Place

DECADE_START_YEARS = np.arange(0, 90, 10)
# Which of the place's three age groups each decade lies in.
WIDE_GROUP = np.searchsorted(AGE_GROUP_START_YEARS, DECADE_START_YEARS, "right") - 1

_FIRST_BANDS = DECADE_START_YEARS // BAND_YEARS


def _country(place: Place) -> str:
    return "BRA" if place.preset == SAO_PAULO else place.preset


def people_by_decade(place: Place) -> Floats:
    """0-9 up to 80+. They add up to `place.population`."""
    people = np.add.reduceat(population_by_band(_country(place)), _FIRST_BANDS)
    scaled: Floats = people * (place.population / np.bincount(WIDE_GROUP, people))[WIDE_GROUP]
    return scaled


def contacts_by_decade(place: Place) -> Floats:
    """Daily contacts of one person (row) with each decade. They average to `place.contacts`."""
    banded = contacts_by_band(_country(place))
    people = population_by_band(_country(place))
    # The matrix ends at 75+. Older bands take that row, and share that column by their size.
    band = np.minimum(np.arange(len(people)), len(banded) - 1)
    meetings = (
        people[:, None] * banded[np.ix_(band, band)] * people / np.bincount(band, people)[band]
    )
    meetings = np.add.reduceat(np.add.reduceat(meetings, _FIRST_BANDS), _FIRST_BANDS, axis=1)
    contacts = meetings / np.add.reduceat(people, _FIRST_BANDS)[:, None]

    member = np.eye(len(place.population))[WIDE_GROUP]
    wide = member.T @ (people_by_decade(place)[:, None] * contacts) @ member
    scale = np.array(place.contacts) * np.array(place.population)[:, None] / wide
    scaled: Floats = contacts * scale[np.ix_(WIDE_GROUP, WIDE_GROUP)]
    return scaled
