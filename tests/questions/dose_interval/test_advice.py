"""The comparison, the tipping point and the map."""

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import EVERY_OPTION, scenario
from vaxdash.compute.cache import fresh_cache
from vaxdash.loading.edit import edit_scenario
from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.model import sweep


def at_efficacy(inputs, share):
    return edit_scenario(inputs, {"vaccine.first_dose_relative_efficacy": share})


def test_near_ties_are_reported_together():
    advice = advise(scenario())
    assert advice.comparison.equally_good_days == [63, 70, 77, 84]
    assert advice.against_interval_days == 21
    assert advice.saving == pytest.approx(31_039 - 28_049, abs=10)


def test_one_thing_has_one_number():
    advice = advise(scenario(vaccine={"first_dose_relative_efficacy": 0.63}))
    today = advice.curves.relative_efficacy.index(0.63)
    on_curves = {curve.interval_days: curve.outcome[today] for curve in advice.curves.curves}
    assert on_curves == {row.interval_days: row.deaths for row in advice.comparison.intervals}
    assert on_curves[84] == advice.run.deaths == advice.comparison.chosen.deaths
    assert advice.run.deaths_without_vaccine == advice.comparison.deaths_without_vaccine
    assert np.sum(advice.run.daily.deaths_by_age) == pytest.approx(advice.run.deaths)


@pytest.mark.parametrize(
    ("share", "protection", "side", "step"),
    [
        (0.8, {}, "holds_from", -0.01),
        (0.2, {}, "holds_to", 0.01),
        (0.9, EVERY_OPTION, "holds_from", -0.01),
    ],
)
def test_the_advice_flips_just_past_the_tipping_point(share, protection, side, step):
    inputs = at_efficacy(scenario(protection=protection), share)
    advice = advise(inputs)
    point, advised = getattr(advice, side), set(advice.comparison.equally_good_days)
    inside = vaxdash.compare(at_efficacy(inputs, point.relative_efficacy))
    beyond = vaxdash.compare(at_efficacy(inputs, point.relative_efficacy + step))
    assert advised & set(inside.equally_good_days)
    assert not advised & set(beyond.equally_good_days)
    assert beyond.best_interval_days == point.best_interval_days_beyond


def test_the_saving_is_against_the_chosen_interval_when_that_is_worse():
    advice = advise(at_efficacy(scenario(schedule={"interval_days": 100}), 0.2))
    assert (advice.comparison.best_interval_days, advice.against_interval_days) == (21, 100)
    assert advice.saving == advice.run.deaths - advice.comparison.intervals[0].deaths


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"supply": {"initial_stock": 0, "production_per_day": 0}}, "no_doses"),
        ({"place": {"admissions_per_day": 0}}, "no_epidemic"),
        ({"schedule": {"dropout": 1}}, "all_equal"),
    ],
)
def test_when_no_interval_matters(inputs, reason):
    advice = advise(scenario(**inputs))
    assert advice.comparison.no_interval_matters == reason
    assert len(advice.comparison.equally_good_days) == 10
    assert (advice.against_interval_days, advice.saving, advice.holds_from) == (None, 0, None)


def test_the_licence_limits_the_intervals_and_admissions_can_judge():
    schedule = {"shortest_interval_days": 25, "longest_interval_days": 45}
    limited = vaxdash.compare(scenario(schedule=schedule))
    assert [row.interval_days for row in limited.intervals] == [25, 28, 35, 42, 45]
    assert limited.best_interval_days == 45
    assert vaxdash.compare(scenario(method={"judge_by": "admissions"})).equally_good_days == [84]


def test_each_cell_of_the_map_is_a_comparison():
    inputs = scenario(protection={"short_interval_share": 0.7})
    result = vaxdash.interval_map(inputs)
    assert np.shape(result.best_interval_days) == (15, 14)
    for row, column in [(0, 0), (7, 3), (8, 13), (9, 5), (12, 7), (14, 1)]:
        changes = {"supply.production_per_day": result.production_per_day[column]}
        cell = vaxdash.compare(edit_scenario(at_efficacy(inputs, row / 14), changes))
        assert result.best_interval_days[row][column] == cell.best_interval_days
        assert result.equally_good_days[row][column] == cell.equally_good_days
    # Drawn, the advice never steps back as one dose gets better.
    assert (np.diff(result.shortest_good_interval_days, axis=0) >= 0).all()


def test_the_numbers_do_not_depend_on_the_number_of_cores(monkeypatch):
    results = []
    for cores in (1, 3):
        monkeypatch.setattr(sweep, "core_count", lambda cores=cores: cores)
        with fresh_cache():
            results.append(advise(scenario(epidemic={"rt": 3})))
    assert results[0] == results[1]
