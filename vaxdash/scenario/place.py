"""The population and its epidemic on day 0."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from vaxdash.scenario.ages import BY_AGE, AgeGroups, AgeRanges, SharesByAge
from vaxdash.scenario.fields import (
    DAYS,
    MOST_DATED_ROWS,
    PEOPLE,
    WHOLE,
    About,
    Date,
    Name,
    Section,
    is_empty,
    within,
)
from vaxdash.scenario.reported import FitSettings, Reported, ReportedCounts
from vaxdash.text.language import N_

SAO_PAULO = "sao-paulo-2021"
CUSTOM = "custom"
MOST_PEOPLE = 5e9
HIGHEST_RT = 10.0
HIGHEST_ADMITTED_SHARE = 0.9
HIGHEST_RECOVERED_SHARE = 0.95
_USUAL_MAIN_WAVE_DAY = 135  # presets/sources.py gives the reason
# One of these sets the size of the epidemic on day 0.
TODAYS_COUNTS = ("admissions_per_day", "cases_per_day", "cases_per_week")

PeopleByAge = Annotated[tuple[Annotated[float, within(0, MOST_PEOPLE)], ...], BY_AGE]
ContactsByAge = Annotated[tuple[Annotated[float, within(0, 100)], ...], BY_AGE]
AdmittedShare = Annotated[float, within(0, HIGHEST_ADMITTED_SHARE)]
Cases = Annotated[float, within(0, 1e8)]
RecoveredShare = Annotated[float, within(0, HIGHEST_RECOVERED_SHARE)]
Rt = Annotated[float, within(0, HIGHEST_RT)]
CourseName = Literal["fading", "lasting", "waves", "unchecked"]
Borrowable = Literal[
    "contacts",
    "asymptomatic_share",
    "deaths_per_admission",
    "recovered_share",
    "admissions_per_day",
    "admitted_share",
    "cases_per_week",
]


class Infected(Section):
    """People in each stage of infection, by age."""

    exposed: PeopleByAge
    asymptomatic: PeopleByAge
    symptomatic: PeopleByAge
    admitted: PeopleByAge


class Compartments(Infected):
    """The living people who share one level of protection, by age."""

    susceptible: PeopleByAge
    recovered: PeopleByAge


class Place(Section):
    """Fields with no default here take theirs from the preset."""

    preset: Annotated[
        str,
        About(
            N_("Place"),
            N_("São Paulo State as in the paper, a country, a region, or your own place."),
        ),
    ] = SAO_PAULO
    country: Annotated[
        str | None,
        About(N_("Country"), N_("Lends its ages and contacts to your own place.")),
    ] = None
    name: Annotated[
        Name, About(N_("Name of the place"), N_("Shown on charts, if you enter your own figures."))
    ] = ""
    ages: Annotated[
        AgeRanges | None,
        Field(exclude_if=is_empty),
        About(
            N_("Ages of its people"),
            N_("For a camp or a group, such as 18-49 or 18+. If empty, all ages."),
        ),
    ] = None
    age_groups: Annotated[
        AgeGroups, About(N_("Age groups"), N_("The first age of each group, from 0."), N_("years"))
    ]
    population: Annotated[
        PeopleByAge,
        About(N_("Population"), N_("People in each age group."), PEOPLE),
    ]
    mixing: Annotated[
        Literal["by-age", "even"],
        About(
            N_("How people mix"),
            N_("With even mixing everyone meets the same risk, and contacts are not used."),
            choices=(("by-age", N_("By age, as in the contacts")), ("even", N_("Evenly"))),
        ),
    ]
    contacts: Annotated[
        tuple[ContactsByAge, ...],
        BY_AGE,
        About(
            N_("Daily contacts"),
            N_("Contacts that one person of each age (row) has with each age (column)."),
            N_("contacts a day"),
        ),
    ]
    asymptomatic_share: Annotated[
        SharesByAge,
        About(
            N_("Infections without symptoms"),
            N_("Among infected people who are not admitted (alpha)."),
            percent=True,
        ),
    ]
    admitted_share: Annotated[
        tuple[AdmittedShare, ...],
        BY_AGE,
        About(
            N_("Infections admitted to hospital"),
            N_("Among unvaccinated people who are infected (sigma)."),
            percent=True,
        ),
    ]
    deaths_per_admission: Annotated[
        SharesByAge,
        About(
            N_("Admitted patients who die"),
            N_("Among unvaccinated patients (mu)."),
            percent=True,
        ),
    ]
    life_years_per_death: Annotated[
        tuple[Annotated[float, within(0, 120)], ...],
        BY_AGE,
        About(
            N_("Years of life lost with each death"),
            N_("Life expectancy at the age of death."),
            N_("years"),
        ),
    ]
    recovered_share: Annotated[
        tuple[RecoveredShare, ...],
        BY_AGE,
        About(
            N_("Prior immunity"),
            N_("People who have already recovered, taken as fully immune."),
            percent=True,
        ),
    ]
    admissions_per_day: Annotated[
        float,
        within(0, 1e7),
        About(
            N_("Hospital admissions today"),
            N_("Sets the size of the epidemic on the first day."),
            N_("admissions a day"),
        ),
    ]
    cases_per_day: Annotated[
        Cases | None,
        About(
            N_("Cases today"),
            N_("New illnesses, mild or admitted. Instead of admissions."),
            N_("cases a day"),
        ),
    ]
    cases_per_week: Annotated[
        Cases | None,
        About(
            N_("Cases this week"),
            N_("New illnesses, mild or admitted. Instead of admissions."),
            N_("cases a week"),
        ),
    ]
    infected: Annotated[
        Infected | None,
        About(
            N_("Infections by stage and age"),
            N_("Scaled to today's admissions. If empty, worked out from Rt."),
            PEOPLE,
        ),
    ]
    beds: Annotated[
        Annotated[float, within(0, MOST_PEOPLE)] | None,
        Field(exclude_if=is_empty),
        About(N_("Beds"), N_("Free for this disease, counting those that its patients are in.")),
    ] = None
    borrowed: Annotated[
        tuple[Borrowable, ...],
        Field(max_length=len(get_args(Borrowable))),
        About(N_("Borrowed"), N_("Figures that are not this place's own.")),
    ]

    @property
    def daily_cases(self) -> float | None:
        """None where today's epidemic is given as admissions."""
        return self.cases_per_day if self.cases_per_week is None else self.cases_per_week / 7


class RtChange(Section):
    date: Date
    rt: Rt


class Epidemic(Section):
    course: Annotated[
        CourseName,
        About(
            N_("How will it go on?"),
            N_("This sets the size of every count. Outlook shows what it means."),
            choices=(
                ("fading", N_("It fades, like most outbreaks")),
                ("lasting", N_("It lasts, as in Haiti or Yemen")),
                ("waves", N_("A main wave follows the first")),
                ("unchecked", N_("Unchecked, until people are immune")),
            ),
        ),
    ]
    main_wave_day: Annotated[
        int,
        within(0, 730),
        WHOLE,
        Field(exclude_if=lambda day: day == _USUAL_MAIN_WAVE_DAY),
        About(
            N_("The main wave begins after"),
            N_("It peaks a month or two later, or later still if today's count is small."),
            DAYS,
        ),
    ] = _USUAL_MAIN_WAVE_DAY
    rt: Annotated[
        Rt,
        About(N_("Spread today (Rt)"), N_("People infected by each case. Above 1, cases grow.")),
    ]
    rt_changes: Annotated[
        tuple[RtChange, ...],
        Field(max_length=MOST_DATED_ROWS),
        About(
            N_("Changes in Rt"),
            N_("For a lockdown or a reopening: the Rt that it would cause at today's immunity."),
        ),
    ] = ()
    state: Annotated[
        Annotated[tuple[Compartments, ...], Field(min_length=1, max_length=8)] | None,
        About(
            N_("Exact state on the first day"),
            N_("Written by a restart. Replaces prior immunity and today's admissions."),
            PEOPLE,
        ),
    ] = None
    reported: Annotated[
        Reported | None,
        About(
            N_("Reported counts"),
            N_("The model is fitted to those before the start date, which then set day 0."),
        ),
    ] = None
    reported_deaths: Annotated[
        ReportedCounts | None,
        About(
            N_("Reported deaths"),
            N_("Beside reported admissions or cases, they scale deaths per admission."),
        ),
    ] = None
    cases_outside_groups: Annotated[
        Cases | None,
        Field(exclude_if=is_empty),
        About(
            N_("Cases so far in everyone else"),
            N_("Over the same period. The groups' cases are measured against them."),
        ),
    ] = None
    circulating_strain: Annotated[
        Literal["original", "alpha", "delta"] | None,
        Field(exclude_if=is_empty),
        About(
            N_("Strain that circulates today"),
            N_("Alpha's and Delta's figures are then measured against it."),
            choices=(
                ("original", N_("The original strain")),
                ("alpha", N_("Alpha")),
                ("delta", N_("Delta")),
            ),
        ),
    ] = None
    fit: Annotated[FitSettings, About(N_("The fit"), N_("Read only with reported counts."))] = (
        FitSettings()
    )

    @property
    def course_in_force(self) -> CourseName:
        """A restart's exact state comes with its own Rt by day, which no course replaces."""
        is_fits_state = self.course == "waves" and self.fit.first_dose_share is not None
        return "unchecked" if self.state and not is_fits_state else self.course

    @property
    def follows_real_outbreaks(self) -> bool:
        return self.course in ("fading", "lasting") and not self.state

    @property
    def is_fitted(self) -> bool:
        """Under the other courses, reported counts start an outlook and nothing is fitted."""
        return self.reported is not None and not self.follows_real_outbreaks
