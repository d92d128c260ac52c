"""Where first: everywhere alike, or dense areas? After Barreiro et al. 2022."""

from vaxdash.declaration import Command, Question

QUESTION = Question(
    page=f"{__name__}.page.layout:PAGE",
    commands=(
        Command(
            "where-first",
            f"{__name__}.analysis.strategies:where_first",
            "Where to send doses first",
            long=True,
            estimate=f"{__name__}.analysis.work:of_where_first",
        ),
    ),
    warm_up=f"{__name__}.analysis.strategies:warm_up",
)
