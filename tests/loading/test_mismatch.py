"""A preset's name never stands over another's figures, and own figures are never refused."""

import pytest

import vaxdash

KENYA = {"place": {"preset": "KEN"}}
DISTRICT = {"place": {"preset": "custom", "country": "KEN", "population": 400_000}}
OUTCOMES = ("infection", "symptoms", "admission", "death")


def saved(document, version):
    return vaxdash.load_scenario({"version": version, **document}).model_dump(mode="json")


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    ("document", "field", "value"),
    [
        (KENYA, "place.preset", "sao-paulo-2021"),
        ({"place": {"preset": "KEN", "population": 5e7}}, "place.preset", "PRT"),
        (DISTRICT, "place.country", "PRT"),
        (KENYA, "variant.preset", "delta"),
        ({"second_variant": {"preset": "alpha"}}, "second_variant.preset", "delta"),
        ({"protection": {"older_efficacy_share": 0.8}}, "protection.preset", "field-evidence"),
        (
            {"protection": {"preset": "field-evidence", "older_efficacy_share": 0.8}},
            "protection.preset",
            "paper",
        ),
    ],
)
def test_a_preset_edited_in_a_saved_file_is_refused(document, field, value, version):
    file = saved(document, version)
    section, name = field.split(".")
    file[section][name] = value
    with pytest.raises(vaxdash.InputError, match="belong to another") as refusal:
        vaxdash.load_scenario(file)
    assert refusal.value.field == field


def own_figures():
    kenya = saved(KENYA, 1)["place"]
    borrowed = {"contacts": kenya["contacts"], "age_groups": [0, 20, 60]}
    yield {"place": borrowed | {"population": kenya["population"]}}
    yield {"place": borrowed | {"preset": "UGA", "population": [1e6, 1e6, 1e5]}}
    yield {"vaccine": {"efficacy": dict.fromkeys(OUTCOMES, 0.82)}}  # as mpox's vaccine has
    yield KENYA | {"protection": {"first_dose_delay_days": 0, "second_dose_delay_days": 0}}
    yield {"protection": {"first_dose_delay_days": 14, "second_dose_delay_days": 7}}
    yield {"variant": {"preset": "delta", "spread": 1, "admission_risk": 1, "death_risk": 1}}


@pytest.mark.parametrize("version", [1, 2])
def test_own_figures_that_resemble_a_presets_load_and_open_again(version):
    for document in own_figures():
        file = saved(document, version)
        assert vaxdash.load_scenario(file).model_dump(mode="json") == file


def test_delays_edited_in_a_saved_file_are_used():
    file = saved(KENYA, 2)
    file["protection"] |= {"first_dose_delay_days": 0, "second_dose_delay_days": 0}
    protection = vaxdash.load_scenario(file).protection
    assert (protection.preset, protection.first_dose_delay_days) == ("paper", 0)


def test_release_1_0s_coronavac_evidence_opens_after_its_user_changed_it():
    file = saved({"vaccine": {"preset": "CoronaVac"}}, 1)
    one_dose = dict(zip(OUTCOMES, (0, 0.172, 0.28552, 0.5), strict=True))
    file["protection"] |= {"preset": "field-evidence", "first_dose_efficacy": one_dose}
    assert vaxdash.load_scenario(file).protection.first_dose_efficacy.death == 0.5


def test_format_1_rounds_half_a_person_as_release_1_0_did():
    assert saved({"place": {"preset": "QAT"}}, 1)["place"]["population"] == [525858, 2202846, 74671]
