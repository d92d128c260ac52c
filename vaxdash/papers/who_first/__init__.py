"""Who first compares the oldest first with a high-contact group (Rocha Filho et al. 2021).

Its imports point one way: page, report, analysis, setup, model.
"""

from vaxdash.compute.work import Work
from vaxdash.declaration import Command, Question
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_

SECONDS_PER_DAY_AHEAD = 2e-4
SECONDS_PER_FITTED_DAY_AND_STEP = 1e-4


def work(scenario: Scenario) -> Work:
    inputs = scenario.who_first
    fitted_days = len(inputs.deaths.daily) if inputs.deaths else 0
    fit = SECONDS_PER_FITTED_DAY_AND_STEP * fitted_days * fitted_days / inputs.step_days
    return Work(
        SECONDS_PER_DAY_AHEAD * inputs.horizon_days + fit,
        N_("Fit fewer days of reported deaths, or use longer steps."),
        "who_first.deaths",
    )


QUESTION = Question(
    page=f"{__name__}.page:PAGE",
    commands=(
        Command(
            "who-first",
            f"{__name__}.analysis.strategies:who_first",
            "Which group to vaccinate first",
            long=True,
            estimate=f"{__name__}:work",
        ),
    ),
    warm_up=f"{__name__}.analysis.strategies:warm_up",
)
