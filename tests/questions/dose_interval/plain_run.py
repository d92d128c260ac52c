"""One plain run: an LP through CBC, then `solve_ivp` on an uncompiled right-hand side.

It is the independent reference for the paper's model, and the unit Y of the benchmarks.
"""

import numpy as np
import pulp
from pulp.apis.coin_api import pulp_cbc_path
from scipy.integrate import solve_ivp

from tests.questions.dose_interval import paper


def plain_plan(scenario):
    supply, days, wait = scenario.supply, scenario.horizon_days, scenario.schedule.interval_days
    returning, unit = 1 - scenario.schedule.dropout, supply.capacity_per_day
    problem = pulp.LpProblem("plain", pulp.LpMinimize)
    first = [problem.add_variable(f"first{day}", 0) for day in range(days)]
    stock = [problem.add_variable(f"stock{day}", 0) for day in range(days + wait)]
    problem += pulp.lpSum(stock[:days])
    problem += pulp.lpSum(first) <= sum(scenario.place.population) / unit
    for day in range(days + wait):
        doses = pulp.lpSum(first[day : day + 1])
        if day >= wait:
            doses += returning * first[day - wait]
        made = supply.production_per_day * (day >= supply.production_start_day) / unit
        before = stock[day - 1] if day else supply.initial_stock / unit
        problem += stock[day] == before + made - doses
        problem += doses <= 1
    problem.solve(pulp.COIN_CMD(path=pulp_cbc_path, msg=False))
    return np.array([variable.value() * unit for variable in first])


def plain_deaths(scenario):
    place, days, wait = scenario.place, scenario.horizon_days, scenario.schedule.interval_days
    plan, returning = plain_plan(scenario), 1 - scenario.schedule.dropout
    full = np.array(scenario.vaccine.efficacy.as_tuple())
    share = scenario.vaccine.first_dose_relative_efficacy
    susceptibility, *severity = paper.level_parameters(place, [0 * full, share * full, full])
    people = np.zeros((7, 3, 3))
    people[:, 0] = paper.start(place)
    rates = paper.beta_for(scenario.epidemic.rt, place, people[0, 0]) * np.array(place.contacts)
    rates /= sum(place.population)
    is_conserving = scenario.method.second_dose_flow == "conserving"

    def first_doses(time, values):
        s, r = values[:63].reshape(7, 3, 3)[[0, 5], 0]
        doses = paper.by_priority(plan[min(int(time), days - 1)], s + r)
        to_susceptible = doses * s / np.maximum(s + r, 1e-9)
        return to_susceptible, doses - to_susceptible

    def slope(time, values, history):
        s, e, a, i, h = values[:45].reshape(5, 3, 3)
        hazard = rates @ (e + a + 0.9 * i + 0.1 * h).sum(axis=0)
        infections = susceptibility * hazard * s
        change = np.array([-infections, *paper.progression(infections, e, a, i, h, *severity)])
        doses = np.array(first_doses(time, values))
        change[[0, 5], 0] -= doses
        change[[0, 5], 1] += doses
        if history is not None:
            then = history(time - wait)
            doses = returning * np.array(first_doses(time - wait, then))
            if is_conserving:
                doses[0] *= np.exp(then[63:] - values[63:])
            change[[0, 5], 1] -= doses
            change[[0, 5], 2] += doses
        return np.concatenate([change.ravel(), susceptibility[1] * hazard])

    values, history = np.concatenate([people.ravel(), np.zeros(3)]), None
    for start in range(0, days, wait):
        solution = solve_ivp(
            slope,
            (start, min(start + wait, days)),
            values,
            args=(history,),
            rtol=1e-6,
            max_step=1,
            dense_output=True,
        )
        values, history = solution.y[:, -1], solution.sol
    return values[54:63].sum()
