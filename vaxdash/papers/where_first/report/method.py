"""This module writes the Method page's section on "Where first?"."""

from vaxdash.papers.where_first.analysis.decision import (
    CONCLUSIVE_STANDARD_ERRORS,
    FEWEST_CONCLUSIVE_RUNS,
    SMALLEST_EPIDEMIC_SHARE,
)
from vaxdash.papers.where_first.model.spread import LONG_TRIP_CELLS
from vaxdash.papers.where_first.report.assumptions import (
    argentina_fault,
    built_in_map_limit,
    limits,
)
from vaxdash.papers.where_first.setup.built_in_map import LEAST_RURAL_SHARE, RURAL_TILES
from vaxdash.papers.wording import companion_method
from vaxdash.presets.regions import regions_provenance
from vaxdash.report.document import MethodSection
from vaxdash.report.table import text_table
from vaxdash.report.wording import margin_sentence
from vaxdash.scenario.where_first import WhereFirst
from vaxdash.text.formats import (
    format_days,
    format_number,
    format_percent,
    format_share,
    format_significant,
)
from vaxdash.text.language import _


def method_section() -> MethodSection:
    introduction = _(
        "The SEIQRS-V model of Barreiro et al. 2022, “Strategies for COVID-19 vaccination under a "
        "shortage scenario: a geo-stochastic modelling approach”. Each square of a map has its own "
        "epidemic, which spreads faster where more people live. Infection reaches new squares from "
        "neighbours, on long trips and by chance. Both strategies meet the same random numbers."
    )
    inputs = WhereFirst()
    disease = inputs.disease
    paper = [
        _(
            "From its supplement: equations S1 to S6, cells of {size} km, {period} and {runs} "
            "runs. Of cases, {isolated} are isolated after {delay}, and {survival} survive. "
            "Immunity lasts {after_infection} after infection and {after_vaccine} after "
            "vaccination."
        ).format(
            size=format_number(inputs.cell_km),
            period=format_days(inputs.days),
            runs=format_number(inputs.runs),
            isolated=format_share(disease.isolated_share),
            delay=format_days(disease.isolation_delay_days),
            survival=format_percent(disease.survival, 2),
            after_infection=format_days(disease.immunity_days),
            after_vaccine=format_days(inputs.vaccine_immunity_days),
        ),
        _(
            "From the authors' notebooks: transmission of {transmission}, a latent period of "
            "{latent} and an infectious period of {infectious}, the rules of spread, the threshold "
            "for dense areas, Argentina's mobility and the pace of delivery stages."
        ).format(
            transmission=format_significant(disease.transmission_per_day),
            latent=format_days(disease.latent_days),
            infectious=format_days(disease.infectious_days),
        ),
    ]
    ours = [
        _(
            "By default both strategies give as many doses a day, from the main page's supply, and "
            "what dense areas cannot use goes to the rest. The paper serves dense areas only."
        ),
        _(
            "A city listed as one point spreads out at {density} people per km². Empty cells pass "
            "nothing on. Long trips join any two cities more than {cells} cells apart, since we "
            "have no roads, and start only a city's first outbreak."
        ).format(
            density=format_number(inputs.highest_density_per_km2),
            cells=format_number(LONG_TRIP_CELLS),
        ),
        built_in_map_limit(),
        _(
            "Where its towns add up to more than a region, they shrink until {share} of it is "
            "rural. The countryside is simulated in about {count} larger squares."
        ).format(share=format_share(LEAST_RURAL_SHARE), count=format_number(RURAL_TILES)),
        argentina_fault(),
        margin_sentence(),
        _(
            "A strategy is advised only if its mean gain over at least {runs} runs exceeds "
            "{errors} standard errors, and at least {share} of people would be infected without "
            "the doses."
        ).format(
            errors=format_number(CONCLUSIVE_STANDARD_ERRORS),
            runs=format_number(FEWEST_CONCLUSIVE_RUNS),
            share=format_share(SMALLEST_EPIDEMIC_SHARE),
        ),
        *limits(),
    ]
    regions = regions_provenance()
    sources = [
        [_("Towns"), "GeoNames (geonames.org)", "CC BY 4.0"],
        [_("Regions"), regions.citation, regions.licence],
    ]
    corrections = [
        _(
            "Equations S1 to S6 leave out one day of natural deaths in each delayed term, which "
            "makes compartments negative. We add it, count the dead, and let births follow the "
            "living, so that people are conserved."
        ),
        _(
            "Equation S1 can infect and vaccinate the same person on one day; here infection comes "
            "first. The first cases of an outbreak leave the susceptible, and recover like others."
        ),
    ]
    data = text_table([_("What"), _("Source"), _("Licence")], sources)
    title = _("Where first?")
    return companion_method("where-first", title, introduction, paper, ours, corrections, data)
