"""The Method page's section on "Which vaccine?"."""

from vaxdash.questions.which_vaccine.report.answer import limits
from vaxdash.report.companions import section_parts
from vaxdash.report.document import MethodSection
from vaxdash.text.language import _


def method_section() -> MethodSection:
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
        *limits(),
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
