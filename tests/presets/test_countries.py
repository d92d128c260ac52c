import numpy as np
import pytest

import vaxdash
from vaxdash.presets.countries import countries, population_by_band
from vaxdash.presets.sources import preset_source
from vaxdash.report.wording import borrowed_sentence

ADDED = [country.code for country in countries().values() if country.lender]


def load(code, **more):
    return vaxdash.load_scenario({"version": 3, "place": {"preset": code}, **more})


def test_somalia_has_its_own_people_and_ethiopias_contacts():
    somalia, ethiopia = (load(code, start_date="2020-06-01") for code in ("SOM", "ETH"))
    people = somalia.place.population
    assert (people[0], people[-1], sum(people)) == (2_827_000, 51_000, 15_895_000)
    assert np.allclose(np.sum(somalia.place.contacts, 1), np.sum(ethiopia.place.contacts, 1))
    assert preset_source(somalia, "place.contacts") == "Prem et al. 2021, for Ethiopia"
    assert "contacts (Ethiopia's)" in borrowed_sentence(somalia)
    assert "contacts" not in ethiopia.place.borrowed


def test_an_added_country_grows_as_its_lender_does():
    somalia, ethiopia = (
        population_by_band(code, 2026).sum() / population_by_band(code).sum()
        for code in ("SOM", "ETH")
    )
    assert somalia == pytest.approx(ethiopia) and somalia > 1.1


@pytest.mark.parametrize("version", [1, 3])
@pytest.mark.parametrize("code", ADDED)
def test_an_added_country_is_saved_with_its_contacts_marked_as_borrowed(code, version):
    scenario = load(code, version=version)
    assert "contacts" in scenario.place.borrowed
    assert vaxdash.load_scenario(scenario.model_dump(mode="json")) == scenario
