"""The map is drawn in named squares, called areas, each of which holds whole cells."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.papers.where_first.model.grid import (
    NO_CELL,
    Grid,
    cell_index,
    positions_in,
    project,
    unproject,
)
from vaxdash.papers.where_first.setup.settlements import Settlements

# For a table of points. Smaller squares would leave gaps between them, and hide the shape.
MOST_AREAS = 400


@dataclass(frozen=True)
class Areas:
    side_km: float
    of_cell: Integers
    column: Integers
    row: Integers
    people: Floats
    east_km: Floats  # of their people's middle
    north_km: Floats
    landmarks: Settlements  # one for each area; its name is empty where none is known
    town_people: Floats  # of the town that it is named after


def side_for_points(grid: Grid) -> int:
    side = 1
    while np.unique([grid.column // side, grid.row // side], axis=1).shape[1] > MOST_AREAS:
        side += 1
    return side


def areas_of(
    grid: Grid,
    side: int,
    cell_km: float,
    centre: tuple[float, float],
    places: Settlements,
    towns: Settlements,
) -> Areas:
    """Group cells into areas, each placed at its largest place and named after its largest town."""
    (column, row), of_cell = np.unique(
        [grid.column // side, grid.row // side], axis=1, return_inverse=True
    )
    people = np.bincount(of_cell, grid.people).astype(np.float64)
    east_km, north_km = (
        cell_km * np.bincount(of_cell, grid.people * index) / people
        for index in (grid.column, grid.row)
    )

    def largest(among: Settlements) -> dict[int, int]:
        east, north = project(among.latitude, among.longitude, centre)
        tiles = (cell_index(east, cell_km) // side, cell_index(north, cell_km) // side)
        order = np.argsort(among.people, kind="stable")
        areas = positions_in((column, row), tiles)[order]
        found = dict(zip(areas.tolist(), order.tolist(), strict=True))
        found.pop(NO_CELL, None)
        return found

    latitude, longitude = unproject(east_km, north_km, centre)
    listed = np.zeros(people.size)
    for area, place in largest(places).items():
        latitude[area], longitude[area] = places.latitude[place], places.longitude[place]
        listed[area] = places.people[place]
    town_of = largest(towns)
    names = (towns.names[town_of[area]] if area in town_of else "" for area in range(people.size))
    landmarks = Settlements(tuple(names), latitude, longitude, listed)
    town_people = np.zeros(people.size)
    town_people[list(town_of)] = towns.people[list(town_of.values())]
    return Areas(
        side * cell_km, of_cell, column, row, people, east_km, north_km, landmarks, town_people
    )
