"""Projecting and binning places."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vaxdash.papers.where_first.model.countryside import with_countryside
from vaxdash.papers.where_first.model.grid import (
    GridTooLargeError,
    bin_places,
    centre_of,
    project,
    unproject,
)
from vaxdash.papers.where_first.model.land import lay_out

KM_PER_DEGREE = 111.195


def centred(latitude, longitude):
    return project(latitude, longitude, centre_of(latitude, longitude))


def grid_of(places, cell_km=10, density=1e6, max_cells=1000):
    return bin_places(*np.array(places, dtype=float).T, cell_km, density, max_cells)[0]


@pytest.mark.parametrize("longitudes", [(10, 11), (179.5, -179.5)])
def test_a_degree_keeps_its_length_across_the_antimeridian_too(longitudes):
    east_km, north_km = centred(np.array([-60.0, -60.0]), np.array(longitudes, dtype=float))
    assert east_km[1] - east_km[0] == pytest.approx(KM_PER_DEGREE / 2, rel=1e-3)
    assert north_km[0] == pytest.approx(north_km[1])


def test_area_is_true_far_from_the_centre():
    latitude = np.array([70, 70, 70.01, *[45] * 50])
    east_km, north_km = centred(latitude, np.array([170, 170.01, 170, *[40] * 50]))
    sides = np.array([east_km[1:3] - east_km[0], north_km[1:3] - north_km[0]])
    true_km2 = (0.01 * KM_PER_DEGREE) ** 2 * np.cos(np.radians(70))
    assert np.linalg.det(sides) == pytest.approx(true_km2, rel=1e-3)


def test_places_in_one_cell_add_up_and_only_sides_make_neighbours():
    grid = grid_of([(0, 0, 100), (2, -3, 300), (10, 0, 800), (20, 10, 200)])
    assert list(grid.people) == [400, 800, 200]
    assert list(grid.density) == [0.5, 1, 0.25]
    assert [set(row) - {-1} for row in grid.neighbours] == [{1}, {0}, set()]
    assert grid.origin == 1


def test_a_city_too_big_for_its_cell_fills_the_nearest_ones():
    grid = grid_of([(0, 0, 550_000)], density=1000)
    distance = np.hypot(grid.column - grid.column[grid.origin], grid.row - grid.row[grid.origin])
    assert list(grid.people[distance <= 1]) == [100_000] * 5
    assert list(grid.people[distance > 1]) == [50_000]


@given(
    st.lists(
        st.tuples(st.floats(-40, 40), st.floats(-40, 40), st.floats(1, 3e6)),
        min_size=1,
        max_size=30,
    )
)
def test_binning_keeps_everybody_and_overfills_no_cell(places):
    grid, by_place = bin_places(*np.array(places).T, 10, 1000, 1000)
    assert by_place.sum(axis=0) == pytest.approx([place[2] for place in places])
    assert by_place.sum(axis=1) == pytest.approx(grid.people)
    assert grid.people.sum() == pytest.approx(sum(place[2] for place in places), rel=1e-12)
    assert 0 < grid.people.min() <= grid.people.max() <= 100_000 * (1 + 1e-12)


@pytest.mark.parametrize(
    "places",
    [
        [(10 * index, 0, 1) for index in range(1001)],
        [(0, 0, 1), (40_000, 0, 1)],
        [(0, 0, 1e12)],
    ],
    ids=["many", "wide", "crowded"],
)
def test_a_grid_past_its_limits_is_refused(places):
    with pytest.raises(GridTooLargeError):
        grid_of(places)


def test_unprojecting_gives_the_position_back():
    latitude, longitude = np.array([66.0, 43.1, 60.0]), np.array([-170.0, 131.9, 100.0])
    back = unproject(*project(latitude, longitude, (60.0, 100.0)), (60.0, 100.0))
    assert np.array(back) == pytest.approx(np.array([latitude, longitude]))


def test_a_tile_borders_its_towns_and_is_as_dense_as_one_of_its_squares():
    towns = grid_of([(10, 10, 1000), (20, 10, 500)])  # squares 1 and 2 of the tile from 0 to 2
    column, row = np.array([0, 1, 3]), np.zeros(3, dtype=int)
    per_square = np.array([10.0, 20.0, 30.0])
    grid = with_countryside(towns, 3, column, row, per_square * [7, 9, 9], per_square)
    assert list(grid.density) == [1, 0.5, 0.01, 0.02, 0.03]
    assert [set(row) - {-1} for row in grid.neighbours] == [
        {1, 2},
        {0, 2, 3},
        {0, 1, 3},
        {1, 2},
        set(),
    ]


def test_regions_get_their_areas_and_centres_though_their_towns_line_one_coast():
    centres, areas = np.array([[0.0, 0.0], [16.0, 0.0]]), np.array([300.0, 150.0])
    towns = np.array([[-8.0, -4.0], [-8.0, 0.0], [-8.0, 4.0], [20.0, 1.0]])
    land = lay_out(centres, areas, towns, np.array([0, 0, 0, 1]))
    tiles = np.column_stack([land.column, land.row])
    assert len(np.unique(tiles, axis=0)) == len(tiles)
    assert np.bincount(land.region) == pytest.approx(areas, rel=0.05)
    for region, centre in enumerate(centres):
        assert tiles[land.region == region].mean(axis=0) == pytest.approx(centre, abs=1.5)
