"""From a scenario as written, with presets and gaps, to one that holds every value."""

import json
from collections.abc import Mapping
from typing import Any, get_args

from pydantic import BaseModel

from vaxdash.errors import InputError
from vaxdash.presets import places, vaccines
from vaxdash.scenario.place import SAO_PAULO, Borrowable, Place
from vaxdash.scenario.scenario import FORMAT_VERSION, Scenario
from vaxdash.scenario.uncertainty import Uncertainty
from vaxdash.scenario.vaccine import DEFAULT_VACCINE, Protection, Vaccine
from vaxdash.scenario.validation import check_consistency, check_version, validated
from vaxdash.text.language import _

# São Paulo's split of infections holds only with São Paulo's own values for these.
SHAPE_OF_INFECTIONS = ("population", "contacts", "asymptomatic_share", "admitted_share")


def default_scenario() -> Scenario:
    """The setting of the paper's Fig. 2."""
    return load_scenario({"version": FORMAT_VERSION})


def load_scenario(document: Mapping[str, Any]) -> Scenario:
    """Check a scenario and fill in its presets. Raises `InputError`, naming the field."""
    check_version(document)
    place = _load_place(_section(document, "place"))
    name = str(_section(document, "vaccine").get("preset", DEFAULT_VACCINE))
    presets = vaccines.paper_figures(name) | {
        "protection": _group_defaults(Protection),
        "supply": places.default_supply(sum(place.population)),
    }
    presets["uncertainty"] |= _group_defaults(Uncertainty)
    if _section(document, "protection").get("preset") == "field-evidence":
        presets = _merged(presets, vaccines.field_evidence(name))

    written_vaccine = _merged(presets["vaccine"], _section(document, "vaccine"))
    vaccine = validated(Vaccine, written_vaccine, ("vaccine",))
    efficacy = vaccine.efficacy.as_tuple()
    _refuse_another_presets_figures(
        efficacy in vaccines.PAPER_EFFICACY.values()
        and efficacy != vaccines.PAPER_EFFICACY.get(name, efficacy),
        "vaccine.preset",
    )
    one_dose = (vaccine.first_dose_relative_efficacy * full for full in efficacy)
    presets["protection"].setdefault("first_dose_efficacy", vaccines.by_outcome(one_dose))
    # Whoever writes down efficacies by outcome means them to be used.
    if "first_dose_efficacy" in _section(document, "protection"):
        presets["protection"]["first_dose_by_outcome"] = True

    scenario = validated(Scenario, _merged(presets, document) | {"place": place})
    check_consistency(scenario)
    return _with_first_dose_share(scenario, document)


def _with_first_dose_share(scenario: Scenario, written: Mapping[str, Any]) -> Scenario:
    """Efficacies by outcome set the share of one dose, unless that is written down too."""
    if not scenario.protection.first_dose_by_outcome:
        return scenario
    protection = _section(written, "protection")
    if "first_dose_relative_efficacy" not in _section(written, "vaccine"):
        share = scenario.protection.first_dose_efficacy.share_of(scenario.vaccine.efficacy)
        vaccine = scenario.vaccine.model_copy(update={"first_dose_relative_efficacy": share})
        return scenario.model_copy(update={"vaccine": vaccine})
    if "first_dose_efficacy" in protection and "first_dose_by_outcome" not in protection:
        raise InputError(
            _("Give the efficacy of one dose as one share or by outcome, not both."),
            "vaccine.first_dose_relative_efficacy",
        )
    return scenario


def _refuse_another_presets_figures(is_mismatch: bool, field: str) -> None:
    """Someone changed the preset in a saved file, and would get old numbers under a new name."""
    if is_mismatch:
        raise InputError(
            _("The figures beside this preset belong to another. Delete them to use its own."),
            field,
        )


def read_scenario(content: bytes | str) -> Scenario:
    """Load a scenario from the contents of a JSON file, in any Unicode encoding."""
    try:
        document = json.loads(
            content.removeprefix("\ufeff") if isinstance(content, str) else content,
            object_pairs_hook=_without_repeats,
        )
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            _(
                "This is not a whole scenario file: its JSON breaks at line {line}, "
                "column {column}. It may be cut off or damaged."
            ).format(line=error.lineno, column=error.colno)
        ) from None
    except UnicodeDecodeError:
        raise InputError(_("This file is not UTF-8 text. Save it as UTF-8 JSON.")) from None
    except (ValueError, RecursionError):
        raise InputError(_("This JSON is too deeply nested, or a number is too long.")) from None
    return load_scenario(document)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    unique: dict[str, Any] = {}
    for key, value in pairs:
        if key in unique:
            raise InputError(_("This field is given twice. Keep one."), repr(key[:60])[1:-1])
        unique[key] = value
    return unique


def _section(document: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    section = document.get(name, {})
    if not isinstance(section, Mapping):
        raise InputError(_("Enter a group of fields, in curly brackets."), name)
    return section


def _group_defaults(section: type[BaseModel]) -> dict[str, Any]:
    """Defaults that are groups themselves, so that a file may give just a part of one."""
    return {
        name: field.default.model_dump()
        for name, field in section.model_fields.items()
        if isinstance(field.default, BaseModel)
    }


def _merged(defaults: Mapping[str, Any], written: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(defaults)
    for key, value in written.items():
        both_groups = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = _merged(merged[key], value) if both_groups else value
    return merged


def _load_place(written: Mapping[str, Any]) -> Place:
    preset = written.get("preset", SAO_PAULO)
    places.check_preset(preset)
    is_resolved = set(places.SAO_PAULO_FIGURES) <= set(written)
    own = {} if is_resolved else places.own_figures(preset)
    fallback = places.SAO_PAULO_FIGURES | {"borrowed": ()}
    place = validated(Place, fallback | own | dict(written), ("place",))

    changed = {
        name
        for name in SHAPE_OF_INFECTIONS
        if getattr(place, name) != places.SAO_PAULO_FIGURES[name]
    }
    _refuse_another_presets_figures(preset != SAO_PAULO and not changed, "place.preset")
    if preset == SAO_PAULO and ("population" in changed or place.name):
        own = {}  # another population, or another name, is another place
    lent = {
        name: places.borrowed_figure(name, sum(place.population))
        for name in get_args(Borrowable)
        if name not in written and name not in own
    }
    # A mark lasts while the value does, also in a saved file that someone edited by hand.
    borrowed = tuple(
        name
        for name in get_args(Borrowable)
        if name in lent
        or (
            name in place.borrowed
            and getattr(place, name) == places.borrowed_figure(name, sum(place.population))
        )
    )
    infected = None if changed and "infected" not in written else place.infected
    return place.model_copy(update=lent | {"borrowed": borrowed, "infected": infected})
