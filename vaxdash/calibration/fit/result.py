"""What a fit to reported counts finds. It is cached on the inputs that bear on the past alone."""

import datetime
from typing import Any, Literal

from vaxdash.calibration.fit.reported import (
    SHORT_SERIES_DAYS,
    past_days,
    reported_of,
)
from vaxdash.compute.result import Result
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.scenario import Scenario


class Steps(Result):
    """The fitted steps of transmission, with all that is needed to run them again."""

    first_days: list[int]
    logs: list[float]
    admitted_share: list[float]
    deaths_per_admission: list[float]
    state: list[list[list[float]]]  # the living on day 0: (level, compartment, age)


class PastFit(Result):
    method: Literal["steps", "growth"]
    rt: float
    rt_low: float
    rt_high: float
    today_per_day: dict[str, float]  # admissions and cases on day 0
    daily: list[float]  # the measure as reported, from the first count to day 0
    rt_daily: list[float]
    last_count_used: datetime.date
    incomplete_days: int
    backlog_dates: list[datetime.date]
    miss_share: float  # the weekly misses, over the reported total
    chance_miss_share: float  # what chance alone would give, were the fit exact
    worst_week_ends: datetime.date
    worst_week_share: float  # of the miss
    begins_mid_epidemic: bool = False
    infected_share: float = 0.0  # of those who could be, since the first count
    deaths_factors: tuple[float, float] | None = None  # on deaths per admission: past, and ahead
    deaths_daily: list[float] | None = None
    deaths_miss_share: float | None = None
    steps: Steps | None = None


def is_short(scenario: Scenario) -> bool:
    return min(past_days(scenario), len(reported_of(scenario).by_day)) <= SHORT_SERIES_DAYS


def fitted_inputs(scenario: Scenario) -> list[Any]:
    """List all that a fit reads, which leaves out supply, waits, Rt and the efficacy slider."""
    epidemic, campaign, protection = scenario.epidemic, scenario.campaign, scenario.protection
    unread = {"name", "borrowed", "infected", "life_years_per_death", *TODAYS_COUNTS}
    inputs: list[Any] = [
        scenario.version,
        scenario.start_date,
        scenario.disease.model_dump(exclude={"name"}),
        scenario.place.model_dump(
            exclude=unread if is_short(scenario) else {"recovered_share", *unread}
        ),
        epidemic.reported,
        epidemic.reported_deaths,
        epidemic.fit.model_dump(include={"share_of_cases_reported", "immune_before", "step_days"}),
        [variant for variant in scenario.variants if scenario.arrival_day(variant) < 0],
    ]
    if campaign.totals or campaign.doses_given:
        inputs += [
            campaign,
            scenario.schedule.dropout,
            scenario.vaccine.efficacy,
            scenario.first_dose_efficacy(scenario.past_first_dose_share),
            protection.model_dump(exclude={"first_dose_efficacy"}),
        ]
    return inputs
