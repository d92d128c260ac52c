"""The inputs as the model runs them, each with where its value comes from."""

from vaxdash.calibration.fitted import as_fitted
from vaxdash.report.inputs import Input, list_inputs
from vaxdash.report.origins import is_unused, source_of
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

_A_FIT_CAN_SET = ("place.", "epidemic.rt", "uncertainty.rt")


def sourced_inputs(scenario: Scenario) -> list[tuple[Input, str]]:
    """A name, a date or a choice has no source."""
    fitted = as_fitted(scenario)
    as_run = {item.path: item for item in list_inputs(fitted)}
    listed = []
    for own in list_inputs(scenario):
        item = as_run.get(own.path, own) if own.path.startswith(_A_FIT_CAN_SET) else own
        if not item.is_figure:
            source = ""
        elif is_unused(fitted, item.path):
            source = _("Not used in this scenario")
        elif item.value != own.value:
            source = _("Fitted to the reported counts")
        else:
            source = source_of(scenario, item.path) or _("Entered for this scenario")
        listed.append((item, source))
    return listed
