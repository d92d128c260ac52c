"""The Method page's sections on "Who first?" and "Which vaccine?"."""

from vaxdash.report import which_vaccine, who_first
from vaxdash.report.document import Bullets, Heading, MethodSection
from vaxdash.text.language import _


def section_parts(
    paper: list[str], ours: list[str], corrections: list[str]
) -> list[Heading | Bullets]:
    return [
        Heading(_("From the paper")),
        Bullets(paper),
        Heading(_("Our assumptions")),
        Bullets(ours),
        Heading(_("What we corrected")),
        Bullets(corrections),
    ]


def who_first_section() -> MethodSection:
    introduction = _(
        "The delay model in the supplement to Rocha Filho et al. 2021, “WHO vaccination protocol "
        "can be improved to save more lives”. It has nine age groups and a high-contact group. "
        "The vaccine protects a person either fully or not at all."
    )
    paper = [
        _(
            "Symptoms start after 5 days and last 3.69. Admission follows them by 3.3 days and "
            "death by 16.8; a hospital stay is 17.5 days. 17.9% of cases have no symptoms, and "
            "are 55% as infectious. Deaths rise from 0% of cases under age 10 to 14.8% over 80."
        ),
        _(
            "The group is 20% of ages 30 to 39, with 3 to 10 times the contacts once distancing "
            "ends. Efficacy is 70% or 95%. Transmission is fitted in steps to 7-day deaths."
        ),
    ]
    ours = [
        _(
            "The supply, the dates, and the rates of birth and other deaths. Doses go from the "
            "oldest decade down; the high-contact group may share the first wave with ages 80+."
        ),
        _(
            "Ages and contacts follow the country's pattern (Brazil's for São Paulo), scaled to "
            "your figures. With no deaths uploaded, the epidemic starts from the main page's Rt, "
            "prior immunity and admissions."
        ),
        _(
            "Fitted steps last at least 14 days, and the last at least 42, since deaths lag "
            "infection. A small penalty on jumps keeps the steps from following noise."
        ),
        *who_first.limits(),
    ]
    corrections = [
        _(
            "Equation 1 loses and creates people, and goes below zero. Here each case's fate is "
            "set when symptoms start, and deaths follow that rate, not the force of infection. "
            "People in whom the vaccine fails can be infected. Recovered people who are "
            "vaccinated leave the recovered in full, and stay immune."
        ),
        _(
            "Equation 4 leaves out the new group's row. We weight it by the group's size, so that "
            "the split changes nothing while distancing lasts."
        ),
    ]
    return MethodSection(
        "who-first", _("Who first?"), [introduction, *section_parts(paper, ours, corrections)]
    )


def which_vaccine_section() -> MethodSection:
    introduction = _(
        "An SEIR model of one wave, from a supplement that is probably that of Gallagher et al. "
        "2021. A vaccine protects directly, by making illness less likely, and indirectly, by "
        "making the vaccinated less infectious."
    )
    paper = [
        _(
            "The latent period is 4.6 days and the infectious period 5; R0 is 2.5, and 20% are "
            "immune. 14% of infections cause illness, and 2% of those kill. Vaccine 1 cuts illness "
            "by 70% and transmission by 30%; vaccine 2, the reverse."
        )
    ]
    ours = [
        _(
            "Only cases that start during the year are counted. Vaccines within 0.5% of each "
            "other are called equally good."
        ),
        *which_vaccine.limits(),
    ]
    corrections = [
        _(
            "No equation. The stated 140 and 260 first cases contradict the paper's formulas (30 "
            "and 187), and with the 200 exposed they come on top of its 100,000 people. We keep "
            "the stated values."
        )
    ]
    return MethodSection(
        "which-vaccine",
        _("Which vaccine?"),
        [introduction, *section_parts(paper, ours, corrections)],
    )
