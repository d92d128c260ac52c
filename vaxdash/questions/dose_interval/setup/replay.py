"""The past from the first reported count to day 0, with the doses as they really went."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.step_fit import Nudged
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import Batch
from vaxdash.questions.dose_interval.model.integration import Trajectory
from vaxdash.questions.dose_interval.model.past import Past
from vaxdash.questions.dose_interval.model.sweep import ADMISSIONS, CASES, DEATHS, sweep
from vaxdash.questions.dose_interval.model.trend import WEEK_DAYS
from vaxdash.questions.dose_interval.setup.arrays import Arrays, Epidemics
from vaxdash.questions.dose_interval.setup.campaign import campaign_so_far, priority_tiers
from vaxdash.questions.dose_interval.setup.input_sets import vary
from vaxdash.questions.dose_interval.setup.reported import date_of, past_days, reported_of
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import VARIANT_SECTIONS

COUNTED = {"admissions": ADMISSIONS, "deaths": DEATHS, "cases": CASES}
# Cases on the first day, as a share of the population.
SIZE_LIMITS = (1e-12, 0.05)
# A step is the Rt that it would give with the immunity and the strain of the first day.
STEP_LIMITS = (0.05, 12.0)
_SEED_SHARE = SIZE_LIMITS[0]
_NUDGE = 0.003


def changed(scenario: Scenario, **sections: dict[str, Any]) -> Scenario:
    """An unchecked copy with some fields of some sections replaced."""
    return scenario.model_copy(
        update={name: getattr(scenario, name).model_copy(update=x) for name, x in sections.items()}
    )


def with_severity(scenario: Scenario, admitted: ArrayLike, fatal: ArrayLike) -> Scenario:
    """With the shares that a fit has scaled, which `Levels` cuts back instead of refusing."""
    admitted_share, deaths_per_admission = map(tuple, np.array([admitted, fatal]).tolist())
    return changed(
        scenario,
        place={"admitted_share": admitted_share, "deaths_per_admission": deaths_per_admission},
        epidemic={"fit": scenario.epidemic.fit.model_copy(update={"wrote_state": True})},
    )


def probe_of(scenario: Scenario) -> Scenario:
    """A level epidemic too small to matter, with the one dose's protection that a fit assumes."""
    return changed(
        scenario,
        place={
            "cases_per_day": _SEED_SHARE * sum(scenario.place.population),
            "cases_per_week": None,
            "infected": None,
        },
        epidemic={"rt": 1.0, "rt_changes": ()},
        vaccine={"first_dose_relative_efficacy": scenario.past_first_dose_share},
        method={"second_dose_flow": "conserving"},
    )


def _from_first_count(scenario: Scenario, returning_share: float) -> Scenario:
    days = past_days(scenario)
    variants = {
        name: {
            "arrives_on": date_of(scenario, days + scenario.arrival_day(getattr(scenario, name)))
        }
        for name in VARIANT_SECTIONS
    }
    immune = (scenario.epidemic.fit.immune_before,) * len(scenario.place.population)
    earlier = changed(
        probe_of(scenario),
        place={"recovered_share": immune},
        schedule={"dropout": 1 - returning_share},
        **variants,
    )
    return earlier.model_copy(update={"start_date": date_of(scenario, 0), "horizon_days": days})


def step_first_days(scenario: Scenario, last_count_day: int) -> Integers:
    """Counted back from the last count, so that today's Rt always rests on as many days.

    The last step is longer by the time from infection to being counted, in whole weeks.
    """
    disease, step_days = scenario.disease, scenario.epidemic.fit.step_days
    is_deaths = reported_of(scenario).measure == "deaths"
    lag_days = WEEK_DAYS * np.ceil(
        (disease.latent_days + is_deaths * disease.hospital_days) / WEEK_DAYS
    )
    last = last_count_day + 1 - step_days - int(lag_days)
    return np.array([0, *np.arange(last, step_days // 2 - 1, -step_days)[::-1]])


class Replay:
    """`logs` are the unknowns of `compute.step_fit`."""

    def __init__(self, scenario: Scenario, first_days: Integers) -> None:
        self.days, self.first_days = past_days(scenario), first_days
        self.whole = _padded(campaign_so_far(scenario, priority_tiers(scenario)), self.days)
        earlier = _from_first_count(scenario, self.whole.returned_share)
        self.arrays = Arrays(earlier, self.whole.until(-self.days))
        self.first_doses = self.whole.first_doses[-self.days :]
        self.second_doses = self.whole.second_doses[-self.days :]
        daily = self.first_doses.sum(axis=1)
        served_to = self.whole.served_to(np.arange(-self.days, 1.0)) + self.days
        served_to = np.maximum(served_to, self.arrays.past.waiting.served_to)
        self.timetable = self.arrays.past.timetable(daily, served_to)
        self._known_ages = self.first_doses / np.maximum(daily, 1e-300)[:, None]
        self.option = round(self.whole.mean_interval_days)
        self._step_of_day = np.searchsorted(first_days, np.arange(self.days), "right") - 1

    @property
    def limits(self) -> Floats:
        highest = self.arrays.highest_beta / self.arrays.linearised.beta_per_rt[0]
        steps = (STEP_LIMITS[0], np.clip(0.9 * highest, 4 * STEP_LIMITS[0], STEP_LIMITS[1]))
        return np.asarray(np.log([SIZE_LIMITS, *[steps] * len(self.first_days)]).T)

    def steps_by_day(self, logs: Floats) -> Floats:
        return np.asarray(np.exp(logs[1:])[self._step_of_day])

    def epidemics(self, logs: Floats, options: Sequence[Option], nudged: bool = False) -> Epidemics:
        """With `nudged`, two more start a little larger, and at a little higher Rt."""
        nudges = _NUDGE * np.eye(3 if nudged else 1, 2, -1)
        input_sets = vary(
            self.arrays.scenario,
            size_factor=np.exp(logs[0] + nudges[:, 0]) / _SEED_SHARE,
            rt_shift=np.exp(logs[1]) - 1 + nudges[:, 1],
        )
        epidemics = self.arrays.epidemics(input_sets, options)
        batch = epidemics.batch
        # The shift has shaped the first day's infections. From then on the steps hold Rt.
        batch.parameters[..., at.RT_SHIFT] = 0
        batch.parameters[..., at.BETA_PER_RT] = self.arrays.linearised.beta_per_rt[0]
        by_day = batch.calendar.by_day.copy()
        by_day[:, at.DAY_RT] = self.steps_by_day(logs)
        calendar = batch.calendar._replace(by_day=by_day, known_ages=self._known_ages)
        return replace(epidemics, batch=replace(batch, calendar=calendar))

    def _daily(self, batch: Batch, group_of_age: Integers | None = None) -> Floats:
        runs = np.arange(len(batch.state))
        totals = sweep(
            batch, [self.timetable], runs, 0 * runs, daily=True, group_of_age=group_of_age
        )
        return np.diff(totals.counts, axis=1, prepend=0)

    def daily(self, logs: Floats, measure: str) -> Floats:
        return self._daily(self.epidemics(logs, [self.option]).batch)[0, :, COUNTED[measure], 0]

    def daily_by_age(self, logs: Floats, measure: str) -> Floats:
        ages = np.arange(len(self.arrays.population))
        return self._daily(self.epidemics(logs, [self.option]).batch, ages)[0, :, COUNTED[measure]]

    def nudged(self, logs: Floats, measure: str) -> Nudged:
        """In one sweep. Each run raises Rt from one step on, so neighbours differ in one step."""
        batch, count = self.epidemics(logs, [self.option], nudged=True).batch, len(self.first_days)
        # The first step, each later one, then no change, then a larger first day.
        rows = [2, *[0] * count, 1]
        parameters = batch.parameters[rows]
        parameters[:count, :, at.RT_SHIFT] = _NUDGE
        parameters[:count, :, at.SHIFT_FROM_DAY] = self.first_days[:, None]
        daily = self._daily(replace(batch, state=batch.state[rows], parameters=parameters))
        counts = daily[:, :, COUNTED[measure], 0]
        return Nudged(
            before=counts[[count, *range(1, count + 1)]],
            after=counts[[count + 1, *range(count)]],
            steps=np.append(_NUDGE, np.log1p(_NUDGE / np.exp(logs[1:]))),
        )

    def trajectory(self, logs: Floats) -> Trajectory:
        return self.arrays.follow(self.epidemics(logs, [self.option]).batch, self.timetable)


def _padded(past: Past, days: int) -> Past:
    """With days of no doses before it, so that it is at least `days` long."""
    before = (max(days - past.days, 0), 0)
    return past.with_doses(
        np.pad(past.first_doses, (before, (0, 0))), np.pad(past.second_doses, before)
    )
