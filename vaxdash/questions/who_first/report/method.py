"""The Method page's section on "Who first?"."""

from vaxdash.questions.who_first.report.answer import limits
from vaxdash.report.companions import section_parts
from vaxdash.report.document import MethodSection
from vaxdash.text.language import _


def method_section() -> MethodSection:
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
        *limits(),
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
