"""This module writes the Method page's section on "Who first?"."""

from vaxdash.papers.who_first.analysis.strategies import MIDDLE_CONTACT_FACTOR
from vaxdash.papers.who_first.model import parameters
from vaxdash.papers.who_first.model.fit import SHORTEST_LAST_STEP_DAYS, WINDOW_DAYS
from vaxdash.papers.who_first.report.answer import GROUP_AGES, all_factors, limits
from vaxdash.papers.wording import companion_method
from vaxdash.report.document import MethodSection
from vaxdash.report.wording import margin_sentence
from vaxdash.scenario.who_first import PAPERS_EFFICACIES, SHORTEST_STEP_DAYS, WhoFirst
from vaxdash.text.formats import format_days, format_list, format_share, format_significant
from vaxdash.text.language import _


def method_section() -> MethodSection:
    introduction = _(
        "The delay model in the supplement to Rocha Filho et al. 2021, “WHO vaccination protocol "
        "can be improved to save more lives”. It has a group for each decade of age, and a "
        "high-contact group. The vaccine protects a person either fully or not at all."
    )
    inputs = WhoFirst()
    paper = [
        _(
            "Symptoms start after {incubation} days and last {illness}. Admission follows them by "
            "{admission} days and death by {death}; a hospital stay is {hospital} days. Of cases, "
            "{silent} have no symptoms, and are {infectiousness} as infectious. Deaths rise from "
            "{youngest} of cases in the youngest group to {oldest} in the oldest."
        ).format(
            incubation=format_significant(parameters.INCUBATION_DAYS),
            illness=format_significant(parameters.INFECTIOUS_DAYS),
            admission=format_significant(parameters.ONSET_TO_ADMISSION_DAYS),
            death=format_significant(parameters.ONSET_TO_DEATH_DAYS),
            hospital=format_significant(parameters.HOSPITAL_DAYS),
            silent=format_share(parameters.ASYMPTOMATIC_SHARE),
            infectiousness=format_share(parameters.ASYMPTOMATIC_INFECTIOUSNESS),
            youngest=format_share(parameters.FATAL_SHARE[0]),
            oldest=format_share(parameters.FATAL_SHARE[parameters.AGE_GROUPS - 1]),
        ),
        _(
            "The group is {share} of ages {ages}, with {factors} times the contacts once "
            "distancing ends. Efficacy is {efficacies}. Transmission is fitted in steps to deaths "
            "over {period}."
        ).format(
            share=format_share(inputs.group_share),
            ages=GROUP_AGES,
            factors=all_factors(),
            efficacies=format_list(list(map(format_share, PAPERS_EFFICACIES)), alternatives=True),
            period=format_days(WINDOW_DAYS),
        ),
    ]
    ours = [
        _(
            "The supply, the dates, and the rates of birth and other deaths. Doses go from the "
            "oldest decade down; the high-contact group may share the first wave with the oldest."
        ),
        _(
            "Ages and contacts follow the country's pattern (Brazil's for São Paulo), scaled to "
            "your figures. With no deaths uploaded, the epidemic starts from the main page's Rt, "
            "prior immunity and admissions."
        ),
        _(
            "Fitted steps last at least {step}, and the last at least {last}, since deaths lag "
            "infection. A small penalty on jumps keeps the steps from following noise."
        ).format(step=format_days(SHORTEST_STEP_DAYS), last=format_days(SHORTEST_LAST_STEP_DAYS)),
        _("The advice is for {factor} times the usual contacts.").format(
            factor=MIDDLE_CONTACT_FACTOR
        ),
        margin_sentence(),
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
    title = _("Who first?")
    return companion_method("who-first", title, introduction, paper, ours, corrections)
