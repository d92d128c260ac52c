"""What is averted against the doses obtained, and how many to order for a coverage."""

from dataclasses import replace
from typing import Literal

import numpy as np

from vaxdash.calibration.campaign import priority_tiers
from vaxdash.compute.result import Result
from vaxdash.decision.margin import MARGIN_OF_AVERTED
from vaxdash.engine import evaluate
from vaxdash.engine.rollout.program import Rollout
from vaxdash.questions.dose_interval.analysis.changed_plan import StandingPlan, expired_doses
from vaxdash.questions.dose_interval.analysis.steps import MORE_SHARE

Limit = Literal["capacity", "willingness", "outbreak_ends"]

_POINTS = 10
_EVERYONE = 0.99
_MOST_TIMES_THE_PLAN = 10.0
# A larger steady supply goes on helping by coming sooner, long after nobody could take it all.
_MOST_TIMES_THE_DEMAND = 2.0
# Ours: doses that stop helping at under this share of what could be given came too late to help.
_WELL_SHORT_SHARE = 0.8


class DosesObtained(Result):
    doses: float  # in stock or arriving within the period, before wastage
    averted: float


class Enough(Result):
    """More doses than these add under 1% to what is averted."""

    doses: float
    limited_by: Limit


class Order(Result):
    """The doses for `campaign.target_coverage`, with wastage, under the wait that is shown."""

    people: float  # still to be given a first dose
    doses: float
    doses_expiring: float  # of the plan's own, unused, with their share of wastage
    doses_lacking: float  # beyond the plan's own within the period, less those that expire
    willing_share: float  # of the eligible; no plan can cover more


def doses_obtained(plan: StandingPlan) -> float:
    return float(replace(plan.strategy.supply, usable_share=1).ledger(plan.model.days).received[-1])


def _doses_wanted(rollout: Rollout) -> float:
    return float(rollout.reachable_people * (1 + rollout.returning_share) + rollout.owed.due[-1])


def doses_for_the_willing(plan: StandingPlan) -> float:
    """Count the doses that would serve everyone who is willing, with wastage."""
    usable_share = plan.strategy.supply.usable_share or 1
    return _doses_wanted(plan.model.rollout(plan.strategy)) / usable_share


def _ample_factor(plan: StandingPlan) -> float:
    """Return the factor on the supply from which it never holds the campaign back."""
    rollout, supply = plan.model.rollout(plan.strategy), plan.strategy.supply
    available = rollout.supply[: rollout.days].cumsum()
    wanted = _doses_wanted(rollout)
    days_at_work = (available > 0).cumsum()
    most_given = np.minimum(supply.capacity_per_day * days_at_work, wanted)
    # The plan also keeps doses for the second doses that fall due after the last day.
    owed_later = rollout.returning_share * supply.capacity_per_day * rollout.wait_days
    needed = np.append(most_given, min(most_given[-1] + owed_later, wanted))
    there = np.append(available, rollout.supply.sum())
    return float((needed[there > 0] / there[there > 0]).max(initial=0))


def by_doses(plan: StandingPlan) -> tuple[list[DosesObtained], Enough | None]:
    """Scale the stock and every delivery alike. Also say where more stop helping, if they do."""
    obtained = doses_obtained(plan)
    if obtained < 1:
        return [DosesObtained(doses=0, averted=0)], None
    ample = _ample_factor(plan)
    most = min(
        _MOST_TIMES_THE_PLAN, _MOST_TIMES_THE_DEMAND * doses_for_the_willing(plan) / obtained
    )
    top = max(min(ample * (1 + MORE_SHARE), most), 1 + MORE_SHARE)
    rising = np.linspace(0, min(ample, top), _POINTS)
    # A point very near to the plan's own would only crowd it.
    own = np.array([1, 1 + MORE_SHARE])
    is_apart = (rising == 0) | (np.abs(rising[:, None] - own).min(axis=1) > rising[-1] / 100)
    factors = np.unique([*rising[is_apart], *own, top]).tolist()
    # Lots that expire can leave a need past `top`, which a far larger supply shows.
    tried = [*factors, _MOST_TIMES_THE_PLAN * top]
    *averted, beyond = plan.averted([plan.with_changes(plan.doses_times(one)) for one in tried])
    points = [
        DosesObtained(doses=factor * obtained, averted=count)
        for factor, count in zip(factors, averted, strict=True)
    ]
    is_enough = np.array(averted) * (1 + MARGIN_OF_AVERTED) >= max(*averted, beyond)
    if max(averted) < 1 or not is_enough.any():
        return points, None
    first = int(is_enough.argmax())
    limit = _limit(plan, factors[first], ample)
    return points, Enough(doses=points[first].doses, limited_by=limit)


def _limit(plan: StandingPlan, factor: float, ample_factor: float) -> Limit:
    """Say why doses stop helping at this factor on the supply, from a plan with some more."""
    more = plan.doses_times(factor * (1 + MORE_SHARE))
    [planned] = evaluate.plan(plan.model, [plan.with_changes(more)])
    rollout = planned.rollout
    usable = factor * doses_obtained(plan) * plan.strategy.supply.usable_share
    # A steady supply that only keeps up with the teams can go on long after everyone is reached.
    is_surplus = _WELL_SHORT_SHARE * usable > _doses_wanted(rollout)
    if planned.first_doses.sum() >= _EVERYONE * rollout.reachable_people and not is_surplus:
        return "willingness"
    could_be_given = rollout.expiring.expired(planned.all_doses).sum() < 1
    is_short = factor < _WELL_SHORT_SHARE * ample_factor
    return "outbreak_ends" if is_short and could_be_given else "capacity"


def order_for_coverage(plan: StandingPlan) -> Order | None:
    """Count the doses to order. There is no such number if every dose is wasted."""
    scenario, rollout = plan.scenario, plan.model.rollout(plan.strategy)
    if not (usable_share := plan.strategy.supply.usable_share):
        return None
    campaign = scenario.campaign
    everyone = campaign.model_copy(update={"willing_share": (1.0,) * len(campaign.willing_share)})
    eligible = float(priority_tiers(scenario.model_copy(update={"campaign": everyone})).sum())
    people = max(campaign.target_coverage * eligible - plan.model.vaccinated_before.sum(), 0.0)
    doses = (people * (1 + rollout.returning_share) + rollout.owed.due[-1]) / usable_share
    expiring = expired_doses(plan.model, plan.strategy) / usable_share
    return Order(
        people=people,
        doses=doses,
        doses_expiring=expiring,
        doses_lacking=max(doses - doses_obtained(plan) + expiring, 0.0),
        willing_share=plan.strategy.priority.sum() / eligible if eligible else 0.0,
    )
