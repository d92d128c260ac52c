"""Where each of a scenario's default figures comes from, in words for the reader.

A source is credited field by field. A field that is listed nowhere is our assumption.
"""

from vaxdash.presets.countries import POPULATION_YEAR, THOUSANDS_BY_BAND, provenance
from vaxdash.presets.diseases import ASSUMED, ASSUMED_BY_THE_PAPER, disease_preset
from vaxdash.presets.places import Context
from vaxdash.presets.prices import price_sources
from vaxdash.presets.vaccines import field_evidence_sources, vaccine_preset
from vaxdash.presets.variants import variant_source
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.place import SAO_PAULO
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import VARIANT_SECTIONS
from vaxdash.text.language import N_, _

_SAO_PAULO = N_("São Paulo in early 2021 (Ferreira et al. 2021)")
_PAST_PANDEMICS = N_("Our pick: in 1957 and 2009 it began 3 to 4.5 months after the first cases")
_SAO_PAULOS_EPIDEMIC = ("place.recovered_share", "place.admissions_per_day", "place.infected")
_PAPERS_SUPPLY = ("supply.initial_stock", "supply.production_per_day", "supply.capacity_per_day")
_PAPERS_CAMPAIGN = (
    "campaign.priority",
    "campaign.eligible_share",
    "campaign.willing_share",
    "schedule.shortest_interval_days",
    "schedule.longest_interval_days",
    "schedule.second_dose",
    "schedule.one_dose_allowed",
)
_PAPERS_PROTECTION = (
    "protection.first_dose_delay_days",
    "protection.second_dose_delay_days",
    "protection.first_dose_wanes",
    "protection.second_dose_wanes",
    "protection.short_interval_share",
    "protection.first_dose_by_outcome",
    "protection.older_efficacy_share",
    "protection.efficacy_by_age",
    "protection.first_dose_transmission_cut",
    "protection.second_dose_transmission_cut",
)


def preset_source(scenario: Scenario, path: str) -> str:
    """Name the source of the default at a path such as "place.contacts", kept or not."""
    context, (section, _dot, name) = Context.of(scenario), path.partition(".")
    vaccine, protection = scenario.vaccine.preset, scenario.protection.preset
    if path in ("place.population", "place.contacts", "place.life_years_per_death"):
        return _demography_source(context, name)
    if section in VARIANT_SECTIONS:
        return _(variant_source(getattr(scenario, section).preset, name, vaccine, protection))
    return _(_sources(context, vaccine, protection).get(path, ASSUMED))


def _sources(context: Context, vaccine: str, protection: str) -> dict[str, str]:
    """Gather the sources by path. A later one replaces an earlier one, as its figure does."""
    sources = dict(disease_preset(context.disease, context.version).sources)
    sources |= vaccine_preset(vaccine, context.disease, context.version).sources
    sources |= price_sources(context.disease)
    sources["epidemic.main_wave_day"] = _PAST_PANDEMICS
    if context.disease == COVID:
        sources |= dict.fromkeys(_SAO_PAULOS_EPIDEMIC, _SAO_PAULO)
    if context.follows_the_paper:
        supply = _PAPERS_SUPPLY if context.preset == SAO_PAULO else ()
        sources |= dict.fromkeys((*_PAPERS_CAMPAIGN, *supply), ASSUMED_BY_THE_PAPER)
        sources["place.admitted_share"] = "Salje et al. 2020"
        sources["place.deaths_per_admission"] = _SAO_PAULO
    if protection == "paper":
        sources |= dict.fromkeys(_PAPERS_PROTECTION, ASSUMED_BY_THE_PAPER)
    if protection == "field-evidence":
        sources |= field_evidence_sources(vaccine)
    return sources


def _demography_source(context: Context, name: str) -> str:
    if context.preset == SAO_PAULO and name == "population":
        return _(_SAO_PAULO)
    if context.preset == SAO_PAULO and name == "contacts" and context.follows_the_paper:
        return _(_SAO_PAULO)
    if context.country_code is None:
        return _(ASSUMED)
    contacts, population = provenance(context.demography.country_code)
    if name == "population":
        return _population_source(context, population.source)
    life_table = _("Our life table, from the UN's death rates")
    source = contacts.source if name == "contacts" else life_table
    if context.lender:
        return _("{source}, for {country}").format(source=source, country=context.lender.name)
    return source


def _population_source(context: Context, counted_by: str) -> str:
    if context.is_estimated_region:
        source = _(
            "WorldPop's map of {counted}, taken to {year} with its country's growth. Check it"
        )
    elif not context.lender:
        source = _("{source}, interpolated to {year}")
    elif context.country_code in THOUSANDS_BY_BAND:
        source = _("The UN's count for {counted}, taken to {year} with the growth of {country}")
    else:
        source = _("GeoNames' total, taken to {year} with the ages and growth of {country}")
    lender = context.lender.name if context.lender else ""
    return source.format(
        source=counted_by, counted=POPULATION_YEAR, year=context.year, country=lender
    )
