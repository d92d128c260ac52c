"""A scenario's supply and campaign, as the engine's `Strategy`."""

import numpy as np

from vaxdash.calibration.campaign import priority_tiers
from vaxdash.compute.cache import cached
from vaxdash.engine.rollout.supply import Supply
from vaxdash.engine.strategy import Strategy
from vaxdash.errors import InputError
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def supply_of(scenario: Scenario, days: int, production_per_day: float | None = None) -> Supply:
    """Return what arrives within `days`. `production_per_day` replaces the scenario's own."""
    supply = scenario.supply
    steady = supply.production_per_day if production_per_day is None else production_per_day
    lots = [(day, steady) for day in range(supply.production_start_day, days)]
    dated = ((scenario.day_of(delivery.date), delivery.doses) for delivery in supply.deliveries)
    arrival_day, doses = np.reshape([*lots, *(x for x in dated if 0 <= x[0] < days)], (-1, 2)).T
    found = Supply(
        supply.initial_stock,
        arrival_day.astype(np.int64),
        doses,
        supply.capacity_per_day,
        usable_share=1 - supply.wastage,
    )
    if production_per_day is None and found.ledger(days).stock.min() < -0.5:
        raise InputError(
            _("The deliveries return more doses than were received. Check the negative rows."),
            "supply.deliveries",
        )
    return found


def planned_days(scenario: Scenario, option: Option = None) -> int:
    """Supply is followed past the horizon, until the last second dose owed has been given."""
    return scenario.horizon_days + max(scenario.schedule.longest_interval_days, option or 0)


@cached
def _one_dose_strategy(scenario: Scenario, days: int) -> Strategy:
    return Strategy(None, supply_of(scenario, days), priority_tiers(scenario))


def strategy_of(scenario: Scenario, option: Option) -> Strategy:
    """Return the scenario's campaign with this wait, or with one dose only."""
    return _one_dose_strategy(scenario, planned_days(scenario, option)).with_wait(option)


def allowed_strategies(scenario: Scenario) -> tuple[Strategy, ...]:
    """Return the strategies that the advice chooses among, shortest wait first."""
    return tuple(map(strategy_of(scenario, None).with_wait, scenario.schedule.options))
