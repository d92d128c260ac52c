import numpy as np
import pytest
from scipy.stats import gamma, poisson

from vaxdash.calibration.outbreak_curves import (
    deaths_per_case_at,
    outbreak_curves,
    updated_fatality,
)
from vaxdash.presets.courses import CHOLERA_FADING, CHOLERA_FATALITY, MPOX_FADING, course_curves

COURSES = [(disease, name) for disease in ("cholera", "mpox") for name in ("fading", "lasting")]
HISTORIES = [120, [90, 120], [20, 50, 80, 120], [400, 300, 200, 120], [120] * 200]
PEOPLE = 400_000


def average(course, counts):
    return outbreak_curves(course, counts, PEOPLE).average(26)


@pytest.mark.parametrize("course", COURSES)
def test_any_outbreak_gives_ordered_curves_under_the_ceiling(course):
    random = np.random.default_rng(1)
    for _ in range(100):
        people = 10 ** random.uniform(2, 9)
        counts = people * 10 ** random.uniform(-8, -1) * random.random(random.integers(1, 40))
        curves = outbreak_curves(course_curves(*course), counts, people)
        draws = curves.draws(50, 105)
        assert draws.shape == (50, 105) and np.all(draws > 0)
        assert np.all(np.diff(draws.cumsum(axis=1), axis=0) > 0)
        assert draws[-1].sum() < curves.shape.largest_attack_rate * people
        assert np.array_equal(curves.draws(50, 10), draws[:, :10])


@pytest.mark.parametrize("course", COURSES)
@pytest.mark.parametrize("counts", HISTORIES)
def test_the_average_is_that_of_the_draws_and_begins_near_today(course, counts):
    curves = outbreak_curves(course_curves(*course), counts, PEOPLE)
    totals = curves.draws(2000, 52).sum(axis=1)
    assert curves.average(52).sum() == pytest.approx(totals.mean(), rel=1e-3)
    assert totals[-20:].sum() < 0.1 * totals.sum()
    assert 0.5 < curves.average(1)[0] / curves.level < 2


@pytest.mark.parametrize("course", COURSES)
@pytest.mark.parametrize("pattern", [1, [1] * 8, [0.2, 0.5, 1]])
def test_more_cases_today_mean_more_ahead(course, pattern):
    levels = np.geomspace(1, PEOPLE / 200, 30)
    ahead = [average(course_curves(*course), np.multiply(pattern, x)).sum() for x in levels]
    assert np.all(np.diff(ahead) > 0)


@pytest.mark.parametrize("disease", ["cholera", "mpox", "custom"])
@pytest.mark.parametrize("counts", HISTORIES)
def test_a_lasting_outbreak_has_more_ahead_than_a_fading_one(disease, counts):
    lasting, fading = (average(course_curves(disease, x), counts) for x in ("lasting", "fading"))
    assert lasting.sum() > fading.sum()


@pytest.mark.parametrize("course", COURSES)
def test_one_count_has_a_wider_range_than_a_history(course):
    def width(counts):
        curves = outbreak_curves(course_curves(*course), counts, PEOPLE)
        low, high = curves.at([0.1, 0.9], 26).sum(axis=1)
        return high / low

    assert width(120) > width([120] * 6)


def test_an_old_mpox_outbreak_that_takes_off_counts_as_young():
    assert average(MPOX_FADING, [5] * 40 + [100]).sum() > 2 * average(MPOX_FADING, [100] * 41).sum()


def test_a_week_with_no_report_is_not_a_week_with_no_cases():
    with_gaps = average(CHOLERA_FADING, [None, 10, np.nan, 30, 40, None])
    assert with_gaps == pytest.approx(average(CHOLERA_FADING, [10, 20, 30, 40, 40]))


@pytest.mark.parametrize("counts", [0, [0, 0, 0], [50] + [0] * 12])
def test_no_recent_case_gives_no_cases_ahead(counts):
    assert not average(CHOLERA_FADING, counts).any()


@pytest.mark.parametrize(("counts", "people"), [([], 9), ([None], 9), (-1, 9), (np.inf, 9), (1, 0)])
def test_impossible_inputs_are_refused(counts, people):
    with pytest.raises(ValueError, match="An outbreak needs"):
        outbreak_curves(CHOLERA_FADING, counts, people)


@pytest.mark.parametrize(("cases", "deaths"), [(0, 0), (10, 1), (300, 0), (5000, 25)])
def test_own_deaths_move_fatality_as_bayes_rule_does(cases, deaths):
    usual, grid = CHOLERA_FATALITY, (np.arange(5000) + 0.5) / 5000
    prior = gamma.ppf(grid, usual.gamma_shape, scale=usual.deaths_per_case / usual.gamma_shape)
    expected = np.average(prior, weights=poisson.pmf(deaths, prior * cases))
    own = updated_fatality(usual, cases, deaths)
    assert own.deaths_per_case == pytest.approx(expected, rel=2e-3)
    assert deaths_per_case_at(own, grid).mean() == pytest.approx(expected, rel=2e-3)
