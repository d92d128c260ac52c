"""Which vaccine: one that prevents illness, or one that prevents spread?"""

from vaxdash.questions.declaration import Command, Question

QUESTION = Question(
    page=f"{__name__}.page:PAGE",
    commands=(
        Command(
            "which-vaccine",
            f"{__name__}.analysis:which_vaccine",
            "Direct against indirect protection, by coverage",
        ),
    ),
)
