"""The daily capacity of a campaign in districts, until the user gives one."""

import math

from vaxdash.calibration.strategies import strategy_of
from vaxdash.loading.entries import is_entered
from vaxdash.questions.districts.analysis.counts import situations_of
from vaxdash.questions.districts.analysis.gains import campaigns_of
from vaxdash.scenario.scenario import Scenario

USUAL_ROUND_DAYS = 5  # Pezzoli 2020


def at_a_usual_pace(scenario: Scenario) -> Scenario:
    """Slow a capacity assumed for the whole place, so that a round takes the usual days."""
    if is_entered(scenario, "supply.capacity_per_day"):
        return scenario
    known = situations_of(scenario)
    people = sum(x.population or 0 for x in known if x.status == "judged" or x.district.include)
    doses = float(strategy_of(scenario, None).supply.available(scenario.horizon_days).sum())
    first_round = min(doses, people * campaigns_of(scenario, 0).uptake)
    capacity = math.ceil(first_round / USUAL_ROUND_DAYS)
    if not 0 < capacity < scenario.supply.capacity_per_day:
        return scenario
    supply = scenario.supply.model_copy(update={"capacity_per_day": float(capacity)})
    return scenario.model_copy(update={"supply": supply})
