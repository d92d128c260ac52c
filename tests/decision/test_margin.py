import numpy as np
import pytest

from vaxdash.decision.margin import margin

CASES = [(10_000, 100_000, 50), (10_000, 11_000, 10), (20, 500, 1), (10_000, 9_000, 1)]


@pytest.mark.parametrize(("best", "without_vaccine", "expected"), CASES)
def test_the_margin_is_the_smaller_share_and_at_least_a_person(best, without_vaccine, expected):
    assert margin(best, without_vaccine) == pytest.approx(expected)


def test_arrays_get_a_margin_each():
    best, without_vaccine, expected = np.array(CASES, dtype=float).T
    assert margin(best, without_vaccine) == pytest.approx(expected)
