"""Where first compares an even spread of doses with dense areas first (Barreiro et al. 2022).

Its imports point one way: page, report, analysis, setup, model.
"""

from vaxdash.declaration import Command, Question

QUESTION = Question(
    page=f"{__name__}.page.layout:PAGE",
    commands=(
        Command(
            "where-first",
            f"{__name__}.analysis.strategies:where_first",
            "Where to send doses first",
            long=True,
            estimate=f"{__name__}.analysis.strategies:work",
        ),
    ),
    warm_up=f"{__name__}.analysis.strategies:warm_up",
)
