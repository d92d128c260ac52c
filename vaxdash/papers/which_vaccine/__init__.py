"""Which vaccine compares a vaccine that prevents illness with one that prevents spread.

Its imports point one way: page, report, analysis, setup, model.
"""

from vaxdash.compute.work import Work
from vaxdash.declaration import Command, Question
from vaxdash.scenario.scenario import Scenario


def work(scenario: Scenario) -> Work:
    return Work(processor_seconds=0.15)


QUESTION = Question(
    page=f"{__name__}.page:PAGE",
    commands=(
        Command(
            "which-vaccine",
            f"{__name__}.analysis:which_vaccine",
            "Direct against indirect protection, by coverage",
            estimate=f"{__name__}:work",
        ),
    ),
)
