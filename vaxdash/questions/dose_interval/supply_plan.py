"""The main page's supply, campaign so far and Rt: all that other questions may import."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.setup.by_day import rt_by_day, usable_doses_by_day
from vaxdash.questions.dose_interval.setup.campaign import (
    campaign_so_far,
    doses_before_start,
    priority_tiers,
    reachable_by_age,
)
from vaxdash.questions.dose_interval.setup.fitted import as_fitted
from vaxdash.scenario.scenario import Scenario

__all__ = [
    "as_fitted",
    "courses_by_day",
    "doses_before_start",
    "reachable_people",
    "rt_by_day",
    "usable_doses_by_day",
    "vaccinated_so_far",
]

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


def vaccinated_so_far(scenario: Scenario) -> tuple[float, float]:
    """People with just one dose on day 0, and people with both."""
    past = campaign_so_far(scenario, priority_tiers(scenario))
    first, second = float(past.first_doses.sum()), float(past.second_doses.sum())
    return max(first - second, 0.0), second


def reachable_people(scenario: Scenario) -> float:
    """Those who are eligible and willing, whether already vaccinated or not."""
    return float(reachable_by_age(scenario).sum())
