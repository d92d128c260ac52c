"""A saved file holds every figure, so a preset edited by hand would name another's figures."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, get_args

import numpy as np

from vaxdash.errors import InputError
from vaxdash.loading.defaults import merged, vaccine_figures
from vaxdash.loading.epidemic import VARIANT_FIGURES
from vaxdash.presets import ages
from vaxdash.presets.countries import countries
from vaxdash.presets.diseases import DISEASES, disease_preset
from vaxdash.presets.place_figures import default_figures
from vaxdash.presets.places import Context
from vaxdash.presets.regions import regions_of
from vaxdash.presets.vaccines import VACCINES, field_evidence
from vaxdash.presets.variants import VARIANTS, variant_figures
from vaxdash.scenario.disease import COURSE_FIELDS, Disease
from vaxdash.scenario.place import CUSTOM, SAO_PAULO, Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import Protection, ProtectionName
from vaxdash.scenario.variant import NO_VARIANT, VARIANT_SECTIONS, Variant
from vaxdash.text.language import _

# The year and the population move a place's figures by less than this, and another place by more.
_SAME_WITHIN = 0.02
_ROUNDING = 1e-5
# Beside people and contacts, the figures that differ from one country to the next.
_BY_COUNTRY = ("admitted_share", "life_years_per_death")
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

    alike = [
        x
        for x in DISEASES
        if course in (DISEASES[x].course, disease_preset(x, context.version).course)
    ]
    if disease.preset == "custom" or disease.name or alike in ([], [disease.preset]):
        return
    # The influenzas differ only in their severity.
    if disease.preset not in alike or (
        not has_severity_of(disease.preset) and any(map(has_severity_of, alike))
    ):
        raise refuse("disease.preset")


def check_place(context: Context, place: Place, written: Mapping[str, Any]) -> None:
    is_all_its_own = place.preset == CUSTOM and not place.country
    if is_all_its_own or "contacts" not in written or "population" not in written:
        return
    if _belongs_elsewhere(context, place):
        raise refuse("place.country" if place.preset == CUSTOM else "place.preset")


@lru_cache(maxsize=64)
def _belongs_elsewhere(context: Context, place: Place) -> bool:
    """Anyone may borrow a neighbour's contacts, so it takes a second figure to tell."""
    groups, own = place.age_groups, default_figures(context, place.age_groups)
    if place.population == tuple(own["population"]):
        return False

    def has_people_of(other: Context) -> bool:
        return _is_same(place.population, ages.total(other.people(), groups), 1e-6)

    if _is_same(place.contacts, own["contacts"]):
        is_paper = context.follows_the_paper and context.preset == SAO_PAULO
        return not is_paper and any(map(has_people_of, _places_in(context)))

    def has_figure_of(other: Context, name: str) -> bool:
        theirs = default_figures(other, groups, place.population)[name]
        return _is_same(getattr(place, name), theirs, _ROUNDING)

    changed = [name for name in _BY_COUNTRY if not has_figure_of(context, name)]
    # A file that names no preset is São Paulo's, whatever people and contacts it brings.
    is_chosen = context.preset != SAO_PAULO
    return any(
        any(has_figure_of(other, name) for name in changed)
        or (is_chosen and any(map(has_people_of, [other, *_places_in(other)])))
        for other in _lenders(context, place)
    )


def _places_in(context: Context) -> Iterator[Context]:
    """Yield the other presets that have its country's contacts."""
    if context.preset != CUSTOM and (code := context.country_code):
        states = [SAO_PAULO] if code == "BRA" else []
        for name in {code, *states, *(region.id for region in regions_of(code))} - {context.preset}:
            yield replace(context, preset=name)


def _lenders(context: Context, place: Place) -> Iterator[Context]:
    """Yield the other countries that have these contacts, and São Paulo if it does."""
    groups = place.age_groups
    # With one or two groups, any contacts are near some country's.
    within = _SAME_WITHIN if len(groups) > 2 else _ROUNDING
    if context.preset == CUSTOM:
        others = [replace(context, country=code) for code in countries()]
    else:
        others = [replace(context, preset=name, country=None) for name in (SAO_PAULO, *countries())]
    for other in others:
        if other.preset == SAO_PAULO:
            theirs = default_figures(other, groups)["contacts"]
        else:
            theirs = ages.group_contacts(other.demography.contacts, other.people(), groups)
        if other != context and _is_same(place.contacts, theirs, within):
            yield other


def check_vaccine(scenario: Scenario) -> None:
    """Another disease's vaccine may share a round efficacy by chance, so it is not looked at."""
    name, efficacy = scenario.vaccine.preset, scenario.vaccine.efficacy
    takes_evidence = scenario.protection.preset == "field-evidence"
    owners = [
        other
        for other in set(VACCINES) & set(DISEASES[scenario.disease.preset].vaccines)
        if efficacy.as_tuple() == VACCINES[other].efficacy
        or (
            takes_evidence
            and efficacy.model_dump() == field_evidence(other).get("vaccine", {}).get("efficacy")
        )
    ]
    if name != "custom" and owners and name not in owners:
        raise refuse("vaccine.preset")


def check_variants(scenario: Scenario) -> None:
    def figures_of(name: str) -> dict[str, Any]:
        usual = variant_figures(name, scenario.vaccine.preset, scenario.protection.preset)
        return Variant.model_validate(usual).model_dump(include=set(VARIANT_FIGURES))

    for section in VARIANT_SECTIONS:
        variant = getattr(scenario, section)
        if variant.preset == scenario.epidemic.circulating_strain:
            continue  # against itself, it has the figures of no variant
        if variant.preset in VARIANTS and variant.model_dump(include=set(VARIANT_FIGURES)) in map(
            figures_of, {NO_VARIANT, *VARIANTS} - {variant.preset}
        ):
            raise refuse(f"{section}.preset")


def with_protection_named(scenario: Scenario) -> Scenario:
    protection = scenario.protection.model_copy(update={"preset": _protection_owner(scenario)})
    return scenario.model_copy(update={"protection": protection})


def _protection_owner(scenario: Scenario) -> str:
    """Name the scenario's own preset, unless all the figures that tell it apart are another's."""
    context, protection = Context.of(scenario), scenario.protection
    if scenario.vaccine.preset == "CoronaVac":
        one_dose = protection.first_dose_efficacy.as_tuple()
        is_first = np.isclose(one_dose, _FIRST_CORONAVAC_EVIDENCE, rtol=1e-9)
        if is_first.all() and protection.first_dose_by_outcome:
            return "field-evidence"
        if is_first[2:].any():  # against admission or death: Jara gives the other two too
            return protection.preset

    def figures_of(name: str) -> dict[str, Any]:
        figures = vaccine_figures(context, scenario.vaccine.preset, name)
        unset = {"first_dose_efficacy": protection.first_dose_efficacy.model_dump()}
        whole = Protection.model_validate(merged(unset, figures["protection"])).model_dump()
        return whole | {"efficacy": figures["vaccine"]["efficacy"]}

    given = protection.model_dump() | {"efficacy": scenario.vaccine.efficacy.model_dump()}
    own = figures_of(protection.preset)
    # Format 1 was released without "typical", so the same delays there are the user's own.
    others = [x for x in get_args(ProtectionName)[::-1] if scenario.version > 1 or x != "typical"]
    for other in others:
        telling = {name: value for name, value in figures_of(other).items() if value != own[name]}
        if telling and all(given[name] == value for name, value in telling.items()):
            return str(other)
    return protection.preset
