"""Which vaccine: one that prevents illness, or one that prevents spread?"""

from vaxdash.compute.work import Work
from vaxdash.declaration import Command, Question
from vaxdash.scenario.scenario import Scenario


def work(scenario: Scenario) -> Work:
    """The same runs, whatever the inputs."""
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
