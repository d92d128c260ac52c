"""A place's geography is its towns, its regions and which town is in which region."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from vaxdash.compute.arrays import Integers
from vaxdash.papers.where_first.setup.settlements import Settlements, settlements_of
from vaxdash.papers.where_first.setup.town_regions import region_of_towns
from vaxdash.presets.countries import countries
from vaxdash.presets.places import Context
from vaxdash.presets.regions import Region, regions, regions_of
from vaxdash.scenario.place import CUSTOM, SAO_PAULO
from vaxdash.scenario.scenario import Scenario

# Our own limits. A town with this share of a region larger than any city is doubted.
_NEARLY_ALL, _LARGEST_CITY_KM2 = 0.95, 2000
# No census differs from a preset by this factor, so the people are those of another place.
OTHER_PLACE_FACTOR = 1.5


@dataclass(frozen=True)
class Geography:
    name: str
    towns: Settlements
    regions: list[Region]  # none for a country that the source does not divide
    region_of_town: Integers

    def regions_listed_as_a_town(self) -> list[Region]:
        """Find regions whose people GeoNames gives to one town, as it does Bursa's."""
        largest = np.zeros(len(self.regions) or 1)
        np.maximum.at(largest, self.region_of_town, self.towns.people)
        return [
            region
            for region, people in zip(self.regions, largest, strict=False)
            if people > _NEARLY_ALL * region.population and region.area_km2 > _LARGEST_CITY_KM2
        ]


def region_of(preset: str) -> Region | None:
    """Return the region that a place preset stands for, if it is one."""
    return regions().get("BRA-sao-paulo" if preset == SAO_PAULO else preset)


def has_built_in_map(preset: str) -> bool:
    """Tell whether any town is known. Without one, nothing tells dense land from the rest."""
    return bool(geography_of(preset).towns.names)


def borrows_map(scenario: Scenario) -> bool:
    """Tell whether the population is so unlike the preset's that the map is another place's."""
    if scenario.where_first.population_table or not has_built_in_map(scenario.place.preset):
        return False
    # A district may be entered as its country, or as São Paulo, with its own population.
    ratio = sum(scenario.place.population) / float(Context.of(scenario).people().sum())
    return max(ratio, 1 / ratio) > OTHER_PLACE_FACTOR


def mapped_preset(scenario: Scenario) -> str:
    """Return the preset to map. A custom place with a table takes its country's names of towns."""
    place = scenario.place
    is_within_country = place.preset == CUSTOM and scenario.where_first.population_table
    return place.country if is_within_country and place.country else place.preset


@lru_cache(maxsize=8)
def geography_of(preset: str) -> Geography:
    """Look up a country or one of its regions. Any other place has no towns and no regions."""
    if region := region_of(preset):
        country = geography_of(region.country_code)
        inside = np.flatnonzero(country.region_of_town == country.regions.index(region))
        return Geography(region.name, country.towns.only(inside), [region], np.zeros_like(inside))
    towns, parts = settlements_of(preset), regions_of(preset)
    found = region_of_towns(towns, parts) if parts else np.zeros(towns.people.size, np.int64)
    name = countries()[preset].english_name if preset in countries() else ""
    return Geography(name, towns, parts, found)
