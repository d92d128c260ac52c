"""The draws, and what is concluded from them."""

from statistics import NormalDist

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import EVERY_OPTION, scenario
from vaxdash.calibration.draws import INPUTS, draws_of
from vaxdash.compute.cache import fresh_cache
from vaxdash.questions.dose_interval.analysis.advice import decide
from vaxdash.questions.dose_interval.analysis.how_sure import first_figure, how_sure

CERTAIN = {name: {"below": 0, "above": 0} for name in INPUTS}


@pytest.mark.parametrize("protection", [{}, EVERY_OPTION], ids=["paper", "every option"])
def test_ranges_of_zero_width_give_the_central_result(protection):
    inputs = scenario(protection=protection, uncertainty=CERTAIN)
    result, central = vaxdash.uncertainty(inputs), vaxdash.compare(inputs)
    fewest = min(row.deaths for row in central.intervals)
    for drawn, row in zip(result.intervals, central.intervals, strict=True):
        assert [drawn.deaths.low, drawn.deaths.high] == pytest.approx([row.deaths] * 2, rel=1e-9)
        assert drawn.expected_regret == pytest.approx(row.deaths - fewest, abs=1e-5)
        assert drawn.probability_best == (row.interval_days == central.best_interval_days)
    daily = vaxdash.run(inputs).daily
    np.testing.assert_allclose(result.deaths.low, daily.deaths_by_age, atol=0.05)
    np.testing.assert_allclose(
        result.first_dose_coverage.high, daily.first_dose_coverage_by_age, atol=1e-3
    )


def test_the_same_scenario_gives_the_same_numbers():
    with fresh_cache():
        again = vaxdash.uncertainty(scenario())
    assert again == vaxdash.uncertainty(scenario())


@pytest.mark.parametrize("share", [0.5, 0.8])
def test_four_times_the_draws_moves_no_probability_by_five_points(share):
    vaccine = {"first_dose_relative_efficacy": share}
    few, many = (
        np.array([(row.probability_best, row.probability_equally_good) for row in result.intervals])
        for draws in (512, 2048)
        for result in [vaxdash.uncertainty(scenario(vaccine=vaccine, uncertainty={"draws": draws}))]
    )
    print(f"largest move: {abs(few - many).max():.1%}")
    assert abs(few - many).max() < 0.05
    assert few[:, 0].sum() == pytest.approx(1)


def test_ties_are_split_evenly():
    result = vaxdash.uncertainty(scenario(supply={"capacity_per_day": 0}))
    assert [row.probability_best for row in result.intervals] == pytest.approx([0.1] * 10)


def test_a_range_holds_95_in_100_draws_around_its_median():
    shifts = draws_of(scenario(uncertainty={"rt": {"below": 0.1, "above": 0.4}})).rt_shift
    assert np.quantile(shifts, [0.025, 0.5, 0.975]) == pytest.approx([-0.1, 0, 0.4], abs=0.01)


@pytest.mark.parametrize(
    ("name", "width", "at_one_end"),
    [
        ("rt", 0.2, {"epidemic": {"rt": 1.3}}),
        ("first_dose_efficacy", 0.2, {"vaccine": {"first_dose_relative_efficacy": 0.6}}),
    ],
)
def test_the_range_of_deaths_ends_where_the_input_does(name, width, at_one_end):
    ranges = CERTAIN | {name: {"below": width, "above": width}}
    high = vaxdash.uncertainty(scenario(uncertainty=ranges)).intervals[-1].deaths.high
    assert high == pytest.approx(vaxdash.run(scenario(**at_one_end)).deaths, rel=0.01)


@pytest.mark.parametrize("name", INPUTS)
def test_each_input_alone_moves_deaths_and_ranks_first(name):
    result = vaxdash.uncertainty(
        scenario(uncertainty=CERTAIN | {name: {"below": 0.1, "above": 0.1}})
    )
    deaths = result.intervals[-1].deaths
    assert deaths.low < deaths.median < deaths.high
    assert result.inputs[0].name == name


def test_at_the_tipping_point_the_advice_wins_half_of_the_time():
    share = decide(scenario()).tipping_relative_efficacy
    poised = scenario(
        vaccine={"first_dose_relative_efficacy": share},
        schedule={"longest_interval_days": 63},
    )
    assert how_sure(poised).probability_beats_rival == pytest.approx(0.5, abs=0.06)
    unclear = vaxdash.uncertainty(poised)
    assert not unclear.separates_options
    assert unclear.inputs[0].name == "first_dose_efficacy"
    assert vaxdash.uncertainty(scenario()).separates_options


def test_how_sure_is_the_chance_of_being_on_the_right_side_of_the_tipping_point():
    only_efficacy = CERTAIN | {"first_dose_efficacy": {"below": 0.2, "above": 0.2}}
    inputs = scenario(vaccine={"first_dose_relative_efficacy": 0.62}, uncertainty=only_efficacy)
    spread = NormalDist(0.62, 0.2 / NormalDist().inv_cdf(0.975))
    expected = 1 - spread.cdf(decide(inputs).tipping_relative_efficacy)
    assert how_sure(inputs).probability_beats_rival == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(("share", "most_draws"), [(0.9, 32), (0.62, 64), (0.52, 128), (0.45, 128)])
def test_the_first_figure_takes_few_draws_and_is_near_the_last(share, most_draws):
    inputs = scenario(vaccine={"first_dose_relative_efficacy": share})
    first, last = first_figure(inputs), how_sure(inputs)
    assert (first.draws <= most_draws, last.draws) == (True, 512)
    assert first.probability_beats_rival == pytest.approx(last.probability_beats_rival, abs=0.05)
