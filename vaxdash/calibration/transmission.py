"""The transmission under which, with no further doses, the model gives a known curve of cases.

The model is solved backwards. Cases give the infections before them and the infectious people after
them, and Rt is the ratio of the two. docs/outlook.md has the equations.
"""

from dataclasses import replace

import numpy as np
from scipy.signal import lfilter
from scipy.special import exprel

from vaxdash.calibration.fit.trend import WEEK_DAYS
from vaxdash.compute.arrays import Floats
from vaxdash.engine.draws import Draws
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.transmission import Linearised
from vaxdash.engine.initial_state import INFECTED, chance_per_infection, flow_per_day
from vaxdash.engine.model import Model

# A curve of zeros is raised to this, so that it has a logarithm.
_FEWEST_CASES = 1e-100
# Depletion is tabulated at these cumulative hazards, in the group that is most at risk.
_CUMULATIVE_HAZARDS = np.array([-0.1, 0, *np.geomspace(1e-3, 30, 24)])
# Transmission rises to make up for immunity, but only until this little of it is left.
_LEAST_SPREAD_LEFT = 0.05


def weeks_needed(days: int) -> int:
    """Return how many weeks a curve must cover for a model that runs so many days."""
    return days // WEEK_DAYS + 2


def cases_by_day(weekly_cases: Floats, first_day: int, days: int) -> Floats:
    """Return the rate of cases at each midnight, (draw, day), on smooth curves with these totals.

    Day 0 is `first_day` of the first week.
    """
    totals, weeks = np.maximum(weekly_cases, _FEWEST_CASES), weekly_cases.shape[1]
    place = np.arange(weeks * WEEK_DAYS + 1) / WEEK_DAYS - 0.5
    before = place.astype(np.int64).clip(0, weeks - 2)
    at_midweek = np.log(totals / WEEK_DAYS)
    # A straight line between logarithms misses a week's total a little, which two rounds mend.
    for _round in range(3):
        logs = at_midweek[:, before] + (place - before) * np.diff(at_midweek)[:, before]
        by_week = _daily_totals(np.exp(logs)).reshape(len(totals), weeks, -1).sum(axis=2)
        at_midweek = at_midweek + np.log(totals / by_week)
    return np.asarray(np.exp(logs[:, first_day : first_day + days + 1]))


def _daily_totals(rates: Floats) -> Floats:
    """Integrate over each day a rate that changes exponentially between midnights."""
    return np.asarray(rates[:, :-1] * exprel(np.diff(np.log(rates))))


def _person_days(cases: Floats, stay_days: float) -> Floats:
    """Return each day's person-days in a stage that cases enter, if they were level before."""
    leaving, growth = 1 / stay_days, np.diff(np.log(cases))
    staying = np.exp(-leaving)
    entered = cases[:, :-1] * staying * exprel(growth + leaving)
    people = lfilter([1], [1, -staying], np.hstack([cases[:, :1] * stay_days, entered]))
    return np.asarray((_daily_totals(cases) - np.diff(people)) * stay_days)


def _spread_left(model: Model, cases_so_far: Floats) -> Floats:
    """Return the share of Rt that is left once so many cases have used up the susceptible."""
    start = model.start
    [compartments], [risks] = start.compartments, start.risks
    susceptible = compartments[..., at.S]
    hazard = compartments[..., at.E] / np.maximum(susceptible, 1e-300)
    hazard /= max(hazard.max(), 1e-300)
    later = susceptible * np.exp(-_CUMULATIVE_HAZARDS[:, None, None] * hazard)
    cases = ((susceptible - later) * chance_per_infection(risks, "cases")).sum(axis=(1, 2))
    contacts = model.population.contacts_per_person()
    beta_per_rt = Linearised(later, start.risks, contacts, model.natural_history).beta_per_rt
    left = np.interp(cases_so_far, cases, start.linearised.beta_per_rt / beta_per_rt)
    return np.asarray(np.maximum(left, _LEAST_SPREAD_LEFT))


def level_start(model: Model, cases_per_day: float) -> Model:
    """Return the model with a level epidemic of this size on day 0, as a curve needs."""
    state = replace(
        model.initial_state,
        rt=1.0,
        count_per_day=max(cases_per_day, _FEWEST_CASES),
        measure="cases",
        infected_shape=None,
    )
    return replace(model, initial_state=state)


def _cases_today(model: Model) -> float:
    start = model.start
    return flow_per_day(start.compartments, start.risks, model.natural_history, "cases").item()


def rt_for_cases(model: Model, cases: Floats) -> Floats:
    """Return Rt as (draw, day) for rates from `cases_by_day`. The model must have a level start."""
    stages = model.natural_history
    # Those already infected still fall ill, so cases cannot fall faster than this.
    fastest_fall = np.arange(cases.shape[1]) / stages.latent_days
    cases = np.exp(np.maximum.accumulate(np.log(cases) + fastest_fall, axis=1) - fastest_fall)
    onsets = _daily_totals(cases)
    infections = onsets + stages.latent_days * np.diff(cases)

    weights = model.start.linearised.stage_weights(model.start.compartments[0, ..., at.E].sum(0))
    stays_days = np.array([stages.latent_days, stages.illness_days, stages.hospital_days])
    person_days = [onsets * stays_days[0], *(_person_days(cases, x) for x in stays_days[1:])]
    infectious = np.tensordot(weights / (weights @ stays_days), person_days, 1)
    # A draw that starts larger than the model has already used up more of the susceptible.
    start = model.start
    infected = start.compartments[..., INFECTED].sum(-1) * chance_per_infection(
        start.risks, "cases"
    )
    head_start = (cases[:, :1] / _cases_today(model) - 1) * infected.sum()
    so_far = np.hstack([head_start, head_start + infections.cumsum(axis=1) - infections / 2])
    left = _spread_left(model, so_far)
    return np.asarray(infections.clip(0) / infectious * left[:, :1] / left[:, 1:])


def draws_following(model: Model, weekly_cases: Floats, first_day: int = 0) -> Draws:
    """Return one draw for each curve in (draw, week), which must cover `weeks_needed`.

    The model must have a level start, as it has under a `fading` or `lasting` course.
    """
    cases = cases_by_day(weekly_cases, first_day, model.days)
    return model.vary(size_factor=cases[:, 0] / _cases_today(model), rt=rt_for_cases(model, cases))
