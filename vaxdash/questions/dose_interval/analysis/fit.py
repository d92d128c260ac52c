"""The model fitted to reported counts, and what each wait would have given."""

import datetime
from typing import Literal

import numpy as np

from vaxdash.calibration.fit.reported import date_of, past_days, reported_of
from vaxdash.calibration.fitted import fit_past, fit_seconds, immune_by_age
from vaxdash.compute.result import Progress, Result, Row, Warned, no_progress, rows_of
from vaxdash.compute.work import Work
from vaxdash.questions.dose_interval.analysis.fit_warnings import doubts, is_good, notes
from vaxdash.questions.dose_interval.analysis.look_back import look_back
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.reported import Measure
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_
from vaxdash.version import MODEL_VERSION

_FITS_SHARE_OF_THE_WORK = 0.8


class PastOutcome(Result):
    """What one option would have given between the first count and the start date."""

    interval_days: Option  # null is one dose only
    deaths: float
    admissions: float
    cases: float
    life_years: float
    second_doses: float  # given while counts were reported


class Fit(Warned):
    """Lists by day run from `first_date`, over the reported days before the start date."""

    model_version: str
    method: Literal["steps", "growth"]  # a short series gets one rate of growth
    measure: Measure
    rt_today: float
    rt_today_low: float  # the simulations' range
    rt_today_high: float
    miss_share: float  # the weekly misses, over the reported total
    is_good: bool
    admissions_today: float  # a day
    cases_today: float
    immune_share: float | None  # recovered, on day 0; null for a short series
    immune_share_by_age: list[float] | None
    deaths_per_admission_factor: float | None  # with reported deaths: for the past
    deaths_per_admission_factor_ahead: float | None  # from the recent weeks
    deaths_miss_share: float | None
    first_date: datetime.date
    reported_daily: list[float | None]
    fitted_daily: list[float]
    fitted_deaths_daily: list[float] | None
    rt_daily: list[float]
    step_dates: list[datetime.date]
    looking_back: list[PastOutcome]  # for each allowed option; empty if no dose was given
    as_given: PastOutcome | None  # its interval is the mean of the real ones
    looking_back_from: datetime.date | None

    def table_rows(self) -> list[Row]:
        dates = (self.first_date + datetime.timedelta(day) for day in range(len(self.rt_daily)))
        return rows_of(
            date=dates, reported=self.reported_daily, fitted=self.fitted_daily, rt=self.rt_daily
        )


def fit(scenario: Scenario, progress: Progress = no_progress) -> Fit:
    """Fit transmission to `epidemic.reported`, and replay the past doses under each wait."""
    reported = reported_of(scenario)
    found = fit_past(scenario, lambda done: progress(_FITS_SHARE_OF_THE_WORK * done))
    progress(_FITS_SHARE_OF_THE_WORK)
    days, steps = slice(min(past_days(scenario), len(reported.by_day))), found.steps
    immune = immune_by_age(scenario, steps) if steps else None
    back = look_back(scenario, steps) if steps else None
    warnings = doubts(scenario, found) | notes(scenario, found)
    return Fit(
        model_version=MODEL_VERSION,
        method=found.method,
        measure=reported.measure,
        rt_today=found.rt,
        rt_today_low=found.rt_low,
        rt_today_high=found.rt_high,
        miss_share=found.miss_share,
        is_good=is_good(found),
        admissions_today=found.today_per_day["admissions"],
        cases_today=found.today_per_day["cases"],
        immune_share=None if immune is None else np.average(immune, 0, scenario.place.population),
        immune_share_by_age=None if immune is None else immune.tolist(),
        deaths_per_admission_factor=found.deaths_factors and found.deaths_factors[0],
        deaths_per_admission_factor_ahead=found.deaths_factors and found.deaths_factors[1],
        deaths_miss_share=found.deaths_miss_share,
        first_date=reported.first_date,
        reported_daily=list(reported.by_day[days]),
        fitted_daily=found.daily[days],
        fitted_deaths_daily=found.deaths_daily and found.deaths_daily[days],
        rt_daily=found.rt_daily[days],
        step_dates=[date_of(scenario, day) for day in (steps.first_days if steps else ())],
        looking_back=[
            PastOutcome(interval_days=option, **back.by_option[row])
            for row, option in enumerate(scenario.schedule.options)
            if back
        ],
        as_given=back and PastOutcome(interval_days=back.mean_interval_days, **back.as_given),
        looking_back_from=back and date_of(scenario, back.first_day),
        warnings=list(warnings.values()),
        warning_codes=list(warnings),
    )


def work(scenario: Scenario) -> Work:
    return Work(fit_seconds(scenario), N_("Leave out the earlier counts."), "epidemic.reported")
