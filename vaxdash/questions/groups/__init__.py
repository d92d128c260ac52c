"""Which groups get the few doses, one or two each, and whole or split?"""

from vaxdash.declaration import Command, Question

QUESTION = Question(
    page=f"{__name__}.page.layout:PAGE",
    commands=(
        Command(
            "priority",
            f"{__name__}.report.answer:priority",
            "The order of groups at risk, the doses for each, and whether to split vials",
            estimate=f"{__name__}.analysis.search:work",
        ),
    ),
)
