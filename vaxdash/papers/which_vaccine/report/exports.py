"""This module fills the briefing and the workbook of "Which vaccine?"."""

from vaxdash.calibration.fitted import as_fitted
from vaxdash.papers.which_vaccine.analysis import OUTCOMES, WhichVaccineResult
from vaxdash.papers.which_vaccine.report.answer import answer, key_figures, limits
from vaxdash.papers.which_vaccine.report.charts import outcome_chart
from vaxdash.papers.which_vaccine.setup import follows_the_paper
from vaxdash.papers.workbook import SUPPLY_INPUTS, inputs_used, joined_tables
from vaxdash.report.briefing import Briefing
from vaxdash.report.workbook import briefing_workbook
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

_SHARED_INPUTS = (
    "schedule.second_dose",
    "campaign.priority",
    "campaign.eligible_share",
    "campaign.willing_share",
    *SUPPLY_INPUTS,
)
_OTHER_DISEASE_INPUTS = (
    "disease.preset",
    "disease.latent_days",
    "disease.illness_days",
    "place.asymptomatic_share",
    "place.admitted_share",
    "place.deaths_per_admission",
    "place.recovered_share",
    "epidemic.rt",
)
_COVID_INPUTS = ("which_vaccine.r0", "which_vaccine.immune_share")


def briefing(scenario: Scenario, result: WhichVaccineResult) -> Briefing:
    outcomes = sorted(OUTCOMES, key=lambda outcome: outcome != result.judged_by)
    return Briefing(
        answer(scenario, result),
        [outcome_chart(scenario, result, outcome) for outcome in outcomes],
        key_figures(scenario, result),
        limits=limits(),
    )


def workbook_bytes(scenario: Scenario, result: WhichVaccineResult) -> bytes:
    summary = briefing(scenario, result)
    curves = joined_tables({chart.subtitle.rstrip("."): chart.table for chart in summary.charts})
    if follows_the_paper(scenario):
        used = inputs_used(scenario, "which_vaccine", _SHARED_INPUTS)
    else:
        listed = inputs_used(
            as_fitted(scenario), "which_vaccine", _SHARED_INPUTS + _OTHER_DISEASE_INPUTS
        )
        used = [each for each in listed if each.path not in _COVID_INPUTS]
    return briefing_workbook(scenario, summary, {_("Coverage"): curves}, used)
