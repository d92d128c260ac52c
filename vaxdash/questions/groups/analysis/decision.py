"""The one decision that every sentence, table and export of Groups reads. See docs/answer.md."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from vaxdash.calibration.draws import draws_of
from vaxdash.compute.cache import cached
from vaxdash.compute.lanes import LANES
from vaxdash.compute.result import Result
from vaxdash.decision.how_sure import Tally, tally_wins
from vaxdash.decision.ranking import Choice, about_as_good, rank
from vaxdash.decision.tipping_point import TippingPoint, tipping_point
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.measures import OUTCOMES
from vaxdash.questions.groups.analysis.plans import GroupPlan, Options, options_of
from vaxdash.questions.groups.analysis.search import Tried, search
from vaxdash.scenario.scenario import Scenario


class SplitVials(Result):
    """The best plan with split vials against the best with whole doses."""

    saving: float  # negative if whole doses do better
    loses_below_efficacy: float | None  # as a share of a whole dose's; None if it never wins


class Decision(Result):
    """Counts are of the outcome in `method.judge_by`."""

    plan: GroupPlan
    rival: GroupPlan  # the simplest plan; or the next in kind, if the simplest is advised
    outcome: float
    rival_outcome: float
    without_vaccine: float
    without_priority: float | None  # if everybody is called together, with the same kind of dose
    margin: float
    saving: float  # against the rival; 0 if that is about as good too
    tipping: TippingPoint
    split_vials: SplitVials | None
    free_plan: GroupPlan | None  # the advice with no place fixed, if any is
    cost_of_fixed_places: float | None  # against that

    @property
    def order_matters(self) -> bool:
        """False if calling everybody together is about as good as the plan."""
        together = self.without_priority
        return together is None or together - self.outcome > self.margin


def _advised(tried: Tried) -> int:
    return int(about_as_good(np.array(tried.outcome), np.array(tried.without_vaccine)).argmax())


def _fallback_rival(options: Options, tried: Tried, advised: GroupPlan) -> GroupPlan | None:
    """Return the simplest order with the fewest doses each, or else everybody called together."""
    simplest = tried.plans[0]
    fewest_doses = options.alike(simplest.order, options.doses[-1], advised.splits_vials)
    together = [plan for plan in tried.plans if len(plan.order) == 1]
    return next((plan for plan in [fewest_doses, *together] if plan != simplest), None)


@cached
def _shortlist(scenario: Scenario) -> tuple[list[GroupPlan], Choice]:
    """Keep the few plans that `rank` needs: the simplest, the advised, the best and a fallback.

    The fallback goes last. There `rank` finds the rival if the simplest plan is advised, and the
    tipping point finds one dose for all.
    """
    options, tried = options_of(scenario), search(scenario)
    simplest, advised = tried.plans[0], tried.plans[_advised(tried)]
    best = tried.plans[int(np.argmin(tried.outcome))]
    plans = [plan for plan in tried.plans if plan in (simplest, advised, best)]
    fallback = _fallback_rival(options, tried, advised)
    is_needed = advised == simplest or len(options.doses) > 1
    if is_needed and fallback and fallback != advised:
        plans = [*(plan for plan in plans if plan != fallback), fallback]
    strategies = tuple(map(options.strategy, plans))
    return plans, Choice(options.model, strategies, scenario.method.judge_by)


@cached
def decide(scenario: Scenario) -> Decision:
    (plans, choice), tried = _shortlist(scenario), search(scenario)
    ranking, pairs = rank(choice), list(zip(tried.plans, tried.outcome, strict=True))
    outcome = [one.outcomes[choice.judge_by] for one in ranking.strategies]
    together = [
        count
        for plan, count in pairs
        if len(plan.order) == 1 < len(plan.turns)
        and plan.splits_vials == plans[ranking.advised].splits_vials
    ]
    cost = free_plan = None
    if any(group.fixed_place for group in scenario.groups):
        free = search(without_fixed_places(scenario))
        cost = outcome[ranking.advised] - free.outcome[_advised(free)]
        free_plan = free.plans[_advised(free)]
    return Decision(
        plan=plans[ranking.advised],
        rival=plans[ranking.rival],
        outcome=outcome[ranking.advised],
        rival_outcome=outcome[ranking.rival],
        without_vaccine=ranking.baseline.outcomes[choice.judge_by],
        without_priority=min(together, default=None),
        margin=ranking.margin,
        saving=ranking.saving,
        tipping=tipping_point(choice),
        split_vials=_split_vials(scenario, pairs) if options_of(scenario).can_split else None,
        free_plan=free_plan,
        cost_of_fixed_places=cost,
    )


def without_fixed_places(scenario: Scenario) -> Scenario:
    groups = tuple(group.model_copy(update={"fixed_place": None}) for group in scenario.groups)
    return scenario.model_copy(update={"groups": groups})


def _split_vials(scenario: Scenario, pairs: list[tuple[GroupPlan, float]]) -> SplitVials:
    options, measure = options_of(scenario), OUTCOMES[scenario.method.judge_by]
    whole = min(count for plan, count in pairs if not plan.splits_vials)
    plan, split = min((pair for pair in pairs if pair[0].splits_vials), key=lambda pair: pair[1])
    factors, strategy = np.linspace(0, 1, LANES), options.strategy(plan)
    weaker = [replace(strategy, efficacy_factor=factor) for factor in factors.tolist()]
    behind = evaluate(options.model, weaker, None, [measure]).total(measure.name)[:, 0] - whole
    roots = PchipInterpolator(factors, behind).roots(extrapolate=False) if behind[-1] < -1 else []
    return SplitVials(saving=whole - split, loses_below_efficacy=max(roots, default=None))


def how_sure(scenario: Scenario) -> Tally:
    """Count the simulations in which the plan beats its rival, each with its own risks."""
    return tally_wins(_shortlist(scenario)[1], draws_of(scenario), until_settled=True)
