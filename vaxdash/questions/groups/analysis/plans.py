"""A plan among groups, what the scenario allows of one, and the engine's strategy for it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from vaxdash.calibration.campaign import priority_tiers
from vaxdash.calibration.fitted import model_of
from vaxdash.calibration.group_risks import order_of_risk
from vaxdash.calibration.groups import Order, cells_of, groups_with_people, one_by_one
from vaxdash.calibration.strategies import allowed_strategies, strategy_of
from vaxdash.compute.cache import cached
from vaxdash.decision.ranking import Choice, rank
from vaxdash.engine.model import Model
from vaxdash.engine.strategy import Strategy
from vaxdash.scenario.ages import ALL_AT_ONCE
from vaxdash.scenario.scenario import Scenario


class GroupPlan(NamedTuple):
    """Groups are called in their order until the doses run out, so the last may get none."""

    order: Order
    called_back: tuple[int, ...]  # the groups that get a second dose, by rising number
    splits_vials: bool = False

    @property
    def turns(self) -> list[int]:
        return [group for together in self.order for group in together]

    def calling_back(self, groups: set[int]) -> "GroupPlan":
        """Groups that are called together must get the same doses, or else are taken apart."""
        is_alike = all(groups.isdisjoint(one) or groups.issuperset(one) for one in self.order)
        order = self.order if is_alike else one_by_one(self.order)
        return GroupPlan(order, tuple(sorted(groups)), self.splits_vials)


@dataclass(frozen=True, eq=False)
class Options:
    scenario: Scenario
    model: Model
    groups: list[int]
    doses: tuple[int, ...]  # that a group may be offered, the label's two first
    wait_days: int | None
    can_split: bool
    by_risk: Order

    def strategy(self, plan: GroupPlan) -> Strategy:
        scenario = self.scenario
        strategy = replace(
            strategy_of(scenario, self.wait_days if plan.called_back else None),
            priority=_tiers(scenario, plan.order),
        )
        if 0 < len(plan.called_back) < len(self.groups):
            doses = 1 + np.isin(cells_of(scenario).group, plan.called_back)
            strategy = replace(strategy, doses_by_group=doses)
        if not plan.splits_vials:
            return strategy
        fractional, supply = scenario.vaccine.fractional, strategy.supply
        drawn = replace(supply, usable_share=supply.usable_share * fractional.doses_per_vial)
        return replace(strategy, supply=drawn, efficacy_factor=fractional.relative_efficacy)

    def alike(self, order: Order, doses: int, splits_vials: bool = False) -> GroupPlan:
        """Return the plan that offers every group the same number of doses."""
        return GroupPlan(order, tuple(self.groups) if doses == 2 else (), splits_vials)


_tiers = cached(priority_tiers)


@cached
def options_of(scenario: Scenario) -> Options:
    model, schedule, order = model_of(scenario), scenario.schedule, order_of_risk(scenario)
    doses = (2, 1)[: 1 + schedule.one_dose_allowed] if schedule.second_dose else (1,)
    return Options(
        scenario,
        model,
        groups_with_people(scenario),
        doses,
        _wait_days(scenario, model) if 2 in doses else None,
        can_split=scenario.vaccine.fractional.allowed and not model.vaccinated_before.any(),
        # Where age plays no part in the order, a named group goes before the rest at its risk.
        by_risk=one_by_one(order) if scenario.campaign.priority == ALL_AT_ONCE else order,
    )


def _wait_days(scenario: Scenario, model: Model) -> int:
    """Return the user's wait, or the main page's advice. If that is one dose, the shortest."""
    schedule = scenario.schedule
    if schedule.interval_days:
        return schedule.interval_days
    ranking = rank(Choice(model, allowed_strategies(scenario), scenario.method.judge_by))
    return schedule.options[ranking.advised] or schedule.shortest_interval_days
