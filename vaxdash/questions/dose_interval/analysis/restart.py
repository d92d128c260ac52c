"""A scenario stopped on a given day, as a new one that starts there."""

import datetime
from dataclasses import astuple
from numbers import Integral
from typing import Any

import numpy as np

from vaxdash.calibration.exact_state import as_written
from vaxdash.calibration.fitted import as_fitted, model_of
from vaxdash.calibration.strategies import strategy_of
from vaxdash.engine.rollout.supply import NEVER
from vaxdash.engine.simulate import simulate
from vaxdash.errors import InputError
from vaxdash.loading.edit import replace_values
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import VARIANT_SECTIONS
from vaxdash.text.language import _


def restart(scenario: Scenario, day: int) -> Scenario:
    """Return the campaign from `day` to the same end, with its state, stock and past doses."""
    if scenario.start_date is None:
        raise InputError(_("Set a start date: dated inputs are counted from it."), "start_date")
    if not isinstance(day, Integral) or not 0 < day < scenario.horizon_days:
        raise InputError(_("The restart must fall within the time ahead."), "horizon_days")
    model, daily, start = model_of(scenario), run(scenario).daily, scenario.start_date
    strategy = strategy_of(scenario, chosen_option(scenario))
    simulation = simulate(model, strategy)
    people, history = simulation.trajectory.people[day].clip(0), model.history
    scenario = as_fitted(scenario)
    ages_given = {
        row.date.isoformat(): row.first_doses_by_age for row in scenario.campaign.doses_given
    }

    def date(offset: int) -> str:
        return (start + datetime.timedelta(days=offset)).isoformat()

    first_doses = [*history.queue.first_doses.tolist(), *daily.first_doses[:day]]
    second_doses = [*history.second_doses.tolist(), *daily.second_doses[:day]]
    supply, shock = scenario.supply, scenario.supply_shock
    changes: dict[str, Any] = {
        "start_date": date(day),
        "horizon_days": scenario.horizon_days - day,
        "epidemic.rt": 0,
        "epidemic.rt_changes": [],
        "epidemic.reported": None,
        "epidemic.reported_deaths": None,
        "epidemic.fit": {"wrote_state": scenario.epidemic.fit.wrote_state},
        "epidemic.state": as_written(model.population, people),
        "supply.initial_stock": daily.stock[day - 1] / max(1 - supply.wastage, 1e-9),
        "supply.production_start_day": max(supply.production_start_day - day, 0),
        "supply_shock.from_day": shock.from_day and max(shock.from_day - day, 0),
        "campaign.start_day": max(scenario.campaign.start_day - day, 0),
        "supply_shock.from_date": shock.from_date
        and date(max(scenario.day_of(shock.from_date), day)),
        "campaign.totals": None,
        "campaign.doses_given": [
            {"date": date(offset), "first_doses": first, "second_doses": second}
            | {"first_doses_by_age": ages_given.get(date(offset), ()) if offset < 0 else ()}
            for offset, (first, second) in enumerate(
                zip(first_doses, second_doses, strict=True), -history.days
            )
        ],
    }
    if scenario.epidemic.follows_real_outbreaks:
        # Over months, the range of Rt would turn the average course into an unchecked one.
        changes["uncertainty.rt"] = {"below": 0, "above": 0}
    for index in range(len(scenario.groups)):
        own = people * np.equal(model.population.risk_group, index)[:, None]
        changes[f"groups.{index}.state"] = as_written(model.population, own)
    if strategy.supply.last_day is not None:
        # What is left of each lot stands for the earlier deliveries, and so dates the stock.
        given = np.add(daily.first_doses, daily.second_doses)[:day]
        left = strategy.supply.expiring(NEVER).take(given)[1]
        changes["supply.deliveries"] = [
            {"date": date(day - 1), "expires": date(last), "doses": doses / (1 - supply.wastage)}
            for first, last, doses in zip(*(x.tolist() for x in astuple(left)), strict=True)
            if first < day <= last and doses
        ] + [x.model_dump(mode="json") for x in supply.deliveries if scenario.day_of(x.date) >= day]
    for name in VARIANT_SECTIONS:
        if (variant := getattr(scenario, name)) in scenario.variants:
            changes[f"{name}.arrives_on"] = date(scenario.arrival_day(variant))
    stopped = replace_values(scenario, changes)
    # Transmission carries on as it was, so Rt is what that day's immunity and strains make it.
    ratio = (
        model.start.linearised.beta_per_rt[0] / model_of(stopped).start.linearised.beta_per_rt[0]
    )
    rt = (ratio * model.course.strain_spread[day] * model.course.rt[day:]).tolist()
    steps = (np.flatnonzero(np.diff(rt)) + 1).tolist()
    return replace_values(
        stopped,
        {
            "epidemic.rt": rt[0],
            "epidemic.rt_changes": [{"date": date(day + step), "rt": rt[step]} for step in steps],
        },
    )
