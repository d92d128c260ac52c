"""From a scenario as written, with presets and gaps, to one that holds every value."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading import mismatch
from vaxdash.loading.defaults import (
    Document,
    campaign_figures,
    merged,
    usual_protection,
    vaccine_figures,
)
from vaxdash.loading.epidemic import variant_defaults, with_implied_switches
from vaxdash.loading.paths import field_by_field, is_within
from vaxdash.loading.place import resolve_place, with_ages
from vaxdash.loading.switches import switched_off
from vaxdash.presets import vaccines
from vaxdash.presets.diseases import DISEASES, disease_name, disease_preset
from vaxdash.presets.places import Context, check_preset
from vaxdash.presets.prices import US_DOLLARS, usual_costs
from vaxdash.scenario.disease import COVID, Disease
from vaxdash.scenario.entries import Entry
from vaxdash.scenario.fields import Date, Section
from vaxdash.scenario.place import SAO_PAULO
from vaxdash.scenario.scenario import FORMAT_VERSION, Scenario
from vaxdash.scenario.schema import EDITORS_KEY
from vaxdash.scenario.vaccine import Protection, Vaccine
from vaxdash.scenario.validation import check_consistency, check_version, validated
from vaxdash.text.language import _


@dataclass(frozen=True)
class Resolved:
    scenario: Scenario
    defaults: Document  # what the presets give it, whether or not it took that


class _Dated(Section):
    start_date: Date | None


def default_scenario() -> Scenario:
    """Return the setting of the paper's Fig. 2."""
    return load_scenario({"version": FORMAT_VERSION})


def load_scenario(document: Mapping[str, Any]) -> Scenario:
    """Check a scenario and fill in its presets. Raises `InputError`, naming the field."""
    scenario = resolve(document).scenario
    mismatch.check_vaccine(scenario)
    named, section = mismatch.with_protection_named(scenario), _section(document, "protection")
    written, owner = scenario.protection.preset, named.protection.preset
    is_saved = set(section) >= _ALWAYS_SAVED
    # Beside the usual preset, it is likelier that the delays were edited than its name.
    is_usual = written == usual_protection(Context.of(scenario))
    if is_saved and owner != written and (owner == "field-evidence" or not is_usual):
        raise mismatch.refuse("protection.preset")
    # The figures would not show that these were written, and that they have no effect.
    unread = [] if is_saved else list(switched_off(named))
    if owner != written:
        unread.append("protection.preset")
    noted = [
        Entry(path=path, value=value)
        for path, value in field_by_field({"protection": section})
        if is_within(path, *unread)
    ]
    return named.model_copy(update={"entries": (*scenario.entries, *noted)})


_ALWAYS_SAVED = set(Protection.model_fields) - {"efficacy_by_age"}  # which format 1 lacked


def _disease(document: Mapping[str, Any]) -> Disease:
    written = _section(document, "disease")
    name = str(written.get("preset"))
    preset = disease_preset(name if name in DISEASES else COVID, int(document["version"]))
    return validated(Disease, merged(preset.course, written), ("disease",))


def context_of(document: Mapping[str, Any]) -> Context:
    check_version(document)
    place = _section(document, "place")
    preset, country = place.get("preset", SAO_PAULO), place.get("country")
    check_preset(preset, country)
    start_date = validated(_Dated, {"start_date": document.get("start_date")}).start_date
    version, disease = int(document["version"]), _disease(document).preset
    return with_ages(Context(version, disease, preset, country, start_date), place)


def resolve(document: Mapping[str, Any]) -> Resolved:
    """Fill the gaps from the presets. Each step's defaults follow from the steps before it."""
    context, disease = context_of(document), _disease(document)
    place, place_defaults = resolve_place(context, _section(document, "place"))
    mismatch.check_disease(context, disease, place)
    mismatch.check_place(context, place, _section(document, "place"))

    defaults = _vaccine_defaults(context, disease, document)
    name = _section(document, "vaccine").get("preset", defaults["vaccine"]["preset"])
    defaults |= campaign_figures(context, place, name, document)
    defaults |= variant_defaults(document, defaults)
    defaults |= {
        "disease": disease_preset(disease.preset, context.version).course,
        "place": place_defaults,
    }
    defaults["costs"] = usual_costs(
        context, _section(document, "costs").get("currency", US_DOLLARS)
    )
    if context.version >= 3:
        defaults["supply_shock"] = {"from_day": None}
    whole: Document = merged(defaults, document) | {"place": place}
    whole.pop(EDITORS_KEY, None)
    # Whoever writes down efficacies by outcome means them to be used.
    if "first_dose_efficacy" in _section(document, "protection"):
        whole["protection"] = whole["protection"] | {
            "first_dose_by_outcome": document["protection"].get("first_dose_by_outcome", True)
        }
    scenario = validated(Scenario, whole)
    check_consistency(scenario)
    mismatch.check_variants(scenario)
    scenario = with_implied_switches(_with_first_dose_share(scenario, document), document)
    return Resolved(scenario, defaults)


def _vaccine_defaults(context: Context, disease: Disease, document: Mapping[str, Any]) -> Document:
    offered, written = DISEASES[disease.preset].vaccines, _section(document, "vaccine")
    name = str(written.get("preset", offered[0]))
    protection = _section(document, "protection").get("preset", usual_protection(context))
    defaults = vaccine_figures(context, name, str(protection))
    defaults["vaccine"]["preset"] = offered[0]
    defaults["protection"]["preset"] = usual_protection(context)
    vaccine = validated(Vaccine, merged(defaults["vaccine"], written), ("vaccine",))
    if name not in (*offered, "custom"):
        choices = ", ".join(f"'{other}'" for other in dict.fromkeys([*offered, "custom"]))
        message = _("{vaccine} is not a vaccine for {disease}. Choose one of: {choices}.")
        raise InputError(
            message.format(vaccine=name, disease=disease_name(disease), choices=choices),
            "vaccine.preset",
        )
    one_dose = (vaccine.first_dose_relative_efficacy * full for full in vaccine.efficacy.as_tuple())
    defaults["protection"].setdefault("first_dose_efficacy", vaccines.by_outcome(one_dose))
    return defaults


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
