"""The best interval over production and first-dose efficacy: the paper's Fig. 4."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from vaxdash.calibration.strategies import planned_days, supply_of
from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.decision.precision import precision_for_many_runs
from vaxdash.decision.ranking import Choice, about_as_good, is_best
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.measures import OUTCOMES
from vaxdash.engine.rollout.supply import Supply
from vaxdash.questions.dose_interval.analysis.compare import choice_of
from vaxdash.questions.dose_interval.analysis.results import IntervalMap
from vaxdash.scenario.scenario import Scenario
from vaxdash.version import MODEL_VERSION

PRODUCTION_STEPS = 14
EFFICACIES = np.arange(15) / 14


def _productions(scenario: Scenario) -> Floats:
    """Choose rates up to well past capacity, where more stops helping, and up to today's."""
    people, supply = sum(scenario.place.population), scenario.supply
    highest = np.clip(1.5 * supply.capacity_per_day, 0.001 * people, 0.05 * people)
    # One dose only is for a single shipment above all, so its map starts at no production.
    steps = np.arange(PRODUCTION_STEPS) + (not scenario.schedule.one_dose_allowed)
    step = max(highest, supply.production_per_day, steps[-1]) / steps[-1]
    round_to = max(10 ** (np.floor(np.log10(step)) - 1), 1)
    # Rounding down keeps the axis as it is after a click on its last column.
    step = np.floor(step / round_to + 1e-9) * round_to
    if step * steps[-1] < supply.production_per_day:
        step += round_to
    return np.asarray(step * steps)


class _Cells(Result):
    outcome: list[list[float]]  # for each strategy with each supply, then for no doses


@cached
def _cells(choice: Choice, supplies: Sequence[Supply]) -> _Cells:
    strategies = [replace(one, supply=supply) for one in choice.strategies for supply in supplies]
    counts = evaluate(
        choice.model,
        [*strategies, choice.with_baseline[-1]],
        choice.model.vary(first_dose_share=EFFICACIES),
        [OUTCOMES[choice.judge_by]],
        precision=precision_for_many_runs(choice),
    )
    return _Cells(outcome=counts.total(choice.judge_by).tolist())


def interval_map(scenario: Scenario) -> IntervalMap:
    """Each cell compares every allowed interval. Stock and dated deliveries stay as they are."""
    productions, options = _productions(scenario), scenario.schedule.options
    supplies = [supply_of(scenario, planned_days(scenario), one) for one in productions]
    cells = _cells(choice_of(scenario), [supply.without_returns() for supply in supplies])
    swept = np.array(cells.outcome)
    outcome = swept[:-1].reshape(len(options), len(productions), -1).swapaxes(1, 2)
    is_good, allowed = about_as_good(outcome, swept[-1][:, None]), np.array(options)
    return IntervalMap(
        model_version=MODEL_VERSION,
        vaccine=scenario.vaccine.preset,
        judged_by=scenario.method.judge_by,
        production_per_day=productions.tolist(),
        relative_efficacy=EFFICACIES.tolist(),
        best_interval_days=allowed[is_best(outcome).argmax(axis=0)].tolist(),
        shortest_good_interval_days=allowed[is_good.argmax(axis=0)].tolist(),
        equally_good_days=[
            [allowed[cell].tolist() for cell in row] for row in np.moveaxis(is_good, 0, -1)
        ],
        no_interval_matters=(is_good.all(axis=0) & (len(allowed) > 1)).tolist(),
    )
