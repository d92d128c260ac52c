"""Inputs of "Who first?": the oldest, or a high-contact group along with them."""

from datetime import date, timedelta
from typing import Annotated

from pydantic import Field

from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS, DayNumber
from vaxdash.scenario.fields import DAYS, WHOLE, About, Date, Section, Share, within
from vaxdash.text.language import N_

SHORTEST_SERIES_DAYS = 56
LONGEST_SERIES_DAYS = 1461
MOST_DEATHS_PER_DAY = 1_000_000
SHORTEST_STEP_DAYS = 14
PAPERS_EFFICACIES = (0.7, 0.95)


class DeathSeries(Section):
    """This holds deaths by day. `null` is a day not reported, and a negative count a correction."""

    first_date: Annotated[
        Date,
        About(N_("First date"), N_("The date of the first count.")),
    ]
    daily: Annotated[
        tuple[Annotated[float, within(-MOST_DEATHS_PER_DAY, MOST_DEATHS_PER_DAY)] | None, ...],
        Field(min_length=SHORTEST_SERIES_DAYS, max_length=LONGEST_SERIES_DAYS),
        About(N_("Reported deaths"), N_("One count for each day."), N_("deaths a day")),
    ]

    @property
    def last_date(self) -> date:
        return self.first_date + timedelta(days=len(self.daily) - 1)


class WhoFirst(Section):
    """Days count from day 0: `start_date`, or the day after any reported deaths that omit it."""

    efficacy: Annotated[
        Share,
        About(
            N_("Vaccine efficacy"),
            N_("The share whom two doses protect fully."),
            percent=True,
        ),
    ] = PAPERS_EFFICACIES[0]
    group_share: Annotated[
        float,
        within(0.01, 0.99),
        About(
            N_("Size of the high-contact group"),
            N_("As a share of the age group that it is drawn from."),
            percent=True,
        ),
    ] = 0.2
    vaccination_start_day: Annotated[
        DayNumber,
        About(N_("Vaccination starts after"), N_("Doses that arrive earlier wait in stock."), DAYS),
    ] = 0
    distancing_end_day: Annotated[
        DayNumber,
        About(
            N_("Distancing ends after"),
            N_("From then on, the high-contact group has several times its contacts."),
            DAYS,
        ),
    ] = 60
    horizon_days: Annotated[
        int,
        within(30, LONGEST_HORIZON_DAYS),
        WHOLE,
        About(N_("Time ahead"), N_("The period over which results are counted."), DAYS),
    ] = 365
    births_per_1000: Annotated[
        float,
        within(0, 60),
        About(N_("Birth rate"), N_("A round figure of ours."), N_("per 1,000 a year")),
    ] = 17
    other_deaths_per_1000: Annotated[
        float,
        within(0, 60),
        About(
            N_("Deaths from other causes"), N_("A round figure of ours."), N_("per 1,000 a year")
        ),
    ] = 8
    deaths: Annotated[
        DeathSeries | None,
        About(
            N_("Reported deaths"),
            N_("Transmission is fitted to these. Without them, the main page's epidemic is used."),
        ),
    ] = None
    step_days: Annotated[
        int,
        within(SHORTEST_STEP_DAYS, 56),
        WHOLE,
        About(
            N_("Length of a fitted step"),
            N_("Transmission is constant within each step."),
            DAYS,
        ),
    ] = SHORTEST_STEP_DAYS
    immune_before_series: Annotated[
        float,
        within(0, 0.9),
        About(
            N_("Immune when the reported deaths begin"),
            N_("Leave at 0 if they go back to the start of the epidemic."),
            percent=True,
        ),
    ] = 0
