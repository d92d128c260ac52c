"""The comparison, the tipping point and the map."""

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import EVERY_OPTION, date, scenario
from vaxdash.compute.cache import fresh_cache
from vaxdash.decision import tipping_point
from vaxdash.engine.epidemic import sweep
from vaxdash.loading.edit import edit_scenario
from vaxdash.questions.dose_interval.analysis.advice import decide
from vaxdash.questions.dose_interval.analysis.what_if import what_ifs
from vaxdash.questions.dose_interval.report.efficacy_charts import efficacy_chart


def at_efficacy(inputs, share):
    return edit_scenario(inputs, {"vaccine.first_dose_relative_efficacy": share})


def test_the_papers_setting():
    decision = decide(scenario())
    assert decision.about_as_good_days == [63, 70, 77, 84]
    assert (decision.interval_days, decision.rival_interval_days) == (63, 21)
    runs = [vaxdash.run(scenario(schedule={"interval_days": days})) for days in (21, 63)]
    assert decision.saving == pytest.approx(
        runs[0].deaths - runs[1].deaths, abs=2e-4 * runs[0].deaths
    )


@pytest.mark.parametrize(("share", "protection"), [(0.8, {}), (0.2, {}), (0.9, EVERY_OPTION)])
def test_the_two_options_are_level_at_the_tipping_point(share, protection):
    inputs = at_efficacy(scenario(protection=protection), share)
    decision = decide(inputs)
    level = vaxdash.compare(at_efficacy(inputs, decision.tipping_relative_efficacy))
    gap = level.judged(decision.interval_days) - level.judged(decision.rival_interval_days)
    assert abs(gap) < 0.005 * decision.saving


def test_the_sliders_of_efficacy_and_interval_reuse_the_curves(monkeypatch, empty_cache):
    inputs = scenario()
    efficacy_chart(inputs)
    monkeypatch.setattr(tipping_point, "evaluate", None)
    moved = edit_scenario(at_efficacy(inputs, 0.73), {"schedule.interval_days": 35})
    assert decide(moved).tipping_relative_efficacy == pytest.approx(0.515, abs=0.005)


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"supply": {"initial_stock": 0, "production_per_day": 0}}, "no_doses"),
        ({"place": {"admissions_per_day": 0}}, "no_epidemic"),
        ({"supply": {"initial_stock": 0, "production_start_day": 290}}, "too_late"),
        ({"place": {"population": [200, 300, 100]}}, "small_epidemic"),
        (
            {
                "supply": {"initial_stock": 1e8, "capacity_per_day": 1e7},
                "vaccine": {"first_dose_relative_efficacy": 1},
            },
            "enough_for_everyone",
        ),
        ({"schedule": {"dropout": 1}}, "level"),
    ],
)
def test_when_no_option_matters(inputs, reason):
    decision = decide(scenario(**inputs))
    assert (decision.reason, len(decision.about_as_good_days)) == (reason, 10)
    assert (decision.interval_days, decision.saving) == (21, 0)


def test_each_what_if_is_the_scenario_that_a_user_would_enter():
    inputs = scenario()
    supply = inputs.supply
    by_hand = {
        "weak_first_dose": {"vaccine": {"first_dose_relative_efficacy": 0.6}},
        "other_protection": {"protection": {"preset": "field-evidence"}},
        "later_wave": {"epidemic": {"rt_changes": [{"date": date(100), "rt": 1.65}]}},
        "half_supply": {
            "supply": {
                "initial_stock": supply.initial_stock / 2,
                "production_per_day": supply.production_per_day / 2,
            }
        },
    }
    rows = {row.doubt: row for row in what_ifs(inputs)}
    assert list(rows) == [*by_hand, "variant", "no_indirect_protection"]
    for doubt, sections in by_hand.items():
        deaths = {
            x.interval_days: x.deaths for x in vaxdash.compare(scenario(**sections)).intervals
        }
        assert rows[doubt].best == min(deaths, key=deaths.get)
        assert rows[doubt].cost == pytest.approx(deaths[63] - min(deaths.values()), abs=0.01)
    # Half of 80% is under the tipping point.
    assert (rows["variant"].best, rows["variant"].holds) == (21, False)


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
            results.append(decide(scenario(epidemic={"rt": 3})))
    assert results[0] == results[1]
