"""The main page's supply, for models that know only a full course of vaccine."""

import numpy as np

from vaxdash.analysis.inputs import usable_doses_by_day
from vaxdash.models.arrays import Floats
from vaxdash.scenario.scenario import Scenario

DOSES_PER_COURSE = 2


def courses_by_day(scenario: Scenario, days: int, first_day: int = 0) -> Floats:
    """People who can be vaccinated each day. Doses wait in stock for `first_day` and capacity."""
    doses, stock = np.zeros(days), 0.0
    for day, arriving in enumerate(usable_doses_by_day(scenario, days)):
        stock += arriving
        if day >= first_day:
            doses[day] = min(stock, scenario.supply.capacity_per_day)
            stock -= doses[day]
    return doses / DOSES_PER_COURSE
