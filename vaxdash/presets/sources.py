"""Where each of a scenario's default figures comes from, in words for the reader."""

from vaxdash.presets.countries import provenance
from vaxdash.presets.diseases import ASSUMED, DISEASES
from vaxdash.presets.places import Context
from vaxdash.presets.regions import regions, regions_provenance
from vaxdash.presets.vaccines import field_evidence, field_evidence_source, vaccine_preset
from vaxdash.presets.variants import variant_source
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.place import SAO_PAULO
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import VARIANT_SECTIONS
from vaxdash.text.language import _

_SAO_PAULOS_OWN = ("recovered_share", "admissions_per_day", "infected")
_PAPERS_CHOICES = ("campaign", "protection", "schedule")


def preset_source(scenario: Scenario, path: str) -> str:
    """Of the default at `path`, such as "place.contacts", whether or not the user has kept it."""
    context, (section, _dot, name) = Context.of(scenario), path.partition(".")
    if section == "place" and (source := _place_source(context, name)):
        return source
    vaccine = scenario.vaccine.preset
    if section in VARIANT_SECTIONS:
        variant = getattr(scenario, section).preset
        return _(variant_source(variant, name, vaccine, scenario.protection.preset))
    evidence = field_evidence(vaccine) if scenario.protection.preset == "field-evidence" else {}
    if name in evidence.get(section, ()) or (evidence and name == "first_dose_relative_efficacy"):
        return _(field_evidence_source(vaccine, path))
    is_papers = section == "protection" and scenario.protection.preset == "paper"
    if is_papers or (context.follows_the_paper and section in _PAPERS_CHOICES):
        return _("Assumed by the paper")
    sources = {
        **DISEASES[context.disease].sources,
        **vaccine_preset(vaccine, context.disease).sources,
    }
    return _(sources.get(path, sources.get(section, ASSUMED)))


def _place_source(context: Context, name: str) -> str:
    is_sao_paulos = context.disease == COVID and name in _SAO_PAULOS_OWN
    if context.follows_the_paper:
        if name == "admitted_share":
            return "Salje et al. 2020"
        is_sao_paulos |= name == "deaths_per_admission"
    if is_sao_paulos or (context.preset == SAO_PAULO and name == "population"):
        return _("São Paulo in early 2021 (Ferreira et al. 2021)")
    if name not in ("population", "contacts", "life_years_per_death"):
        return ""
    if context.country_code is None:
        return _(ASSUMED)
    contacts, population = provenance(context.country_code)
    if name == "population" and context.preset in regions():
        return f"{regions_provenance().source}; {population.source}"
    return contacts.source if name == "contacts" else population.source
