"""Who first and Where first keep their papers' course of COVID-19, and refuse other diseases."""

from vaxdash.errors import InputError
from vaxdash.presets.diseases import disease_name
from vaxdash.report.document import Answer
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

PAPERS_DISEASE = "COVID-19"


def other_disease_answer(scenario: Scenario) -> Answer | None:
    """Explain that the model has no answer, if the scenario's disease is not COVID-19."""
    if scenario.disease.preset == COVID:
        return None
    headline = _("This model is of {modelled} only, so it has no answer for “{chosen}”.")
    return Answer(
        headline.format(modelled=PAPERS_DISEASE, chosen=disease_name(scenario.disease)),
        [_("Choose {modelled} as the disease to use it.").format(modelled=PAPERS_DISEASE)],
    )


def refuse_other_disease(scenario: Scenario) -> None:
    if refusal := other_disease_answer(scenario):
        raise InputError(" ".join([refusal.headline, *refusal.details]), "disease.preset")
