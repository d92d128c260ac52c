"""Variants, against scenarios that say the same without one."""

import numpy as np
import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import date, scenario
from tests.questions.dose_interval.series import counted
from vaxdash.questions.dose_interval.analysis.what_if import with_one_dose_halved
from vaxdash.questions.dose_interval.report.fit_words import answer_warnings

OUTCOMES = ("infection", "symptoms", "admission", "death")
LONG_AGO = {"arrives_on": date(-200)}
WANING = {"preset": "field-evidence"}


def all_of(share):
    return dict.fromkeys(OUTCOMES, share)


def deaths(**sections):
    return vaxdash.run(scenario(**sections)).deaths


def test_a_variant_that_changes_nothing_or_comes_too_late_changes_nothing():
    assert deaths(variant={"preset": "custom"}) == pytest.approx(deaths(), rel=1e-9)
    assert deaths(variant={"preset": "delta", "arrives_after_days": 300}) == deaths()


def test_a_sudden_rise_in_spread_is_a_change_of_rt():
    variant = {"spread": 1.5, "arrives_after_days": 39, "takeover_days": 1}
    changes = [{"date": date(40), "rt": 1.5 * 1.1}]
    assert deaths(variant=variant) == pytest.approx(deaths(epidemic={"rt_changes": changes}), 1e-9)


def test_a_takeover_follows_its_curve():
    share = (1 / (1 + 19 ** (1 - np.arange(1, 29) / 14)) - 0.05) / 0.9
    changes = [{"date": date(11 + day), "rt": 1.1 * (1 + 0.4 * x)} for day, x in enumerate(share)]
    variant = {"spread": 1.4, "arrives_on": date(10), "takeover_days": 28}
    assert deaths(variant=variant) == pytest.approx(deaths(epidemic={"rt_changes": changes}), 1e-6)


def test_a_variant_long_here_is_the_places_own_disease():
    place, efficacy = scenario().place, scenario().vaccine.efficacy
    variant = {"spread": 2, "admission_risk": 2, "death_risk": 3, **LONG_AGO}
    variant |= {"one_dose_share": all_of(0.45), "two_dose_share": all_of(0.9)}
    same = {
        "place": {
            "admitted_share": np.multiply(place.admitted_share, 2).tolist(),
            "deaths_per_admission": np.multiply(place.deaths_per_admission, 1.5).tolist(),
        },
        "vaccine": {
            "preset": "custom",
            "efficacy": {name: 0.9 * value for name, value in efficacy},
            "first_dose_relative_efficacy": 0.4,
        },
    }
    assert deaths(variant=variant, place={"infected": None}) == pytest.approx(deaths(**same), 1e-6)


def test_each_of_two_variants_brings_its_own_severity():
    sudden = {"takeover_days": 1}
    two = scenario(
        variant={"death_risk": 0.5, "arrives_after_days": 99, **sudden},
        second_variant={"death_risk": 2, "arrives_after_days": 49, **sudden},
    )
    ratio = counted(vaxdash.run(two), "deaths") / counted(vaxdash.run(scenario()), "deaths")
    assert ratio[[49, 50, 99, 100, 299]] == pytest.approx([1, 2, 2, 0.5, 0.5], rel=0.002)


@pytest.mark.parametrize("protection", [{}, WANING])
def test_both_solvers_and_a_restart_agree_under_two_variants(protection):
    inputs = scenario(
        variant={"preset": "alpha", "arrives_on": date(-20)},
        second_variant={"preset": "delta", "arrives_after_days": 80},
        protection=protection,
    )
    run = vaxdash.run(inputs)
    assert vaxdash.compare(inputs).chosen.deaths == pytest.approx(run.deaths, rel=0.001)
    rest = vaxdash.run(vaxdash.restart(inputs, 100))
    assert rest.deaths == pytest.approx(counted(run, "deaths")[100:].sum(), rel=0.005)
    assert "cannot reinfect" in answer_warnings(inputs)["no_reinfection"]


def test_the_presets_bring_their_figures_and_follow_the_vaccine():
    delta = vaxdash.change(scenario(), {"variant.preset": "delta", "variant.spread": 2.5})
    assert (delta.variant.spread, delta.variant.death_risk) == (2.5, 2.33)
    assert delta.variant.one_dose_share.infection == pytest.approx(0.512 / 0.639, abs=0.001)
    other = vaxdash.change(delta, {"vaccine.preset": "BNT162b2"})
    assert other.variant.one_dose_share.infection == pytest.approx(0.512 / 0.786, abs=0.001)
    # That evidence was measured against Delta, so Delta must not lower it again.
    assert (
        vaxdash.change(
            delta, {"protection.preset": "field-evidence"}
        ).variant.one_dose_share.infection
        == 1
    )
    alpha = vaxdash.change(delta, {"variant.preset": "alpha"}).variant
    assert (alpha.spread, alpha.admission_risk) == (2.5, 1.52)  # the first was typed
    assert not vaxdash.change(delta, {"disease.preset": "cholera"}).variants
    dated = vaxdash.change(delta, {"variant.arrives_after_days": 5, "variant.preset": "none"})
    assert not vaxdash.change(dated, {"horizon_days": 50}).variants


def test_delta_is_no_variant_of_cholera():
    with pytest.raises(vaxdash.InputError, match="variants of COVID-19"):
        scenario(disease={"preset": "cholera"}, variant={"preset": "delta"})


@pytest.mark.parametrize(
    ("own", "same"),
    [
        ({}, {"variant": {"arrives_after_days": 0, "one_dose_share": all_of(0.5)}}),
        (
            {
                "variant": {"spread": 1.2, **LONG_AGO},
                "second_variant": {"death_risk": 2, "arrives_on": date(-99)},
            },
            {
                "variant": {"death_risk": 2, **LONG_AGO},
                "second_variant": {
                    "death_risk": 2,
                    "arrives_after_days": 0,
                    "one_dose_share": all_of(0.5),
                },
            },
        ),
        ({"variant": {"spread": 1.2}}, {"variant": {"spread": 1.2, "one_dose_share": all_of(0.5)}}),
    ],
    ids=["none", "two past", "one ahead"],
)
def test_the_what_if_halves_one_dose_and_nothing_else(own, same):
    worse = vaxdash.run(with_one_dose_halved(scenario(**own))).deaths
    assert worse == pytest.approx(deaths(**same), rel=1e-9) and worse > 1.01 * deaths(**own)
