"""The population and its epidemic on day 0."""

from typing import Annotated, Literal

from pydantic import Field

from vaxdash.scenario.fields import (
    MOST_DATED_ROWS,
    PEOPLE,
    About,
    Date,
    Name,
    Section,
    SharesByAge,
    within,
)
from vaxdash.text.language import N_

SAO_PAULO = "sao-paulo-2021"
MOST_PEOPLE = 5e9
HIGHEST_RT = 10.0

Population = Annotated[float, within(1, MOST_PEOPLE)]
People = Annotated[float, within(0, MOST_PEOPLE)]
PeopleByAge = tuple[People, People, People]
Contacts = Annotated[float, within(0.001, 100)]
ContactsByAge = tuple[Contacts, Contacts, Contacts]
AdmittedShare = Annotated[float, within(0.00001, 0.9)]
RecoveredShare = Annotated[float, within(0, 0.95)]
Rt = Annotated[float, within(0, HIGHEST_RT)]
Borrowable = Literal[
    "contacts",
    "asymptomatic_share",
    "deaths_per_admission",
    "recovered_share",
    "admissions_per_day",
    "admitted_share",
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
        str, About(N_("Place"), N_("São Paulo State as in the paper, or any of 187 countries."))
    ] = SAO_PAULO
    name: Annotated[
        Name, About(N_("Name of the place"), N_("Shown on charts, if you enter your own figures."))
    ] = ""
    population: Annotated[
        tuple[Population, Population, Population],
        About(N_("Population"), N_("People in each age group."), PEOPLE),
    ]
    contacts: Annotated[
        tuple[ContactsByAge, ContactsByAge, ContactsByAge],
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
        tuple[AdmittedShare, AdmittedShare, AdmittedShare],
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
    recovered_share: Annotated[
        tuple[RecoveredShare, RecoveredShare, RecoveredShare],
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
    infected: Annotated[
        Infected | None,
        About(
            N_("Infections by stage and age"),
            N_("Scaled to today's admissions. If empty, worked out from Rt."),
            PEOPLE,
        ),
    ]
    borrowed: Annotated[
        tuple[Borrowable, ...],
        Field(max_length=6),
        About(N_("Borrowed from São Paulo"), N_("Figures that are not this place's own.")),
    ]


class RtChange(Section):
    date: Date
    rt: Rt


class Epidemic(Section):
    rt: Annotated[
        Rt,
        About(N_("Spread today (Rt)"), N_("People infected by each case. Above 1, cases grow.")),
    ] = 1.1
    rt_changes: Annotated[
        tuple[RtChange, ...],
        Field(max_length=MOST_DATED_ROWS),
        About(
            N_("Changes in Rt"),
            N_("For a reopening or a variant: the Rt that it would cause at today's immunity."),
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
