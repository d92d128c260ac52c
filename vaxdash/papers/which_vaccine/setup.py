"""COVID-19 takes the paper's figures, and any other disease takes the scenario's."""

import numpy as np

from vaxdash.calibration.fitted import as_fitted
from vaxdash.papers.which_vaccine.model import PAPERS_NATURAL_HISTORY, NaturalHistory
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.scenario import Scenario


def follows_the_paper(scenario: Scenario) -> bool:
    return scenario.disease.preset == COVID


def natural_history(scenario: Scenario) -> NaturalHistory:
    """Return the disease's stages, and its severity averaged over ages, which the model lacks."""
    if follows_the_paper(scenario):
        return PAPERS_NATURAL_HISTORY
    place, disease = as_fitted(scenario).place, scenario.disease
    admitted = np.array(place.admitted_share)
    ill = 1 - (1 - admitted) * place.asymptomatic_share
    ill_share, fatal_share = np.average(
        [ill, admitted * place.deaths_per_admission], axis=1, weights=place.population
    ).tolist()
    deaths_per_case = fatal_share / ill_share if ill_share else 0.0
    return NaturalHistory(disease.latent_days, disease.illness_days, ill_share, deaths_per_case)


def r0_and_immunity(scenario: Scenario) -> tuple[float, float]:
    """Return R0 and the share already immune. The page's own two inputs describe only COVID-19."""
    if follows_the_paper(scenario):
        return scenario.which_vaccine.r0, scenario.which_vaccine.immune_share
    today = as_fitted(scenario)
    immune = float(np.average(today.place.recovered_share, weights=today.place.population))
    return today.epidemic.rt / (1 - immune), immune
