"""Doses: how many arrive, who gets them and when, and what has been given so far."""

from typing import Annotated

from pydantic import Field

from vaxdash.scenario.ages import (
    ALL_AT_ONCE,
    MOST_AGE_GROUPS,
    OLDEST_FIRST,
    YOUNGEST_FIRST,
    AgeBounds,
    Priority,
    SharesByAge,
)
from vaxdash.scenario.fields import (
    DAYS,
    DOSES,
    DOSES_PER_DAY,
    MOST_DATED_ROWS,
    MOST_DOSES,
    WHOLE,
    About,
    Date,
    Name,
    Section,
    Share,
    Switch,
    is_empty,
    within,
)
from vaxdash.scenario.vaccine import IntervalDays
from vaxdash.text.language import N_

LONGEST_HORIZON_DAYS = 730
USUAL_COVERAGE = 0.8  # our assumption

# A wait in days, or one dose only, which counts as the longest wait.
Option = int | None
ONE_DOSE_ONLY: Option = None

Doses = Annotated[float, within(0, MOST_DOSES)]
# Published series hold returns and corrections as negative rows.
SignedDoses = Annotated[float, within(-MOST_DOSES, MOST_DOSES)]
DayNumber = Annotated[int, within(0, LONGEST_HORIZON_DAYS), WHOLE]


class Delivery(Section):
    date: Date
    doses: Annotated[SignedDoses, About(N_("Doses"), N_("A negative number is a return."))]
    expires: Annotated[
        Date | None,
        Field(exclude_if=is_empty),
        About(N_("Expires"), N_("The last day on which these doses may be used.")),
    ] = None
    lot: Annotated[
        Name, Field(exclude_if=is_empty), About(N_("Lot"), N_("Its number or other label."))
    ] = ""


class Supply(Section):
    """Fields with no default here are the disease's typical campaign, scaled to the population."""

    initial_stock: Annotated[
        Doses, About(N_("Doses in stock"), N_("In hand on the first day (V0)."), DOSES)
    ]
    production_per_day: Annotated[
        Doses,
        About(N_("New doses per day"), N_("Steady production or supply (p)."), DOSES_PER_DAY),
    ]
    production_start_day: Annotated[
        DayNumber,
        About(N_("Steady supply starts after"), N_("0 means from the first day."), DAYS),
    ] = 0
    capacity_per_day: Annotated[
        Doses,
        About(
            N_("Doses you can give per day"),
            N_("First and second doses together (v_max)."),
            DOSES_PER_DAY,
        ),
    ]
    deliveries: Annotated[
        tuple[Delivery, ...],
        Field(max_length=MOST_DATED_ROWS),
        About(
            N_("Dated deliveries"),
            N_("On top of steady supply. Those before the start date are not counted."),
            DOSES,
        ),
    ] = ()
    wastage: Annotated[
        Share,
        About(N_("Wastage"), N_("Doses in stock or delivered that are never used."), percent=True),
    ] = 0.0
    typical_doses: Annotated[
        Switch,
        Field(exclude_if=bool),
        About(
            N_("Assume a typical supply"),
            N_("If off, there is no stock or steady supply but what you enter."),
        ),
    ] = True


class Schedule(Section):
    interval_days: Annotated[
        IntervalDays | None,
        About(
            N_("Dose interval"),
            N_("The wait that you have in mind. If empty, the advised one."),
            DAYS,
        ),
    ]
    second_dose: Annotated[
        Switch, About(N_("Give second doses"), N_("If off, the plan is one dose only."))
    ] = True
    dropout: Annotated[
        Share,
        About(N_("Dropout"), N_("People who never return for dose 2 (theta)."), percent=True),
    ] = 0.1
    shortest_interval_days: Annotated[
        IntervalDays,
        About(N_("Shortest interval allowed"), N_("Usually the vaccine's standard wait."), DAYS),
    ]
    longest_interval_days: Annotated[
        IntervalDays,
        About(N_("Longest interval allowed"), N_("The longest that you would consider."), DAYS),
    ]
    one_dose_allowed: Annotated[
        Switch, About(N_("Consider one dose only"), N_("Compares it beside the waits."))
    ]

    @property
    def compared_days(self) -> tuple[int, ...]:
        """Return both ends of the allowed range, and every whole week between them."""
        first, last = self.shortest_interval_days, self.longest_interval_days
        return tuple(day for day in range(first, last + 1) if day % 7 == 0 or day in (first, last))

    @property
    def options(self) -> tuple[Option, ...]:
        """Return what the advice chooses among, shortest first."""
        return (*self.compared_days, *[ONE_DOSE_ONLY] * self.one_dose_allowed)


class DosesGiven(Section):
    date: Date
    first_doses: SignedDoses
    second_doses: SignedDoses
    # In the groups of `campaign.dose_ages`. The rest of the day's first doses go by priority.
    first_doses_by_age: Annotated[
        tuple[SignedDoses, ...], Field(max_length=MOST_AGE_GROUPS, exclude_if=lambda ages: not ages)
    ] = ()


class CampaignTotals(Section):
    first_doses: Annotated[
        Doses, About(N_("First doses given"), N_("Taken as given at a steady pace."), DOSES)
    ]
    second_doses: Annotated[
        Doses, About(N_("Second doses given"), N_("To those who waited longest."), DOSES)
    ]
    start_date: Annotated[
        Date, About(N_("The campaign began on"), N_("The day of its very first dose."))
    ]


class Campaign(Section):
    priority: Annotated[
        Priority,
        About(
            N_("Priority order"),
            N_(
                "Or ranges of ages in their order, such as 80+,60-79,18-59. Other ages get no dose."
            ),
            choices=(
                (OLDEST_FIRST, N_("Oldest first")),
                (YOUNGEST_FIRST, N_("Youngest first")),
                (ALL_AT_ONCE, N_("All ages at once")),
            ),
        ),
    ]
    youngest_age_years: Annotated[
        Annotated[float, within(0, 100)] | None,
        Field(exclude_if=is_empty),
        About(
            N_("Youngest age vaccinated"),
            N_("Everyone older is eligible. If empty, the table by age says who is."),
            N_("years"),
        ),
    ] = None
    eligible_share: Annotated[
        SharesByAge,
        About(N_("Eligible"), N_("People who may be offered the vaccine."), percent=True),
    ]
    willing_share: Annotated[
        SharesByAge,
        About(N_("Willing"), N_("Eligible people who would accept it."), percent=True),
    ]
    start_day: Annotated[
        DayNumber,
        Field(exclude_if=lambda day: not day),
        About(
            N_("Vaccination starts after"),
            N_("No dose is given sooner, even if it is in stock. 0 means from the first day."),
            DAYS,
        ),
    ] = 0
    target_coverage: Annotated[
        Share,
        Field(exclude_if=lambda share: share == USUAL_COVERAGE),
        About(
            N_("Coverage to order for"),
            N_("Of eligible people. It sets the doses to order, and not the plan."),
            percent=True,
        ),
    ] = USUAL_COVERAGE
    doses_given: Annotated[
        tuple[DosesGiven, ...],
        Field(max_length=MOST_DATED_ROWS),
        About(
            N_("Doses given so far"),
            N_("By day. Those on or after the start date are not counted."),
            DOSES,
        ),
    ] = ()
    dose_ages: Annotated[
        AgeBounds,
        About(
            N_("Age groups of the doses given"),
            N_("The first age of each group in first_doses_by_age."),
            N_("years"),
        ),
    ] = ()
    totals: Annotated[
        CampaignTotals | None,
        About(N_("Totals so far"), N_("Instead of a file of doses by day.")),
    ] = None


class SupplyShock(Section):
    fall: Annotated[
        Share,
        About(N_("Deliveries fall by"), N_("Steady supply and dated deliveries."), percent=True),
    ] = 0.5
    from_day: Annotated[
        DayNumber | None,
        About(N_("The fall starts after"), N_("If empty, on a day that tests the plan."), DAYS),
    ] = 60
    from_date: Annotated[
        Date | None,
        About(N_("The fall starts on"), N_("If set, this replaces the number of days.")),
    ] = None
