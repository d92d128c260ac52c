"""The built-in map keeps GeoNames' towns at their size, and the rest of each region is rural."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.papers.where_first.model.grid import cell_index, positions_in, project
from vaxdash.papers.where_first.model.land import Land, lay_out
from vaxdash.papers.where_first.setup.settlements import Settlements
from vaxdash.presets.regions import Region

# These three are our assumptions.
RURAL_TILES = 1600  # about; enough to show a country's shape
LEAST_RURAL_SHARE = 0.02  # towns shrink to leave this, where GeoNames counts people twice
_FEWEST_TILES = 2  # a smaller region is a disc of single cells instead


@dataclass(frozen=True)
class Places:
    """These people live at points, which the grid bins into its cells."""

    east_km: Floats
    north_km: Floats
    people: Floats
    region: Integers


@dataclass(frozen=True)
class Countryside:
    """These people are spread over tiles of `side` by `side` cells, around any towns there."""

    side: int
    land: Land
    people: Floats
    people_per_cell: Floats


def town_people(towns: Settlements, region_of_town: Integers, regions: Sequence[Region]) -> Floats:
    room = (1 - LEAST_RURAL_SHARE) * np.array([region.population for region in regions])
    listed = np.bincount(region_of_town, towns.people, len(regions))
    people: Floats = towns.people * (room / np.maximum(listed, room))[region_of_town]
    return people


def distribute_rural_people(
    towns: Places,
    regions: Sequence[Region],
    centre: tuple[float, float],
    cell_km: float,
    scale: float,
) -> tuple[Places, Countryside]:
    """Share each region's rural people among its towns' cells and its tiles, times `scale`."""
    latitude, longitude, area_km2, population = np.array(
        [(each.latitude, each.longitude, each.area_km2, each.population) for each in regions]
    ).T
    rural = population - np.bincount(towns.region, towns.people, len(regions))
    centres = np.column_stack(project(latitude, longitude, centre)) / cell_km
    area_cells = area_km2 / cell_km**2
    side = math.ceil(math.sqrt(area_cells.sum() / RURAL_TILES))
    town_cells = cell_index(np.column_stack([towns.east_km, towns.north_km]), cell_km)
    land = _land(centres, area_cells, town_cells, towns.region, side)

    # Each row is a column, a row and a region: single cells that get rural people.
    cells = [np.column_stack([town_cells, towns.region])]
    for region in np.setdiff1d(range(len(regions)), land.region):
        disc = _disc(centres[region], area_cells[region])
        cells.append(np.column_stack([disc, np.full(len(disc), region)]))
    column, row, region = np.unique(np.vstack(cells), axis=0).T
    taken = np.unique(np.column_stack([column, row]), axis=0) // side
    tile = positions_in((land.column, land.row), (taken[:, 0], taken[:, 1]))
    free = side**2 - np.bincount(tile[tile >= 0], minlength=land.region.size)

    in_region = np.bincount(region, minlength=len(regions))
    per_cell = scale * rural / (in_region + np.bincount(land.region, free, len(regions)))
    land, free = Land(*(values[free > 0] for values in land)), free[free > 0]
    places = Places(
        np.concatenate([towns.east_km, column * cell_km]),
        np.concatenate([towns.north_km, row * cell_km]),
        np.concatenate([scale * towns.people, per_cell[region]]),
        np.concatenate([towns.region, region]),
    )
    return places, Countryside(side, land, free * per_cell[land.region], per_cell[land.region])


def _land(
    centres: Floats, area_cells: Floats, towns: Integers, region_of_town: Integers, side: int
) -> Land:
    """Give tiles to the regions that are large enough. Positions are in cells."""
    large = np.flatnonzero(area_cells >= _FEWEST_TILES * side**2)
    if not large.size:
        return Land(large, large, large)
    inside = np.isin(region_of_town, large)
    middle = (side - 1) / 2
    land = lay_out(
        (centres[large] - middle) / side,
        area_cells[large] / side**2,
        (towns[inside] - middle) / side,
        np.searchsorted(large, region_of_town[inside]),
    )
    return land._replace(region=large[land.region])


def _disc(centre: Floats, area_cells: float) -> Integers:
    reach = math.ceil(math.sqrt(area_cells))
    cells = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T + np.rint(centre)
    nearest = np.argsort(np.hypot(*(cells - centre).T), kind="stable")
    return np.asarray(cells[nearest[: max(round(area_cells), 1)]], dtype=np.int64)
