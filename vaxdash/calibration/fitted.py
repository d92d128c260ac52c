"""The model of a scenario, with day 0 from the fit if counts were reported."""

from dataclasses import replace
from typing import Any

import numpy as np

from vaxdash.calibration.building import build_model, population_of
from vaxdash.calibration.exact_state import COMPARTMENT_NAMES
from vaxdash.calibration.fit.long_series import fit_steps
from vaxdash.calibration.fit.replay import changed
from vaxdash.calibration.fit.reported import checked_reports, past_days, reported_of
from vaxdash.calibration.fit.result import PastFit, Steps, fitted_inputs, is_short
from vaxdash.calibration.fit.severity import with_factor
from vaxdash.calibration.fit.short_series import fit_growth
from vaxdash.calibration.group_figures import with_group_figures
from vaxdash.calibration.groups import bands_of, cells_of, without_groups
from vaxdash.calibration.outbreak import following_the_average, with_outbreak_figures
from vaxdash.calibration.vaccine import check_efficacies
from vaxdash.calibration.waves import rt_in_waves
from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import Unkeyed, cached
from vaxdash.compute.result import Progress, no_progress
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.model import Model
from vaxdash.scenario.place import HIGHEST_RECOVERED_SHARE, TODAYS_COUNTS, Compartments
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.uncertainty import WIDEST_RT_RANGE, RtRange

_SECONDS_PER_DAY_AND_GROUP = 1e-4


@cached
def model_of(scenario: Scenario) -> Model:
    """Return the model that every question about this scenario runs."""
    if scenario.epidemic.follows_real_outbreaks:
        return following_the_average(as_fitted(scenario))
    model = build_model(as_fitted(scenario))
    if scenario.epidemic.reported:
        # The fit has scaled severity, so the efficacies are held against the user's own.
        check_efficacies(model.vaccine, population_of(scenario.place, cells_of(scenario)).severity)
    if scenario.epidemic.course_in_force == "waves":
        return replace(model, course=replace(model.course, rt=rt_in_waves(scenario, model)[0]))
    return model


def fit_seconds(scenario: Scenario) -> float:
    """Estimate the processor time that the fit takes, if it is not cached."""
    days = max(past_days(scenario), 0) if scenario.epidemic.is_fitted else 0
    return days * len(scenario.place.population) * _SECONDS_PER_DAY_AND_GROUP


def fit_past(scenario: Scenario, progress: Progress = no_progress) -> PastFit:
    return _fit(fitted_inputs(scenario), without_groups(scenario), progress)


@cached
def _fit(inputs: list[Any], scenario: Unkeyed[Scenario], progress: Progress) -> PastFit:
    reports = checked_reports(scenario)
    if is_short(scenario):
        return fit_growth(scenario, reports)
    return fit_steps(scenario, reports, progress)


def immune_by_age(scenario: Scenario, steps: Steps) -> Floats:
    """Return the share of each age who have recovered from an infection, vaccinated or not."""
    return np.asarray(np.array(steps.state)[:, at.R].sum(axis=0) / bands_of(scenario.place).people)


def as_fitted(scenario: Scenario) -> Scenario:
    """Return a scenario that holds the figures which its counts and groups give. Do not edit it.

    Each value is the fit's, unless its switch in `epidemic.fit` is off.
    """
    scenario = with_group_figures(scenario)
    return scenario if scenario.epidemic.reported is None else _with_fitted_values(scenario)


@cached
def _with_fitted_values(scenario: Scenario) -> Scenario:
    if scenario.epidemic.follows_real_outbreaks:
        return with_outbreak_figures(scenario)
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
