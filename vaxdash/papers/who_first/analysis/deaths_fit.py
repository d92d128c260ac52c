"""Transmission is fitted to the reported deaths, and the fit is judged."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Progress, Result, no_progress
from vaxdash.errors import InputError
from vaxdash.papers.who_first.model.fit import (
    WINDOW_DAYS,
    TransmissionSteps,
    fit_steps,
    fitted_start,
    window_sums,
)
from vaxdash.papers.who_first.model.parameters import (
    GROUPS,
    NO_PAST_COURSES,
    PastCourses,
)
from vaxdash.papers.who_first.model.simulate import simulate
from vaxdash.papers.who_first.model.start import reproduction_number
from vaxdash.papers.who_first.setup import Decades, community_of
from vaxdash.scenario.place import Place
from vaxdash.scenario.who_first import WhoFirst
from vaxdash.text.formats import format_number, format_percent
from vaxdash.text.language import _

FEWEST_DEATHS = 50
# A fit counts as good within these: of total deaths, and of the highest 7-day count.
GOOD_TOTAL_ERROR = 0.03
GOOD_RMS_ERROR = 0.10
# Past this, nothing that follows from the fit is worth showing.
WORST_TOTAL_ERROR = 0.25
_MID_EPIDEMIC_SHARE = 0.05  # of the highest 7-day count, in the first week
_FITTED_INPUTS = (
    "deaths",
    "step_days",
    "immune_before_series",
    "births_per_1000",
    "other_deaths_per_1000",
)


class FittedStep(Result):
    first_date: date
    transmission: float  # P, per contact and day
    reproduction_number: float  # that P would give with nobody immune


class DeathsFit(Result):
    """The 7-day sums end on each day from the seventh on, and are `null` if a day is unreported."""

    steps: list[FittedStep]
    first_onsets_per_day: float
    reported_deaths: float
    fitted_deaths: float  # on the days reported
    total_error_share: float
    rms_error_share_of_peak: float
    is_good: bool
    begins_mid_epidemic: bool  # so that some people were immune before it
    reported_7_day_deaths: list[float | None]
    fitted_7_day_deaths: list[float]

    def model_steps(self) -> TransmissionSteps:
        return TransmissionSteps(
            np.array([(step.first_date - self.steps[0].first_date).days for step in self.steps]),
            np.array([step.transmission for step in self.steps]),
            self.first_onsets_per_day,
        )


def checked_deaths(counts: Sequence[float | None], place: Place | Decades) -> Floats:
    """Return the counts with NaN for days not reported, or refuse them if they cannot be fitted."""
    daily = np.array(counts, dtype=float)
    weeks = window_sums(daily)
    problem = ""
    # The last step sets the whole future, so the last weeks must have counts.
    if np.isfinite(weeks).mean() < 0.5 or np.isnan(weeks[-2 * WINDOW_DAYS :]).all():
        problem = _("Too many days have no count of deaths. Enter 0 for days with none.")
    elif np.nansum(daily) < FEWEST_DEATHS or np.nanmax(weeks) <= 0:
        problem = _("A fit needs at least {count} deaths.").format(count=FEWEST_DEATHS)
    elif np.nansum(daily) > sum(place.population):
        problem = _("There are more deaths than the {count} people of this place.").format(
            count=format_number(sum(place.population))
        )
    if problem:
        raise InputError(problem, "who_first.deaths")
    return daily


def fit_deaths(
    place: Decades,
    inputs: WhoFirst,
    progress: Progress = no_progress,
    past: PastCourses = NO_PAST_COURSES,
) -> DeathsFit:
    """Fit the deaths. Only inputs about the past key the cache, so campaign edits refit nothing."""
    fitted_inputs = WhoFirst(**{name: getattr(inputs, name) for name in _FITTED_INPUTS})
    fit = _fit(place, fitted_inputs, past, progress)
    if abs(fit.total_error_share) > WORST_TOTAL_ERROR:
        message = _(
            "The model cannot give these deaths: it misses their total by {error}. "
            "Check that they belong to the chosen place."
        )
        error = format_percent(abs(fit.total_error_share))
        raise InputError(message.format(error=error), "who_first.deaths")
    return fit


@cached
def _fit(place: Decades, inputs: WhoFirst, past: PastCourses, progress: Progress) -> DeathsFit:
    assert inputs.deaths is not None
    daily = checked_deaths(inputs.deaths.daily, place)
    community = community_of(place, inputs)
    immune = np.full(GROUPS, inputs.immune_before_series)
    steps = fit_steps(community, immune, daily, inputs.step_days, progress, past)
    start, days = fitted_start(community, immune, steps, past), len(daily)
    fitted = simulate(community, start, steps.by_day(days), past.policy(days)).deaths

    reported_weeks, fitted_weeks = window_sums(daily), window_sums(fitted)
    reported_total, fitted_total = np.nansum(daily), fitted[np.isfinite(daily)].sum()
    total_error = fitted_total / reported_total - 1
    rms = np.sqrt(np.nanmean((fitted_weeks - reported_weeks) ** 2)) / np.nanmax(reported_weeks)
    cases_per_case = reproduction_number(community, np.zeros(GROUPS))
    return DeathsFit(
        steps=[
            FittedStep(
                first_date=inputs.deaths.first_date + timedelta(days=int(day)),
                transmission=transmission,
                reproduction_number=transmission * cases_per_case,
            )
            for day, transmission in zip(steps.first_days, steps.transmission, strict=True)
        ],
        first_onsets_per_day=steps.first_onsets_per_day,
        reported_deaths=reported_total,
        fitted_deaths=fitted_total,
        total_error_share=total_error,
        rms_error_share_of_peak=rms,
        is_good=bool(abs(total_error) <= GOOD_TOTAL_ERROR and rms < GOOD_RMS_ERROR),
        begins_mid_epidemic=bool(fitted_weeks[0] > _MID_EPIDEMIC_SHARE * fitted_weeks.max()),
        reported_7_day_deaths=[None if np.isnan(week) else week for week in reported_weeks],
        fitted_7_day_deaths=fitted_weeks.tolist(),
    )
