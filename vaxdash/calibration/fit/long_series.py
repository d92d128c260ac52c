"""Transmission fitted in steps to a long series, and the day 0 that follows from it."""

from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from vaxdash.calibration.fit import severity
from vaxdash.calibration.fit.cleaning import Reports
from vaxdash.calibration.fit.goodness import (
    check_enough_people,
    goodness_of_fit,
    miss_share,
    reported_share,
)
from vaxdash.calibration.fit.replay import Replay, flows_per_day, step_first_days, with_severity
from vaxdash.calibration.fit.reported import reported_of
from vaxdash.calibration.fit.result import PastFit, Steps
from vaxdash.calibration.fit.trend import UPPER_QUANTILE
from vaxdash.compute.arrays import Floats
from vaxdash.compute.result import Progress, no_progress
from vaxdash.compute.step_fit import Nudged, StepFit, StepProblem, fit_in_steps
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.integration import Trajectory
from vaxdash.engine.epidemic.transmission import Linearised
from vaxdash.engine.measures import OUTCOMES
from vaxdash.scenario.place import HIGHEST_RT
from vaxdash.scenario.scenario import Scenario

# Our assumptions. A week's count strays from the truth by chance, and by this share besides.
_WEEKLY_ERROR = 0.03
_RECENT_JUMPS = 6
_ROUNDS_FOR_AGES = 2
_MID_EPIDEMIC_SHARE_PER_DAY = 2e-4  # of people infected: over 1% in two months


def _in_standard_errors(counts: Floats) -> Floats:
    """Put weekly counts on a scale where each one's error is about 1, whatever its size."""
    return np.asarray(
        2 / _WEEKLY_ERROR * np.arcsinh(_WEEKLY_ERROR * np.sqrt(counts.clip(0) + 0.375))
    )


def _problem(scenario: Scenario, replay: Replay, reports: Reports) -> StepProblem:
    measure, share = reported_of(scenario).measure, reported_share(scenario)

    def nudged(logs: Floats) -> Nudged:
        before, after, steps = replay.nudged(logs, measure)
        return Nudged(
            share * reports.as_reported(before), share * reports.as_reported(after), steps
        )

    flat = -np.log(replay.model.course.strain_spread[replay.first_days])
    return StepProblem(
        lambda logs: share * reports.as_reported(replay.daily(logs, measure)),
        reports.weekly,
        guess=np.array([np.log(1e-6), *flat]),
        limits=replay.limits,
        scale=_in_standard_errors,
        least_noise=1.0,
        nudged=nudged,
    )


def _rt_daily(replay: Replay, logs: Floats, trajectory: Trajectory) -> tuple[Floats, Floats]:
    """Return Rt at the start of each past day and of day 0, and the risks on day 0."""
    model, course = replay.model, replay.model.course
    by_strain = model.risks_by_strain(model.own_draw, model.vaccine.wait_share(replay.wait_days))
    risks = np.concatenate([course.blend(by_strain, day) for day in range(replay.days + 1)])
    susceptible, contacts = (
        trajectory.people[..., at.S].clip(0),
        model.population.contacts_per_person(),
    )
    then = Linearised(susceptible, risks, contacts, model.natural_history)
    steps = np.append(replay.steps_by_day(logs), np.exp(logs[-1])) * course.strain_spread
    return steps * model.start.linearised.beta_per_rt[0] / then.beta_per_rt, risks[-1:]


def _log_margin(fit: StepFit) -> float:
    """Combine the last step's own error with how far transmission has lately moved in one step.

    The counts show infections of a step ago, so today's Rt may have moved as far again.
    """
    error = np.sqrt(fit.covariance[-1, -1]) * stdtrit(fit.freedom, UPPER_QUANTILE)
    jumps = np.diff(fit.logs[1:])[-_RECENT_JUMPS:]
    drift = np.sqrt(jumps @ jumps / max(len(jumps), 1)) * stdtrit(np.inf, UPPER_QUANTILE)
    return float(min(np.hypot(error, drift), np.log(HIGHEST_RT)))


def _fit_with_ages(
    scenario: Scenario, replay: Replay, reports: Reports, progress: Progress
) -> tuple[Replay, StepFit]:
    """Fit the steps and the share admitted by age alternately, since each moves the other."""
    by_age = reported_of(scenario).by_age
    fit = fit_in_steps(_problem(scenario, replay, reports), lambda done: progress(0.7 * done))
    for done in range(_ROUNDS_FOR_AGES):
        if by_age is None:
            break
        progress(0.7 + 0.3 * done / _ROUNDS_FOR_AGES)
        modelled = replay.daily_by_age(fit.logs, "admissions")[reports.known].sum(axis=0)
        admitted = severity.admitted_share_for(scenario, by_age, modelled)
        scenario = with_severity(scenario, admitted, scenario.place.deaths_per_admission)
        replay = Replay(scenario, replay.first_days)
        problem = replace(_problem(scenario, replay, reports), guess=fit.logs, is_near=True)
        fit = fit_in_steps(problem, no_progress)
    return replay, fit


def fit_steps(scenario: Scenario, reports: Reports, progress: Progress) -> PastFit:
    reported, deaths = reported_of(scenario), severity.death_reports(scenario)
    first_days = step_first_days(scenario, int(reports.known[-1]))
    replay = Replay(scenario, first_days)
    check_enough_people(scenario, replay.model, reports)
    replay, fit = _fit_with_ages(scenario, replay, reports, progress)
    place, factors = replay.scenario.place, None
    if deaths:
        by_age = replay.daily_by_age(fit.logs, "deaths")
        factors = severity.deaths_factors(scenario, deaths, by_age)
        fatal = severity.with_factor(scenario, factors[0])
        replay = Replay(with_severity(scenario, place.admitted_share, fatal), first_days)
        place = replay.scenario.place

    trajectory = replay.trajectory(fit.logs)
    daily = {
        name: np.diff(
            measure.by_group(replay.model.population, trajectory.states).sum(axis=1)
        ).clip(0)
        for name, measure in OUTCOMES.items()
    }
    rt_daily, risks = _rt_daily(replay, fit.logs, trajectory)
    rt, margin = min(rt_daily[-1], HIGHEST_RT), _log_margin(fit)
    people = trajectory.people.clip(0)
    counted = reported_share(scenario) * daily[reported.measure]
    at_risk = (1 - scenario.epidemic.fit.immune_before) * sum(place.population)
    first_infections = people[0, ..., at.E].sum() / scenario.disease.latent_days
    return PastFit(
        method="steps",
        rt=rt,
        rt_low=rt * np.exp(-margin),
        rt_high=min(rt * np.exp(margin), HIGHEST_RT),
        today_per_day=flows_per_day(replay.model, people[-1:], risks),
        rt_daily=rt_daily[:-1].tolist(),
        **goodness_of_fit(scenario, reports, counted),
        begins_mid_epidemic=bool(first_infections > _MID_EPIDEMIC_SHARE_PER_DAY * at_risk),
        infected_share=1 - people[-1, ..., at.S].sum() / at_risk,
        deaths_factors=factors,
        deaths_daily=daily["deaths"].tolist(),
        deaths_miss_share=miss_share(deaths, daily["deaths"]) if deaths else None,
        steps=Steps(
            first_days=first_days.tolist(),
            logs=fit.logs.tolist(),
            admitted_share=list(place.admitted_share),
            deaths_per_admission=list(place.deaths_per_admission),
            state=people[-1, ..., : at.D].swapaxes(1, 2).tolist(),
        ),
    )
