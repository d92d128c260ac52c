"""The Method page's section on "Where first?"."""

from vaxdash.questions.where_first.report.answer import built_in_map_limit, limits
from vaxdash.report.companions import section_parts
from vaxdash.report.document import MethodSection
from vaxdash.text.language import _


def method_section() -> MethodSection:
    introduction = _(
        "The SEIQRS-V model of Barreiro et al. 2022, “Strategies for COVID-19 vaccination under a "
        "shortage scenario: a geo-stochastic modelling approach”. Each square of a map has its own "
        "epidemic, which spreads faster where more people live. Infection reaches new squares from "
        "neighbours, on long trips and by chance. Both strategies meet the same random numbers."
    )
    paper = [
        _(
            "From its supplement: equations S1 to S6, cells of 7 km, 720 days and 100 runs. One "
            "case in 10 is isolated after 5 days, and 99.73% survive. Immunity lasts 140 days "
            "after infection and 180 after vaccination."
        ),
        _(
            "From the authors' notebooks: transmission of 0.91, a latent period of 1 day and an "
            "infectious period of 14, the rules of spread, the threshold for dense areas, "
            "Argentina's mobility and the pace of delivery stages."
        ),
    ]
    ours = [
        _(
            "By default both strategies give as many doses a day, from the main page's supply, and "
            "what dense areas cannot use goes to the rest. The paper serves dense areas only."
        ),
        _(
            "A city listed as one point spreads out at 15,000 people per km². Empty cells pass "
            "nothing on. Long trips join any two cities more than 7 cells apart, since we have no "
            "roads, and start only a city's first outbreak."
        ),
        *limits(),
        built_in_map_limit(),
    ]
    corrections = [
        _(
            "Equations S1 to S6 leave out one day of natural deaths in each delayed term, which "
            "makes compartments negative. We add it, count the dead, and let births follow the "
            "living, so that people are conserved."
        ),
        _(
            "Equation S1 can infect and vaccinate the same person on one day; here infection comes "
            "first. The first cases of an outbreak leave the susceptible, and recover like others."
        ),
    ]
    return MethodSection(
        "where-first", _("Where first?"), [introduction, *section_parts(paper, ours, corrections)]
    )
