"""This module writes the Method page's section on "Which vaccine?"."""

from vaxdash.papers.which_vaccine import model
from vaxdash.papers.which_vaccine.report.answer import limits
from vaxdash.papers.wording import companion_method
from vaxdash.report.document import MethodSection
from vaxdash.report.wording import margin_sentence
from vaxdash.scenario.which_vaccine import WhichVaccine
from vaxdash.text.formats import format_number, format_share, format_significant
from vaxdash.text.language import _


def method_section() -> MethodSection:
    introduction = _(
        "An SEIR model of one wave, from a supplement that is probably that of Gallagher et al. "
        "2021. A vaccine protects directly, by making illness less likely, and indirectly, by "
        "making the vaccinated less infectious."
    )
    inputs, disease = WhichVaccine(), model.PAPERS_NATURAL_HISTORY
    paper = [
        _(
            "The latent period is {latent} days and the infectious period {infectious}; R0 is "
            "{r0}, and {immune} are immune. Of infections, {ill} cause illness, and {fatal} of "
            "those kill. Vaccine 1 cuts illness by {illness} and transmission by {spread}; "
            "vaccine 2, the reverse."
        ).format(
            latent=format_significant(disease.latent_days),
            infectious=format_significant(disease.infectious_days),
            r0=format_significant(inputs.r0),
            immune=format_share(inputs.immune_share),
            ill=format_share(disease.clinical_share),
            fatal=format_share(disease.deaths_per_clinical_case),
            illness=format_share(inputs.vaccine_1_illness_reduction),
            spread=format_share(inputs.vaccine_1_transmission_reduction),
        )
    ]
    ours = [
        _("Only cases that start during the year are counted."),
        _(
            "Those figures are for COVID-19. Any other disease takes its stage lengths, mean "
            "severity, Rt and prior immunity from the main page, and all its cases spread alike."
        ),
        margin_sentence(),
        *limits(),
    ]
    corrections = [
        _(
            "No equation. The stated {clinical} and {subclinical} first cases contradict the "
            "paper's formulas, and with the {exposed} exposed they come on top of its {people} "
            "people. We keep the stated values."
        ).format(
            clinical=format_number(model.FIRST_CLINICAL),
            subclinical=format_number(model.FIRST_SUBCLINICAL),
            exposed=format_number(model.FIRST_EXPOSED),
            people=format_number(model.POPULATION),
        )
    ]
    title = _("Which vaccine?")
    return companion_method("which-vaccine", title, introduction, paper, ours, corrections)
