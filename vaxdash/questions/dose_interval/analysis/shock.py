"""What happens when deliveries fall after the plan is under way.

Nobody sees the fall coming. On the day, the doses given so far stand, second doses owed go first,
and new first doses are planned again on what is now known to come.
"""

from dataclasses import replace
from typing import Literal

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.errors import InputError
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.analysis.outcomes import OUTCOMES, Outcomes
from vaxdash.questions.dose_interval.analysis.plans import Plan, plan_with_highs, rollout_for
from vaxdash.questions.dose_interval.analysis.results import PolicyUnderShock, ShockTest
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.model.sweep import VACCINATED, sweep
from vaxdash.questions.dose_interval.model.waiting import Waiting, running_total, total_at
from vaxdash.questions.dose_interval.setup.by_day import arrivals_by_day, free_to_use
from vaxdash.questions.dose_interval.setup.epidemics import Setup, setup_of
from vaxdash.scenario.campaign import Option, SupplyShock
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _
from vaxdash.version import MODEL_VERSION


@cached
def supply_shock(scenario: Scenario) -> ShockTest:
    """The optimised plan against holding back second doses, under the option shown."""
    shock = scenario.supply_shock
    day = scenario.day_of(shock.from_date) if shock.from_date else shock.from_day
    # A day that nobody chose must fit any period.
    if day >= scenario.horizon_days and (day, shock.from_date) == (SupplyShock().from_day, None):
        day = scenario.horizon_days // 2
    if day >= scenario.horizon_days:
        raise InputError(
            _("The fall must start within the time ahead."),
            "supply_shock.from_date" if shock.from_date else "supply_shock.from_day",
        )
    setup, option = setup_of(scenario), chosen_option(scenario)
    arrivals = arrivals_by_day(scenario, scenario.horizon_days, scenario.supply.production_per_day)
    return ShockTest(
        model_version=MODEL_VERSION,
        interval_days=option,
        fall=shock.fall,
        from_day=day,
        doses_lost=shock.fall * arrivals[day:].sum(),
        optimised=_under_shock(setup, option, "optimised", day),
        hold_back=_under_shock(setup, option, "hold_back", day),
    )


def _replan(setup: Setup, plan: Plan, day: int) -> Plan:
    """The rest of the campaign, from the day of the fall."""
    scenario, rollout, so_far = setup.scenario, plan.rollout, plan.first_doses[:day]
    arrivals = arrivals_by_day(scenario, len(rollout.supply), scenario.supply.production_per_day)
    arrivals[day:] *= 1 - scenario.supply_shock.fall
    dosed = np.concatenate([rollout.waiting.first_doses, so_far])
    served_to = rollout.backlog.served_to[[0, day]]
    served = np.diff(total_at(running_total(dosed), served_to + setup.past.days)).item()
    used = so_far.sum() + rollout.returning_share * served
    left = (free_to_use(scenario, arrivals).cumsum()[day:] - used).clip(0)
    rest = replace(
        rollout,
        supply=np.diff(left, prepend=0.0),
        reachable_people=max(rollout.reachable_people - so_far.sum(), 0.0),
        waiting=Waiting(dosed, served_to[1] - day),
    )
    return plan_with_highs([rest])[0]


def _under_shock(
    setup: Setup, option: Option, policy: Literal["optimised", "hold_back"], day: int
) -> PolicyUnderShock:
    scenario, past, days = setup.scenario, setup.past, setup.scenario.horizon_days
    rollout = rollout_for(setup, option)
    plan = plan_with_highs([replace(rollout, hold_back=policy == "hold_back")])[0]
    rest = _replan(setup, plan, day)
    first_doses = np.concatenate([plan.first_doses[:day], rest.first_doses])
    promised_to = rollout.backlog.served_to[: days + 1]
    served_to = np.concatenate([promised_to[:day], rest.rollout.backlog.served_to + day])[
        : days + 1
    ]

    timetables = [
        plan.timetable(setup),
        past.timetable(first_doses, served_to),
        past.timetable(first_doses, promised_to),
    ]
    batch = setup.epidemics(setup.own, [option]).batch
    totals = sweep(batch, timetables, np.zeros(3, np.int64), np.arange(3), daily=True)
    outcomes = Outcomes.of_runs(totals, (len(timetables),))
    if policy == "optimised":
        # The page already shows this plan's totals, from the other solver.
        shown = np.array([[getattr(run(scenario), name)] for name in OUTCOMES])
        outcomes = Outcomes(outcomes.values + (shown - outcomes.values[:, :1]))
    deaths = outcomes.of("deaths")

    given = np.diff(totals.counts[1, :, VACCINATED].sum(axis=-1), prepend=0.0)
    returning = rollout.returning_share * running_total(
        np.concatenate([past.waiting.first_doses, given])
    )
    promised, served = (
        total_at(returning, times + past.days) for times in (promised_to, served_to)
    )
    overdue = np.where(promised - served >= 0.5, promised - served, 0.0)[1:]
    # First come, first served: a day's late people are the last of those who fell due on it.
    late_people = float(np.minimum(overdue, np.diff(promised)).sum())
    return PolicyUnderShock(
        policy=policy,
        **outcomes.at(0).as_fields("_without_shock"),
        **outcomes.at(1).as_fields(),
        late_people=late_people,
        still_waiting_people=overdue[-1],
        mean_delay_days=overdue.sum() / late_people if late_people else 0.0,
        longest_delay_days=_longest_delay_days(promised, served, overdue),
        deaths_from_lateness=deaths[1] - deaths[2] if late_people else 0.0,
        overdue_people=overdue.tolist(),
    )


def _longest_delay_days(promised: Floats, served: Floats, overdue: Floats) -> int:
    """Each evening, how many days the head of the queue has been overdue."""
    due_day = np.searchsorted(promised[1:], served[1:] + 0.25)
    waited = np.arange(len(overdue)) - due_day + 1
    return int(waited[overdue > 0].max(initial=0))
