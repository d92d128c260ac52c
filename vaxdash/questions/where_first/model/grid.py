"""Places, binned into square cells of equal area. Only populated cells are kept."""

import math
from typing import NamedTuple

import numpy as np

from vaxdash.compute.arrays import Floats, Integers

EARTH_RADIUS_KM = 6371.0
MAX_CELLS_ACROSS = 3000
NO_CELL = -1


class GridTooLargeError(Exception):
    """The places need more cells of this size than are allowed."""


class Grid(NamedTuple):
    people: Floats
    density: Floats  # rho: people, over those of the fullest cell
    column: Integers  # cells east of the centre
    row: Integers  # cells north of it
    neighbours: Integers  # four for each cell, NO_CELL where nobody lives
    origin: int  # where the epidemic starts


def centre_of(latitude: Floats, longitude: Floats) -> tuple[float, float]:
    """The mean direction from the Earth's centre, which the antimeridian does not upset."""
    north, east = np.radians(latitude), np.radians(longitude)
    x, y = np.mean(np.cos(north) * np.cos(east)), np.mean(np.cos(north) * np.sin(east))
    z = np.mean(np.sin(north))
    return math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))


def project(
    latitude: Floats, longitude: Floats, centre: tuple[float, float]
) -> tuple[Floats, Floats]:
    """Kilometres east and north of `centre` on Lambert's azimuthal equal-area map."""
    north, east = np.radians(latitude), np.radians(longitude - centre[1])
    centre_north = math.radians(centre[0])
    sine, cosine = math.sin(centre_north), math.cos(centre_north)
    closeness = sine * np.sin(north) + cosine * np.cos(north) * np.cos(east)
    scale_km = EARTH_RADIUS_KM * np.sqrt(2 / np.maximum(1 + closeness, 1e-9))
    return (
        scale_km * np.cos(north) * np.sin(east),
        scale_km * (cosine * np.sin(north) - sine * np.cos(north) * np.cos(east)),
    )


def cell_index(distance_km: Floats, cell_km: float) -> Integers:
    return np.rint(distance_km / cell_km).astype(np.int64)


def bin_places(
    east_km: Floats,
    north_km: Floats,
    people: Floats,
    cell_km: float,
    highest_density_per_km2: float,
    max_cells: int,
) -> Grid:
    room = highest_density_per_km2 * cell_km**2
    full_cells = people.sum() / room
    # A disc of this radius has room for everybody.
    reach = math.ceil(math.sqrt(full_cells / math.pi)) + 1
    column, row = cell_index(east_km, cell_km), cell_index(north_km, cell_km)
    west, south = column.min() - reach - 1, row.min() - reach - 1
    column, row = column - west, row - south
    shape = (int(column.max()) + reach + 2, int(row.max()) + reach + 2)
    if full_cells > max_cells or max(shape) > MAX_CELLS_ACROSS:
        raise GridTooLargeError

    raster = np.zeros(shape)
    np.add.at(raster, (column, row), people)
    origin = int(raster.argmax())
    _spill(raster, room, reach)
    cells = np.flatnonzero(raster)
    if cells.size > max_cells:
        raise GridTooLargeError

    beside = cells[:, None] + np.array([-shape[1], -1, 1, shape[1]])
    neighbours = np.where(raster.flat[beside] > 0, np.searchsorted(cells, beside), NO_CELL)
    cell_people = raster.flat[cells]
    column, row = np.divmod(cells, shape[1])
    return Grid(
        people=cell_people,
        density=cell_people / cell_people.max(),
        column=column + west,
        row=row + south,
        neighbours=neighbours,
        origin=int(np.searchsorted(cells, origin)),
    )


def _spill(raster: Floats, room: float, reach: int) -> None:
    """Move people from overfull cells to the nearest with room: a table gives a city one point."""
    column, row = np.nonzero(raster > room)
    excess = raster[column, row] - room
    raster[column, row] = room
    offsets = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T
    for across, up in offsets[np.argsort((offsets**2).sum(axis=1), kind="stable")]:
        if not excess.size:
            return
        target = (column + across, row + up)
        moved = np.clip(room - raster[target], 0, excess)
        raster[target] += moved
        left = excess > moved
        column, row, excess = column[left], row[left], (excess - moved)[left]
