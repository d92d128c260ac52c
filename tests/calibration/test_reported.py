"""Counts as they really come, in both fits; and the growth-rate fit of a short series."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vaxdash
from tests.questions.dose_interval.scenarios import scenario
from tests.questions.dose_interval.series import WEEKDAYS, counted, counts_alone, noisy
from vaxdash.calibration.fit.cleaning import clean
from vaxdash.calibration.fit.trend import fit_trend

SHORT_AND_LONG = pytest.mark.parametrize("days", [28, 84], ids=["growth", "steps"])


def growing(days):
    return 300 * np.exp(0.015 * np.arange(-days, 0))


def fitted(counts, **options):
    return vaxdash.fit(counts_alone(counts, **options))


@pytest.mark.parametrize("days", [10, 21, 25, 90])
def test_the_day_on_which_a_flat_series_ends_does_not_matter(days):
    flat = fitted([6200 / 7] * days)
    for first_day in range(7):
        counts = [600 if (first_day + day) % 7 > 4 else 1000 for day in range(days)]
        fit = fitted(counts, first_day=first_day)
        assert fit.rt_today == pytest.approx(flat.rt_today, abs=0.002)
        assert fit.admissions_today == pytest.approx(flat.admissions_today, rel=0.003)
    assert flat.rt_today == pytest.approx(1, abs=0.025)
    assert flat.method == ("steps" if days > 28 else "growth")


def test_a_single_week_keeps_its_weekend_apart_and_warns():
    for first_day in range(7):
        first_date = counts_alone([50] * 7, first_day=first_day).epidemic.reported.first_date
        counts = [600 if (first_date.weekday() + day) % 7 > 4 else 1000 for day in range(7)]
        fit = fitted(counts, first_day=first_day)
        assert fit.rt_today == pytest.approx(1, abs=0.001)
        assert fit.admissions_today == pytest.approx(6200 / 7, rel=0.001)
        assert any("Under two weeks of counts" in warning for warning in fit.warnings)


@SHORT_AND_LONG
def test_counts_that_no_epidemic_here_could_give_are_refused(days):
    with pytest.raises(vaxdash.InputError, match="more infections than there are people"):
        fitted([1e6] * days)


def _weekly(daily, blank):
    return [daily[day - 6 : day + 1].sum() if day % 7 == 6 else blank for day in range(len(daily))]


def _changed(daily, changes):
    changed = daily.copy()
    for day, change in changes.items():
        changed[day] = change(daily[day])
    return changed


MESSY = {
    "weekdays": lambda x: x * np.resize(WEEKDAYS, len(x)),
    "weeks among blanks": lambda x: _weekly(x, np.nan),
    "weeks among zeros": lambda x: _weekly(x, 0),
    "weeks spread evenly": lambda x: np.repeat(x.reshape(-1, 7).mean(axis=1), 7),
    "no weekends": lambda x: np.where(np.arange(len(x)) % 7 > 4, np.nan, x),
    "gaps among weekdays": lambda x: _changed(
        x * np.resize(WEEKDAYS, len(x)), dict.fromkeys([-1, -2, -14], lambda _: np.nan)
    ),
    "a correction": lambda x: _changed(x, {-4: lambda _: -150}),
    "a slip taken back": lambda x: _changed(x, {-5: lambda n: n + 500, -4: lambda n: n - 500}),
    "a backlog": lambda x: _changed(x, {-3: lambda n: 10 * n}),
    "late reports": lambda x: x * np.append(np.ones(len(x) - 3), [0.7, 0.45, 0.1]),
    "nothing in yet": lambda x: _changed(x, dict.fromkeys([-1, -2], lambda _: 0)),
}


@SHORT_AND_LONG
@pytest.mark.parametrize("kind", MESSY)
def test_ordinary_mess_does_not_move_the_result(kind, days):
    clean, messy = fitted(growing(days)), fitted(MESSY[kind](growing(days)))
    assert messy.rt_today == pytest.approx(clean.rt_today, abs=0.01)
    assert messy.admissions_today == pytest.approx(clean.admissions_today, rel=0.02)
    assert messy.is_good and len(messy.fitted_daily) == days
    said = " ".join(messy.warnings)
    assert ("incomplete" in said) == (kind in ("late reports", "nothing in yet"))
    assert ("backlog" in said) == (kind == "a backlog")


def test_sound_counts_are_seldom_taken_for_late_ones_or_backlogs():
    series = [
        noisy(level * growing(60 + seed % 7), seed)
        for level in (0.01, 0.1, 3)
        for seed in range(100)
    ]
    assert sum(bool(x.incomplete_days or len(x.backlog_days)) for x in map(clean, series)) <= 3


@pytest.mark.parametrize(
    ("measure", "rt"), [("admissions", 0.8), ("admissions", 1.4), ("deaths", 1.2), ("cases", 1.2)]
)
def test_a_short_series_gives_back_rt_and_todays_level(measure, rt):
    place = {"preset": "PRT", "admissions_per_day": 30}
    run = vaxdash.run(scenario(place=place, epidemic={"rt": rt}, supply={"capacity_per_day": 0}))
    inputs = counts_alone(counted(run, measure)[:21], measure, version=1, place={"preset": "PRT"})
    assert vaxdash.fit(inputs).rt_today == pytest.approx(rt, abs=0.05)
    ahead = vaxdash.run(inputs)
    assert counted(ahead, "admissions")[0] == pytest.approx(
        counted(run, "admissions")[21], rel=0.05
    )
    assert "recovered_share" in ahead.borrowed and "admissions_per_day" not in ahead.borrowed


def test_the_interval_covers_the_true_growth_of_noisy_counts():
    ends = np.arange(-20.0, 1)
    trends = [fit_trend(ends, 1, noisy(100 * np.exp(0.02 * ends), seed)) for seed in range(300)]
    covered = np.mean([abs(x.growth_per_day - 0.02) < x.growth_margin for x in trends])
    assert 0.91 <= covered <= 0.99


@pytest.mark.parametrize(
    ("counts", "cause"),
    [
        ([50, 60], "A fit needs"),
        ([0] * 20 + [90], "A fit needs"),
        ([90_000] * 10, "epidemic.reported: The last counts need more infections"),
        ([9000 * 0.7**day for day in range(21)], "faster than any epidemic"),
    ],
)
def test_short_series_that_show_no_trend_are_refused(counts, cause):
    with pytest.raises(vaxdash.InputError, match=cause):
        fitted(counts)


_count = st.sampled_from([np.nan, 0, 0, 1, -30]) | st.floats(0, 3000, allow_subnormal=False)


@settings(max_examples=40)
@given(
    st.lists(st.tuples(_count, st.integers(1, 30)), min_size=1, max_size=8),
    st.sampled_from(["admissions", "deaths", "cases"]),
    st.sampled_from(["covid-19", "cholera"]),
)
def test_any_counts_are_fitted_or_refused_in_words(runs, measure, disease):
    counts = np.repeat(*zip(*runs, strict=True))
    inputs = counts_alone(counts, measure, disease={"preset": disease}, horizon_days=20)
    try:
        fit, ahead = vaxdash.fit(inputs), vaxdash.run(inputs)
    except vaxdash.InputError as refusal:
        assert refusal.field
    else:
        assert min(fit.fitted_daily) >= 0 and fit.rt_today_low <= fit.rt_today <= fit.rt_today_high
        assert ahead.smallest_compartment >= -1e-6
