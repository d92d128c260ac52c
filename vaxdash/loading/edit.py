"""Changing a resolved scenario, so that what depends on the change follows it."""

from collections.abc import Mapping
from typing import Any, get_args

from vaxdash.errors import InputError
from vaxdash.loading.load import SHAPE_OF_INFECTIONS, load_scenario
from vaxdash.presets import places, vaccines
from vaxdash.scenario.fields import MOST_DOSES
from vaxdash.scenario.place import Borrowable
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def edit_scenario(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """A copy with new values, keyed by dotted path: `{"place.population.2": 1e6}`.

    A new preset brings its own figures. A new country rescales the supply; a typed population
    rescales only what is still at its default.
    """
    document = scenario.model_dump(mode="json")
    for path, value in changes.items():
        _set(document, path, value)
    _drop_outdated(document, scenario, changes)
    edited = load_scenario(document)

    people, old_people = sum(edited.place.population), sum(scenario.place.population)
    if people == old_people:
        return edited
    rescaled: dict[str, float] = {}
    old_defaults = places.default_supply(old_people)
    for name, default in places.default_supply(people).items():
        doses, path = getattr(scenario.supply, name), f"supply.{name}"
        if _touches(changes, path):
            continue
        if doses == old_defaults[name]:
            rescaled[path] = default
        elif edited.place.preset != scenario.place.preset:
            rescaled[path] = min(round(doses * people / old_people), MOST_DOSES)
    return edit_scenario(edited, rescaled)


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
        elif is_new("place.name") and old.place.infected is not None:
            # Loading keeps a mark only on a figure that is São Paulo's.
            document["place"]["borrowed"] = get_args(Borrowable) if changes["place.name"] else []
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

    # The share of one dose follows its efficacies by outcome until the user moves it.
    protection, vaccine = document["protection"], document["vaccine"]
    takes_evidence = (
        "first_dose_by_outcome" not in protection
        and protection.get("preset") == "field-evidence"
        and vaccines.has_field_evidence(str(vaccine.get("preset")))
    )
    is_unmoved = (
        old.protection.first_dose_by_outcome
        and protection.get("first_dose_by_outcome", True)
        and old.first_dose_share
        == old.protection.first_dose_efficacy.share_of(old.vaccine.efficacy)
    )
    is_retyped = protection.get("first_dose_by_outcome") and _touches(
        changes, "protection.first_dose_efficacy"
    )
    if takes_evidence or is_unmoved or is_retyped:
        drop("vaccine", "first_dose_relative_efficacy")
