"""The disease: how an infection runs, and when it spreads."""

from typing import Annotated, Literal

from vaxdash.scenario.fields import DAYS, About, Name, Section, within
from vaxdash.text.language import N_

DiseaseName = Literal[
    "covid-19", "influenza-2009", "influenza-1957", "influenza-1918", "cholera", "mpox", "custom"
]
COVID: DiseaseName = "covid-19"

StageDays = Annotated[float, within(0.5, 60)]
Infectiousness = Annotated[float, within(0, 10)]
_RELATIVE = N_("Only its size beside the other three stages matters.")


class Disease(Section):
    """Fields with no default here take theirs from the preset."""

    preset: Annotated[
        DiseaseName,
        About(
            N_("Disease"),
            N_("Sets its course, its severity, its vaccines and a typical campaign."),
            choices=(
                ("covid-19", N_("COVID-19")),
                ("influenza-2009", N_("2009-like influenza")),
                ("influenza-1957", N_("1957-like influenza")),
                ("influenza-1918", N_("1918-like influenza")),
                ("cholera", N_("Cholera")),
                ("mpox", N_("Mpox")),
                ("custom", N_("New disease")),
            ),
        ),
    ] = COVID
    name: Annotated[
        Name, About(N_("Name of the disease"), N_("Shown on charts, in place of the preset's."))
    ] = ""
    latent_days: Annotated[
        StageDays,
        About(N_("Time to illness"), N_("The mean, from infection (gamma)."), DAYS),
    ]
    illness_days: Annotated[
        StageDays,
        About(N_("Length of illness"), N_("The mean, for those not admitted (nu_i)."), DAYS),
    ]
    hospital_days: Annotated[
        StageDays, About(N_("Stay in hospital"), N_("The mean, to recovery or death (nu_s)."), DAYS)
    ]
    exposed_infectiousness: Annotated[
        Infectiousness, About(N_("Spread before illness"), _RELATIVE, percent=True)
    ]
    asymptomatic_infectiousness: Annotated[
        Infectiousness, About(N_("Spread without symptoms"), _RELATIVE, percent=True)
    ]
    symptomatic_infectiousness: Annotated[
        Infectiousness, About(N_("Spread while mildly ill"), _RELATIVE, percent=True)
    ]
    admitted_infectiousness: Annotated[
        Infectiousness, About(N_("Spread in hospital"), _RELATIVE, percent=True)
    ]


COURSE_FIELDS = tuple(name for name in Disease.model_fields if name not in ("preset", "name"))
