"""The outcome against first-dose efficacy: the paper's Fig. 3."""

from collections.abc import Sequence

import numpy as np

from vaxdash.calibration.fitted import as_fitted, model_of
from vaxdash.calibration.strategies import strategy_of
from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.decision.ranking import NEGLIGIBLE
from vaxdash.decision.tipping_point import EFFICACY_STEPS, at_each_efficacy, efficacy_curve
from vaxdash.loading.edit import edit_scenario
from vaxdash.presets.diseases import DISEASES
from vaxdash.questions.dose_interval.analysis.compare import choice_of, choice_with
from vaxdash.questions.dose_interval.analysis.results import (
    EfficacyCurve,
    EfficacyCurves,
    EfficacyPanels,
)
from vaxdash.scenario.campaign import ONE_DOSE_ONLY, Option, Schedule
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.place import HIGHEST_RT
from vaxdash.scenario.scenario import Scenario

PAPER_RTS = (0.9, 1.0, 1.1, 1.2, 1.3, 1.4)


def with_vaccine(scenario: Scenario, vaccine: str) -> Scenario:
    return edit_scenario(scenario, {"vaccine.preset": vaccine})


def landmarks(schedule: Schedule) -> list[Option]:
    """Return the shortest, middle and longest waits, as the paper's 3, 7 and 12 weeks."""
    waits = schedule.compared_days
    three = dict.fromkeys([waits[0], waits[(len(waits) - 1) // 2], waits[-1]])
    return [*three, *[ONE_DOSE_ONLY] * schedule.one_dose_allowed]


def efficacy_curves(scenario: Scenario, options: Sequence[Option]) -> EfficacyCurves:
    """Return the curves of allowed options or the user's own. They pass through `compare`'s."""
    shares, baseline = efficacy_curve(choice_of(scenario), -1)
    outcome = [efficacy_curve(*choice_with(scenario, option))[1] for option in options]
    return _curves_of(scenario, shares, options, np.array([*outcome, baseline]))


def _curves_of(
    scenario: Scenario, shares: Floats, options: Sequence[Option], outcome: Floats
) -> EfficacyCurves:
    """`outcome` is (option, share), with one more row at the end for no more doses."""
    reduction = (outcome[-1] - outcome) / np.maximum(outcome[-1], NEGLIGIBLE)
    return EfficacyCurves(
        vaccine=scenario.vaccine.preset,
        rt=as_fitted(scenario).epidemic.rt,
        judged_by=scenario.method.judge_by,
        relative_efficacy=shares.tolist(),
        curves=[
            EfficacyCurve(
                interval_days=option,
                outcome=outcome[row].tolist(),
                reduction=reduction[row].tolist(),
            )
            for row, option in enumerate(options)
        ],
    )


def _panel_rts(scenario: Scenario) -> list[float]:
    """Return the paper's Rts for COVID-19, and otherwise as many across the plausible range."""
    if scenario.disease.preset == COVID:
        return list(PAPER_RTS)
    fitted = as_fitted(scenario)
    rt, width = fitted.epidemic.rt, fitted.uncertainty.rt
    spread = np.linspace(max(rt - width.below, 0), rt + width.above, len(PAPER_RTS))
    return list(dict.fromkeys(spread.round(2).clip(max=HIGHEST_RT).tolist()))


@cached
def efficacy_panels(scenario: Scenario) -> EfficacyPanels:
    """Draw the curves of each of the disease's vaccines at several Rts."""
    panels = []
    for vaccine in DISEASES[scenario.disease.preset].vaccines:
        for rt in _panel_rts(scenario):
            panel = edit_scenario(scenario, {"vaccine.preset": vaccine, "epidemic.rt": rt})
            options = landmarks(panel.schedule)
            strategies = [strategy_of(panel, option) for option in options]
            strategies.append(strategies[0].without_doses())
            outcome = at_each_efficacy(model_of(panel), strategies, panel.method.judge_by)
            panels.append(_curves_of(panel, EFFICACY_STEPS, options, outcome))
    return EfficacyPanels(panels=panels)
