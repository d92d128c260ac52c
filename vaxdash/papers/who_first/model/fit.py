"""Eq. 5 finds the step function of transmission that best gives the reported 7-day deaths."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.step_fit import StepProblem, fit_in_steps
from vaxdash.papers.who_first.model.parameters import NO_PAST_COURSES, Community, PastCourses
from vaxdash.papers.who_first.model.simulate import simulate
from vaxdash.papers.who_first.model.start import (
    infected_people,
    reproduction_number,
    split_by_vaccination,
    starting_state,
    steady_growth,
)

WINDOW_DAYS = 7
# Deaths follow infection by three weeks, so a later step would be fitted to nothing.
SHORTEST_LAST_STEP_DAYS = 42
# Limits on a step, as the reproduction number that it gives with the immunity of the first day.
REPRODUCTION_LIMITS = (0.1, 12.0)
_ONSET_SHARE_LIMITS = (1e-14, 0.02)  # of the population, on the first day


@dataclass(frozen=True)
class TransmissionSteps:
    first_days: Integers
    transmission: Floats  # P in each step
    first_onsets_per_day: float

    def by_day(self, days: int) -> Floats:
        """Return the transmission P on each day. The last step goes on for ever."""
        return self.transmission[np.searchsorted(self.first_days, np.arange(days), "right") - 1]


def step_first_days(days: int, step_days: int) -> Integers:
    return np.arange(0, max(days - max(SHORTEST_LAST_STEP_DAYS, step_days), 0) + 1, step_days)


def window_sums(daily: Floats) -> Floats:
    """Sum the last 7 days for each day from the 7th on. A missing day makes the sum NaN."""
    return np.convolve(daily, np.ones(WINDOW_DAYS), "valid")


def fitted_start(
    community: Community,
    recovered: Floats,
    steps: TransmissionSteps,
    past: PastCourses = NO_PAST_COURSES,
) -> Floats:
    immune = past.immune(community, recovered)
    growth, split = steady_growth(community, immune, steps.transmission[0])
    infected = infected_people(growth, steps.first_onsets_per_day * split)
    return split_by_vaccination(
        starting_state(community, immune, infected), community, recovered, past
    )


def fit_steps(
    community: Community,
    recovered: Floats,
    daily_deaths: Floats,
    step_days: int,
    progress: Callable[[float], None],
    past: PastCourses = NO_PAST_COURSES,
) -> TransmissionSteps:
    """Fit the transmission P and the first day's onsets. Days with NaN are left out."""
    days = len(daily_deaths)
    first_days = step_first_days(days, step_days)
    reported = window_sums(daily_deaths)
    known = np.isfinite(reported)
    reported = reported[known]
    peak = reported.max()
    threshold = 1 / reproduction_number(community, past.immune(community, recovered))
    population, policy = community.people.sum(), past.policy(days)

    def steps_from(logs: Floats) -> TransmissionSteps:
        return TransmissionSteps(
            first_days, threshold * np.exp(logs[1:]), population * float(np.exp(logs[0]))
        )

    @lru_cache(maxsize=4)
    def start_from(log_onsets: float, log_first_step: float) -> Floats:
        steps = steps_from(np.array([log_onsets, log_first_step]))
        return fitted_start(community, recovered, steps, past)

    def modelled(logs: Floats) -> Floats:
        start = start_from(logs[0], logs[1])
        run = simulate(community, start, steps_from(logs).by_day(days), policy)
        return window_sums(run.deaths)[known]

    problem = StepProblem(
        modelled,
        reported,
        guess=np.array([np.log(1e-6), *np.zeros(len(first_days))]),  # a flat epidemic
        limits=np.log([_ONSET_SHARE_LIMITS, *[REPRODUCTION_LIMITS] * len(first_days)]).T,
        scale=lambda deaths: deaths / peak,
    )
    return steps_from(fit_in_steps(problem, progress).logs)
