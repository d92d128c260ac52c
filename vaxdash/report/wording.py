"""Words that every question uses."""

from vaxdash.report.inputs import borrowed_labels
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_clauses, format_number
from vaxdash.text.language import _


def format_rt(rt: float) -> str:
    return "Rt " + format_number(rt, 1 if round(rt, 1) == round(rt, 2) else 2)


def borrowed_sentence(scenario: Scenario) -> str:
    if not scenario.place.borrowed:
        return ""
    return _("Borrowed from São Paulo until you enter your own: {figures}.").format(
        figures=format_clauses(label.lower() for label in borrowed_labels(scenario.place))
    )
