"""Words that every question uses."""

from vaxdash.report.inputs import label_of
from vaxdash.report.origins import Lender, borrowed_in_use, lender_of
from vaxdash.scenario.place import Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_clauses, format_list, format_number
from vaxdash.text.language import _

_SEVERITY = {"asymptomatic_share", "admitted_share", "deaths_per_admission"}


def format_rt(rt: float) -> str:
    return "Rt " + format_number(rt, 1 if round(rt, 1) == round(rt, 2) else 2)


def borrowed_sentence(scenario: Scenario) -> str:
    """Which of the place's figures are not its own, and whose they are. Empty if none is."""
    lent: dict[Lender, list[str]] = {}
    for name in borrowed_in_use(scenario):
        lent.setdefault(lender_of(scenario, name), []).append(name)
    if not lent:
        return ""
    if set(lent) == {"sao_paulo"}:
        return _("Borrowed from São Paulo until you enter your own: {figures}.").format(
            figures=format_clauses(_labels(lent["sao_paulo"]))
        )
    whose = {
        "sao_paulo": _("{figures} (São Paulo's)"),
        "studies": _("{figures} (from studies elsewhere)"),
        "assumed": _("{figures} (our assumption)"),
    }
    return _("Borrowed until you enter your own: {figures}.").format(
        figures=format_clauses(
            whose[lender].format(figures=format_list(_labels(names)))
            for lender, names in lent.items()
        )
    )


def _labels(names: list[str]) -> list[str]:
    if _SEVERITY.issubset(names):
        return [_("severity"), *_labels([name for name in names if name not in _SEVERITY])]
    return [label_of(Place, name).lower() for name in names]
