"""The scenario as the model runs it: with day 0 from the fit, if counts were reported."""

from typing import Any

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cache_key, remembered
from vaxdash.compute.result import Progress, no_progress
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.setup.day_zero import COMPARTMENT_NAMES
from vaxdash.questions.dose_interval.setup.growth_fit import fit_growth
from vaxdash.questions.dose_interval.setup.past_fit import PastFit, Steps, fitted_inputs, is_short
from vaxdash.questions.dose_interval.setup.replay import changed
from vaxdash.questions.dose_interval.setup.reported import checked_reports, past_days, reported_of
from vaxdash.questions.dose_interval.setup.severity_fit import with_factor
from vaxdash.questions.dose_interval.setup.step_fit import fit_steps
from vaxdash.scenario.place import HIGHEST_RECOVERED_SHARE, TODAYS_COUNTS, Compartments
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.uncertainty import WIDEST_RT_RANGE, RtRange

_SECONDS_PER_DAY_AND_GROUP = 1e-4


def fit_seconds(scenario: Scenario) -> float:
    """An estimate of the processor time that the fit takes, if it is not cached."""
    days = max(past_days(scenario), 0) if scenario.epidemic.reported else 0
    return days * len(scenario.place.population) * _SECONDS_PER_DAY_AND_GROUP


def fit_past(scenario: Scenario, progress: Progress = no_progress) -> PastFit:
    def fit() -> PastFit:
        reports = checked_reports(scenario)
        if is_short(scenario):
            return fit_growth(scenario, reports)
        return fit_steps(scenario, reports, progress)

    return remembered(cache_key(f"{__name__}.fit_past", fitted_inputs(scenario)), PastFit, fit)


def immune_by_age(scenario: Scenario, steps: Steps) -> Floats:
    """The share of each age who have recovered from an infection, vaccinated or not."""
    return np.asarray(np.array(steps.state)[:, at.R].sum(axis=0) / scenario.place.population)


def as_fitted(scenario: Scenario) -> Scenario:
    """A scenario that reports no counts and gives the same results. Edit the original, not this.

    Each value is the fit's, unless its switch in `epidemic.fit` is off.
    """
    if scenario.epidemic.reported is None:
        return scenario
    fit, settings = fit_past(scenario), scenario.epidemic.fit
    epidemic: dict[str, Any] = {"reported": None, "reported_deaths": None}
    place: dict[str, Any] = {}
    ranges: dict[str, Any] = {}
    if settings.sets_rt:
        epidemic["rt"] = fit.rt
    if settings.sets_rt_range:
        below, above = np.minimum([fit.rt - fit.rt_low, fit.rt_high - fit.rt], WIDEST_RT_RANGE)
        ranges["rt"] = RtRange(below=float(below), above=float(above))
    if settings.sets_infections:
        measure = "cases" if reported_of(scenario).measure == "cases" else "admissions"
        place |= dict.fromkeys([*TODAYS_COUNTS, "infected"]) | {"admissions_per_day": 0.0}
        place[f"{measure}_per_day"] = fit.today_per_day[measure]
    if fit.steps:
        if settings.sets_immunity:
            immune = np.minimum(immune_by_age(scenario, fit.steps), HIGHEST_RECOVERED_SHARE)
            place["recovered_share"] = tuple(immune.tolist())
        if reported_of(scenario).by_age:
            place["admitted_share"] = tuple(fit.steps.admitted_share)
        if fit.deaths_factors:
            fatal = with_factor(scenario, fit.deaths_factors[1])
            place["deaths_per_admission"] = tuple(fatal.tolist())
        epidemic["state"] = _state(scenario, fit.steps)
        epidemic["fit"] = settings.model_copy(
            update={"wrote_state": True, "first_dose_share": scenario.past_first_dose_share}
        )
    # Ages at admission set the pattern of the share admitted, but its level stays borrowed.
    own = set(place) - {"admitted_share"}
    place["borrowed"] = tuple(name for name in scenario.place.borrowed if name not in own)
    return changed(scenario, place=place, epidemic=epidemic, uncertainty=ranges)


def _state(scenario: Scenario, steps: Steps) -> tuple[Compartments, ...]:
    state = np.array(steps.state)
    if not scenario.epidemic.fit.sets_immunity:
        well = state[:, at.S] + state[:, at.R]
        state[:, at.R] = np.minimum(state.sum(axis=1) * scenario.place.recovered_share, well)
        state[:, at.S] = well - state[:, at.R]
    return tuple(
        Compartments.model_validate(dict(zip(COMPARTMENT_NAMES, level, strict=True)))
        for level in state.tolist()
    )
