"""Which region each town is in. GeoNames groups towns by region, but under codes of its own."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.presets.regions import Region
from vaxdash.questions.where_first.model.grid import centre_of, project
from vaxdash.questions.where_first.setup.settlements import Settlements

# With fewer groups than this for each region, a group is taken to span several regions.
_FEWEST_GROUPS_PER_REGION = 0.8
_FURTHEST_MATCH_RADII = 2.0
_SMALLEST_RADIUS_KM = 10.0
# GeoNames' code for Entre Ríos, whose land and people the regions give to Buenos Aires.
_MERGED = {("ARG", "08"): "ARG-buenos-aires"}


def region_of_towns(towns: Settlements, regions: Sequence[Region]) -> Integers:
    """A group's towns stay together if it matches a region. Others go to the nearest region."""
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

    found = radii_away(positions).argmin(axis=1)
    codes = np.array(towns.region_codes)
    groups = sorted(set(towns.region_codes) - {""})
    for (country, code), region_id in _MERGED.items():
        if country == regions[0].country_code:
            found[codes == code] = [region.id for region in regions].index(region_id)
            groups.remove(code)
    if len(groups) >= _FEWEST_GROUPS_PER_REGION * len(regions):
        away = radii_away(np.array([positions[codes == code].mean(axis=0) for code in groups]))
        # Capped, so that a group with no counterpart cannot drag the others out of place.
        pairs = linear_sum_assignment(np.minimum(away, _FURTHEST_MATCH_RADII) ** 2)
        for group, region in zip(*pairs, strict=True):
            if away[group, region] < _FURTHEST_MATCH_RADII:
                found[codes == groups[group]] = region
    return np.asarray(found)
