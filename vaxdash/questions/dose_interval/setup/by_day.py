"""A scenario's dated inputs, as arrays by day."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def arrivals_by_day(scenario: Scenario, days: int, production_per_day: float) -> Floats:
    """Steady supply and dated deliveries, after wastage. Returns make a day negative."""
    supply = scenario.supply
    doses = np.zeros(days)
    doses[supply.production_start_day :] = production_per_day
    for delivery in supply.deliveries:
        if 0 <= (day := scenario.day_of(delivery.date)) < days:
            doses[day] += delivery.doses
    return doses * (1 - supply.wastage)


def usable_stock(scenario: Scenario) -> float:
    return scenario.supply.initial_stock * (1 - scenario.supply.wastage)


def free_to_use(scenario: Scenario, arrivals: Floats) -> Floats:
    """By day, with the stock on day 0. A dose that will be returned is never free to use."""
    received = usable_stock(scenario) + arrivals.cumsum()
    kept = np.minimum.accumulate(received[::-1])[::-1]
    return np.diff(kept.clip(0), prepend=0.0)


def usable_doses_by_day(scenario: Scenario, days: int) -> Floats:
    """Doses that become free to use each day, with the initial stock on day 0. Never negative."""
    arrivals = arrivals_by_day(scenario, days, scenario.supply.production_per_day)
    if usable_stock(scenario) + arrivals.cumsum().min() < -0.5:
        raise InputError(
            _("The deliveries return more doses than were received. Check the negative rows."),
            "supply.deliveries",
        )
    return free_to_use(scenario, arrivals)


def rt_by_day(scenario: Scenario) -> Floats:
    rt = np.full(scenario.horizon_days, scenario.epidemic.rt)
    for change in sorted(scenario.epidemic.rt_changes, key=lambda change: change.date):
        rt[scenario.day_of(change.date) :] = change.rt
    return rt
