"""The main page's supply and Rt by day: all that other questions may import from this one."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.setup.by_day import rt_by_day, usable_doses_by_day
from vaxdash.scenario.scenario import Scenario

__all__ = ["courses_by_day", "rt_by_day", "usable_doses_by_day"]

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
