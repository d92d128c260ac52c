"""Every plan for one shipment, listed one by one with no search."""

import numpy as np

from tests.questions.groups.scenarios import group
from vaxdash import load_scenario
from vaxdash.engine.evaluate import evaluate
from vaxdash.questions.groups.analysis.plans import GroupPlan, options_of


def _turns(people, doses_left, returning):
    """Yield each way to give groups their turn and their doses, until those run out."""
    if doses_left <= 0 or not people:
        yield []
        return
    for one in people:
        others = {other: count for other, count in people.items() if other != one}
        for second in (0, 1):
            left = doses_left - people[one] * (1 + second * returning)
            for later in _turns(others, left, returning):
                yield [(one, second), *later]


def best_of_all(scenario):
    options = options_of(scenario)
    model, any_plan = options.model, options.strategy(options.alike(options.by_risk, 1))
    people = dict(enumerate(model.population.by_risk_group(model.reachable(any_plan))))
    strategies = []
    for turns in _turns(people, scenario.supply.initial_stock, 1 - scenario.schedule.dropout):
        order = dict.fromkeys([*dict(turns), *people])
        called_back = tuple(sorted(one for one, second in turns if second))
        strategies.append(options.strategy(GroupPlan(tuple((x,) for x in order), called_back)))
    return evaluate(model, strategies).total(scenario.method.judge_by).min()


def random_scenario(seed, count):
    """Ages, risk and spread pull different ways, so the order of risk is often not the best."""
    random = np.random.default_rng(seed)
    disease = ["mpox", "cholera", "influenza-1957"][seed % 3]
    groups = [
        group(
            f"G{index}",
            int(random.uniform(4000, 9000)),
            str(random.choice(["0-14", "15-59", "60+"])),
            relative_risk=float(np.exp(random.uniform(0, 4))),
            relative_spread=float(np.exp(random.normal(0, 0.8))),
        )
        for index in range(count)
    ]
    place = {"preset": "custom", "country": "BRA", "population": 400_000, "cases_per_week": 80}
    return load_scenario(
        {
            "version": 3,
            "horizon_days": 100,
            "disease": {"preset": disease},
            "place": place | {"age_groups": [0, 15, 60]},
            "epidemic": {"course": "unchecked"} if seed % 3 == 2 else {},
            "vaccine": {"first_dose_relative_efficacy": float(random.uniform(0.4, 0.95))},
            "schedule": {"interval_days": 28},
            "supply": {
                "initial_stock": int(random.uniform(7000, 15_000)),
                "production_per_day": 0,
                "capacity_per_day": int(random.choice([300, 3000])),
            },
            "groups": groups,
        }
    )
