"""What one step on each lever would save, against the plan as it stands."""

from typing import Any, Literal

from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.decision.margin import margin
from vaxdash.questions.dose_interval.analysis.changed_plan import Changes, StandingPlan, times
from vaxdash.questions.dose_interval.analysis.compare import comparison_of
from vaxdash.scenario.ages import ALL_AT_ONCE, OLDEST_FIRST, YOUNGEST_FIRST
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import DAYS_PER_WEEK

LeverName = Literal[
    "wait", "start_sooner", "deliveries_sooner", "more_doses", "faster_pace", "order", "uptake"
]

# Ours: steps that an official could hope to win. The ranking depends on them.
SOONER_DAYS = 14
MORE_SHARE = 0.25
MORE_WILLING_SHARE = 0.1  # of the eligible


class Lever(Result):
    name: LeverName
    saving: float
    # With these, `run` gives the saving. They are empty if no other wait or order does better.
    changes: dict[str, Any]
    days_sooner: int | None = None


class Steps(Result):
    levers: list[Lever]  # the largest saving first
    averted: float  # by the plan as it stands
    lost_in_a_week: float  # of that, if vaccination starts a week later


def setting(option: Option) -> Changes:
    """Return the changes that make an option the user's own."""
    if option is None:
        return {"schedule.second_dose": False}
    return {"schedule.interval_days": option, "schedule.second_dose": True}


def _sooner_days(plan: StandingPlan) -> int:
    return min(SOONER_DAYS, plan.first_day or plan.next_arrival_day)


def _possible_steps(plan: StandingPlan) -> list[tuple[LeverName, Changes]]:
    supply, campaign = plan.scenario.supply, plan.scenario.campaign
    steps: list[tuple[LeverName, Changes]] = []
    if plan.first_day:
        steps.append(("start_sooner", plan.starting(-_sooner_days(plan))))
    elif plan.next_arrival_day:
        steps.append(("deliveries_sooner", plan.arriving_sooner(_sooner_days(plan))))
    if more := plan.doses_times(1 + MORE_SHARE):
        steps.append(("more_doses", more))
    if supply.capacity_per_day:
        faster = times(supply.capacity_per_day, 1 + MORE_SHARE)
        steps.append(("faster_pace", {"supply.capacity_per_day": faster}))
    if min(campaign.willing_share) < 1:
        willing = [round(min(one + MORE_WILLING_SHARE, 1), 6) for one in campaign.willing_share]
        steps.append(("uptake", {"campaign.willing_share": willing}))
    if len(plan.scenario.place.age_groups) > 1:
        orders = (OLDEST_FIRST, YOUNGEST_FIRST, ALL_AT_ONCE)
        steps += [("order", {"campaign.priority": x}) for x in orders if x != campaign.priority]
    return [
        (name, changes)
        for name, changes in steps
        if name not in ("uptake", "order") or not plan.rewrites_the_past(changes)
    ]


def _wait(scenario: Scenario) -> list[Lever]:
    comparison = comparison_of(scenario)
    shown, advised = comparison.chosen.interval_days, comparison.advised_interval_days
    if scenario.schedule.options == (shown,):
        return []
    saving = comparison.judged(shown) - comparison.judged(advised)
    if shown in comparison.equally_good_days or saving <= 0:
        return [Lever(name="wait", saving=0, changes={})]
    return [Lever(name="wait", saving=saving, changes=setting(advised))]


@cached(on_disk=False)
def steps_of(scenario: Scenario) -> Steps:
    """Take each step alone. Only the wait's own lever changes the wait."""
    plan, comparison = StandingPlan(scenario), comparison_of(scenario)
    steps, same_wait = _possible_steps(plan), setting(plan.strategy.wait_days)
    changed = [plan.starting(DAYS_PER_WEEK), *(changes for _name, changes in steps)]
    as_it_stands, a_week_later, *averted = plan.averted(
        [plan.strategy, *map(plan.with_changes, changed)]
    )
    levers = [
        Lever(
            name=name,
            saving=count - as_it_stands,
            changes=changes | same_wait,
            days_sooner=_sooner_days(plan) if name.endswith("sooner") else None,
        )
        for (name, changes), count in zip(steps, averted, strict=True)
    ]
    if orders := [one for one in levers if one.name == "order"]:
        best, without = max(orders, key=lambda one: one.saving), comparison.without_vaccine()
        if best.saving <= margin(without - as_it_stands - best.saving, without):
            best = Lever(name="order", saving=0, changes={})
        levers = [*(one for one in levers if one.name != "order"), best]
    return Steps(
        levers=sorted([*levers, *_wait(scenario)], key=lambda one: -one.saving),
        averted=as_it_stands,
        lost_in_a_week=as_it_stands - a_week_later,
    )
