"""Reading scenarios, changing them, and opening those that were saved."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import date, scenario
from vaxdash.loading.edit import edit_scenario
from vaxdash.presets import vaccines
from vaxdash.presets.diseases import DISEASES

SAVED = Path(__file__).with_name("saved")


def holds(whole, part):
    if isinstance(part, dict):
        return all(holds(whole[key], value) for key, value in part.items())
    return whole == part


def test_the_documented_defaults():
    defaults = {
        "version": 1,
        "place": {"preset": "sao-paulo-2021"},
        "epidemic": {"rt": 1.1},
        "vaccine": {"preset": "AZD1222", "first_dose_relative_efficacy": 0.8},
        "supply": {
            "initial_stock": 1311587,
            "production_per_day": 109299,
            "production_start_day": 0,
            "capacity_per_day": 218598,
        },
        "schedule": {"interval_days": 84, "dropout": 0.1},
        "horizon_days": 300,
        "method": {"second_dose_flow": "conserving"},
    }
    assert vaxdash.load_scenario(defaults) == vaxdash.load_scenario({"version": 1})


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.json")), ids=lambda path: path.name)
def test_a_saved_scenario_opens_whole_whatever_the_presets_become(path, monkeypatch):
    weaker = replace(vaccines.VACCINES["AZD1222"], efficacy=(0.1, 0.2, 0.3, 0.4))
    monkeypatch.setitem(vaccines.VACCINES, "AZD1222", weaker)
    monkeypatch.setitem(DISEASES, "covid-19", replace(DISEASES["covid-19"], rt=3, horizon_days=9))
    monkeypatch.setattr(vaccines, "_DELTA_TIMING", {"first_dose_delay_days": 3})
    opened = vaxdash.read_scenario(path.read_bytes())
    assert holds(opened.model_dump(mode="json"), json.loads(path.read_bytes()))
    assert vaxdash.run(opened).deaths > 0


@pytest.mark.parametrize(
    ("written", "field", "remedy"),
    [
        ({"supply": {"production_per_day": None}}, "supply.production_per_day", "blank"),
        ({"supply": {"initial_stock": -1}}, "supply.initial_stock", "0 or more"),
        ({"supply": {"capacity_per_day": 1e18}}, "supply.capacity_per_day", "or less"),
        ({"supply": {"capacity_per_day": True}}, "supply.capacity_per_day", "a number"),
        ({"supply": {"capacity": 5}}, "supply.capacity", "capacity_per_day"),
        ({"epidemic": {"rt": float("nan")}}, "epidemic.rt", "number"),
        ({"epidemic": {"rt": "1,1"}}, "epidemic.rt", "a number"),
        ({"schedule": {"interval_days": 13}}, "schedule.interval_days", "14 or more"),
        ({"schedule": {"interval_days": 21.5}}, "schedule.interval_days", "whole"),
        (
            {"schedule": {"shortest_interval_days": 90}},
            "schedule.shortest_interval_days",
            "longest",
        ),
        ({"horizon_days": 731}, "horizon_days", "730 or less"),
        ({"vaccine": {"preset": "Sputnik"}}, "vaccine.preset", "BNT162b2"),
        ({"place": {"preset": "Kenya"}}, "place.preset", "KEN"),
        ({"place": {"population": [1, 2]}}, "place.population", "3 in all, not 2"),
        ({"place": []}, "place", "curly"),
        ({"start_date": 20210301}, "start_date", "year-month-day"),
        ({"start_date": "01/03/2021"}, "start_date", "year-month-day"),
        ({"supply": {"deliveries": [{"date": "2021-03-01", "doses": 5}]}}, "start_date", "start"),
        ({"version": 4}, "version", "newer"),
        ({"version": None}, "version", "Add"),
    ],
)
def test_a_bad_value_is_named_with_its_remedy(written, field, remedy):
    with pytest.raises(vaxdash.InputError, match=remedy) as caught:
        vaxdash.load_scenario({"version": 1} | written)
    assert caught.value.field == field


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_in_any_unicode_encoding(encoding):
    text = '{"version": 1.0, "name": "Ceará", "schedule": {"interval_days": 28.0}}'
    assert vaxdash.read_scenario(text.encode(encoding)).name == "Ceará"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"version": 1, "name', "cut off"),
        (b'{"version": 1, "horizon_days": 5, "horizon_days": 6}', "twice"),
        ('{"version": 1, "name": "Ceará"}'.encode("cp1252"), "UTF-8"),
        (b"[" * 100_000, "nested"),
        (b"[]", "object"),
    ],
    ids=range(5),
)
def test_a_damaged_file_says_so(content, cause):
    with pytest.raises(vaxdash.InputError, match=cause):
        vaxdash.read_scenario(content)


def figures(inputs):
    return inputs.model_dump(exclude={"entries"})


def test_a_new_country_brings_its_own_supply_and_marks_what_it_borrows():
    kenya = edit_scenario(scenario(supply={"initial_stock": 5e6}), {"place.preset": "KEN"})
    growth = sum(kenya.place.population) / 46_289_333
    assert kenya.supply.initial_stock == pytest.approx(1_311_587 * growth, abs=1)
    assert kenya.supply.capacity_per_day == round(218_598 * growth)
    assert kenya.place == scenario(place={"preset": "KEN"}).place
    assert set(kenya.place.borrowed) == {
        "asymptomatic_share",
        "deaths_per_admission",
        "recovered_share",
        "admissions_per_day",
    }
    assert edit_scenario(kenya, {"place.preset": "sao-paulo-2021"}).place == scenario().place


def test_a_figure_stays_marked_until_it_is_replaced():
    province = edit_scenario(scenario(place={"preset": "KEN"}), {"place.population.1": 1e6})
    assert len(province.place.borrowed) == 4
    own = edit_scenario(province, {"place.admissions_per_day": 12})
    assert set(province.place.borrowed) - set(own.place.borrowed) == {"admissions_per_day"}
    by_hand = own.model_dump(mode="json")
    by_hand["place"]["recovered_share"] = [0.1, 0.1, 0.1]
    assert vaxdash.load_scenario(by_hand).place.borrowed == (
        "asymptomatic_share",
        "deaths_per_admission",
    )


def test_sao_paulos_figures_are_borrowed_once_its_population_is_changed():
    assert not scenario().place.borrowed
    province = edit_scenario(scenario(), {"place.population": [1e6, 2e6, 5e5]})
    assert len(province.place.borrowed) == 6
    assert province.place == scenario(place={"population": [1e6, 2e6, 5e5]}).place


def test_the_protection_switch_goes_there_and_back():
    inputs = scenario()
    field = edit_scenario(inputs, {"protection.preset": "field-evidence"})
    assert field.first_dose_share == pytest.approx(0.869 / 0.985)
    assert figures(edit_scenario(field, {"protection.preset": "paper"})) == figures(inputs)
    moved = edit_scenario(field, {"vaccine.first_dose_relative_efficacy": 0.5})
    assert moved.first_dose_share == pytest.approx(0.5)
    back = edit_scenario(moved, {"vaccine.first_dose_relative_efficacy": field.first_dose_share})
    assert figures(back) == figures(field)
    assert edit_scenario(moved, {"protection.preset": "paper"}).first_dose_share == 0.5
    assert (
        edit_scenario(moved, {"protection.first_dose_efficacy.death": 0.985}).first_dose_share == 1
    )
    other = edit_scenario(moved, {"vaccine.preset": "BNT162b2"})
    assert (other.vaccine.efficacy.death, other.protection.short_interval_share) == (0.99, 1)


def test_a_written_first_dose_share_applies_under_field_evidence():
    weak = scenario(
        protection={"preset": "field-evidence"}, vaccine={"first_dose_relative_efficacy": 0.3}
    )
    assert weak.first_dose_efficacy(weak.first_dose_share)[-1] == pytest.approx(0.3 * 0.985)
    with pytest.raises(vaxdash.InputError, match="not both"):
        scenario(
            protection={"first_dose_efficacy": {"death": 0.9}},
            vaccine={"first_dose_relative_efficacy": 0.3},
        )


def test_efficacy_by_outcome_starts_and_ends_where_the_slider_is():
    inputs = scenario(vaccine={"first_dose_relative_efficacy": 0.6})
    by_outcome = edit_scenario(inputs, {"protection.first_dose_by_outcome": True})
    assert by_outcome.first_dose_efficacy(0.6) == inputs.first_dose_efficacy(0.6)
    back = edit_scenario(by_outcome, {"protection.first_dose_by_outcome": False})
    assert figures(back) == figures(inputs)


def test_a_typed_population_leaves_typed_supply_alone():
    typed = scenario(supply={"initial_stock": 50_000})
    supply = edit_scenario(typed, {"place.population.1": 1e6}).supply
    assert supply.initial_stock == 50_000
    assert supply.production_per_day < typed.supply.production_per_day


def test_sao_paulos_figures_under_another_name_are_borrowed():
    named = edit_scenario(scenario(), {"place.name": "Ontario"})
    assert len(named.place.borrowed) == 6
    assert named == scenario(place={"name": "Ontario"})
    assert edit_scenario(named, {"place.name": ""}) == scenario()


@pytest.mark.parametrize(("section", "preset"), [("place", "KEN"), ("vaccine", "CoronaVac")])
def test_a_saved_file_with_only_its_preset_changed_is_refused(section, preset):
    saved = scenario().model_dump(mode="json")
    saved[section]["preset"] = preset
    with pytest.raises(vaxdash.InputError, match=f"{section}.preset.*belong to another"):
        vaxdash.load_scenario(saved)


def test_an_edited_efficacy_is_no_longer_the_presets():
    assert edit_scenario(scenario(), {"vaccine.efficacy.death": 0.99}).vaccine.preset == "custom"


def test_rt_cannot_change_twice_on_one_day():
    with pytest.raises(vaxdash.InputError, match="one Rt"):
        scenario(epidemic={"rt_changes": [{"date": date(5), "rt": rt} for rt in (1, 2)]})
