"""The outcome against first-dose efficacy: the paper's Fig. 3."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.compute.cache import cache_key, cached, once_per_request, remembered
from vaxdash.compute.result import Result
from vaxdash.loading.edit import edit_scenario
from vaxdash.presets.diseases import DISEASES
from vaxdash.questions.dose_interval.analysis.compare import (
    comparison_of,
    following_the_advice,
    options_to_run,
)
from vaxdash.questions.dose_interval.analysis.outcomes import NEGLIGIBLE, Outcomes, sweep_plans
from vaxdash.questions.dose_interval.analysis.plans import no_more_doses, plan_options
from vaxdash.questions.dose_interval.analysis.results import (
    EfficacyCurve,
    EfficacyCurves,
    EfficacyPanels,
)
from vaxdash.questions.dose_interval.model.batch import Batch
from vaxdash.questions.dose_interval.model.sweep import sweep
from vaxdash.questions.dose_interval.setup.epidemics import Setup, setup_of
from vaxdash.questions.dose_interval.setup.fitted import as_fitted
from vaxdash.questions.dose_interval.setup.input_sets import vary
from vaxdash.scenario.campaign import ONE_DOSE_ONLY, Option, Schedule
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.place import HIGHEST_RT
from vaxdash.scenario.scenario import Scenario

PAPER_RTS = (0.9, 1.0, 1.1, 1.2, 1.3, 1.4)
EFFICACY_STEPS = np.arange(21) / 20
# A step nearer than this gives way to today's efficacy, or a spline would magnify their noise.
_LEAST_GAP = 0.004


def with_vaccine(scenario: Scenario, vaccine: str) -> Scenario:
    return edit_scenario(scenario, {"vaccine.preset": vaccine})


def landmarks(schedule: Schedule) -> list[Option]:
    """The shortest wait, the middle one and the longest, as the paper's 3, 7 and 12 weeks."""
    waits = schedule.compared_days
    three = dict.fromkeys([waits[0], waits[(len(waits) - 1) // 2], waits[-1]])
    return [*three, *[ONE_DOSE_ONLY] * schedule.one_dose_allowed]


def efficacy_curves(scenario: Scenario, options: Sequence[Option]) -> EfficacyCurves:
    """Of allowed options or the user's own. The point at today's efficacy is `compare`'s."""
    comparison, share = comparison_of(scenario), scenario.first_dose_share
    today = [[*map(comparison.judged, options), comparison.without_vaccine()]]
    is_apart = abs(EFFICACY_STEPS - share) > _LEAST_GAP
    place = int(np.searchsorted(EFFICACY_STEPS[is_apart], share))
    shares = np.insert(EFFICACY_STEPS[is_apart], place, share)
    outcome = np.insert(_along_slider(scenario, options)[:, is_apart], place, today, axis=1)
    return _curves_of(scenario, shares, options, outcome)


class _AlongSlider(Result):
    outcome: list[float]


@once_per_request
def _epidemics_along_slider(scenario: Scenario) -> tuple[Batch, dict[Option, Integers]]:
    """With the batch's rows for each option."""
    options = list(dict.fromkeys([*options_to_run(scenario), ONE_DOSE_ONLY]))
    steps = vary(scenario, first_dose_share=EFFICACY_STEPS)
    epidemics = setup_of(following_the_advice(scenario)).epidemics(steps, options)
    return epidemics.batch, dict(zip(options, epidemics.rows, strict=True))


@once_per_request
def _inputs_but_the_slider(scenario: Scenario) -> str:
    unused: Any = {"vaccine": {"first_dose_relative_efficacy"}}
    if not scenario.protection.first_dose_by_outcome:
        unused["protection"] = {"first_dose_efficacy"}
    return cache_key(f"{__name__}.slider", scenario.model_dump_json(exclude=unused))


def _along_slider(scenario: Scenario, options: Sequence[Option]) -> Floats:
    """(option, step), with a last row for no further doses.

    Each row is the same wherever the efficacy slider is, so each is cached without it.
    """
    advised = following_the_advice(scenario)

    def compute(option: Option, gives_doses: bool) -> _AlongSlider:
        is_own = gives_doses and option not in scenario.schedule.options
        batch, rows = _epidemics_along_slider(scenario if is_own else advised)
        setup, runs = setup_of(advised), rows[option]
        timetable = no_more_doses(setup)
        if gives_doses:
            timetable = plan_options(setup, [option])[0].timetable(setup)
        elif not setup.vaccinated_before.any():
            runs = runs[:1]  # with nobody vaccinated, efficacy plays no part
        totals = sweep(batch, [timetable], runs, np.zeros_like(runs))
        outcome = Outcomes.of_runs(totals, runs.shape).judged(scenario)
        return _AlongSlider(outcome=np.broadcast_to(outcome, len(EFFICACY_STEPS)).tolist())

    key = _inputs_but_the_slider(advised)
    rows = [*((option, True) for option in options), (ONE_DOSE_ONLY, False)]
    return np.array(
        [remembered(f"{key}:{row}", _AlongSlider, partial(compute, *row)).outcome for row in rows]
    )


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
    """The paper's, or as many across the plausible range."""
    if scenario.disease.preset == COVID:
        return list(PAPER_RTS)
    fitted = as_fitted(scenario)
    rt, width = fitted.epidemic.rt, fitted.uncertainty.rt
    spread = np.linspace(max(rt - width.below, 0), rt + width.above, len(PAPER_RTS))
    return list(dict.fromkeys(spread.round(2).clip(max=HIGHEST_RT).tolist()))


@cached
def efficacy_panels(scenario: Scenario) -> EfficacyPanels:
    """Each of the disease's vaccines at several Rts, in the scenario's place and supply."""
    panels = []
    for vaccine in DISEASES[scenario.disease.preset].vaccines:
        for rt in _panel_rts(scenario):
            panel = edit_scenario(scenario, {"vaccine.preset": vaccine, "epidemic.rt": rt})
            setup, options = Setup(panel), landmarks(panel.schedule)
            steps = vary(panel, first_dose_share=EFFICACY_STEPS)
            outcome = sweep_plans(setup, steps, plan_options(setup, options)).judged(panel)
            panels.append(_curves_of(panel, EFFICACY_STEPS, options, outcome))
    return EfficacyPanels(panels=panels)
