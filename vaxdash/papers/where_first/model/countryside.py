"""Rural people join a grid of towns, as one cell for each tile of many squares.

A cell for every square would take most countries far past the limits of time and memory.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.papers.where_first.model.grid import NO_CELL, SIDES, Grid, positions_in


def with_countryside(
    towns: Grid, side: int, column: Integers, row: Integers, people: Floats, per_square: Floats
) -> Grid:
    """Extend the towns' grid with one cell for each rural tile of `side` by `side` squares.

    A tile borders the four beside it, and each town that has a side on it.
    """
    count = towns.people.size

    def tile_at(tile_column: Integers, tile_row: Integers) -> Integers:
        found = positions_in((column, row), (tile_column, tile_row))
        return np.where(found == NO_CELL, NO_CELL, found + count)

    around = (towns.column[:, None] + SIDES[0], towns.row[:, None] + SIDES[1])
    next_town = positions_in((towns.column, towns.row), around)
    beside = np.vstack(
        [
            np.where(
                next_town == NO_CELL, tile_at(around[0] // side, around[1] // side), next_town
            ),
            tile_at(column[:, None] + SIDES[0], row[:, None] + SIDES[1]),
        ]
    )
    crowding = np.concatenate([towns.people, per_square])
    return Grid(
        people=np.concatenate([towns.people, people]),
        density=crowding / crowding.max(),
        column=np.concatenate([towns.column, column * side + side // 2]),
        row=np.concatenate([towns.row, row * side + side // 2]),
        neighbours=_symmetric_neighbours(beside),
        origin=towns.origin,
    )


def _symmetric_neighbours(beside: Integers) -> NDArray[np.int32]:
    cell, side = np.nonzero(beside != NO_CELL)
    links = sparse.csr_array((np.ones(cell.size), (cell, beside[cell, side])), (len(beside),) * 2)
    links = links + links.T
    counts = np.diff(links.indptr)
    neighbours = np.full((len(beside), max(counts.max(), 1)), NO_CELL, dtype=np.int32)
    neighbours[np.arange(neighbours.shape[1]) < counts[:, None]] = links.indices
    return neighbours
