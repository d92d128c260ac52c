"""The `allocate` command: the plan, with the page's headline and warnings."""

from vaxdash.questions.districts.analysis.allocation import allocation_of
from vaxdash.questions.districts.analysis.results import Allocation
from vaxdash.questions.districts.report.answer import headline
from vaxdash.questions.districts.report.cautions import warnings
from vaxdash.scenario.scenario import Scenario


def allocate(scenario: Scenario) -> Allocation:
    result = allocation_of(scenario)
    found = warnings(scenario, result)
    words = {"warnings": list(found.values()), "warning_codes": list(found)}
    return result.model_copy(update=words | {"headline": headline(scenario, result)})
