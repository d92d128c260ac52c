"""The best interval over production and first-dose efficacy: the paper's Fig. 4."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.questions.dose_interval.analysis.outcomes import about_as_good, is_best, sweep_plans
from vaxdash.questions.dose_interval.analysis.plans import plan_with_highs, rollout_for
from vaxdash.questions.dose_interval.analysis.precision import precision_for_many_runs
from vaxdash.questions.dose_interval.analysis.results import IntervalMap
from vaxdash.questions.dose_interval.setup.by_day import arrivals_by_day, free_to_use
from vaxdash.questions.dose_interval.setup.epidemics import setup_of
from vaxdash.questions.dose_interval.setup.input_sets import vary
from vaxdash.scenario.scenario import Scenario
from vaxdash.version import MODEL_VERSION

PRODUCTION_STEPS = 14
EFFICACIES = np.arange(15) / 14


def _productions(scenario: Scenario) -> Floats:
    """Up to well past capacity, where more stops helping, and always up to today's production."""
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


@cached
def interval_map(scenario: Scenario) -> IntervalMap:
    """Each cell compares every allowed interval. Stock and dated deliveries stay as they are."""
    setup, productions = setup_of(scenario), _productions(scenario)
    options = scenario.schedule.options
    days = scenario.horizon_days + scenario.schedule.longest_interval_days
    supplies = [
        free_to_use(scenario, arrivals_by_day(scenario, days, production))
        for production in productions
    ]
    plans = plan_with_highs(
        [rollout_for(setup, option, supply) for option in options for supply in supplies]
    )
    efficacies = vary(scenario, first_dose_share=EFFICACIES)
    swept = sweep_plans(setup, efficacies, plans, precision_for_many_runs(scenario)).judged(
        scenario
    )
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
