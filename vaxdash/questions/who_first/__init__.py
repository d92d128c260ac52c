"""Who first: the oldest, or a high-contact group with them? After Rocha Filho et al. 2021."""

from vaxdash.questions.declaration import Command, Question

QUESTION = Question(
    page=f"{__name__}.page:PAGE",
    commands=(
        Command(
            "who-first",
            f"{__name__}.analysis.strategies:who_first",
            "Which group to vaccinate first",
            long=True,
        ),
    ),
    warm_up=f"{__name__}.analysis.strategies:warm_up",
)
