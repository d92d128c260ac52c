"""The map model against its equations, a plain reference, and its invariants."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.papers.where_first import plain
from vaxdash.papers.where_first.model.cell import CellParameters
from vaxdash.papers.where_first.model.ensemble import run_ensemble
from vaxdash.papers.where_first.model.epidemic import MapEpidemic, reported_cases
from vaxdash.papers.where_first.model.grid import bin_places
from vaxdash.papers.where_first.model.randomness import stream, uniform
from vaxdash.papers.where_first.model.spread import Movement, RunSeed, cities_of
from vaxdash.papers.where_first.model.vaccination import DoseSchedule

PAPER = CellParameters(0.91, 1, 14, 140, 0.1, 5, 0.9973, 1 / (365 * 77), 1e-5, 180)
ONE_CELL = {(0, 0): 1e6}
COUNTRY = {
    (0, 0): 900e3,
    (0, 1): 500e3,
    (1, 1): 60e3,
    (2, 1): 300e3,
    (3, 2): 400e3,  # touches the one before at a corner only
    (7, 0): 200e3,
    (15, 9): 700e3,
    (15, 10): 20e3,
    (30, 3): 50e3,
}


def grid_of(people_by_place):
    east, north = np.array(list(people_by_place), dtype=float).T
    return bin_places(east, north, np.array(list(people_by_place.values())), 1, 1e9, 100)[0]


def movement_of(grid, days, mobility=1.0, noise=0.0, long_trips=False):
    cities = cities_of(grid)
    return Movement(
        np.full(days, mobility), np.full(days, noise), cities[: None if long_trips else 0]
    )


def campaign_of(days, arrivals=0.0, pace=0.02, capacity=math.inf, threshold=0.0, only=False):
    return DoseSchedule(np.full(days, arrivals), np.full(days, pace), capacity, threshold, only)


def history(epidemic, days):
    """[day, compartment, cell], from the end of day 0."""
    states = []
    for day in range(1, days + 1):
        epidemic.advance_to(day)
        states.append(np.array(epidemic.cells[:7]))
    return np.array(states)


def one_cell(course, rates):
    grid, days = grid_of(ONE_CELL), len(rates)
    campaign = campaign_of(days, 1e9, rates)
    epidemic = MapEpidemic(grid, course, movement_of(grid, days), campaign, RunSeed(0, 0))
    return history(epidemic, days)[:, :6, 0]


RATES = np.repeat([0, 0.003, 0.02, 0], [330, 30, 200, 160])


@pytest.mark.parametrize(
    "course",
    [
        PAPER,
        PAPER._replace(isolated_share=0.0),
        CellParameters(0.3, 4, 9, 60, 0.6, 9, 0.9, 1e-3, 1e-3, 45),
        PAPER._replace(transmission_per_day=0.15),  # slow enough to return in waves
    ],
)
def test_one_cell_follows_the_corrected_equations(course):
    expected = plain.one_cell(course, RATES, 720, corrected=True)[1:]
    np.testing.assert_allclose(one_cell(course, RATES), expected, atol=1e-9)


def test_one_cell_follows_the_printed_equations_where_the_correction_vanishes():
    course = PAPER._replace(turnover_per_day=0.0)
    expected = plain.one_cell(course, RATES, 720, corrected=False)[1:]
    np.testing.assert_allclose(one_cell(course, RATES), expected, atol=1e-9)


def test_the_printed_equations_go_negative_but_stay_close():
    printed = np.array(plain.one_cell(PAPER, RATES, 150, corrected=False)[1:])
    assert printed.min() < -1e-5
    np.testing.assert_allclose(one_cell(PAPER, RATES[:150]), printed, atol=1e-4)


def test_nobody_is_quarantined_in_the_seirs_v_case():
    assert not one_cell(PAPER._replace(isolated_share=0.0), RATES)[:, 3].any()
    assert one_cell(PAPER, RATES)[:, 3].max() > 0.05


@pytest.mark.parametrize(
    ("long_trips", "noise", "threshold", "only"),
    [(False, 0.0, 0.0, False), (True, 0.0, 0.7, False), (True, 0.3, 0.4, True)],
)
def test_the_map_follows_a_plain_reference(long_trips, noise, threshold, only):
    days, grid = 150, grid_of(COUNTRY)
    course = CellParameters(1.2, 2, 8, 25, 0.3, 3, 0.98, 1e-4, 1e-4, 30)
    movement = movement_of(grid, days, np.repeat([0.8, 0.3, 0.6], 50), noise, long_trips)
    arrivals = np.zeros(days)
    arrivals[[20, 60, 100]] = 2e5, 3e6, 1e6
    campaign = campaign_of(days, arrivals, np.repeat([0.01, 0.4, 0.03], 50), 4e5, threshold, only)
    epidemic = MapEpidemic(grid, course, movement, campaign, RunSeed(7, 3))
    by_cell = epidemic.advance_to(days)
    infections, vaccinations = plain.whole_map(
        COUNTRY, course, movement.mobility, movement.noise, long_trips, campaign, 7, 3
    )
    np.testing.assert_allclose(epidemic.infections, infections, rtol=1e-7, atol=1e-5)
    np.testing.assert_allclose(epidemic.vaccinations, vaccinations, rtol=1e-7, atol=1e-5)
    assert by_cell.sum() == pytest.approx(sum(infections))


@pytest.mark.parametrize(
    ("long_trips", "noise", "reached"),
    [(False, 0.0, [0, 1, 2, 3]), (True, 0.0, [0, 1, 2, 3, 4, 5, 6, 7]), (False, 0.9, range(9))],
)
def test_each_kind_of_spread_reaches_its_own_cells(long_trips, noise, reached):
    grid = grid_of(COUNTRY)
    movement = movement_of(grid, 100, 1.0, noise, long_trips)
    by_cell = MapEpidemic(grid, PAPER, movement, campaign_of(100), RunSeed(1, 0)).advance_to(100)
    assert list(np.flatnonzero(by_cell)) == list(reached)


def test_a_finished_epidemic_does_not_restart_from_rounding():
    grid = grid_of(ONE_CELL)
    movement = movement_of(grid, 700, np.repeat([1.0, 0.0, 1.0], [40, 60, 600]))
    epidemic = MapEpidemic(grid, PAPER, movement, campaign_of(700), RunSeed(0, 0))
    epidemic.advance_to(700)
    assert epidemic.infections[:40].sum() > 1e5
    assert not epidemic.infections[40:].any()


def between(lowest, highest):
    return st.sampled_from([float(lowest), float(highest)]) | st.floats(lowest, highest)


@st.composite
def courses(draw):
    infectious_days = draw(st.integers(1, 30))
    return CellParameters(
        draw(between(0, 5)),
        draw(st.integers(0, 14)),
        infectious_days,
        draw(st.integers(1, 60)),
        draw(between(0, 1)),
        draw(st.integers(1, infectious_days)),
        draw(between(0, 1)),
        1 / (365 * draw(between(20, 120))),
        draw(between(1e-7, 0.01)),
        draw(st.integers(1, 100)),
    )


@given(
    course=courses(),
    movement=st.tuples(between(0, 1), between(0, 10), st.booleans()),
    supply=st.tuples(between(0, 1e7), between(0, 1), between(0, 1e7)),
    rule=st.tuples(between(0, 1), st.booleans()),
    seed=st.integers(0, 2**32 - 1),
)
def test_people_and_vaccine_are_conserved_and_nothing_is_negative(
    course, movement, supply, rule, seed
):
    days, grid = 140, grid_of(COUNTRY)
    campaign = campaign_of(days, *supply, *rule)
    epidemic = MapEpidemic(
        grid, course, movement_of(grid, days, *movement), campaign, RunSeed(seed, 0)
    )
    states = history(epidemic, days)
    np.testing.assert_allclose(states.sum(axis=1), 1, rtol=0, atol=1e-12)
    assert states.min() > -1e-13
    assert epidemic.infections.min() > -1e-6
    assert (epidemic.vaccinations <= campaign.capacity_per_day * (1 + 1e-12) + 1e-9).all()
    assert (epidemic.vaccinations.cumsum() <= campaign.arrivals.cumsum() * (1 + 1e-12) + 1e-9).all()


def ensemble(seed=5, threads=None, progress=lambda share: None):
    days, grid = 200, grid_of(COUNTRY)
    arrivals = np.repeat([0, 1e4], 100)
    return run_ensemble(
        grid,
        PAPER,
        movement_of(grid, days, 0.3, 0.2, True),
        [campaign_of(days, arrivals), campaign_of(days, arrivals, threshold=0.5)],
        seed=seed,
        runs=21,
        area_of_cell=np.arange(9) // 2,
        period_ends=[90, 200],
        progress=progress,
        threads=threads,
    )


@pytest.mark.parametrize("threads", [2, 3, 8])
def test_a_seed_repeats_exactly_on_any_number_of_threads(threads):
    alone, shared = ensemble(threads=1), ensemble(threads=threads)
    for name in ("infections", "vaccinations", "mapped_infections"):
        assert getattr(alone, name).tobytes() == getattr(shared, name).tobytes()


def test_strategies_share_their_luck_and_runs_and_seeds_do_not():
    even, dense = ensemble().infections
    assert np.array_equal(even[:, :100], dense[:, :100])
    assert not np.array_equal(even[:, 100:], dense[:, 100:])
    assert len(set(even.sum(axis=1))) == 21
    assert not set(even.sum(axis=1)) & set(ensemble(seed=6).infections[0].sum(axis=1))


def test_the_map_adds_up_to_the_national_mean():
    result = ensemble()
    national = result.infections[:, :, :90].sum(axis=2).mean(axis=1)
    np.testing.assert_allclose(result.mapped_infections[:, 0].sum(axis=1), national)


def test_progress_rises_to_one_and_can_cancel():
    shares = []
    ensemble(threads=2, progress=shares.append)
    assert len(shares) > 2 and shares == sorted(shares) and shares[-1] == 1

    def cancel(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        ensemble(progress=cancel)


def test_draws_are_uniform_and_unrelated_across_days_and_cells():
    keys = [np.uint64(stream(1, 0, day, 0)) for day in range(100)]
    draws = np.array([[uniform(key, cell) for cell in range(100)] for key in keys])
    assert stats.kstest(draws.ravel(), "uniform").pvalue > 0.01
    for table in (draws, draws.T):
        assert abs(np.corrcoef(table[1:].ravel(), table[:-1].ravel())[0, 1]) < 0.04


def test_reported_cases_are_the_found_share_a_week_later():
    infections = np.zeros(10)
    infections[1] = 500
    assert list(reported_cases(infections, PAPER)) == [0] * 8 + [50, 0]
