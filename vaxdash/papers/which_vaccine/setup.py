"""The disease that "Which vaccine?" runs: the paper's COVID-19, or the scenario's other one."""

import numpy as np

from vaxdash.papers.which_vaccine.model import PAPERS_COURSE, SeirCourse
from vaxdash.questions.dose_interval.supply_plan import as_fitted
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.scenario import Scenario


def follows_the_paper(scenario: Scenario) -> bool:
    return scenario.disease.preset == COVID


def course_of(scenario: Scenario) -> SeirCourse:
    """The model has no ages, so severity is the mean over the place's people."""
    if follows_the_paper(scenario):
        return PAPERS_COURSE
    place, disease = as_fitted(scenario).place, scenario.disease
    admitted = np.array(place.admitted_share)
    ill = 1 - (1 - admitted) * place.asymptomatic_share
    ill_share, fatal_share = np.average(
        [ill, admitted * place.deaths_per_admission], axis=1, weights=place.population
    ).tolist()
    deaths_per_case = fatal_share / ill_share if ill_share else 0.0
    return SeirCourse(disease.latent_days, disease.illness_days, ill_share, deaths_per_case)


def spread_of(scenario: Scenario) -> tuple[float, float]:
    """R0, and the share already immune. The page's own two inputs describe COVID-19."""
    if follows_the_paper(scenario):
        return scenario.which_vaccine.r0, scenario.which_vaccine.immune_share
    today = as_fitted(scenario)
    immune = float(np.average(today.place.recovered_share, weights=today.place.population))
    return today.epidemic.rt / (1 - immune), immune
