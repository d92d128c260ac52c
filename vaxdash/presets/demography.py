"""A country by single year of age: its people, their contacts, and the years they have left."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.presets import ages
from vaxdash.presets.countries import BAND_YEARS, contacts_by_band, death_rates, population_by_band
from vaxdash.scenario.ages import parse_ranges


@dataclass(frozen=True)
class Demography:
    country_code: str
    year: int
    only_ages: str | None = None

    @cached_property
    def people(self) -> Floats:
        """People are spread evenly within each five-year band."""
        banded = population_by_band(self.country_code, self.year)
        people = ages.spread(banded, _bands(len(banded))) + 1e-9
        if self.only_ages is None:
            return people
        return np.where(ages.years_within(parse_ranges(self.only_ages)), people, 1e-30)

    @cached_property
    def contacts(self) -> Floats:
        """A band's years all take its row, and share its column by their size. The last is 75+."""
        banded = contacts_by_band(self.country_code)
        bands = _bands(len(banded))
        band = ages.group_of_year(bands)
        return np.asarray(
            banded[np.ix_(band, band)] * ages.spread(np.ones(len(bands)), bands, self.people)
        )

    @cached_property
    def years_left(self) -> Floats:
        """This is life expectancy in the middle of each year of age, from a period life table."""
        starts, rates = death_rates(self.country_code)
        hazard = ages.by_year(rates, starts)
        at_birthday = np.append(np.zeros(len(hazard)), 1 / hazard[-1])
        for age in reversed(range(len(hazard))):
            survives = np.exp(-hazard[age])
            at_birthday[age] = (1 - survives) / hazard[age] + survives * at_birthday[age + 1]
        return np.asarray((at_birthday[:-1] + at_birthday[1:]) / 2)


def _bands(count: int) -> range:
    return range(0, count * BAND_YEARS, BAND_YEARS)


demography = lru_cache(maxsize=64)(Demography)
