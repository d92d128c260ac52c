"""Places, binned into square cells of equal area. Only populated cells are kept."""

import math
from typing import NamedTuple

import numpy as np

from vaxdash.models.arrays import Floats, Integers

EARTH_RADIUS_KM = 6371.0
MAX_CELLS_ACROSS = 3000
NO_CELL = -1


class GridTooLargeError(Exception):
    """The places need more cells of this size than are allowed."""


class Grid(NamedTuple):
    people: Floats
    density: Floats  # rho: people, over those of the fullest cell
    column: Integers  # west to east
    row: Integers  # south to north
    neighbours: Integers  # four for each cell, NO_CELL where nobody lives
    origin: int  # where the epidemic starts


def project(latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
    """Kilometres east and north on Lambert's azimuthal equal-area map, centred on the places.

    It has no seam at the antimeridian, and keeps densities true in the widest countries.
    """
    north, east = np.radians(latitude), np.radians(longitude)
    x = np.mean(np.cos(north) * np.cos(east))
    y = np.mean(np.cos(north) * np.sin(east))
    centre_north = math.atan2(np.mean(np.sin(north)), math.hypot(x, y))
    east = east - math.atan2(y, x)
    sine, cosine = math.sin(centre_north), math.cos(centre_north)
    closeness = sine * np.sin(north) + cosine * np.cos(north) * np.cos(east)
    scale_km = EARTH_RADIUS_KM * np.sqrt(2 / np.maximum(1 + closeness, 1e-9))
    return (
        scale_km * np.cos(north) * np.sin(east),
        scale_km * (cosine * np.sin(north) - sine * np.cos(north) * np.cos(east)),
    )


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
    column, row = (np.rint(km / cell_km).astype(np.int64) for km in (east_km, north_km))
    column, row = (index - index.min() + reach + 1 for index in (column, row))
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
        column=column,
        row=row,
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
