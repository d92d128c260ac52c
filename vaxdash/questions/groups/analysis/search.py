"""The search for the best plan. Eight groups have over 100 million, so it tries a few dozen.

It starts from the order of risk, and from that of what a dose averts in each group. It then keeps
any change that helps: one group's second dose, or one group's place.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vaxdash.calibration.fitted import fit_seconds
from vaxdash.calibration.groups import Order, cells_of, one_by_one, order_by, with_fixed_places
from vaxdash.compute.arrays import Floats, daily_from
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.compute.work import Work
from vaxdash.decision.margin import margin
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.measures import FIRST_DOSES, OUTCOMES
from vaxdash.engine.rollout.supply import Supply
from vaxdash.engine.strategy import Strategy
from vaxdash.questions.groups.analysis.plans import GroupPlan, Options, options_of
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_

# A change is kept if it gains this share of the margin within which plans are about as good.
_WORTH_A_STEP = 0.1
# Up to this many, with the rest, a group is tried in every other place and not only the next.
_FEW_GROUPS = 6
# The other kind of dose is searched too, if it starts by averting this share as much.
_WITHIN_REACH = 0.8
_LEAST_TRIAL_SHARE = 0.05  # of the supply, so that what a trial averts is well above rounding
_SECONDS_PER_DAY_AND_CELL = 4e-5


class Tried(Result):
    plans: list[GroupPlan]  # simplest first
    outcome: list[float]
    without_vaccine: float


class _Complexity(NamedTuple):
    """Plans sort by these fields in turn, and the simplest comes first."""

    splits_vials: bool
    leaves_order_of_risk: bool
    mixes_one_and_two_doses: bool
    withholds_second_doses: bool
    separates_equal_risks: bool
    outcome: float


class _Search:
    def __init__(self, options: Options) -> None:
        self.options, self.scenario = options, options.scenario
        self.outcome: dict[GroupPlan, float] = {}
        self.reached: dict[GroupPlan, Floats] = {}  # first doses, by group
        self.usual = with_fixed_places(self.scenario, options.by_risk)
        self.without_vaccine, self.by_gain = self._try_each_group_alone()

    def _run(self, strategies: list[Strategy]) -> tuple[Floats, Floats]:
        measure, group = OUTCOMES[self.scenario.method.judge_by], cells_of(self.scenario).group
        counts = evaluate(
            self.options.model, strategies, None, [measure, FIRST_DOSES], band_of_group=group
        )
        return counts.total(measure.name)[:, 0], counts.by_day[FIRST_DOSES.name][:, 0, -1]

    def _try_each_group_alone(self) -> tuple[float, Order]:
        """Give each the same first few doses, and order them by what each of those averts."""
        options, group = self.options, cells_of(self.scenario).group
        whole = options.strategy(options.alike(self.usual, 1))
        people = options.model.population.by_risk_group(options.model.reachable(whole))
        so_far = whole.supply.available(options.model.days, whole.first_day).cumsum()
        doses = max(people[people >= 1].min(initial=np.inf), _LEAST_TRIAL_SHARE * so_far[-1])
        supply = Supply.by_day(daily_from(np.minimum(so_far, doses)), whole.supply.capacity_per_day)
        trials = [
            replace(whole, supply=supply, doses_by_group=1 * (group == one))
            for one in options.groups
        ]
        outcome, reached = self._run([*trials, whole.without_doses()])
        gain = (outcome[-1] - outcome[:-1]) / np.maximum(reached[:-1].sum(axis=1), 1)
        order = one_by_one(order_by(gain, options.groups))
        return float(outcome[-1]), with_fixed_places(self.scenario, order)

    def best_of(self, plans: Iterable[GroupPlan]) -> GroupPlan:
        """Run those that are new, and return the best: the first, unless another is ahead."""
        plans = list(dict.fromkeys(plans))
        if new := [plan for plan in plans if plan not in self.outcome]:
            outcome, reached = self._run(list(map(self.options.strategy, new)))
            self.outcome |= zip(new, outcome.tolist(), strict=True)
            self.reached |= zip(new, reached, strict=True)
        best = min(plans, key=self.outcome.__getitem__)
        step = _WORTH_A_STEP * margin(self.outcome[best], self.without_vaccine)
        return best if self.outcome[best] < self.outcome[plans[0]] - step else plans[0]

    def _served(self, plan: GroupPlan) -> list[int]:
        return [group for group in plan.turns if self.reached[plan][group] >= 0.5]

    def start(self, splits_vials: bool) -> GroupPlan:
        """Try each first order with a second dose for all, for none, and for its first groups."""
        options, plans = self.options, []
        together = with_fixed_places(self.scenario, (tuple(options.groups),))
        for order in dict.fromkeys([self.usual, self.by_gain, together]):
            plans += [options.alike(order, doses, splits_vials) for doses in options.doses]
            if len(options.doses) > 1 and len(order) > 1:
                first = plans[-1].turns
                counts = range(1, min(len(first), _FEW_GROUPS + 1))
                plans += [plans[-1].calling_back(set(first[:count])) for count in counts]
        return self.best_of(plans)

    def _changes(self, plan: GroupPlan) -> Iterator[GroupPlan]:
        turns, served = plan.turns, self._served(plan)
        for group in served if len(self.options.doses) > 1 else ():
            yield plan.calling_back(set(plan.called_back) ^ {group})
        last = turns.index(served[-1]) if served else -1
        reach = len(turns) if len(turns) <= _FEW_GROUPS else 1
        for place, group in enumerate(turns):
            others = [(other,) for other in turns if other != group]
            for target in range(max(place - reach, 0), min(place + reach + 1, len(turns))):
                if target != place and min(place, target) <= last:
                    order = (*others[:target], (group,), *others[target:])
                    yield plan._replace(order=with_fixed_places(self.scenario, order))

    def improve(self, plan: GroupPlan) -> GroupPlan:
        while (better := self.best_of([plan, *self._changes(plan)])) != plan:
            plan = better
        # The same doses in the usual order, or the same order with simpler doses, may do as well.
        called_back = set(self._served(plan)) & set(plan.called_back)
        simpler = [self.options.alike(plan.order, x, plan.splits_vials) for x in self.options.doses]
        if len(self.options.doses) > 1:
            simpler += [plan._replace(order=self.usual).calling_back(called_back)]
        return self.best_of([plan, *simpler])

    def complexity(self, plan: GroupPlan) -> _Complexity:
        called_back, groups = len(plan.called_back), len(self.options.groups)
        return _Complexity(
            splits_vials=plan.splits_vials,
            leaves_order_of_risk=plan.order not in (self.usual, one_by_one(self.usual)),
            mixes_one_and_two_doses=0 < called_back < groups,
            withholds_second_doses=called_back < groups,
            separates_equal_risks=plan.order != self.usual,
            outcome=self.outcome[plan],
        )


@cached
def search(scenario: Scenario) -> Tried:
    """Return the plans that were tried. Each keeps the places that the user has fixed."""
    found = _Search(options_of(scenario))
    starts = [found.start(splits) for splits in (False, True)[: 1 + found.options.can_split]]
    averted = [found.without_vaccine - found.outcome[plan] for plan in starts]
    for plan, own in zip(starts, averted, strict=True):
        if own >= _WITHIN_REACH * max(averted):
            found.improve(plan)
    plans = sorted(found.outcome, key=found.complexity)
    outcome = [found.outcome[plan] for plan in plans]
    return Tried(plans=plans, outcome=outcome, without_vaccine=found.without_vaccine)


def work(scenario: Scenario) -> Work:
    cells = len(scenario.place.age_groups) * (len(scenario.groups) + 1)
    seconds = _SECONDS_PER_DAY_AND_CELL * scenario.horizon_days * cells + fit_seconds(scenario)
    return Work(seconds, N_("Shorten the time ahead, or enter fewer groups."), "horizon_days")
