"""What the advised plan gives each group, in all and week by week."""

from dataclasses import replace
from itertools import accumulate

import numpy as np

from vaxdash.calibration.group_risks import group_risks, risk_ranges
from vaxdash.calibration.groups import cells_of
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.simulate import doses_by_week_and_group, simulate
from vaxdash.questions.groups.analysis.decision import decide
from vaxdash.questions.groups.analysis.plans import options_of
from vaxdash.scenario.scenario import Scenario

# The few doses that the ill of earlier groups leave do not make a group one that is vaccinated.
_LEFT_OVER_SHARE = 0.01
_ROUNDING_CASES = 1e-3
_EVERYONE = 0.97  # of the eligible and willing; some are ill when they are called


class GroupOutcome(Result):
    place: int  # in the order; groups that are called together share one
    population: float
    relative_risk: float
    relative_risk_low: float  # a 95% range, which is wide when the cases are few
    relative_risk_high: float
    risk_is_assumed: bool
    doses_each: int  # 0, 1 or 2
    reachable_people: float  # eligible, willing and not yet vaccinated
    reaches_everyone: bool  # of those
    first_doses: float  # injections, whether whole or split
    second_doses: float
    cases: float
    cases_without_vaccine: float
    averted: float  # of the outcome that is judged, in this group, whoever's doses avert it
    doses_per_case_averted: float | None  # by its doses, in any group, on top of earlier groups'


class GroupWeek(Result):
    """Lists follow `groups`."""

    first_day: int
    last_day: int
    first_doses: list[float]
    second_doses: list[float]
    vials: float  # whole doses taken from the stock
    closing_stock: float  # in whole doses


class PlanOutcome(Result):
    groups: list[GroupOutcome]  # as they were given, and then the rest unless it is empty
    weeks: list[GroupWeek]
    vials: float
    unused_doses: float  # in whole doses: left on the last day or expired, less second doses owed
    missing_second_doses: float


@cached
def outcome_of(scenario: Scenario) -> PlanOutcome:
    options, plan, cells = options_of(scenario), decide(scenario).plan, cells_of(scenario)
    model, strategy = options.model, options.strategy(plan)
    simulation = simulate(model, strategy, "highs")
    weekly = doses_by_week_and_group(model, simulation)[..., options.groups]
    first, second = weekly.sum(axis=1)
    # Each turn that gets doses is added to those before it, which it does not change.
    turns = [list(turn) for turn in plan.order if (first + second)[list(turn)].sum() >= 0.5]
    offered = 1 + np.isin(cells.group, plan.called_back)
    so_far = [
        replace(strategy, doses_by_group=offered * np.isin(cells.group, called))
        for called in accumulate(turns[:-1])
    ]
    runs = [strategy.without_doses(), *so_far, strategy]
    counts = evaluate(model, runs, band_of_group=cells.group).by_day
    cases, judged = (counts[name][:, 0, -1] for name in ("cases", scenario.method.judge_by))
    doses_per_case = {
        group: (first + second)[turn].sum() / averted
        for turn, averted in zip(turns, -np.diff(cases.sum(axis=1)), strict=False)
        for group in turn
        if averted > _ROUNDING_CASES
    }
    risks, (low, high) = group_risks(scenario), risk_ranges(scenario)
    reachable = model.population.by_risk_group(model.reachable(strategy))

    def group_outcome(group: int) -> GroupOutcome:
        doses = first[group] + second[group]
        is_served = doses >= max(_LEFT_OVER_SHARE * min(first.sum(), reachable[group]), 0.5)
        before = plan.order[: next(at for at, one in enumerate(plan.order) if group in one)]
        return GroupOutcome(
            place=1 + sum(map(len, before)),
            population=round(cells.people_by_group[group], 3),
            relative_risk=risks.typical[group],
            relative_risk_low=low[group],
            relative_risk_high=high[group],
            risk_is_assumed=bool(group < len(scenario.groups) and risks.is_assumed[group]),
            doses_each=(1 + (group in plan.called_back)) * is_served,
            reachable_people=reachable[group],
            reaches_everyone=bool(first[group] >= _EVERYONE * reachable[group] - 0.5),
            first_doses=first[group],
            second_doses=second[group],
            cases=cases[-1, group],
            cases_without_vaccine=cases[0, group],
            averted=judged[0, group] - judged[-1, group],
            doses_per_case_averted=doses_per_case.get(group) if is_served else None,
        )

    per_vial = scenario.vaccine.fractional.doses_per_vial if plan.splits_vials else 1
    ledger, days = simulation.ledger, range(model.days)
    owed_later = simulation.plan.all_doses[model.days :].sum()
    return PlanOutcome(
        groups=list(map(group_outcome, options.groups)),
        weeks=[
            GroupWeek(
                first_day=day,
                last_day=days[day : day + 7][-1],
                first_doses=doses[0].tolist(),
                second_doses=doses[1].tolist(),
                vials=doses.sum() / per_vial,
                closing_stock=round(ledger.stock[day : day + 7][-1] / per_vial, 2) + 0.0,
            )
            for day, doses in zip(days[::7], weekly.swapaxes(0, 1), strict=True)
        ],
        vials=weekly.sum() / per_vial,
        unused_doses=round(
            np.maximum(ledger.received[-1] - weekly.sum() - owed_later, 0) / per_vial, 2
        ),
        missing_second_doses=simulation.plan.missing_second_doses / per_vial,
    )
