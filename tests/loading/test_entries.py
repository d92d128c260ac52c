"""Random edits, uploads and removals never lose, change or add to what the user entered."""

import random

import pytest

import vaxdash
from tests.loading.test_edit import edited, figures
from vaxdash.loading.edit import KEEP, REMOVE, UPLOAD
from vaxdash.loading.entries import entries_of
from vaxdash.loading.overlay import in_force
from vaxdash.loading.paths import value_in
from vaxdash.loading.set_aside import set_aside
from vaxdash.report.origins import source_of

SETTINGS = [
    ("covid-19", "sao-paulo-2021"),
    ("covid-19", "GBR"),
    ("cholera", "HTI"),
    ("mpox", "UGA"),
    ("influenza-2009", "KEN-nairobi"),
]
# Each of these is seen unchanged in the scenario. Some are a preset's own figure.
PLAIN = {
    "start_date": ["2021-03-01", "2031-01-01"],
    "horizon_days": [60, 120],
    "disease.latent_days": [3],
    "place.name": ["Lakeside"],
    "place.age_groups": [[0, 20, 60], [0, 5, 18, 65], list(range(0, 81, 5))],
    "place.mixing": ["even", "by-age"],
    "place.cases_per_week": [120],
    "epidemic.rt": [1.1, 1.4],
    "vaccine.first_dose_relative_efficacy": [0.5, 0.8],
    "vaccine.efficacy.symptoms": [0.6],
    "protection.first_dose_delay_days": [3],
    "protection.first_dose_wanes": [True, False],
    "protection.first_dose_waning_days": [90],
    "supply.initial_stock": [0, 50_000, 1_311_587],
    "supply.capacity_per_day": [4000],
    "supply.production_start_day": [0, 20],
    "campaign.youngest_age_years": [12, 50],
    "variant.spread": [1.5],
}
# These are shared out by age, or bring other figures along.
WORKED_OUT = {
    "place.population": [250_000, 90e6],
    "place.recovered_share": [0, 0.3],
    "place.deaths_per_admission": [0.05],
    "place.admitted_share": [0.02],
    "campaign.willing_share": [0.6],
    "protection.preset": ["paper", "typical", "field-evidence"],
}
# Blanking one of these empties that box alone, whatever its rivals hold.
BLANKS = {
    "place.cases_per_week": [None],
    "place.cases_per_day": [None],
    "campaign.youngest_age_years": [None],
}
RIVALS = [
    {"place.admissions_per_day": 10, "place.cases_per_day": 7, "place.cases_per_week": 120},
    {"campaign.youngest_age_years": 50, "campaign.eligible_share": 0.5},
]
ONE_AGE = {
    "place.population.0": [400_000],
    "place.population.2": [3e6],
    "place.recovered_share.1": [0.2],
    "place.contacts.0.1": [3],
    "campaign.willing_share.1": [0.3],
    "campaign.willing_share.2": [0.9],
}


def counts(measure):
    series = {"measure": measure, "first_date": "2021-02-01", "daily": [30] * 28}
    return {"epidemic.reported": series, UPLOAD: f"reported-{measure}"}


DELIVERIES = {
    "supply.deliveries": [{"date": "2021-03-11", "doses": 200_000}],
    "supply.typical_doses": False,
    UPLOAD: "deliveries",
}
UPLOADS = [
    upload | {"start_date": "2021-03-01"}
    for upload in (DELIVERIES, counts("cases"), counts("deaths"), counts("admissions"))
]
SEEDS = range(25)


def start_for(chance):
    disease, place = chance.choice(SETTINGS)
    sections = {"disease": {"preset": disease}, "place": {"preset": place}}
    return vaxdash.load_scenario({"version": chance.choice([1, 2, 3]), **sections})


def typing(chance, choices, count):
    return [{path: chance.choice(choices[path])} for path in chance.sample(sorted(choices), count)]


@pytest.mark.parametrize("seed", SEEDS)
def test_order_never_matters_within_one_disease_and_place(seed):
    chance = random.Random(seed)
    start, uploads = start_for(chance), chance.sample(UPLOADS, chance.randrange(3))
    steps = typing(chance, PLAIN | WORKED_OUT, 7)
    steps = [step for step in steps if not (uploads and "start_date" in step)] + uploads
    one, other = (edited(start, *chance.sample(steps, len(steps))) for _order in range(2))
    at_once = {path: value for step in steps if UPLOAD not in step for path, value in step.items()}
    assert figures(one) == figures(other) == figures(edited(start, at_once, *uploads))


@pytest.mark.parametrize("seed", SEEDS)
def test_order_never_matters_among_single_ages_blanks_and_rivals(seed):
    """The groups come first, since an index counts in them. Of rivals, the last typed counts."""
    chance = random.Random(seed)
    start, groups = (
        start_for(chance),
        {"place.age_groups": chance.choice(PLAIN["place.age_groups"])},
    )
    pairs = [chance.sample(sorted(rivals.items()), 2) for rivals in RIVALS]
    losers, winners = (dict(one) for one in zip(*pairs, strict=True))
    blanks = {path: BLANKS[path] for path in BLANKS if path not in winners}
    others = {path: PLAIN[path] for path in PLAIN if not path.startswith(("place", "campaign"))}
    # Contacts are typed as a whole table, in the year of the start date.
    del others["start_date"]
    steps = [
        *typing(chance, ONE_AGE, 3),
        *typing(chance, blanks, len(blanks)),
        *typing(chance, others, 2),
        *({path: value} for path, value in winners.items()),
    ]
    one, other = (
        edited(start, groups, *earlier, *chance.sample(steps, len(steps)))
        for earlier in ([], [losers])
    )
    at_once = {path: value for step in steps for path, value in step.items()} | groups
    assert figures(one) == figures(other) == figures(edited(start, at_once))
    document = one.model_dump(mode="json")
    for path in at_once.keys() - {"campaign.eligible_share"}:
        assert value_in(document, path) == at_once[path], path


@pytest.mark.parametrize("seed", SEEDS)
def test_removing_an_entry_or_an_upload_restores_exactly(seed):
    chance = random.Random(seed)
    *steps, last = typing(chance, PLAIN | WORKED_OUT, 5)
    before = edited(start_for(chance), *steps)
    assert edited(before, last, {REMOVE: list(last)}) == before
    uploads = chance.sample(UPLOADS, 2)
    removals = [{REMOVE: [upload[UPLOAD]]} for upload in uploads]
    assert edited(before, *uploads, removals[0]) == edited(before, uploads[1])
    assert edited(before, *uploads, *removals) == before


@pytest.mark.parametrize("seed", SEEDS)
def test_every_entry_is_in_force_or_set_aside_and_going_back_restores_it(seed):
    chance = random.Random(seed)
    start, steps = start_for(chance), typing(chance, PLAIN, 6)
    home = edited(start, {"version": 3}, *steps, counts("cases") | {"start_date": "2021-03-01"})
    typed = {path: value for step in steps for path, value in step.items() if path != "start_date"}
    away = home
    for _move in range(3):
        disease, place = chance.choice([one for one in SETTINGS if one[1] != start.place.preset])
        away = edited(away, chance.choice([{"disease.preset": disease}, {"place.preset": place}]))
        document = away.model_dump(mode="json")
        aside = {entry.path: entry.value for entry in set_aside(away)}
        for path, value in typed.items():
            is_in_force = path in in_force(entries_of(away))
            assert (value_in(document, path) if is_in_force else aside[path]) == value, path
            assert (source_of(away, path) is None) == is_in_force, path
        assert bool(away.epidemic.reported) != ("epidemic.reported" in aside)
    kept = edited(away, {KEEP: True})
    assert all(value_in(kept.model_dump(mode="json"), path) == typed[path] for path in typed)
    back = {"disease.preset": start.disease.preset}, {"place.preset": start.place.preset}
    if away.place.preset == start.place.preset:
        back = back[:1]
    assert edited(away, *back) == home


@pytest.mark.parametrize("seed", range(6))
def test_the_doses_planned_never_exceed_those_entered(seed):
    chance = random.Random(seed)
    plain = {path: PLAIN[path] for path in PLAIN if path not in ("start_date", "horizon_days")}
    steps = [*typing(chance, plain | WORKED_OUT, 4), UPLOADS[0], {"horizon_days": 40}]
    scenario = edited(start_for(chance), *chance.sample(steps, len(steps)))
    stock = sum(step.get("supply.initial_stock", 0) for step in steps)
    daily = vaxdash.run(vaxdash.change(scenario, {"schedule.interval_days": 28})).daily
    assert 0 < sum(daily.first_doses) + sum(daily.second_doses) <= 200_000 + stock + 1


def test_a_file_is_set_aside_whole():
    kenya = vaxdash.load_scenario({"version": 3, "place": {"preset": "KEN", "age_groups": [0, 20]}})
    contacts = {"place.contacts": [[9, 4], [3, 8]], "place.mixing": "by-age", UPLOAD: "contacts"}
    away = edited(kenya, contacts, {"place.preset": "UGA"})
    assert {entry.path for entry in set_aside(away)} == {"place.contacts", "place.mixing"}
