"""A population map holds the model's grid, the regions of its people and the areas to draw."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from vaxdash.compute.arrays import Integers
from vaxdash.errors import InputError
from vaxdash.papers.where_first.model.countryside import with_countryside
from vaxdash.papers.where_first.model.grid import (
    MAX_CELLS_ACROSS,
    Grid,
    GridTooLargeError,
    bin_places,
    centre_of,
    project,
)
from vaxdash.papers.where_first.setup.areas import Areas, areas_of, side_for_points
from vaxdash.papers.where_first.setup.built_in_map import (
    Places,
    distribute_rural_people,
    town_people,
)
from vaxdash.papers.where_first.setup.geography import Geography, geography_of, has_built_in_map
from vaxdash.papers.where_first.setup.settlements import Settlements
from vaxdash.scenario.where_first import PopulationTable, WhereFirst
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

# Where the regions come from. The last two leave the whole place as one.
RegionsFrom = Literal["built_in", "table", "nearest_town", "none", "borrowed_map"]

# A table whose typical row is further than this from any town is not of this country.
_NEAR_A_TOWN_KM = 100


@dataclass(frozen=True)
class PopulationMap:
    grid: Grid
    listed_people: float  # in GeoNames' towns or the uploaded table, before any rescaling
    rural_people: float  # spread over the land, outside any town
    areas: Areas
    region_names: list[str]
    regions_from: RegionsFrom
    people_by_cell_and_region: sparse.csr_array


def no_map_sentence() -> str:
    return _("We have no map of this place. Upload a table of its population.")


def population_map(inputs: WhereFirst, preset: str, people: float, max_cells: int) -> PopulationMap:
    """Map the uploaded table as it stands, or else the built-in geography rescaled to `people`."""
    known = geography_of(preset)
    if inputs.population_table:
        return _from_table(inputs, inputs.population_table, known, max_cells)
    if not has_built_in_map(preset):
        raise InputError(no_map_sentence(), "where_first.population_table")
    towns, regions = known.towns, known.regions
    listed_people = float(towns.people.sum())
    centre = centre_of(
        np.append(towns.latitude, [region.latitude for region in regions]),
        np.append(towns.longitude, [region.longitude for region in regions]),
    )
    east_km, north_km = project(towns.latitude, towns.longitude, centre)
    if not regions:
        places = Places(
            east_km, north_km, towns.people * people / listed_people, known.region_of_town
        )
        grid, by_region = _binned(inputs, places, 1, max_cells)
        areas = areas_of(grid, side_for_points(grid), inputs.cell_km, centre, towns, towns)
        return PopulationMap(grid, listed_people, 0, areas, [known.name], "none", by_region)

    urban = town_people(towns, known.region_of_town, regions)
    scale = people / sum(region.population for region in regions)
    places, rural = distribute_rural_people(
        Places(east_km, north_km, urban, known.region_of_town),
        regions,
        centre,
        inputs.cell_km,
        scale,
    )
    grid, by_region = _binned(inputs, places, len(regions), max_cells)
    land = rural.land
    grid = with_countryside(
        grid, rural.side, land.column, land.row, rural.people, rural.people_per_cell
    )
    tiles = sparse.diags_array(rural.people) @ _region_indicator(land.region, len(regions))
    return PopulationMap(
        grid,
        listed_people,
        people - scale * urban.sum(),
        areas_of(grid, rural.side, inputs.cell_km, centre, towns, towns),
        [region.name for region in regions],
        "built_in",
        sparse.vstack([by_region, tiles], format="csr"),
    )


def _from_table(
    inputs: WhereFirst, table: PopulationTable, known: Geography, max_cells: int
) -> PopulationMap:
    columns = np.array([table.latitude, table.longitude, table.population], dtype=np.float64)
    inhabited = columns[2] > 0
    latitude, longitude, people = columns[:, inhabited]
    centre = centre_of(latitude, longitude)
    east_km, north_km = project(latitude, longitude, centre)

    source: RegionsFrom = "none"
    labels = np.full(people.size, table.name or known.name)
    if table.region:
        source, labels = "table", np.array(table.region)[inhabited]
    elif len(known.regions) > 1:
        towns_km = np.column_stack(project(known.towns.latitude, known.towns.longitude, centre))
        distance_km, nearest = KDTree(towns_km).query(np.column_stack([east_km, north_km]))
        if np.median(distance_km) <= _NEAR_A_TOWN_KM:
            region_names = np.array([region.name for region in known.regions])
            source, labels = "nearest_town", region_names[known.region_of_town[nearest]]
    names, region = np.unique(labels, return_inverse=True)

    grid, by_region = _binned(
        inputs, Places(east_km, north_km, people, region), names.size, max_cells
    )
    places = Settlements((), latitude, longitude, people)
    areas = areas_of(grid, side_for_points(grid), inputs.cell_km, centre, places, known.towns)
    return PopulationMap(grid, float(people.sum()), 0, areas, names.tolist(), source, by_region)


def _binned(
    inputs: WhereFirst, places: Places, regions: int, max_cells: int
) -> tuple[Grid, sparse.csr_array]:
    try:
        grid, by_place = bin_places(
            places.east_km,
            places.north_km,
            places.people,
            inputs.cell_km,
            inputs.highest_density_per_km2,
            max_cells,
        )
    except GridTooLargeError:
        message = _(
            "Choose larger cells: the map is limited to {cells} inhabited cells, and {across} "
            "from side to side."
        ).format(cells=format_number(max_cells), across=format_number(MAX_CELLS_ACROSS))
        raise InputError(message, "where_first.cell_km") from None
    return grid, by_place @ _region_indicator(places.region, regions)


def _region_indicator(region: Integers, regions: int) -> sparse.csr_array:
    """Return a matrix with a row for each entry, and 1 in the column of that entry's region."""
    return sparse.eye_array(regions, format="csr")[region]
