"""Chains of changes. Where release 2 allowed the chain, the figures expected are its own."""

from pathlib import Path

import pytest

import vaxdash
from tests.loading.test_edit import edited, figures, fresh
from vaxdash.errors import InputError
from vaxdash.loading.edit import DISCARD, KEEP, REMOVE, UPLOAD, replace_values
from vaxdash.loading.ignored import command_warnings
from vaxdash.page_kit.notices import describe_set_aside, describe_side_effects
from vaxdash.presets.place_figures import regrouped
from vaxdash.presets.places import Context

KENYA = fresh(place={"preset": "KEN"})
RESTARTED = vaxdash.read_scenario(Path(__file__).parents[1] / "release/saved_2_0/restarted.json")
THREE_GROUPS = {"place.age_groups": [0, 20, 60]}


def saved_by_release_2(scenario):
    return vaxdash.load_scenario(figures(scenario))


def test_the_slider_moves_efficacies_that_were_typed_by_outcome():
    typed = edited(KENYA, {"protection.first_dose_efficacy.death": 0.5})
    for start in (typed, saved_by_release_2(typed)):
        moved = edited(start, {"vaccine.first_dose_relative_efficacy": 0.4})
        assert moved.first_dose_share == 0.4 and moved.protection.first_dose_by_outcome
        one_dose = moved.protection.first_dose_efficacy.as_tuple()
        assert one_dose == pytest.approx((0.4792, 0.6504, 0.72, 0.5))


def test_keep_and_discard_act_on_what_the_same_call_sets_aside():
    stocked = edited(KENYA, {"supply.initial_stock": 7})
    kept = edited(stocked, {"place.preset": "FRA", KEEP: True})
    assert kept == fresh(place={"preset": "FRA"}, supply={"initial_stock": 7})
    assert edited(stocked, {"place.preset": "FRA", DISCARD: True}) == fresh(place={"preset": "FRA"})
    later = edited(stocked, {"place.preset": "FRA"}, {"supply.initial_stock": 9})
    assert edited(later, {"place.preset": "UGA", KEEP: True}).supply.initial_stock == 9


@pytest.mark.parametrize(
    "name", ["age_groups", "population", "recovered_share", "admissions_per_day", "cases_per_week"]
)
def test_a_figure_typed_as_it_was_keeps_a_restarts_state(name):
    same = edited(RESTARTED, {f"place.{name}": getattr(RESTARTED.place, name)})
    assert same.epidemic.state == RESTARTED.epidemic.state is not None


@pytest.mark.parametrize(
    "changes", [THREE_GROUPS, {"place.population.1": 5e6}, {"place.cases_per_week": 900}]
)
def test_a_state_that_no_longer_fits_is_set_aside_with_a_notice(changes):
    changed = edited(RESTARTED, changes, {KEEP: True})
    assert changed.epidemic.state is None
    [warning] = [x for x in command_warnings(changed) if x.code == "entries_set_aside"]
    assert warning.text.endswith(": epidemic.state.")
    notice = describe_set_aside(changed)
    assert "Exact state on the first day" in notice["lines"][0] and not notice["keep"]


def test_removing_an_upload_brings_back_the_state_that_it_covered():
    census = edited(RESTARTED, {"place.population.1": 5e6, UPLOAD: "census"})
    assert census.epidemic.state is None
    assert edited(census, {REMOVE: ["census"]}) == RESTARTED


@pytest.mark.parametrize(
    ("typed", "blank"),
    [
        ({"place.admissions_per_day": 10}, {"place.cases_per_week": None}),
        ({"place.cases_per_week": 10}, {"place.admissions_per_day": 0}),
        ({"campaign.eligible_share": 0.5}, {"campaign.youngest_age_years": None}),
    ],
)
def test_blanking_a_field_leaves_its_rival(typed, blank):
    assert figures(edited(KENYA, typed, blank)) == figures(edited(KENYA, typed))


def test_one_ages_figure_goes_into_the_list_that_the_same_call_leaves():
    one_age = {"campaign.willing_share.1": 0.3}
    assert edited(KENYA, one_age | THREE_GROUPS).campaign.willing_share == (0.8, 0.3, 0.8)
    everyone = one_age | THREE_GROUPS | {"campaign.willing_share": 0.6}
    assert edited(KENYA, everyone).campaign.willing_share == (0.6, 0.3, 0.6)


@pytest.mark.parametrize(
    ("before", "people"),
    [
        ({"place.preset": "custom"}, 58_748_281),
        ({"place.population": 250_000}, 250_000),
        ({"place.preset": "KEN-nairobi"}, 5_787_222),
    ],
)
def test_another_country_lends_its_ages_to_the_same_people(before, people):
    start = edited(KENYA, before, {"supply.initial_stock": 7})
    custom, malawi = {"place.preset": "custom"}, {"place.country": "MWI"}
    lent = edited(start, custom, malawi)
    assert lent == edited(start, custom | malawi)
    assert (round(sum(lent.place.population)), lent.supply.initial_stock) == (people, 7)
    assert lent.place.population[0] / people == pytest.approx(0.1412, abs=1e-4)


def test_figures_that_a_saved_file_borrows_stay_borrowed_until_they_are_typed():
    # Release 2 regrouped a district's figures by its region's ages.
    district = edited(KENYA, {"place.preset": "KEN-nairobi"}, {"place.population": 250_000})
    place, groups = district.place, [0, 20, 60]
    by_age = regrouped(Context.of(district), place.model_dump(), place.age_groups, groups)
    written = {f"place.{name}": values for name, values in by_age.items()}
    saved = saved_by_release_2(replace_values(edited(district, THREE_GROUPS), written))
    assert {"admitted_share", "deaths_per_admission"} <= set(saved.place.borrowed)
    assert edited(saved, {"horizon_days": 50}).place == saved.place
    assert edited(saved, {"place.age_groups": [0, 20]}).place.borrowed == saved.place.borrowed
    typed = edited(saved, {"place.admitted_share": saved.place.admitted_share})
    assert set(saved.place.borrowed) - set(typed.place.borrowed) == {"admitted_share"}


def test_changes_in_the_form_of_a_saved_file_enter_only_what_differs_from_the_presets():
    france = fresh(place={"preset": "FRA"}, epidemic={"rt": 1.3})
    saved = france.model_dump(mode="json")
    assert edited(KENYA, saved) == france
    sections = edited(KENYA, {name: saved[name] for name in ("epidemic", "protection", "variant")})
    assert sections == edited(KENYA, {"epidemic.rt": 1.3})


@pytest.mark.parametrize("name", ["epidemic.Rt", "campaign.willing_share.3", "", "place.preset"])
def test_what_cannot_be_removed_is_refused(name):
    with pytest.raises(InputError, match=r"entries\.remove: .* cannot be removed"):
        edited(KENYA, {"epidemic.rt": 1.3}, {REMOVE: [name]})


KASOMBE = {
    "disease.preset": "cholera",
    "place.population": 240_000,
    "place.name": "Kasombe",
    "place.cases_per_week": 310,
}
CENSUS = THREE_GROUPS | {
    "place.population": [15e4, 12e4, 3e4],
    "place.preset": "custom",
    UPLOAD: "ages",
}


def test_what_is_kept_for_another_disease_is_still_there_on_going_back():
    cholera = edited(fresh(), KASOMBE, {"supply.initial_stock": 150_000})
    mpox = edited(cholera, {"disease.preset": "mpox"})
    assert describe_set_aside(mpox)["lines"][0].startswith("Set aside, as entered for Cholera:")
    kept = edited(mpox, {KEEP: True})
    assert kept.supply.initial_stock == 150_000 and describe_set_aside(kept) is None
    back = edited(kept, {"disease.preset": "cholera"})
    assert figures(back) == figures(cholera) and describe_set_aside(back) is None


def test_the_notice_names_the_users_place_and_the_population_that_was_in_use():
    line = " ".join(
        describe_set_aside(edited(fresh(), KASOMBE, CENSUS, {"place.preset": "ZMB"}))["lines"]
    )
    assert "Kasombe:" in line and "Population (300,000)" in line and "240,000" not in line


def test_a_total_typed_over_an_upload_is_still_a_part_of_the_state_once_that_is_removed():
    typed = edited(fresh(), KASOMBE, CENSUS, {"place.population": 310_000}, {REMOVE: ["ages"]})
    assert (typed.place.preset, round(sum(typed.place.population))) == ("custom", 310_000)


def test_the_page_says_what_an_edit_did_to_other_boxes():
    weekly = edited(fresh(), KASOMBE, {"supply.typical_doses": False, UPLOAD: "deliveries"})
    assert describe_side_effects(weekly, edited(weekly, {"place.cases_per_week": 60})) == ""
    daily = edited(weekly, {"place.cases_per_day": 60})
    assert describe_side_effects(weekly, daily) == "This replaces: Cases this week (310)."
    assert "(168,000)" in describe_side_effects(weekly, edited(weekly, {REMOVE: ["deliveries"]}))
