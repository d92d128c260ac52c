import pytest

import vaxdash
from vaxdash.presets.diseases import ASSUMED, DISEASES
from vaxdash.presets.sources import preset_source
from vaxdash.presets.vaccines import VACCINES, field_evidence_sources


def load(disease, version=3, **more):
    place = {"preset": "KEN"}
    return vaxdash.load_scenario(
        {"version": version, "disease": {"preset": disease}, "place": place, **more}
    )


def test_every_source_is_of_one_field():
    fields = load("covid-19").model_dump()
    tables = [preset.sources for preset in (*DISEASES.values(), *VACCINES.values())]
    for path in set().union(*tables, *map(field_evidence_sources, VACCINES)):
        section, name = path.split(".")
        assert name in fields[section], path


@pytest.mark.parametrize(
    ("disease", "path", "words"),
    [
        ("mpox", "epidemic.rt", "Our pick from 0.96 to 1.27"),
        ("mpox", "place.deaths_per_admission", "Our ratio"),
        ("cholera", "place.deaths_per_admission", "Our assumption"),
        ("cholera", "disease.admitted_infectiousness", ASSUMED),
        ("influenza-2009", "disease.admitted_infectiousness", ASSUMED),
        ("influenza-2009", "supply.production_start_day", "Our pick"),
        ("covid-19", "vaccine.efficacy", "Against admission and death, assumed by the paper"),
        ("covid-19", "place.life_years_per_death", "Our life table"),
    ],
)
def test_our_own_choices_are_not_shown_as_a_studys(disease, path, words):
    assert words in preset_source(load(disease, version=2), path)


def test_the_paper_is_not_credited_with_figures_that_it_lacks():
    paper = vaxdash.load_scenario({"version": 3})
    assert preset_source(paper, "protection.first_dose_delay_days") == "Assumed by the paper"
    assert preset_source(paper, "protection.first_dose_waning_days") == ASSUMED


@pytest.mark.parametrize("vaccine", ["MVA-BN", "custom"])
@pytest.mark.parametrize(("version", "ages_10_to_19"), [(2, (0, 0.4)), (3, (0.6, 1))])
def test_mpox_vaccine_is_for_12_and_over_from_version_3(vaccine, version, ages_10_to_19):
    scenario = load("mpox", version, vaccine={"preset": vaccine})
    assert scenario.campaign.eligible_share[2:4] == pytest.approx(ages_10_to_19, abs=1e-5)
