"""The outcome against first-dose efficacy: the paper's Fig. 3."""

from collections.abc import Sequence

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.loading.edit import edit_scenario
from vaxdash.presets.vaccines import PAPER_VACCINES
from vaxdash.questions.dose_interval.analysis.outcomes import NEGLIGIBLE, sweep_plans
from vaxdash.questions.dose_interval.analysis.plans import plan_options
from vaxdash.questions.dose_interval.analysis.results import (
    EfficacyCurve,
    EfficacyCurves,
    EfficacyPanels,
)
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.questions.dose_interval.setup.input_sets import vary
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario

PAPER_INTERVALS_DAYS = (21, 49, 84)
PAPER_RTS = (0.9, 1.0, 1.1, 1.2, 1.3, 1.4)
EFFICACY_STEPS = np.arange(21) / 20


def with_vaccine(scenario: Scenario, vaccine: str) -> Scenario:
    return edit_scenario(scenario, {"vaccine.preset": vaccine})


def curves_of(
    scenario: Scenario, shares: Floats, intervals_days: Sequence[Option], outcome: Floats
) -> EfficacyCurves:
    """`outcome` is (interval, share), with one more row at the end for no more doses."""
    reduction = (outcome[-1] - outcome) / np.maximum(outcome[-1], NEGLIGIBLE)
    return EfficacyCurves(
        vaccine=scenario.vaccine.preset,
        rt=scenario.epidemic.rt,
        judged_by=scenario.method.judge_by,
        relative_efficacy=shares.tolist(),
        curves=[
            EfficacyCurve(
                interval_days=intervals_days[row],
                outcome=outcome[row].tolist(),
                reduction=reduction[row].tolist(),
            )
            for row in np.argsort([days or np.inf for days in intervals_days])
        ],
    )


@cached
def efficacy_panels(scenario: Scenario) -> EfficacyPanels:
    """Each of the paper's vaccines at each of its Rts, in the scenario's place and supply."""
    plans = plan_options(Setup(scenario), PAPER_INTERVALS_DAYS)
    panels = []
    for vaccine in PAPER_VACCINES:
        for rt in PAPER_RTS:
            panel = edit_scenario(scenario, {"vaccine.preset": vaccine, "epidemic.rt": rt})
            input_sets = vary(panel, first_dose_share=EFFICACY_STEPS)
            outcome = sweep_plans(Setup(panel), input_sets, plans).judged(panel)
            panels.append(curves_of(panel, EFFICACY_STEPS, PAPER_INTERVALS_DAYS, outcome))
    return EfficacyPanels(panels=panels)
