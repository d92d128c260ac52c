"""One strategy in full, day by day: the plan from CBC, and the epidemic from `solve_ivp`."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, running_total, total_at
from vaxdash.engine.epidemic.integration import Trajectory, integrate
from vaxdash.engine.model import Model
from vaxdash.engine.rollout.plans import Plan, SolverName, solve_rollouts
from vaxdash.engine.rollout.supply import Ledger
from vaxdash.engine.strategy import Strategy
from vaxdash.text.formats import DAYS_PER_WEEK


@dataclass(frozen=True)
class Simulation:
    plan: Plan
    trajectory: Trajectory
    second_doses: Floats  # (day, group)
    ledger: Ledger


def doses_by_week_and_group(model: Model, simulation: Simulation) -> Floats:
    """Return the first doses and the second doses, each as (week, group at risk)."""
    doses = np.array([simulation.trajectory.first_doses, simulation.second_doses])
    weeks = np.arange(0, model.days, DAYS_PER_WEEK)
    return np.add.reduceat(model.population.by_risk_group(doses), weeks, axis=1)


def simulate(model: Model, strategy: Strategy, solver: SolverName = "cbc") -> Simulation:
    [plan], history = solve_rollouts([model.rollout(strategy)], solver), model.history
    batch, _protection = model.batch([strategy], model.own_draw)
    timetable = history.timetable(plan.first_doses, plan.served_to, plan.courses)
    trajectory = integrate(batch, timetable, history.first_doses)

    dosed = running_total(np.vstack([history.first_doses, trajectory.first_doses]))
    served = np.column_stack([total_at(one, plan.served_to + history.days) for one in dosed.T])
    second_doses = plan.rollout.returning_share * strategy.offered(2) * np.diff(served, axis=0)
    given = (trajectory.first_doses + second_doses).sum(axis=1)
    return Simulation(plan, trajectory, second_doses, strategy.supply.ledger(model.days, given))
