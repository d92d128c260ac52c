"""The step fit, on series that the model made."""

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import date
from tests.questions.dose_interval.series import counted, counts_alone, noisy, seen_from, truth
from vaxdash.calibration import fitted
from vaxdash.calibration.draws import draws_of
from vaxdash.calibration.fit.result import fitted_inputs
from vaxdash.calibration.fitted import as_fitted, model_of
from vaxdash.questions.dose_interval.report.fit_charts import look_back_chart
from vaxdash.questions.dose_interval.report.fit_words import no_wait_mattered
from vaxdash.scenario.link import pack_link, unpack_link

DAYS = 200
TRUTH = truth(DAYS)
CHECKED_DAYS = [20, 75, 125, 175]  # each at least 20 days from a change


def true_counts(measure, document=TRUTH):
    return counted(vaxdash.run(document), measure)


@pytest.fixture(scope="module")
def true_rt():
    return [vaxdash.restart(TRUTH, day).epidemic.rt for day in [*CHECKED_DAYS, DAYS]]


@pytest.fixture(scope="module")
def seen():
    return seen_from(TRUTH, true_counts("admissions")[:DAYS])


@pytest.mark.parametrize("measure", ["admissions", "deaths", "cases"])
def test_a_known_rt_comes_back_from_exact_counts(measure, true_rt):
    fit = vaxdash.fit(seen_from(TRUTH, true_counts(measure)[:DAYS], measure))
    assert [*np.array(fit.rt_daily)[CHECKED_DAYS], fit.rt_today] == pytest.approx(true_rt, abs=0.05)
    assert len(fit.fitted_daily) == DAYS and fit.miss_share < 0.02 and fit.is_good


def test_a_known_rt_comes_back_from_noisy_counts(true_rt):
    counts = true_counts("admissions")[:DAYS]
    fits = [vaxdash.fit(seen_from(TRUTH, noisy(counts, seed))) for seed in range(10)]
    errors = np.array([[*np.array(x.rt_daily)[CHECKED_DAYS], x.rt_today] for x in fits]) - true_rt
    print(f"root mean square: {np.sqrt((errors**2).mean(axis=0)).round(3)}")
    assert np.sqrt((errors**2).mean()) < 0.07
    assert np.abs(errors[:, -1]).max() < 0.1
    assert all(fit.rt_today_low < true_rt[-1] < fit.rt_today_high for fit in fits)


@pytest.mark.parametrize(
    "sections",
    [
        {},
        {"protection": {"preset": "field-evidence"}},
        {"variant": {"preset": "delta", "arrives_on": date(170)}},
    ],
    ids=["typical", "waning", "during a takeover"],
)
def test_the_scenario_from_the_fit_goes_on_as_the_true_epidemic_did(sections):
    document = truth(DAYS, **sections)
    inputs = seen_from(document, true_counts("admissions", document)[:DAYS])
    ahead, fit = vaxdash.run(inputs), vaxdash.fit(inputs)
    deaths = true_counts("deaths", document)
    assert ahead.deaths == pytest.approx(deaths[DAYS:].sum(), rel=0.02)
    assert fit.as_given.deaths == pytest.approx(deaths[:DAYS].sum(), rel=0.01)
    assert fit.as_given.interval_days == 56
    assert {"recovered_share", "admissions_per_day"}.isdisjoint(ahead.borrowed)


def test_looking_back_gives_what_each_wait_would_truly_have_given(seen):
    by_wait = {row.interval_days: row.deaths for row in vaxdash.fit(seen).looking_back}
    assert list(by_wait) == list(seen.schedule.options)
    given = [row.first_doses + row.second_doses for row in seen.campaign.doses_given]
    supply = {
        "initial_stock": 0,
        "production_per_day": np.mean(given[-14:]),
        "production_start_day": DAYS,
        "capacity_per_day": max(given),
        "deliveries": [{"date": date(day), "doses": doses} for day, doses in enumerate(given)],
    }
    true = vaxdash.compare(TRUTH | {"horizon_days": DAYS, "supply": supply}).intervals
    saved = [true[0].deaths - row.deaths for row in true]
    assert abs(saved[-1]) > 10
    assert [by_wait[28] - x for x in by_wait.values()] == pytest.approx(saved, rel=0.05, abs=1)


def test_the_look_back_says_what_its_numbers_show(seen):
    fit = vaxdash.fit(seen)
    saved = fit.looking_back[0].deaths - fit.as_given.deaths
    chart = look_back_chart(seen, fit)
    assert f"spared about {saved:.0f} deaths, against a wait of 4 weeks" in chart.title
    assert "averaged 8 weeks" in chart.subtitle and not no_wait_mattered(seen, fit)
    totals = {"first_doses": 1e5, "second_doses": 0, "start_date": date(55)}
    just_begun = counts_alone([100] * 60, campaign={"totals": totals})
    assert no_wait_mattered(just_begun, vaxdash.fit(just_begun))


def test_with_no_doses_there_is_nothing_to_look_back_on():
    fit = vaxdash.fit(counts_alone([100] * 60))
    assert fit.looking_back == [] and fit.as_given is None


def test_reported_deaths_scale_deaths_per_admission(seen):
    deaths = {"first_date": date(0), "daily": (0.6 * true_counts("deaths")[:DAYS]).tolist()}
    scaled = vaxdash.change(seen, {"epidemic.reported_deaths": deaths})
    assert vaxdash.fit(scaled).deaths_per_admission_factor == pytest.approx(0.6, rel=0.01)
    ahead = vaxdash.run(scaled)
    assert ahead.deaths == pytest.approx(0.6 * vaxdash.run(seen).deaths, rel=0.01)
    assert "deaths_per_admission" in set(vaxdash.run(seen).borrowed) - set(ahead.borrowed)


def test_the_time_ahead_goes_by_the_recent_deaths_per_admission(seen):
    daily = np.where(np.arange(DAYS) < 80, 1, 0.5) * true_counts("deaths")[:DAYS]
    deaths = {"first_date": date(0), "daily": daily.tolist()}
    scaled = vaxdash.change(seen, {"epidemic.reported_deaths": deaths})
    assert vaxdash.fit(scaled).as_given.deaths == pytest.approx(daily.sum(), rel=0.01)
    assert vaxdash.run(scaled).deaths == pytest.approx(0.5 * vaxdash.run(seen).deaths, rel=0.02)


def test_ages_at_admission_set_the_share_admitted(seen):
    document = truth(DAYS)
    shares = np.array(seen.place.admitted_share) * np.repeat([2.0, 0.5], [12, 5])
    document["place"]["admitted_share"] = shares.tolist()
    by_age = np.array(vaxdash.run(document).daily.admissions_by_age)[:, :DAYS]
    ages = {"age_from": [0, 60], "admissions": [by_age[:12].sum(), by_age[12:].sum()]}
    inputs = vaxdash.change(
        seen_from(document, by_age.sum(axis=0)), {"epidemic.reported.by_age": ages}
    )
    found = np.array(as_fitted(inputs).place.admitted_share)
    assert found / found[0] == pytest.approx(shares / shares[0], rel=0.03)


def test_a_lower_share_of_cases_reported_means_more_immunity():
    cases = 0.25 * true_counts("cases")[:DAYS]
    fits = [
        vaxdash.fit(seen_from(TRUTH, cases, "cases", fit={"share_of_cases_reported": share}))
        for share in (0.25, 1)
    ]
    assert fits[0].admissions_today == pytest.approx(true_counts("admissions")[DAYS], rel=0.02)
    assert fits[0].immune_share == pytest.approx(4 * fits[1].immune_share, rel=0.1)
    assert ["Every illness" in " ".join(fit.warnings) for fit in fits] == [False, True]


@pytest.mark.parametrize(
    "changes",
    [
        {"vaccine.first_dose_relative_efficacy": 0.3},
        {"supply.production_per_day": 5000, "supply.capacity_per_day": 9000},
        {"supply.initial_stock": 1e6, "schedule.interval_days": 28, "horizon_days": 90},
        {"epidemic.rt": 2},
        {"place.recovered_share": 0.5},
        {"variant.preset": "delta"},
    ],
    ids=str,
)
def test_no_input_for_the_time_ahead_repeats_the_fit(seen, changes, monkeypatch):
    before = vaxdash.run(seen)
    monkeypatch.setattr(fitted, "fit_steps", None)
    assert vaxdash.run(vaxdash.change(seen, changes)).deaths != pytest.approx(before.deaths, 1e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {"epidemic.fit.first_dose_share": 0.3},
        {"epidemic.fit.immune_before": 0.2},
        {"vaccine.preset": "CoronaVac"},
        {"protection.first_dose_wanes": True},
        {"campaign.priority": "youngest-first"},
        {"schedule.dropout": 0.3},
        {"disease.latent_days": 3},
        {"place.admitted_share": 0.1},
        {"variant.preset": "alpha", "variant.arrives_on": date(50)},
    ],
    ids=str,
)
def test_every_input_that_bears_on_the_past_does_repeat_it(seen, changes):
    assert fitted_inputs(vaxdash.change(seen, changes)) != fitted_inputs(seen)


def test_the_slider_does_not_repeat_the_fit_for_another_vaccine_either(seen):
    other = {"protection.preset": "field-evidence"}
    moved = vaxdash.change(seen, {"vaccine.first_dose_relative_efficacy": 0.3})
    evidence = vaxdash.change(seen, other)
    assert fitted_inputs(vaxdash.change(moved, other)) == fitted_inputs(evidence)
    assert evidence.past_first_dose_share == evidence.first_dose_share != seen.first_dose_share


def test_any_efficacy_starts_from_todays_reported_level(seen):
    for share in (0.1, 1.0):
        ahead = vaxdash.run(vaxdash.change(seen, {"vaccine.first_dose_relative_efficacy": share}))
        assert counted(ahead, "admissions")[0] == pytest.approx(
            true_counts("admissions")[DAYS], 0.02
        )


def test_the_fits_range_feeds_the_simulations(seen):
    fit, rt = (
        vaxdash.fit(seen),
        as_fitted(seen).epidemic.rt + draws_of(seen).rt_shift,
    )
    ends = np.quantile(rt, [0.025, 0.975])
    assert ends == pytest.approx([fit.rt_today_low, fit.rt_today_high], abs=0.01)
    short = vaxdash.change(seen, {"horizon_days": 30, "schedule.longest_interval_days": 28})
    narrow = vaxdash.change(short, {"uncertainty.rt": {"below": 0.01, "above": 0.01}})
    wide_band, narrow_band = (vaxdash.uncertainty(x).admissions for x in (short, narrow))
    assert wide_band.total_high[-1] > 1.3 * narrow_band.total_high[-1]
    assert wide_band.total_low[0] == pytest.approx(wide_band.total_high[0], rel=0.05)


def test_each_fitted_value_can_be_overridden_and_taken_back(seen):
    own = {"epidemic.rt": 1.1, "place.admissions_per_day": 30, "place.recovered_share": 0.4}
    edited = vaxdash.change(vaxdash.change(seen, own), {"horizon_days": 50})
    model = model_of(edited)
    assert model.course.rt[0] == 1.1 == seen.epidemic.rt  # the preset's, yet the user's
    assert counted(vaxdash.run(edited), "admissions")[0] == pytest.approx(30, rel=0.02)
    assert model.start.compartments[..., 5].sum() / model.population.people.sum() == pytest.approx(
        0.4, 0.01
    )
    switches = {f"epidemic.fit.sets_{name}": True for name in ("rt", "infections", "immunity")}
    back = vaxdash.change(vaxdash.change(edited, switches), {"horizon_days": 60})
    assert vaxdash.run(back).deaths == vaxdash.run(seen).deaths


def test_an_rt_written_beside_the_counts_is_used_and_pointed_out():
    inputs = counts_alone([100] * 60, epidemic={"rt": 1.4})
    assert as_fitted(inputs).epidemic.rt == 1.4
    assert "your Rt of 1.40, not the fit's 1.00" in " ".join(vaxdash.fit(inputs).warnings)


def test_a_fitted_scenario_restarts_and_travels_in_a_link(seen):
    whole = counted(vaxdash.run(seen), "deaths")
    assert vaxdash.run(vaxdash.restart(seen, 20)).deaths == pytest.approx(whole[20:].sum(), 0.005)
    assert vaxdash.read_scenario(unpack_link(pack_link(seen))) == seen


def test_doses_by_age_go_to_those_ages():
    rows = [
        {
            "date": date(day),
            "first_doses": 1000,
            "second_doses": 0,
            "first_doses_by_age": [700, 100],
        }
        for day in range(-10, 0)
    ]
    campaign = {"doses_given": rows, "dose_ages": [20, 30]}
    inputs = vaxdash.load_scenario(TRUTH | {"campaign": campaign})
    by_age = model_of(inputs).history.first_doses.sum(axis=0)
    # Oldest first within each of the file's groups, and for the doses of no known age.
    assert by_age == pytest.approx([0] * 5 + [7000] + [0] * 10 + [3000])


@pytest.mark.parametrize(
    ("counts", "cause"),
    [
        ([1000 if day // 7 % 2 else 100 for day in range(120)], "swing faster"),
        ([900 if 63 <= day < 70 else 100 for day in range(119)], "week to 11 Apr 2021"),
        ([3300] * 280, "infected twice"),
    ],
    ids=["swings", "one week", "too few people"],
)
def test_a_doubtful_fit_names_its_likely_cause(counts, cause):
    assert cause in " ".join(vaxdash.fit(counts_alone(counts)).warnings)


@pytest.mark.parametrize(
    ("counts", "sections", "cause", "field"),
    [
        ([20_000] * 280, {}, "more infections than there are people", "epidemic.reported"),
        ([0] * 60, {}, "A fit needs", "epidemic.reported"),
        ([np.nan] * 60, {}, "A fit needs", "epidemic.reported"),
        ([50] * 731, {}, "730 days at most", "epidemic.reported"),
        ([50] * 60, {"start_date": date(90)}, "too long before", "start_date"),
        ([50] * 60, {"start_date": date(0)}, "start on 2 Apr 2021", "start_date"),
        (
            [50] * 60,
            {"epidemic": {"reported_deaths": {"first_date": date(0), "daily": [80] * 60}}},
            "more deaths than",
            "epidemic.reported_deaths",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_counts_that_cannot_be_fitted_are_refused(counts, sections, cause, field):
    with pytest.raises(vaxdash.InputError, match=cause) as refusal:
        vaxdash.compare(counts_alone(counts, **sections))
    assert refusal.value.field == field
