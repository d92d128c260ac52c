"""What was reported before day 0, and how the model is fitted to it."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from vaxdash.scenario.ages import AgeBounds
from vaxdash.scenario.fields import (
    DAYS,
    MOST_DATED_ROWS,
    WHOLE,
    About,
    Date,
    Section,
    Share,
    Switch,
    is_empty,
    within,
)
from vaxdash.text.formats import DAYS_PER_WEEK
from vaxdash.text.language import N_, _

Measure = Literal["admissions", "deaths", "cases"]

_MOST_PER_DAY = 1e9
_A_DAY = N_("One count for each day: null for none reported, and negative for a correction.")


_Series = Annotated[
    tuple[Annotated[float, within(-_MOST_PER_DAY, _MOST_PER_DAY)] | None, ...],
    Field(max_length=MOST_DATED_ROWS, exclude_if=is_empty),
]


class ReportedCounts(Section):
    first_date: Annotated[
        Date, About(N_("First date"), N_("The date of the first count, or its week's first day."))
    ]
    daily: Annotated[_Series, About(N_("Counts"), _A_DAY)] = ()
    weekly: Annotated[
        _Series, About(N_("Weekly counts"), N_("One count for each week, instead of each day."))
    ] = ()

    @model_validator(mode="after")
    def _has_one_series(self) -> Self:
        if bool(self.daily) == bool(self.weekly):
            raise ValueError(_("Give the counts as either daily or weekly, with one at least."))
        return self

    @property
    def by_day(self) -> tuple[float | None, ...]:
        """These are the daily counts, or each week's spread evenly over its days."""
        days = range(DAYS_PER_WEEK)
        return self.daily or tuple(x and x / DAYS_PER_WEEK for x in self.weekly for _day in days)

    @property
    def last_date(self) -> datetime.date:
        days = len(self.daily) + DAYS_PER_WEEK * len(self.weekly)
        return self.first_date + datetime.timedelta(days=days - 1)


class AgesAtAdmission(Section):
    age_from: Annotated[AgeBounds, About(N_("Age groups"), N_("The first age of each group."))]
    admissions: Annotated[
        tuple[Annotated[float, within(0, _MOST_PER_DAY)], ...],
        About(N_("Admissions"), N_("Over the whole series. Only their shares matter.")),
    ]

    @model_validator(mode="after")
    def _has_a_count_for_each(self) -> Self:
        if len(self.admissions) != len(self.age_from) or not any(self.admissions):
            raise ValueError(_("Enter one count for each of these age groups, not all zero."))
        return self


class Reported(ReportedCounts):
    measure: Annotated[
        Measure,
        About(
            N_("What is counted"),
            N_("Cases are new illnesses, mild or admitted."),
            choices=(
                ("admissions", N_("Admissions")),
                ("deaths", N_("Deaths")),
                ("cases", N_("Cases")),
            ),
        ),
    ]
    by_age: Annotated[
        AgesAtAdmission | None,
        About(N_("Ages at admission"), N_("Sets which ages' infections need a hospital.")),
    ] = None


class FitSettings(Section):
    share_of_cases_reported: Annotated[
        float,
        within(0.001, 1),
        About(
            N_("Cases that are reported"),
            N_("Of all who fall ill. A lower share means more people already immune."),
            percent=True,
        ),
    ] = 1.0
    immune_before: Annotated[
        float,
        within(0, 0.95),
        About(
            N_("Immune before the first count"),
            N_("People who had already recovered, as a serology survey would show."),
            percent=True,
        ),
    ] = 0.0
    step_days: Annotated[
        int,
        within(14, 28),
        WHOLE,
        About(N_("Length of a step"), N_("Transmission is fitted once for each step."), DAYS),
    ] = 14
    first_dose_share: Annotated[
        Share | None,
        About(
            N_("Protection from one dose, in the past"),
            N_("For the fit and the look back. The main slider changes only the time ahead."),
            percent=True,
        ),
    ] = None
    sets_rt: Annotated[
        Switch, About(N_("Take Rt from the fit"), N_("Off once you enter your own."))
    ] = True
    sets_rt_range: Annotated[
        Switch, About(N_("Take Rt's range from the fit"), N_("Off once you enter your own."))
    ] = True
    sets_infections: Annotated[
        Switch,
        About(N_("Take today's epidemic from the fit"), N_("Off once you enter your own.")),
    ] = True
    sets_immunity: Annotated[
        Switch,
        About(N_("Take prior immunity from the fit"), N_("Off once you enter your own.")),
    ] = True
    wrote_state: Annotated[
        Switch,
        About(
            N_("The exact state is a fit's"),
            N_("Set by vaxdash: severity that a fit has scaled is cut back, never refused."),
        ),
    ] = False
