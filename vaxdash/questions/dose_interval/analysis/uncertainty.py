"""How sure the advice is: every interval, run on the same draws."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Progress, no_progress
from vaxdash.questions.dose_interval.analysis.compare import compare, intervals_to_run
from vaxdash.questions.dose_interval.analysis.draws import QUANTILES, draw
from vaxdash.questions.dose_interval.analysis.outcomes import Outcomes, equally_good, is_best
from vaxdash.questions.dose_interval.analysis.plans import plan_with_highs, rollout_for
from vaxdash.questions.dose_interval.analysis.results import (
    Band,
    Confidence,
    IntervalChance,
    Spread,
)
from vaxdash.questions.dose_interval.analysis.sensitivity import rank_inputs
from vaxdash.questions.dose_interval.model.sweep import ADMISSIONS, DEATHS, VACCINATED, sweep
from vaxdash.questions.dose_interval.setup.by_day import arrivals_by_day, free_to_use
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.uncertainty import FEWEST_DRAWS
from vaxdash.version import MODEL_VERSION

# Below this chance that the advice holds, the evidence cannot separate the options. Draws
# in which two are equally good count for both, so even a dead heat scores well over a half.
SEPARATING_PROBABILITY = 2 / 3


@cached
def uncertainty(scenario: Scenario, progress: Progress = no_progress) -> Confidence:
    """For each interval, the chance that it is best and the cost of choosing it if it is not."""
    central, setup, draws = compare(scenario), Setup(scenario), draw(scenario)
    intervals, allowed = intervals_to_run(scenario), scenario.schedule.compared_days
    arrivals = arrivals_by_day(
        scenario, scenario.horizon_days + max(intervals), scenario.supply.production_per_day
    )
    supplies = [free_to_use(scenario, factor * arrivals) for factor in draws.supply_factors]
    rollouts = [rollout_for(setup, days, supply) for days in intervals for supply in supplies]
    timetables = [plan.timetable(setup) for plan in plan_with_highs(rollouts)]
    plans = np.arange(len(intervals))[:, None] * len(supplies) + draws.supply_level
    progress(0.3)
    epidemics = setup.epidemics(draws.input_sets, intervals)
    rows = slice(len(allowed))
    totals = sweep(epidemics.batch, timetables, epidemics.rows[rows], plans[rows])
    outcomes = Outcomes(
        *(total.reshape(len(allowed), -1) for total in (totals.deaths, totals.admissions))
    )
    progress(0.8)
    # A day-by-day record of every draw would not fit in memory; the first ones cover the ranges.
    banded = (intervals.index(scenario.schedule.interval_days), slice(FEWEST_DRAWS))
    daily = sweep(epidemics.batch, timetables, epidemics.rows[banded], plans[banded], daily=True)

    outcome = outcomes.judged(scenario)
    wins, good = is_best(outcome), equally_good(outcome).mean(axis=1)
    regret = (outcome - outcome.min(axis=0)).mean(axis=1)
    holds = good[np.isin(allowed, central.equally_good_days)].max()
    return Confidence(
        model_version=MODEL_VERSION,
        judged_by=scenario.method.judge_by,
        draws=len(draws.input_sets),
        intervals=[
            IntervalChance(
                interval_days=days,
                probability_best=(wins[row] / wins.sum(axis=0)).mean(),
                probability_equally_good=good[row],
                expected_regret=regret[row],
                deaths=_spread(outcomes.deaths[row]),
                admissions=_spread(outcomes.admissions[row]),
            )
            for row, days in enumerate(allowed)
        ],
        advised_days=central.equally_good_days,
        probability_advice_holds=holds,
        least_regret_interval_days=allowed[is_best(outcome.mean(axis=1)).argmax()],
        separates_options=holds >= SEPARATING_PROBABILITY,
        inputs=rank_inputs(draws, outcome),
        admissions=_band(np.diff(daily.counts[:, :, ADMISSIONS], axis=1, prepend=0)),
        deaths=_band(np.diff(daily.counts[:, :, DEATHS], axis=1, prepend=0)),
        first_dose_coverage=_band(
            daily.counts[:, :, VACCINATED] + setup.vaccinated_before, setup.population
        ),
    )


def _spread(values: Floats) -> Spread:
    low, median, high = np.quantile(values, QUANTILES)
    return Spread(low=low, median=median, high=high)


def _band(counts: Floats, population: Floats | None = None) -> Band:
    """`counts` is (draw, day, age). With a `population`, the band is of shares of it."""
    series = np.concatenate([counts.T, counts.sum(axis=-1).T[None]])
    if population is not None:
        series /= np.append(population, population.sum())[:, None, None]
    # Sorting first is vectorised, and so quicker than the selection inside `quantile`.
    low, high = np.quantile(np.sort(series), QUANTILES[::2], axis=-1).tolist()
    return Band(low=low[:-1], high=high[:-1], total_low=low[-1], total_high=high[-1])
