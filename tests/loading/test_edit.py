"""Editing a scenario as the page does: presets keep their own figures, and the user's stay."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.release.scenarios import PINNED
from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import load_scenario, read_scenario
from vaxdash.presets.diseases import DISEASES
from vaxdash.presets.places import place_name
from vaxdash.scenario.ages import DECADES, FIVE_YEAR_GROUPS, PAPER_AGE_GROUPS
from vaxdash.scenario.link import pack_link, unpack_link

PLACES = ["sao-paulo-2021", "KEN", "JPN", "HTI", "KEN-nairobi", "BRA"]
GROUPINGS = [list(PAPER_AGE_GROUPS), list(DECADES), list(FIVE_YEAR_GROUPS), [0, 5, 18, 65], [0]]


def fresh(**sections):
    return load_scenario({"version": 2, **sections})


def through_link(scenario):
    return read_scenario(unpack_link(pack_link(scenario)))


def edited(scenario, *steps):
    for changes in steps:
        scenario = through_link(edit_scenario(scenario, changes))
    return scenario


def figures(scenario):
    return scenario.model_dump(exclude={"entries"})


def one_of(path, values):
    return st.sampled_from(values).map(lambda value: {path: value})


PRESET_EDITS = one_of("disease.preset", list(DISEASES)) | one_of("place.preset", PLACES)
OWN_EDITS = st.one_of(
    one_of("place.preset", ["custom"]),
    one_of("place.age_groups", GROUPINGS),
    one_of("place.population", [900, 400_000, 50e6]),
    one_of("place.recovered_share", [0, 0.4]),
    one_of("place.cases_per_week", [120]),
    one_of("place.mixing", ["even", "by-age"]),
    one_of("vaccine.preset", ["custom"]),
    one_of("vaccine.efficacy.symptoms", [0.6]),
    one_of("protection.preset", ["paper", "typical"]),
    one_of("start_date", ["2021-06-01", "2031-01-01"]),
    one_of("disease.latent_days", [3]),
)


@settings(max_examples=20)
@given(st.lists(PRESET_EDITS, min_size=2, max_size=5))
def test_any_run_of_presets_ends_where_a_file_that_names_the_last_ones_does(steps):
    last = {path.split(".")[0]: {"preset": x} for step in steps for path, x in step.items()}
    assert edited(fresh(), *steps) == fresh(**last)


@settings(max_examples=40)
@given(st.sampled_from([1, 2, 3]), st.lists(PRESET_EDITS | OWN_EDITS, min_size=2, max_size=6))
def test_no_run_of_edits_is_refused_or_leaves_a_name_over_anothers_figures(version, steps):
    """Loading refuses a preset beside another's figures, and every step goes through a link."""
    scenario = edited(fresh(version=version), *steps)
    back = edited(scenario, {"place.preset": "PRT"})
    portugal = fresh(
        version=back.version,
        start_date=back.start_date,
        disease={"preset": back.disease.preset},
        place={"preset": "PRT", "age_groups": back.place.age_groups},
    )
    for name in ("population", "contacts", "admitted_share", "recovered_share", "cases_per_week"):
        assert getattr(back.place, name) == getattr(portugal.place, name), name


@pytest.mark.parametrize("name", [x for x, (_, given) in PINNED.items() if given["version"] == 1])
def test_an_edit_to_a_version_1_scenario_changes_nothing_else(name):
    saved = through_link(load_scenario(PINNED[name][1]))
    assert edited(saved, {"horizon_days": 123}) == saved.model_copy(update={"horizon_days": 123})


def totals(place):
    admitted = np.multiply(place.population, place.admitted_share)
    immune = np.dot(place.population, place.recovered_share)
    return [sum(place.population), admitted.sum(), admitted @ place.deaths_per_admission, immune]


@pytest.mark.parametrize("groups", GROUPINGS)
@pytest.mark.parametrize("place", ["sao-paulo-2021", "KEN"])
def test_regrouping_conserves_people_admissions_and_deaths(place, groups):
    usual = fresh(place={"preset": place})
    own = edited(usual, {"place.population.1": 2e6, "place.deaths_per_admission.2": 0.3})
    for before in (usual, own):
        after = edited(before, {"place.age_groups": groups})
        assert list(after.place.age_groups) == groups
        assert totals(after.place) == pytest.approx(totals(before.place), rel=1e-4)


def test_sao_paulo_in_five_year_groups_goes_oldest_first():
    finer = edited(fresh(), {"place.age_groups": list(FIVE_YEAR_GROUPS)})
    assert finer.campaign.priority == "oldest-first"
    assert figures(edited(finer, {"place.age_groups": list(PAPER_AGE_GROUPS)})) == figures(fresh())


def test_a_district_does_not_go_by_its_countrys_name():
    haiti = fresh(disease={"preset": "cholera"}, place={"preset": "HTI"})
    district = edited(haiti, {"place.population": 400_000})
    own = {"preset": "custom", "country": "HTI", "population": 400_000}
    assert district == fresh(disease={"preset": "cholera"}, place=own)
    assert place_name(district.place) == "Haiti (part)"
    assert place_name(edited(haiti, {"place.population": 11e6}).place) == "Haiti"


def test_one_figure_for_all_ages_is_their_mean_and_keeps_their_pattern():
    kenya = fresh(place={"preset": "KEN"})
    _people, admitted, deaths, _immune = totals(kenya.place)
    raised = edited(kenya, {"place.deaths_per_admission": 1.2 * deaths / admitted})
    ratios = np.divide(raised.place.deaths_per_admission, kenya.place.deaths_per_admission)
    assert ratios == pytest.approx(1.2, rel=1e-4)
    for share in (0, 0.3, 0.9):  # which the youngest's pattern would take past the limit
        people, *_rest, immune = totals(edited(kenya, {"place.recovered_share": share}).place)
        assert immune / people == pytest.approx(share, rel=1e-4)
    with pytest.raises(InputError, match=r"place\.recovered_share"):
        edit_scenario(kenya, {"place.recovered_share": 1.5})


def test_doses_go_with_their_vaccine_and_stay_between_influenzas():
    influenza = fresh(disease={"preset": "influenza-2009"}, supply={"initial_stock": 777})
    assert edited(influenza, {"disease.preset": "influenza-1918"}).supply.initial_stock == 777
    mpox = edited(influenza, {"disease.preset": "mpox"})
    assert figures(mpox) == figures(fresh(disease={"preset": "mpox"}))


def test_a_version_1_scenario_with_another_disease_follows_the_advice():
    cholera = edited(fresh(version=1), {"disease.preset": "cholera"})
    assert cholera == fresh(disease={"preset": "cholera"})


def test_setting_a_wait_ends_one_dose_only():
    one_dose = edited(fresh(), {"schedule.second_dose": False})
    assert edited(one_dose, {"schedule.interval_days": 42}).schedule.second_dose
    assert edited(one_dose, {"schedule.interval_days": None}) == fresh()
