"""A saved file holds every figure, so a preset edited by hand would name another's figures."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, get_args

import numpy as np

from vaxdash.errors import InputError
from vaxdash.loading.defaults import merged, vaccine_figures
from vaxdash.presets import ages
from vaxdash.presets.countries import countries
from vaxdash.presets.diseases import DISEASES
from vaxdash.presets.place_figures import default_figures
from vaxdash.presets.places import Context
from vaxdash.presets.regions import regions_of
from vaxdash.presets.vaccines import VACCINES, field_evidence
from vaxdash.scenario.disease import COURSE_FIELDS, Disease
from vaxdash.scenario.place import CUSTOM, SAO_PAULO, Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import Protection, ProtectionName
from vaxdash.text.language import _

# The year and the population move a place's figures by less than this, and another place by more.
_SAME_WITHIN = 0.02
# Release 1.0 scaled CoronaVac's trial efficacies to its one dose's 17.2% against symptoms.
_FIRST_CORONAVAC_EVIDENCE = np.multiply(VACCINES["CoronaVac"].efficacy, 0.172 / 0.5)


def refuse(field: str) -> InputError:
    message = _("The figures beside this preset belong to another. Delete them to use its own.")
    return InputError(message, field)


def _is_same(given: Any, preset: Any, within: float = _SAME_WITHIN) -> bool:
    return bool(np.abs(np.subtract(given, preset)).sum() <= within * np.sum(preset))


def check_disease(context: Context, disease: Disease, place: Place) -> None:
    course = disease.model_dump(include=set(COURSE_FIELDS))

    def has_severity_of(name: str) -> bool:
        figures = default_figures(replace(context, disease=name), place.age_groups)
        return _is_same(place.admitted_share, figures["admitted_share"])

    alike = [name for name, preset in DISEASES.items() if preset.course == course]
    if disease.preset == "custom" or alike in ([], [disease.preset]):
        return
    # The influenzas differ only in their severity.
    if disease.preset not in alike or (
        not has_severity_of(disease.preset) and any(map(has_severity_of, alike))
    ):
        raise refuse("disease.preset")


def check_place(context: Context, place: Place, written: Mapping[str, Any]) -> None:
    if place.preset == CUSTOM or "contacts" not in written or "population" not in written:
        return
    if _belongs_elsewhere(
        context, place.age_groups, place.population, place.contacts, bool(place.name)
    ):
        raise refuse("place.preset")


@lru_cache(maxsize=64)
def _belongs_elsewhere(
    context: Context,
    age_groups: tuple[int, ...],
    population: tuple[float, ...],
    contacts: tuple[tuple[float, ...], ...],
    is_named: bool,
) -> bool:
    own = default_figures(context, age_groups)
    if population == tuple(own["population"]):
        return False
    has_own_contacts = _is_same(contacts, own["contacts"])
    for other in _lenders(context, age_groups, contacts, has_own_contacts):
        if not (has_own_contacts or is_named):
            return True
        if _is_same(population, ages.total(other.people(), age_groups), 1e-6):
            return True
    return False


def _lenders(
    context: Context, age_groups: tuple[int, ...], contacts: Any, has_own_contacts: bool
) -> Iterator[Context]:
    """The other presets that have these contacts."""
    if has_own_contacts and context.follows_the_paper and context.preset == SAO_PAULO:
        return
    # With one or two groups, any contacts are near some country's.
    within = _SAME_WITHIN if len(age_groups) > 2 else 1e-5
    for preset in [context.country_code or ""] if has_own_contacts else [SAO_PAULO, *countries()]:
        country = replace(context, preset=preset)
        if preset == SAO_PAULO:
            theirs = default_figures(country, age_groups)["contacts"]
        else:
            theirs = ages.group_contacts(country.demography.contacts, country.people(), age_groups)
        if has_own_contacts or _is_same(contacts, theirs, within):
            states = [SAO_PAULO] if preset == "BRA" else []
            for name in {preset, *states, *(region.id for region in regions_of(preset))} - {
                context.preset
            }:
                yield replace(context, preset=name)


def check_vaccine(scenario: Scenario) -> None:
    name, efficacy = scenario.vaccine.preset, scenario.vaccine.efficacy
    owners = [
        other
        for other, preset in VACCINES.items()
        if efficacy.as_tuple() == preset.efficacy
        or efficacy.model_dump() == field_evidence(other).get("vaccine", {}).get("efficacy")
    ]
    if name != "custom" and owners and name not in owners:
        raise refuse("vaccine.preset")


def protection_owner(scenario: Scenario) -> str:
    """The preset whose figures these are: the scenario's own, unless they are exactly another's."""
    context, protection = Context.of(scenario), scenario.protection
    if scenario.vaccine.preset == "CoronaVac" and np.allclose(
        protection.first_dose_efficacy.as_tuple(), _FIRST_CORONAVAC_EVIDENCE, rtol=1e-9
    ):
        return "field-evidence" if protection.first_dose_by_outcome else protection.preset

    def has_figures_of(name: str) -> bool:
        figures = vaccine_figures(context, scenario.vaccine.preset, name)
        unset = {
            "preset": protection.preset,
            "first_dose_efficacy": protection.first_dose_efficacy.model_dump(),
        }
        has_efficacy = scenario.vaccine.efficacy.model_dump() == figures["vaccine"]["efficacy"]
        return (has_efficacy or scenario.vaccine.preset == "custom") and (
            protection == Protection.model_validate(merged(unset, figures["protection"]))
        )

    # Format 1 was released without "typical", so the same delays there are the user's own.
    others = [
        name for name in get_args(ProtectionName) if scenario.version > 1 or name != "typical"
    ]
    return next(filter(has_figures_of, [protection.preset, *others]), protection.preset)
