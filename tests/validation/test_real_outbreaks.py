"""The committed curves meet their targets. `score.py` also holds out each cholera country."""

from collections import defaultdict

import pytest

from tests.validation import outbreaks, score
from tests.validation.learn import LESSONS, learn, learn_fatality
from vaxdash.presets import courses

CHOLERA = defaultdict(lambda: courses.CHOLERA_FADING)
either_start = pytest.mark.parametrize("is_typed", [False, True])


@pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
def test_the_committed_curves_are_what_is_learnt(reference_dir, lesson):
    learnt = learn(lesson, outbreaks.points(reference_dir, lesson.table))
    for name in ("from_history", "from_one_count"):
        committed = vars(getattr(lesson.committed, name))
        assert vars(getattr(learnt, name)) == pytest.approx(committed, rel=0.01)


def test_the_committed_fatality_is_what_is_learnt(reference_dir):
    learnt = learn_fatality(outbreaks.table(reference_dir, "cholera_districts"))
    assert vars(learnt) == pytest.approx(vars(courses.CHOLERA_FATALITY), rel=0.005)
    assert learnt.deaths_per_case == pytest.approx(0.019, abs=0.0005)


@either_start
def test_cholera_districts(reference_dir, is_typed):
    points = outbreaks.points(reference_dir, "cholera_districts")
    found = score.decision_scores(CHOLERA, points, is_typed)
    assert found["miss"] <= 2.3
    assert 0.72 <= found["inside"] <= 0.88
    assert 0.8 <= found["average/real"] <= 1.25
    assert found["after 4 weeks"] == pytest.approx(found["really"], abs=0.1)


def test_the_outlook_ranks_districts_about_as_well_as_recent_cases(reference_dir):
    found = score.district_scores(CHOLERA, outbreaks.points(reference_dir, "cholera_districts"))
    assert found["outlook"] >= max(0.97 * found["recent cases"], 1.75 * found["population"])


def test_mpox_in_countries_that_are_held_out(reference_dir):
    points = outbreaks.points(reference_dir, "mpox_countries")
    held_out = score.learnt_without_each_country(LESSONS["MPOX_FADING"], points)
    found = score.decision_scores(held_out, points)
    assert found["miss"] <= 2 and found["inside"] >= 0.7


@either_start
def test_the_range_holds_sierra_leones_take_off(is_typed):
    point = outbreaks.sierra_leone()
    low, _, high, _ = score.outlooks({"SLE": courses.MPOX_FADING}, [point], is_typed)[0].sum(axis=1)
    assert low < point.ahead.sum() < high


@either_start
def test_yemen_as_a_lasting_outbreak(reference_dir, is_typed):
    points = list(outbreaks.yemen(reference_dir))
    curves = score.outlooks({"YEM": courses.CHOLERA_LASTING}, points, is_typed)
    assert score.scores(points, curves)["miss"] <= 1.8
