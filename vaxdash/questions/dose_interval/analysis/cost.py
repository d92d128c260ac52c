"""What the plan costs, in all and for each case and death that it averts."""

from dataclasses import replace

import numpy as np

from vaxdash.calibration.draws import draws_of
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.engine import evaluate
from vaxdash.engine.draws import Draws
from vaxdash.engine.measures import CASES, DEATHS
from vaxdash.engine.model import Model
from vaxdash.engine.strategy import Strategy
from vaxdash.questions.dose_interval.analysis.changed_plan import StandingPlan
from vaxdash.questions.dose_interval.analysis.compare import comparison_of
from vaxdash.scenario.scenario import Outcome

COVERED_SHARE = 0.8  # of the simulations, by a range
_MOST_DRAWS = 128
# Dividing by less than this would give a figure with no meaning.
_FEWEST_AVERTED = 0.01
_NEXT_TO_NONE_SHARE = 0.005  # of the most averted, under which a range has no useful upper end


class CostPerAverted(Result):
    """Each figure is `null` where next to nothing is averted."""

    as_planned: float | None
    low: float | None
    high: float | None


class Cost(Result):
    """A figure is `null` where its price was not given. Doses left in stock are not counted."""

    currency: str
    doses_given: float
    doses_used: float  # given, wasted or expired
    of_doses: float | None
    of_delivery: float | None
    total: float | None  # of doses and delivery
    per_averted: float | None  # of the outcome that is judged
    per_case_averted: CostPerAverted | None
    per_death_averted: CostPerAverted | None
    admissions_saved: float | None  # their cost, which is not taken off the total


class _Ranges(Result):
    averted: dict[str, list[float]]  # the most and the fewest


@cached
def _ranges(model: Model, strategy: Strategy, draws: Draws) -> _Ranges:
    # The price is that of the doses planned, so the supply is not in doubt here.
    draws = replace(draws, supply_factor=np.ones(len(draws)))
    counts = evaluate.evaluate(model, [strategy.without_doses(), strategy], draws, [CASES, DEATHS])
    ends = [(1 + COVERED_SHARE) / 2, (1 - COVERED_SHARE) / 2]
    averted = {name: np.subtract(*counts.total(name)) for name in counts.by_day}
    return _Ranges(averted={name: np.quantile(x, ends).tolist() for name, x in averted.items()})


def cost_of(plan: StandingPlan) -> Cost | None:
    """Cost the doses used within the period. With no price at all, there is no cost."""
    prices, comparison = plan.scenario.costs, comparison_of(plan.scenario)
    if prices.per_dose is prices.delivery_per_dose is prices.per_admission is None:
        return None
    supply, days = plan.strategy.supply, plan.model.days
    [planned] = evaluate.plan(plan.model, [plan.strategy])
    ledger = supply.ledger(days, planned.all_doses[:days])
    given = float(planned.all_doses[:days].sum())
    used = max(ledger.received[-1] - ledger.stock[-1], 0) / (supply.usable_share or 1)

    def averted(outcome: Outcome) -> float:
        return comparison.without_vaccine(outcome) - float(getattr(comparison.chosen, outcome))

    def priced(price: float | None, count: float) -> float | None:
        return None if price is None else price * count

    of_doses, of_delivery = priced(prices.per_dose, used), priced(prices.delivery_per_dose, given)
    total = prices.total(used, given)

    def for_each(count: float) -> float | None:
        return total / count if total is not None and count >= _FEWEST_AVERTED else None

    def with_range(outcome: Outcome) -> CostPerAverted | None:
        if total is None:
            return None
        draws = draws_of(plan.scenario, for_outlook=True)[:_MOST_DRAWS]
        most, fewest = _ranges(plan.model, plan.strategy, draws).averted[outcome]
        high = for_each(fewest) if fewest >= _NEXT_TO_NONE_SHARE * most else None
        return CostPerAverted(as_planned=for_each(averted(outcome)), low=for_each(most), high=high)

    return Cost(
        currency=prices.currency,
        doses_given=given,
        doses_used=used,
        of_doses=of_doses,
        of_delivery=of_delivery,
        total=total,
        per_averted=for_each(averted(comparison.judged_by)),
        per_case_averted=with_range("cases"),
        per_death_averted=with_range("deaths"),
        admissions_saved=priced(prices.per_admission, averted("admissions")),
    )
