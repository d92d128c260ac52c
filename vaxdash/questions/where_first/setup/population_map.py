"""The grid that the map model runs on, and the larger named areas in which it is drawn."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.errors import InputError
from vaxdash.questions.where_first.model.grid import (
    MAX_CELLS_ACROSS,
    Grid,
    GridTooLargeError,
    bin_places,
    cell_index,
    centre_of,
    project,
)
from vaxdash.questions.where_first.setup.settlements import Settlements, settlements_of
from vaxdash.scenario.where_first import PopulationTable, WhereFirst
from vaxdash.text.formats import format_number
from vaxdash.text.language import _

# More would neither be told apart on a screen nor travel quickly to it.
MOST_AREAS = 400


@dataclass(frozen=True)
class PopulationMap:
    grid: Grid
    listed_people: float  # in the source, before any rescaling
    area_km: float
    area_of_cell: Integers
    area_people: Floats
    area_east_km: Floats
    area_north_km: Floats
    landmarks: Settlements  # one for each area; its name is empty where none is known


def population_map(inputs: WhereFirst, preset: str, people: float, max_cells: int) -> PopulationMap:
    """From the uploaded table as it stands, or else from GeoNames, rescaled to `people`."""
    towns = settlements_of(preset)
    places = _uploaded(inputs.population_table) if inputs.population_table else towns
    if not places.people.size:
        message = _("We have no map of this place. Upload a table of its population.")
        raise InputError(message, "where_first.population_table")
    listed_people = float(places.people.sum())
    scale = 1 if inputs.population_table else people / listed_people

    centre, cell_km = centre_of(places.latitude, places.longitude), inputs.cell_km
    east_km, north_km = project(places.latitude, places.longitude, centre)
    try:
        grid = bin_places(
            east_km,
            north_km,
            scale * places.people,
            cell_km,
            inputs.highest_density_per_km2,
            max_cells,
        )
    except GridTooLargeError:
        message = _(
            "Choose larger cells: the map is limited to {cells} inhabited cells, and {across} "
            "from side to side."
        ).format(cells=format_number(max_cells), across=format_number(MAX_CELLS_ACROSS))
        raise InputError(message, "where_first.cell_km") from None

    side = 1
    while np.unique(_area_keys(grid.column, grid.row, side)).size > MOST_AREAS:
        side += 1
    keys, area_of_cell = np.unique(_area_keys(grid.column, grid.row, side), return_inverse=True)
    area_people = np.bincount(area_of_cell, grid.people).astype(np.float64)
    area_east_km, area_north_km = (
        cell_km * np.bincount(area_of_cell, grid.people * index) / area_people
        for index in (grid.column, grid.row)
    )

    def largest_by_key(among: Settlements) -> dict[int, int]:
        distances_km = project(among.latitude, among.longitude, centre)
        column, row = (cell_index(km, cell_km) for km in distances_km)
        order = np.argsort(among.people, kind="stable")
        return dict(zip(_area_keys(column, row, side)[order].tolist(), order.tolist(), strict=True))

    largest_place, largest_town = largest_by_key(places), largest_by_key(towns)
    names, chosen = [], []
    for key, east, north in zip(keys.tolist(), area_east_km, area_north_km, strict=True):
        names.append(towns.names[largest_town[key]] if key in largest_town else "")
        if key not in largest_place:  # it holds nothing but the overspill of a city next door
            largest_place[key] = int(np.hypot(east_km - east, north_km - north).argmin())
        chosen.append(largest_place[key])
    landmarks = Settlements(
        tuple(names), places.latitude[chosen], places.longitude[chosen], places.people[chosen]
    )
    return PopulationMap(
        grid,
        listed_people,
        side * cell_km,
        area_of_cell,
        area_people,
        area_east_km,
        area_north_km,
        landmarks,
    )


def _uploaded(table: PopulationTable) -> Settlements:
    columns = np.array([table.latitude, table.longitude, table.population], dtype=np.float64)
    return Settlements((), *columns[:, columns[2] > 0])


def _area_keys(column: Integers, row: Integers, side: int) -> Integers:
    return column // side * 2**32 + row // side
