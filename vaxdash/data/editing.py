"""Changing a resolved scenario, so that what depends on the change follows it."""

from collections.abc import Mapping
from typing import Any

from vaxdash.data import places, vaccines
from vaxdash.data.loading import SHAPE_OF_INFECTIONS, load_scenario
from vaxdash.errors import InputError
from vaxdash.scenario.fields import MOST_DOSES
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

_FIRST_DOSE_SHARE = "vaccine.first_dose_relative_efficacy"


def edit_scenario(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """A copy with new values, keyed by dotted path: `{"place.population.2": 1e6}`.

    A new preset brings its own figures, and a new population rescales the supply.
    """
    document = scenario.model_dump(mode="json")
    for path, value in changes.items():
        _set(document, path, value)
    _drop_outdated(document, scenario, changes)
    edited = load_scenario(document)

    follow_ups: dict[str, Any] = {}
    growth = sum(edited.place.population) / sum(scenario.place.population)
    if growth != 1:
        old_defaults = places.default_supply(sum(scenario.place.population))
        for name, default in places.default_supply(sum(edited.place.population)).items():
            doses = getattr(scenario.supply, name)
            scaled = default if doses == old_defaults[name] else round(doses * growth)
            follow_ups[f"supply.{name}"] = min(scaled, MOST_DOSES)
    if _FIRST_DOSE_SHARE in changes and edited.protection.first_dose_by_outcome:
        one_dose = edited.first_dose_efficacy(edited.vaccine.first_dose_relative_efficacy)
        follow_ups["protection.first_dose_efficacy"] = vaccines.by_outcome(one_dose)
    follow_ups = {path: value for path, value in follow_ups.items() if not _touches(changes, path)}
    return edit_scenario(edited, follow_ups) if follow_ups else edited


def _touches(changes: Mapping[str, Any], path: str) -> bool:
    """Whether a change sets `path`, a part of it, or a group that holds it."""
    return any(
        f"{changed}.".startswith(f"{path}.") or path.startswith(f"{changed}.")
        for changed in changes
    )


def _set(document: dict[str, Any], path: str, value: Any) -> None:
    *parents, last = str(path).split(".")
    group: Any = document
    try:
        for part in parents:
            key = int(part) if isinstance(group, list) else part
            if group[key] is None:
                group[key] = {}
            group = group[key]
        group[int(last) if isinstance(group, list) else last] = value
    except (LookupError, TypeError, ValueError):
        raise InputError(
            _("There is no such field. Remove it, or check its spelling."), str(path)
        ) from None


def _drop_outdated(document: dict[str, Any], old: Scenario, changes: Mapping[str, Any]) -> None:
    """Remove the values that a change makes wrong; loading then fills them in afresh."""

    def is_new(path: str) -> bool:
        section, name = path.split(".")
        return path in changes and changes[path] != getattr(getattr(old, section), name)

    def drop(section: str, *names: str) -> None:
        for name in names:
            if not _touches(changes, f"{section}.{name}"):
                document[section].pop(name, None)

    if is_new("place.preset"):
        drop("place", *places.SAO_PAULO_FIGURES, "name", "borrowed")
    elif not _touches(changes, "place.borrowed"):
        kept = [name for name in old.place.borrowed if not _touches(changes, f"place.{name}")]
        document["place"]["borrowed"] = kept
        if _touches(changes, "place.population"):
            inherited = [
                name
                for name, figure in places.SAO_PAULO_FIGURES.items()
                if getattr(old.place, name) == figure and old.place.infected is not None
            ]
            drop("place", *kept, *inherited)
    if any(_touches(changes, f"place.{name}") for name in SHAPE_OF_INFECTIONS):
        drop("place", "infected")
    day_zero = ("preset", "population", "recovered_share", "admissions_per_day")
    if any(_touches(changes, f"place.{name}") for name in day_zero):
        drop("epidemic", "state")

    uses_evidence = old.protection.preset == "field-evidence"
    if is_new("protection.preset") or (is_new("vaccine.preset") and uses_evidence):
        drop(
            "protection", *(name for name in type(old.protection).model_fields if name != "preset")
        )
    if is_new("vaccine.preset") or is_new("protection.preset"):
        # A custom vaccine keeps the figures on screen, as the start of the user's own.
        if changes.get("vaccine.preset", old.vaccine.preset) != "custom":
            drop("vaccine", "efficacy")
            drop("protection", "first_dose_efficacy")
    elif _touches(changes, "vaccine.efficacy") and not _touches(changes, "vaccine.preset"):
        document["vaccine"]["preset"] = "custom"
    if is_new("vaccine.preset"):
        drop("uncertainty", "second_dose_efficacy")
    if is_new("protection.first_dose_by_outcome") and not old.protection.first_dose_by_outcome:
        drop("protection", "first_dose_efficacy")
