"""A scenario's supply and campaign, as the engine's `Strategy`."""

import numpy as np

from vaxdash.calibration.campaign import priority_tiers
from vaxdash.compute.arrays import daily_from
from vaxdash.compute.cache import cached
from vaxdash.engine.rollout.expiry import NOTHING_EXPIRES, ExpiringLots
from vaxdash.engine.rollout.supply import NEVER, Supply
from vaxdash.engine.strategy import Strategy
from vaxdash.errors import InputError
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def _dated_lots(scenario: Scenario) -> list[tuple[int, int, float]]:
    """Return each delivery's first day, last day and doses."""
    day_of = scenario.day_of
    return [
        (day_of(one.date), day_of(one.expires) if one.expires else NEVER, one.doses)
        for one in scenario.supply.deliveries
    ]


def expiring_stock(scenario: Scenario) -> ExpiringLots:
    """Date the initial stock by the deliveries that came before day 0 and are still good.

    The first to expire is taken to have been used first, so the stock is made of those that last
    longest. Any stock that they do not account for has no expiry.
    """
    past = [(last, doses) for first, last, doses in _dated_lots(scenario) if first < 0 <= last]
    if all(last == NEVER for last, _doses in past):
        return NOTHING_EXPIRES
    last_day, same = np.unique([last for last, _doses in past], return_inverse=True)
    received = np.bincount(same, [doses for _last, doses in past]).clip(0)
    left = daily_from(np.minimum(received[::-1].cumsum(), scenario.supply.initial_stock))[::-1]
    return ExpiringLots.of(0 * last_day, last_day, left * (last_day < NEVER))


def supply_of(scenario: Scenario, days: int, production_per_day: float | None = None) -> Supply:
    """Return what arrives within `days`. `production_per_day` replaces the scenario's own."""
    supply = scenario.supply
    steady = supply.production_per_day if production_per_day is None else production_per_day
    lots = [(day, NEVER, steady) for day in range(supply.production_start_day, days)]
    lots += [lot for lot in _dated_lots(scenario) if 0 <= lot[0] < days]
    arrival_day, last_day, doses = np.reshape(lots, (-1, 3)).T
    in_stock = expiring_stock(scenario)
    found = Supply(
        supply.initial_stock,
        arrival_day.astype(np.int64),
        doses,
        supply.capacity_per_day,
        usable_share=1 - supply.wastage,
        last_day=last_day.astype(np.int64) if in_stock or (last_day < NEVER).any() else None,
        expiring_stock=in_stock,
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
    supply, first_day = supply_of(scenario, days), scenario.campaign.start_day
    return Strategy(None, supply, priority_tiers(scenario), first_day)


def strategy_of(scenario: Scenario, option: Option) -> Strategy:
    """Return the scenario's campaign with this wait, or with one dose only."""
    return _one_dose_strategy(scenario, planned_days(scenario, option)).with_wait(option)


def allowed_strategies(scenario: Scenario) -> tuple[Strategy, ...]:
    """Return the strategies that the advice chooses among, shortest wait first."""
    return tuple(map(strategy_of(scenario, None).with_wait, scenario.schedule.options))
