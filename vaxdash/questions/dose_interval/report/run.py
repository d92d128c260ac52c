"""The `run` command: one option in full, with the warnings that its groups call for."""

from vaxdash.questions.dose_interval.analysis import run as analysis
from vaxdash.questions.dose_interval.analysis.results import Run
from vaxdash.report.groups import group_warnings
from vaxdash.scenario.scenario import Scenario


def run(scenario: Scenario) -> Run:
    """Run the scenario's own option, or else the advised one, day by day."""
    result, warnings = analysis.run(scenario), group_warnings(scenario)
    words = {"warnings": list(warnings.values()), "warning_codes": list(warnings)}
    return result.model_copy(update=words)
