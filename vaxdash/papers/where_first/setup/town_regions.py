"""Towns are matched to regions. GeoNames groups them by region, but under codes of its own."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.papers.where_first.model.grid import centre_of, project
from vaxdash.papers.where_first.setup.settlements import Settlements
from vaxdash.presets.regions import Region
from vaxdash.tables.cells import fold

# Outside these, GeoNames' groups and the regions are taken to be of different levels.
_FEWEST_GROUPS_PER_REGION, _MOST_GROUPS_PER_REGION = 0.8, 4
_FURTHEST_MATCH_RADII = 2.0
_SMALLEST_RADIUS_KM = 10.0
_WELL_INSIDE_RADII = 0.5
_FURTHEST_NAMESAKE_RADII = 4.0
_SMALLEST_NAMESAKE_PEOPLE, _SMALLEST_NAMESAKE_SHARE = 100_000, 0.4  # of its region's
# GeoNames' code for Entre Ríos, whose land and people the regions give to Buenos Aires.
_MERGED = {("ARG", "08"): "ARG-buenos-aires"}


def region_of_towns(towns: Settlements, regions: Sequence[Region]) -> Integers:
    """Return each town's region: the one that matches its GeoNames group, or else the nearest."""
    latitude, longitude, area_km2 = np.array(
        [(region.latitude, region.longitude, region.area_km2) for region in regions]
    ).T
    origin = centre_of(latitude, longitude)
    centres = np.column_stack(project(latitude, longitude, origin))
    positions = np.column_stack(project(towns.latitude, towns.longitude, origin))
    radii_km = np.maximum(np.sqrt(area_km2 / np.pi), _SMALLEST_RADIUS_KM)

    def radii_away(points: Floats) -> Floats:
        distances: Floats = np.linalg.norm(points[:, None] - centres, axis=2) / radii_km
        return distances

    town_away = radii_away(positions)
    # A capital's small region often lies in the middle of a large one.
    inside = np.where(town_away < _WELL_INSIDE_RADII, area_km2, np.inf)
    found = np.where(
        np.isfinite(inside).any(axis=1), inside.argmin(axis=1), town_away.argmin(axis=1)
    )
    namesakes = _namesakes(towns, regions, town_away)
    codes = np.array(towns.region_codes)
    groups = sorted(set(towns.region_codes) - {""})
    for (country, code), region_id in _MERGED.items():
        if country == regions[0].country_code:
            found[codes == code] = [region.id for region in regions].index(region_id)
            groups.remove(code)
    if _FEWEST_GROUPS_PER_REGION <= len(groups) / len(regions) <= _MOST_GROUPS_PER_REGION:
        away = radii_away(np.array([positions[codes == code].mean(axis=0) for code in groups]))
        for town, region in namesakes.items():
            if found[town] != region:
                away[np.equal(groups, codes[town]), region] = 0
        # Capped, so that a group with no counterpart cannot drag the others out of place.
        pairs = linear_sum_assignment(np.minimum(away, _FURTHEST_MATCH_RADII) ** 2)
        for group, region in zip(*pairs, strict=True):
            if away[group, region] < _FURTHEST_MATCH_RADII:
                found[codes == groups[group]] = region
    found[list(namesakes)] = list(namesakes.values())
    return np.asarray(found)


def _namesakes(towns: Settlements, regions: Sequence[Region], radii_away: Floats) -> dict[int, int]:
    """Map each city to the region named after it, as islands pull Tokyo's centre out to sea."""
    names = [fold(region.name) for region in regions]
    smallest = _SMALLEST_NAMESAKE_SHARE * np.array([region.population for region in regions])
    is_city = towns.people[:, None] >= smallest.clip(_SMALLEST_NAMESAKE_PEOPLE)
    likely = is_city & (radii_away < _FURTHEST_NAMESAKE_RADII)
    return {
        town: region
        for town, region in np.argwhere(likely).tolist()
        # Of "Minsk" and "Minsk City", the first is the countryside.
        if fold(towns.names[town]) == names[region]
        and sum(names[region] in other for other in names) == 1
    }
