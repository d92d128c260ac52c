"""Where a country's regions lie is estimated from their centres, areas and towns.

We have no borders. Each region grows outwards from its towns and its centre until it has its true
area, and is pushed until its middle is its true centre, which moves it inland from coastal towns.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from vaxdash.compute.arrays import Floats, Integers

_ROUNDS = 60
_STEP = 0.3  # of the way to its area and centre that a region moves in a round
_PULL_OF_CENTRE = 0.5  # against 1 for the nearest town
_FURTHEST_REACH = 1.5  # from its towns and centre, in radii of a disc of the region's area
_LARGEST_GAP_TILES = 20  # a larger hole is taken to be a lake, or another country
_NO_REGION = -1


class Land(NamedTuple):
    """Each entry is one square tile of a region. Tile (0, 0) is centred on the origin."""

    column: Integers
    row: Integers
    region: Integers


def lay_out(centres: Floats, areas: Floats, towns: Floats, region_of_town: Integers) -> Land:
    """Give each region its tiles. Positions (rows of east and north) and areas are in tiles."""
    radii = np.sqrt(areas / math.pi)
    claims = [
        _within_reach(np.vstack([centre, towns[region_of_town == index]]), radius)
        for index, (centre, radius) in enumerate(zip(centres, radii, strict=True))
    ]
    region = np.repeat(np.arange(len(claims)), [len(tiles) for tiles, _distance in claims])
    positions, to_town = (np.concatenate(part) for part in zip(*claims, strict=True))
    tiles, tile = np.unique(positions, axis=0, return_inverse=True)

    pulls, strengths = centres.copy(), _PULL_OF_CENTRE * radii + 0.5
    for round_ in range(_ROUNDS):
        to_pull = np.hypot(*(positions - pulls[region]).T)
        cost = to_town + _PULL_OF_CENTRE * to_pull - strengths[region]
        lowest = np.zeros(len(tiles))
        np.minimum.at(lowest, tile, cost)
        owner = np.full(len(tiles), _NO_REGION)
        owner[tile[cost == lowest[tile]]] = region[cost == lowest[tile]]
        is_land = owner != _NO_REGION
        counts = np.bincount(owner[is_land], minlength=len(areas))
        # Ever smaller steps, or neighbours would trade the same tiles for ever.
        step = _STEP * min(1, 2 * (1 - round_ / _ROUNDS))
        strengths += 2 * step * (radii - np.sqrt(counts / math.pi))
        sums = np.array(
            [np.bincount(owner[is_land], axis, len(areas)) for axis in tiles[is_land].T]
        )
        pulls += step * (centres - sums.T / np.maximum(counts, 1)[:, None]) * (counts > 0)[:, None]
        # Past the region's edge, a pull would also change its size.
        pulls = centres + np.clip(pulls - centres, -radii[:, None], radii[:, None])
    return _without_gaps(tiles[is_land], owner[is_land])


def _without_gaps(tiles: Integers, owner: Integers) -> Land:
    """Give each small hole between regions to the nearest region."""
    if owner.size:
        corner = tiles.min(axis=0)
        is_land = np.zeros(np.ptp(tiles, axis=0) + 1, dtype=bool)
        is_land[tuple((tiles - corner).T)] = True
        hole = ndimage.label(ndimage.binary_fill_holes(is_land) & ~is_land)[0]
        is_small = np.bincount(hole.ravel())[hole] <= _LARGEST_GAP_TILES
        gaps = np.argwhere((hole > 0) & is_small) + corner
        owner = np.concatenate([owner, owner[KDTree(tiles).query(gaps)[1]]])
        tiles = np.vstack([tiles, gaps])
    return Land(tiles[:, 0], tiles[:, 1], owner)


def _within_reach(anchors: Floats, radius: float) -> tuple[Integers, Floats]:
    """Return the tiles that a region might claim, and each one's distance to the nearest anchor."""
    reach = _FURTHEST_REACH * radius + 1
    low, high = np.floor(anchors.min(axis=0) - reach), np.ceil(anchors.max(axis=0) + reach)
    tiles = np.mgrid[low[0] : high[0] + 1, low[1] : high[1] + 1].reshape(2, -1).T
    distance = KDTree(anchors).query(tiles, distance_upper_bound=reach)[0]
    return tiles[distance < reach].astype(np.int64), distance[distance < reach]
