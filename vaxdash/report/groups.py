"""Groups at risk are named in the same way on every page."""

from collections.abc import Sequence

from vaxdash.calibration.campaign import usual_order
from vaxdash.calibration.groups import Order, cells_of
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_clauses
from vaxdash.text.language import _

# People who were ill when called come later. A group counts as called in a week if it gets this
# share of the week's doses, or if this share of its own people get one.
_MORE_THAN_STRAGGLERS = 0.05


def group_names(scenario: Scenario) -> list[str]:
    """List the names as they were given, and then that of the rest."""
    rest = _("Everyone else") if scenario.groups else _("Everyone")
    return [*(group.name for group in scenario.groups), rest]


def groups_called(scenario: Scenario, doses: Sequence[float], order: Order | None = None) -> str:
    """Name, in their turn, the groups that get one week's doses."""
    names, people = group_names(scenario), cells_of(scenario).people_by_group
    return format_clauses(
        names[group]
        for together in order or usual_order(scenario)
        for group in together
        if doses[group] >= max(_MORE_THAN_STRAGGLERS * min(sum(doses), people[group]), 0.5)
    )
