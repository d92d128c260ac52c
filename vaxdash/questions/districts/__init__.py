"""Which districts get the doses, when there are too few for all?"""

from vaxdash.declaration import Command, Question

QUESTION = Question(
    page=f"{__name__}.page.layout:PAGE",
    commands=(
        Command(
            "allocate",
            f"{__name__}.report.allocate:allocate",
            "The doses for each district, from its population and weekly cases",
            estimate=f"{__name__}.analysis.allocation:work",
        ),
    ),
)
