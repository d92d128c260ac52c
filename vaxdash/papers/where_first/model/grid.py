"""Places are binned into square cells of equal area. Only populated cells are kept."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from vaxdash.compute.arrays import Floats, Integers

EARTH_RADIUS_KM = 6371.0
MAX_CELLS_ACROSS = 3000
NO_CELL = -1
SIDES = np.array([[-1, 0, 0, 1], [0, -1, 1, 0]])  # steps east, and steps north


class GridTooLargeError(Exception):
    """The places need more cells of this size than are allowed."""


class Grid(NamedTuple):
    people: Floats
    density: Floats  # rho: people to a square, over those of the fullest square
    column: Integers  # cells east of the centre
    row: Integers  # cells north of it
    neighbours: NDArray[np.int32]  # a row for each cell, padded with NO_CELL
    origin: int  # where the epidemic starts


def centre_of(latitude: Floats, longitude: Floats) -> tuple[float, float]:
    """Return the points' mean latitude and longitude, correctly even across the antimeridian."""
    north, east = np.radians(latitude), np.radians(longitude)
    x, y = np.mean(np.cos(north) * np.cos(east)), np.mean(np.cos(north) * np.sin(east))
    z = np.mean(np.sin(north))
    return math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))


def project(
    latitude: Floats, longitude: Floats, centre: tuple[float, float]
) -> tuple[Floats, Floats]:
    """Return the kilometres east and north of `centre` on Lambert's azimuthal equal-area map."""
    north, east = np.radians(latitude), np.radians(longitude - centre[1])
    centre_north = math.radians(centre[0])
    sine, cosine = math.sin(centre_north), math.cos(centre_north)
    closeness = sine * np.sin(north) + cosine * np.cos(north) * np.cos(east)
    scale_km = EARTH_RADIUS_KM * np.sqrt(2 / np.maximum(1 + closeness, 1e-9))
    return (
        scale_km * np.cos(north) * np.sin(east),
        scale_km * (cosine * np.sin(north) - sine * np.cos(north) * np.cos(east)),
    )


def unproject(
    east_km: Floats, north_km: Floats, centre: tuple[float, float]
) -> tuple[Floats, Floats]:
    """Return the latitude and longitude that `project` takes to these positions."""
    distance_km = np.maximum(np.hypot(east_km, north_km), 1e-9)
    angle = 2 * np.arcsin(np.minimum(distance_km / (2 * EARTH_RADIUS_KM), 1))
    east, north = (np.sin(angle) * km / distance_km for km in (east_km, north_km))
    sine, cosine = math.sin(math.radians(centre[0])), math.cos(math.radians(centre[0]))
    turn = np.degrees(np.arctan2(east, cosine * np.cos(angle) - sine * north))
    latitude = np.degrees(np.arcsin(np.clip(sine * np.cos(angle) + cosine * north, -1, 1)))
    return latitude, (centre[1] + turn + 180) % 360 - 180


def cell_index(distance_km: Floats, cell_km: float) -> Integers:
    return np.rint(distance_km / cell_km).astype(np.int64)


def positions_in(known: tuple[Integers, Integers], wanted: tuple[Integers, Integers]) -> Integers:
    """Return the index of each wanted (column, row) among the known ones, or NO_CELL."""
    keys, sought = (column * 2**32 + row for column, row in (known, wanted))
    if not keys.size:
        return np.full(sought.shape, NO_CELL)
    order = keys.argsort()
    found = order[np.searchsorted(keys, sought, sorter=order).clip(max=keys.size - 1)]
    return np.where(keys[found] == sought, found, NO_CELL)


def bin_places(
    east_km: Floats,
    north_km: Floats,
    people: Floats,
    cell_km: float,
    highest_density_per_km2: float,
    max_cells: int,
) -> tuple[Grid, sparse.csr_array]:
    """Return the grid, and the people that each place (column) has in each cell (row)."""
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
    home = np.ravel_multi_index((column, row), shape)
    share_of_home = people / raster.flat[home]
    source, target, moved = _spill_over(raster, room, reach)
    cells = np.flatnonzero(raster)
    if cells.size > max_cells:
        raise GridTooLargeError

    beside = cells[:, None] + np.array([-shape[1], -1, 1, shape[1]])
    neighbours = np.where(raster.flat[beside] > 0, np.searchsorted(cells, beside), NO_CELL)
    cell_people = raster.flat[cells]
    home, source, target = (np.searchsorted(cells, flat) for flat in (home, source, target))
    arrived = sparse.csr_array((moved, (target, source)), (cells.size, cells.size))
    by_home = arrived + sparse.diags_array(cell_people - arrived.sum(axis=1))
    homes = sparse.csr_array((share_of_home, (home, range(home.size))), (cells.size, home.size))
    column, row = np.divmod(cells, shape[1])
    grid = Grid(
        people=cell_people,
        density=cell_people / cell_people.max(),
        column=column + west,
        row=row + south,
        neighbours=-np.sort(-neighbours).astype(np.int32),
        origin=int(np.searchsorted(cells, origin)),
    )
    return grid, by_home @ homes


def _spill_over(raster: Floats, room: float, reach: int) -> tuple[Integers, Integers, Floats]:
    """Move people from overfull cells to the nearest with room: a table gives a city one point.

    Returns each move's source and target, as flat indices, and its people.
    """
    moves = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))]
    column, row = np.nonzero(raster > room)
    excess = raster[column, row] - room
    raster[column, row] = room
    offsets = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T
    for across, up in offsets[np.argsort((offsets**2).sum(axis=1), kind="stable")]:
        if not excess.size:
            break
        target = (column + across, row + up)
        moved = np.clip(room - raster[target], 0, excess)
        raster[target] += moved
        source_cell, target_cell = (
            np.ravel_multi_index(cell, raster.shape)[moved > 0] for cell in ((column, row), target)
        )
        moves.append((source_cell, target_cell, moved[moved > 0]))
        left = excess > moved
        column, row, excess = column[left], row[left], (excess - moved)[left]
    sources, targets, people = map(np.concatenate, zip(*moves, strict=True))
    return sources, targets, people
