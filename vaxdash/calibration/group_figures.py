"""Our assumed count for today gives way to what the user says of the groups at risk."""

import numpy as np

from vaxdash.calibration.group_risks import WEEKS_SO_FAR, group_risks, todays_count_is_assumed
from vaxdash.calibration.groups import cells_of
from vaxdash.calibration.per_case import cases_this_week
from vaxdash.compute.cache import cached
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.scenario import Scenario

# Our assumptions: the most of a group whom an assumed count makes ill in a week. An outbreak that
# follows real ones keeps near that pace for months, however few are left to infect.
_MOST_ILL_IN_AN_OUTBREAK, _MOST_ILL_IN_AN_EPIDEMIC = 0.005, 0.02


def with_group_figures(scenario: Scenario) -> Scenario:
    """Return a copy that holds today's count, and the rest's cases, as the model takes them."""
    return _with_group_figures(scenario) if scenario.groups else scenario


@cached
def _with_group_figures(scenario: Scenario) -> Scenario:
    place, epidemic, risks = scenario.place, scenario.epidemic, group_risks(scenario)
    if risks.rest_is_assumed:
        # Written down, so that the risks stay as they are when a fit or restart changes the count.
        epidemic = epidemic.model_copy(update={"cases_outside_groups": float(risks.cases[-1])})
    if todays_count_is_assumed(scenario):
        factor = _weekly_cases(scenario) / cases_this_week(place)
        if not np.isclose(factor, 1):
            counts = {name: getattr(place, name) for name in TODAYS_COUNTS}
            place = place.model_copy(update={name: x * factor for name, x in counts.items() if x})
    return scenario.model_copy(update={"place": place, "epidemic": epidemic})


def _weekly_cases(scenario: Scenario) -> float:
    risks, people = group_risks(scenario), cells_of(scenario).people_by_group
    weekly = assumed = cases_this_week(scenario.place)
    if not np.isnan(risks.cases).all():
        weekly = max(float(np.nansum(risks.cases)) / WEEKS_SO_FAR, 1)
    is_outbreak = scenario.epidemic.follows_real_outbreaks
    most_ill = _MOST_ILL_IN_AN_OUTBREAK if is_outbreak else _MOST_ILL_IN_AN_EPIDEMIC
    most_ill = max(most_ill, assumed / people.sum())
    return min(weekly, float(most_ill * (risks.typical @ people) / risks.typical.max()))
