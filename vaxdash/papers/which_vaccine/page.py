"""This module declares the controls and the view of "Which vaccine?"."""

from vaxdash.page_kit.page import Control, Group, Page, View
from vaxdash.page_kit.shared_controls import DISEASE, OWN_PLACE, PLACE, SUPPLY
from vaxdash.papers.page import Viewers
from vaxdash.papers.which_vaccine.analysis import WhichVaccineResult, which_vaccine
from vaxdash.papers.which_vaccine.report.exports import briefing, workbook_bytes
from vaxdash.papers.which_vaccine.report.method import method_section
from vaxdash.papers.which_vaccine.setup import follows_the_paper
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_

_PERCENT = (0, 1, 0.01)


def _answer(scenario: Scenario, result: WhichVaccineResult) -> View:
    summary = briefing(scenario, result)
    judged, other, infections = summary.charts
    return [summary.answer, *summary.figures, judged, infections, other]


def _takes_typed_rt(scenario: Scenario) -> bool:
    return not follows_the_paper(scenario) and scenario.epidemic.reported is None


_VIEWERS = Viewers[WhichVaccineResult](lambda scenario, show: show(which_vaccine(scenario)))
PAGE = Page(
    name="which-vaccine",
    title=N_("Which vaccine"),
    answer=_VIEWERS.answer(_answer),
    method=lambda: [method_section()],
    briefing=_VIEWERS.briefing(briefing),
    workbook=_VIEWERS.workbook(workbook_bytes),
    controls=[
        DISEASE,
        PLACE,
        OWN_PLACE,
        Control("which_vaccine.coverage", slider=_PERCENT),
        Control("which_vaccine.vaccine_1_illness_reduction", slider=_PERCENT),
        Control("which_vaccine.vaccine_1_transmission_reduction", slider=_PERCENT),
        Control("which_vaccine.vaccine_2_illness_reduction", slider=_PERCENT),
        Control("which_vaccine.vaccine_2_transmission_reduction", slider=_PERCENT),
        Group("supply", N_("Supply"), SUPPLY),
        Group(
            "more",
            N_("More assumptions"),
            [
                Control("which_vaccine.r0", slider=(0.5, 8, 0.1), shown=follows_the_paper),
                Control(
                    "which_vaccine.immune_share", slider=(0, 0.9, 0.01), shown=follows_the_paper
                ),
                Control("epidemic.rt", shown=_takes_typed_rt),
                Control("campaign.willing_share"),
            ],
        ),
    ],
)
