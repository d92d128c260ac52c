"""The plan as it stands, and the same plan with one thing changed.

A change is a set of new values by their path, as `vaxdash.change` takes them. The strategy that is
run is built from those same values, so that a figure is what making the change gives.
"""

import datetime
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from vaxdash.calibration.campaign import history_of, priority_tiers
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.strategies import planned_days, strategy_of, supply_of
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.engine import evaluate
from vaxdash.engine.measures import OUTCOMES
from vaxdash.engine.model import Model
from vaxdash.engine.strategy import Strategy
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS, Delivery
from vaxdash.scenario.fields import MOST_DOSES
from vaxdash.scenario.scenario import Scenario

Changes = dict[str, Any]


class _Averted(Result):
    counts: list[float]


@cached
def _averted(model: Model, strategies: Sequence[Strategy], judge_by: str) -> _Averted:
    counts = evaluate.evaluate(
        model, [*strategies, strategies[0].without_doses()], None, [OUTCOMES[judge_by]]
    )
    *outcome, baseline = counts.total(judge_by)[:, 0]
    return _Averted(counts=[baseline - one for one in outcome])


def expired_doses(model: Model, strategy: Strategy) -> float:
    """Count the doses that expire unused within the period, after wastage."""
    if not (lots := strategy.supply.expiring(model.days)):
        return 0.0
    [planned] = evaluate.plan(model, [strategy])
    return float(lots.expired(planned.all_doses[: model.days]).sum())


@dataclass(frozen=True)
class StandingPlan:
    """This is the scenario's campaign, with the wait that is shown."""

    scenario: Scenario

    @cached_property
    def model(self) -> Model:
        return model_of(self.scenario)

    @cached_property
    def strategy(self) -> Strategy:
        return strategy_of(self.scenario, chosen_option(self.scenario))

    def averted(self, strategies: Sequence[Strategy]) -> list[float]:
        return _averted(self.model, tuple(strategies), self.scenario.method.judge_by).counts

    def with_changes(self, changes: Mapping[str, Any]) -> Strategy:
        """Return the plan with new values in `supply` or `campaign`, and the same wait."""
        changed, wait_days = self._scenario_with(changes), self.strategy.wait_days
        return replace(
            self.strategy,
            supply=supply_of(changed, planned_days(changed, wait_days)),
            priority=priority_tiers(changed),
            first_day=changed.campaign.start_day,
        )

    def _scenario_with(self, changes: Mapping[str, Any]) -> Scenario:
        sections: dict[str, Any] = {}
        for path, value in changes.items():
            name, field = path.split(".")
            sections.setdefault(name, dict(getattr(self.scenario, name)))[field] = value
        checked = {
            name: getattr(self.scenario, name).model_validate(values)
            for name, values in sections.items()
        }
        return self.scenario.model_copy(update=checked)

    def rewrites_the_past(self, changes: Mapping[str, Any]) -> bool:
        """Tell whether doses already given would move, as those of unknown age follow the order."""
        if not self.model.vaccinated_before.any():
            return False
        before, after = history_of(self.scenario), history_of(self._scenario_with(changes))
        return not np.allclose(before.first_doses, after.first_doses)

    @cached_property
    def _arrival_days(self) -> list[int]:
        """These are the days on which a delivery comes or steady supply starts, however late."""
        scenario, supply = self.scenario, self.scenario.supply
        days = [scenario.day_of(one.date) for one in supply.deliveries if one.doses > 0]
        days += [supply.production_start_day] * bool(supply.production_per_day)
        return sorted(day for day in days if day >= 0)

    @cached_property
    def _doses_in_hand_day(self) -> int:
        return 0 if self.scenario.supply.initial_stock else min(self._arrival_days, default=0)

    @cached_property
    def first_day(self) -> int:
        """This is the first day on which there is a dose that may be given."""
        return max(self.scenario.campaign.start_day, self._doses_in_hand_day)

    @property
    def next_arrival_day(self) -> int:
        """This is 0 if no delivery is to come, and steady supply has begun or there is none."""
        return next((day for day in self._arrival_days if day), 0)

    def starting(self, delay_days: int) -> Changes:
        """Move the first day. To start sooner, doses that would be too late come sooner too.

        A later start delays steady supply too, or it would pile up and make good the delay.
        Deliveries keep their dates, which their expiry is tied to.
        """
        supply = self.scenario.supply
        day = min(self.first_day + delay_days, LONGEST_HORIZON_DAYS)
        changes: Changes = {}
        if delay_days > 0 or day < self.scenario.campaign.start_day:
            changes["campaign.start_day"] = day
        if delay_days > 0 and supply.production_per_day:
            steady_day = min(supply.production_start_day + delay_days, LONGEST_HORIZON_DAYS)
            changes["supply.production_start_day"] = steady_day
        if day < self._doses_in_hand_day:
            changes |= self.arriving_sooner(self._doses_in_hand_day - day)
        return changes

    def arriving_sooner(self, days: int) -> Changes:
        supply, today = self.scenario.supply, self.scenario.start_date

        def sooner(one: Delivery) -> Changes:
            assert today
            return {"date": max(one.date - datetime.timedelta(days), today)}

        changes = self._deliveries_with(sooner)
        if supply.production_per_day and supply.production_start_day:
            changes["supply.production_start_day"] = max(supply.production_start_day - days, 0)
        return changes

    def doses_times(self, factor: float) -> Changes:
        supply = self.scenario.supply
        changes = self._deliveries_with(lambda one: {"doses": times(one.doses, factor)})
        for name in ("initial_stock", "production_per_day"):
            if doses := getattr(supply, name):
                changes[f"supply.{name}"] = times(doses, factor)
        return changes

    def _deliveries_with(self, change: Callable[[Delivery], Changes]) -> Changes:
        """Change each delivery from day 0 on."""
        scenario, supply = self.scenario, self.scenario.supply
        if all(scenario.day_of(one.date) < 0 for one in supply.deliveries):
            return {}
        rows = [
            one.model_copy(update=change(one)) if scenario.day_of(one.date) >= 0 else one
            for one in supply.deliveries
        ]
        # With deliveries of the user's, a stock that was not entered would go back to the preset's.
        return {
            "supply.initial_stock": supply.initial_stock,
            "supply.deliveries": [one.model_dump(mode="json") for one in rows],
        }


def times(doses: float, factor: float) -> float:
    """Multiply doses within the limits of a field. Rounding up keeps returns within receipts."""
    found = float(np.clip(doses * factor, -MOST_DOSES, MOST_DOSES))
    parts = 1 if found >= 1000 else 1000  # so that large numbers stay whole
    return math.ceil(round(found * parts, 6)) / parts
