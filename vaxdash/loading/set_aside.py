"""Entries that a change of disease, place or vaccine makes wrong wait until the user goes back.

A stock typed for cholera in Haiti belongs to that place and vaccine family. On a move to Kenya it
gets `set_aside_for={"place": "HTI", "vaccine_family": "cholera"}`, and it is in force again once
both hold. Had it been typed for a district of Haiti, choosing Haiti itself would set it aside too,
for the place "HTI (part)".
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from vaxdash.loading.belonging import outdated_by, owners_of, rivals_of
from vaxdash.loading.entries import entries_of
from vaxdash.loading.overlay import BORROWED, CHOICES, CUSTOM_PLACE, CUSTOM_VACCINE, in_force
from vaxdash.loading.paths import is_within
from vaxdash.presets.diseases import DISEASES
from vaxdash.presets.variants import VARIANTS
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.entries import Entry, Owner
from vaxdash.scenario.place import CUSTOM
from vaxdash.scenario.scenario import Scenario

Setting = dict[Owner, str]

PART_SUFFIX = " (part)"
_UNLISTED = (
    *CHOICES,
    BORROWED,
    "supply.typical_doses",
    "campaign.dose_ages",
    "epidemic.fit.wrote_state",
)


def after_change_of_presets(
    scenario: Scenario,
    entries: Sequence[Entry],
    changes: Mapping[str, Any],
    keep: Collection[Entry] = (),
) -> list[Entry]:
    """Set aside the entries of the presets that are left, and restore those of the new ones.

    Those in `keep` stay in force wherever they can.
    """
    old, new = _settings(scenario, entries, changes)
    left = {owner for owner in old if old[owner] != new[owner]}
    if not left and changes.keys().isdisjoint((CUSTOM_PLACE, CUSTOM_VACCINE)):
        return list(entries)
    # Files come and go whole, with the start date and the age groups that they brought.
    of_upload: dict[str, set[Owner]] = {}
    for entry in entries:
        if entry.upload and not entry.set_aside_for:
            of_upload.setdefault(entry.upload, set()).update(owners_of(entry.path))

    staying, aside = [], []
    for entry in entries:
        owners = owners_of(entry.path) | of_upload.get(entry.upload, set())
        if "vaccine" not in left or "vaccine_family" in left:
            owners.discard("vaccine")
        is_kept = entry in keep and "vaccine" not in owners and _can_hold(entry, new["disease"])
        if entry.set_aside_for:
            aside.append(entry)
        elif owners & left and not is_kept:
            setting = {owner: old[owner] for owner in sorted(owners)}
            aside.append(entry.model_copy(update={"set_aside_for": setting}))
        else:
            staying.append(entry)
    back = [entry for entry in aside if entry.set_aside_for.items() <= new.items()]
    return restored([*staying, *aside], back)


def restored(entries: Sequence[Entry], chosen: Collection[Entry]) -> list[Entry]:
    """Put these in force again, but for any that the user has since entered afresh."""
    in_use = [entry for entry in entries if not entry.set_aside_for]

    def is_superseded(entry: Entry) -> bool:
        paths = (entry.path, *rivals_of(entry.path), *outdated_by(entry.path))
        return any(x.upload == entry.upload and is_within(x.path, *paths) for x in in_use)

    # Of a field that was set aside for several places, only one value can come back.
    back = {(x.path, x.upload): x for x in entries if x in chosen and not is_superseded(x)}
    return [
        _in_use(entry) if back.get((entry.path, entry.upload)) is entry else entry
        for entry in entries
    ]


def set_aside(scenario: Scenario) -> list[Entry]:
    """Return the entries that are set aside, but for those kept here or tied to others."""
    aside = [one for one in scenario.entries if one.set_aside_for and one.path not in _UNLISTED]
    return [one for one in aside if _in_use(one) not in entries_of(scenario)]


def with_copies_kept(entries: Sequence[Entry], disease: str) -> list[Entry]:
    """Put what is set aside in force here too. It still waits for the user to go back."""
    kept = restored(entries, can_be_kept(entries, disease))
    return [*(entry for entry in entries if entry.set_aside_for and entry not in kept), *kept]


def _in_use(entry: Entry) -> Entry:
    return entry.model_copy(update={"set_aside_for": {}})


def can_be_kept(entries: Sequence[Entry], disease: str) -> list[Entry]:
    """Return the entries that are set aside, and that could hold for this disease."""
    return [entry for entry in entries if entry.set_aside_for and _can_hold(entry, disease)]


def _can_hold(entry: Entry, disease: str) -> bool:
    if "first_day" in entry.set_aside_for:
        return False
    if entry.path in (CUSTOM_PLACE, CUSTOM_VACCINE):
        return False  # it would undo the choice that has just been made
    if entry.path == "vaccine.preset":
        return entry.value in (*DISEASES[disease].vaccines, CUSTOM)
    is_covids = entry.path.endswith("variant.preset") and str(entry.value) in VARIANTS
    return disease == COVID or not is_covids


def _settings(
    scenario: Scenario, entries: Sequence[Entry], changes: Mapping[str, Any]
) -> tuple[Setting, Setting]:
    """Return what the entries are about now, and what they are about after the changes."""
    disease, vaccine = scenario.disease.preset, str(scenario.vaccine.preset)
    new_disease = disease_after(scenario, changes)
    place = str(in_force(entries)["place.preset"].value)
    new_place = str(changes.get("place.preset", place))
    new_vaccine = str(changes.get("vaccine.preset", vaccine))
    if new_place == place and CUSTOM_PLACE in changes:
        place = new_place = place + PART_SUFFIX  # a custom place or vaccine leaves nothing behind
    elif "place.preset" in changes and new_place == place and scenario.place.country:
        place += PART_SUFFIX
    if CUSTOM_VACCINE in changes:
        vaccine = new_vaccine = CUSTOM
    return _setting(disease, place, vaccine), _setting(new_disease, new_place, new_vaccine)


def disease_after(scenario: Scenario, changes: Mapping[str, Any]) -> str:
    named = str(changes.get("disease.preset"))
    return named if named in DISEASES else scenario.disease.preset  # a wrong name is refused later


def _setting(disease: str, place: str, vaccine: str) -> Setting:
    return {
        "disease": disease,
        "place": place,
        "vaccine_family": family_of(disease),
        "vaccine": vaccine,
    }


def family_of(disease: str) -> str:
    """Name the first disease that has the same vaccines as this one."""
    return next(x for x, other in DISEASES.items() if other.vaccines == DISEASES[disease].vaccines)
