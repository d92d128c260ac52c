"""Entries that a change of disease, place or vaccine makes wrong wait until the user goes back."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from vaxdash.loading.belonging import owners_of, rivals_of
from vaxdash.loading.overlay import CUSTOM_PLACE, CUSTOM_VACCINE, in_force
from vaxdash.loading.paths import is_within
from vaxdash.presets.diseases import DISEASES
from vaxdash.presets.variants import VARIANTS
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.entries import Entry, Owner
from vaxdash.scenario.place import CUSTOM
from vaxdash.scenario.scenario import Scenario

Setting = dict[Owner, str]

# Follows a preset's name, for a part of it that the user has left for the whole.
PART = " (part)"


def moved(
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
        if "vaccine" not in left or "vaccines" in left:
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
    result = list(entries)
    for index, entry in reversed(list(enumerate(entries))):
        taken = [entry.path, *rivals_of(entry.path)]
        is_taken = any(
            not other.set_aside_for
            and other.upload == entry.upload
            and is_within(other.path, *([entry.path] if before.set_aside_for else taken))
            for before, other in zip(entries, result, strict=True)
        )
        if entry in chosen and not is_taken:
            result[index] = entry.model_copy(update={"set_aside_for": {}})
    return result


def can_be_kept(scenario: Scenario) -> list[Entry]:
    """Return the entries that are set aside, and that could hold for this disease."""
    aside = (entry for entry in scenario.entries if entry.set_aside_for)
    return [entry for entry in aside if _can_hold(entry, scenario.disease.preset)]


def _can_hold(entry: Entry, disease: str) -> bool:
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
    new_disease = str(changes.get("disease.preset"))
    if new_disease not in DISEASES:  # it stays, or is about to be refused
        new_disease = disease
    place = str(in_force(entries)["place.preset"].value)
    new_place = str(changes.get("place.preset", place))
    new_vaccine = str(changes.get("vaccine.preset", vaccine))
    if new_place == place and CUSTOM_PLACE in changes:
        place = new_place = place + PART  # a custom place or vaccine leaves nothing behind
    elif "place.preset" in changes and new_place == place and scenario.place.country:
        place += PART
    if CUSTOM_VACCINE in changes:
        vaccine = new_vaccine = CUSTOM
    return _setting(disease, place, vaccine), _setting(new_disease, new_place, new_vaccine)


def _setting(disease: str, place: str, vaccine: str) -> Setting:
    return {"disease": disease, "place": place, "vaccines": family_of(disease), "vaccine": vaccine}


def family_of(disease: str) -> str:
    """Name the first disease that has the same vaccines as this one."""
    return next(x for x, other in DISEASES.items() if other.vaccines == DISEASES[disease].vaccines)
