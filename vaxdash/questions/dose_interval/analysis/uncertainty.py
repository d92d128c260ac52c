"""How sure the advice is: every interval, run on the same draws."""

from functools import partial

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.compiling import map_on_threads
from vaxdash.compute.result import Progress, no_progress
from vaxdash.questions.dose_interval.analysis.compare import (
    compare,
    options_to_run,
)
from vaxdash.questions.dose_interval.analysis.draws import QUANTILES, draw, plan_draws
from vaxdash.questions.dose_interval.analysis.outcomes import (
    OUTCOMES,
    Outcomes,
    about_as_good,
    is_best,
)
from vaxdash.questions.dose_interval.analysis.precision import precision_for_many_runs
from vaxdash.questions.dose_interval.analysis.results import (
    Band,
    Confidence,
    IntervalChance,
    Spread,
)
from vaxdash.questions.dose_interval.analysis.sensitivity import rank_inputs
from vaxdash.questions.dose_interval.model.sweep import ADMISSIONS, CASES, DEATHS, VACCINATED, sweep
from vaxdash.questions.dose_interval.setup.epidemics import setup_of
from vaxdash.scenario.ages import broad_groups
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.uncertainty import FEWEST_DRAWS
from vaxdash.version import MODEL_VERSION

# Below this chance that the advice holds, the evidence cannot separate the options. Draws
# in which two are equally good count for both, so even a dead heat scores well over a half.
SEPARATING_PROBABILITY = 2 / 3


@cached
def uncertainty(scenario: Scenario, progress: Progress = no_progress) -> Confidence:
    """For each interval, the chance that it is best and the cost of choosing it if it is not."""
    central, setup, draws = compare(scenario), setup_of(scenario), draw(scenario)
    options, allowed = options_to_run(scenario), scenario.schedule.options
    timetables, plans = plan_draws(setup, draws, options)
    broad = broad_groups(scenario.place.age_groups)
    group_of_age = np.searchsorted(broad, scenario.place.age_groups, "right") - 1
    chosen, rows = options.index(central.chosen.interval_days), [*range(len(allowed)), -1]
    run = partial(sweep, timetables=timetables, precision=precision_for_many_runs(scenario))

    # In batches, which bounds the memory. The first covers the ranges, so it gives the bands.
    final = np.empty((len(OUTCOMES), *plans.shape))
    for first in range(0, len(draws.input_sets), FEWEST_DRAWS):
        progress(0.2 + 0.8 * first / len(draws.input_sets))
        some = slice(first, first + FEWEST_DRAWS)
        epidemics = setup.epidemics(draws.input_sets[some], [*options, options[-1]])
        rest = [row for row in rows if first or row != chosen]
        totals = run(epidemics.batch, epidemics=epidemics.rows[rest], plans=plans[rest, some])
        final[:, rest, some] = Outcomes.of_runs(totals, epidemics.rows[rest].shape).values
        if not first:
            totals = run(
                epidemics.batch,
                epidemics=epidemics.rows[chosen],
                plans=plans[chosen, some],
                daily=True,
                group_of_age=group_of_age,
            )
            final[:, chosen, some], daily = totals.final[:VACCINATED], totals.counts
    outcomes = Outcomes(final[:, rows])

    population = np.bincount(group_of_age, setup.population).astype(np.float64)
    vaccinated_before = np.bincount(group_of_age, setup.vaccinated_before)

    def band(count: int) -> Band:
        so_far = np.ascontiguousarray(daily[:, :, count].T)
        if count == VACCINATED:
            return _band(so_far + vaccinated_before[:, None, None], population)
        return _band(np.diff(so_far, axis=1, prepend=0))

    cases, admissions, deaths, coverage = map_on_threads(
        band, (CASES, ADMISSIONS, DEATHS, VACCINATED)
    )

    outcome, without_vaccine = outcomes.judged(scenario)[:-1], outcomes.judged(scenario)[-1]
    wins, good = is_best(outcome), about_as_good(outcome, without_vaccine).mean(axis=1)
    regret = (outcome - outcome.min(axis=0)).mean(axis=1)
    holds = max(good[allowed.index(option)] for option in central.equally_good_days)
    return Confidence(
        model_version=MODEL_VERSION,
        judged_by=scenario.method.judge_by,
        draws=len(draws.input_sets),
        intervals=[
            IntervalChance(
                interval_days=option,
                probability_best=(wins[row] / wins.sum(axis=0)).mean(),
                probability_equally_good=good[row],
                expected_regret=regret[row],
                **{name: _spread(outcomes.of(name)[row]) for name in OUTCOMES},
            )
            for row, option in enumerate(allowed)
        ],
        advised_days=central.equally_good_days,
        probability_advice_holds=holds,
        least_regret_interval_days=allowed[is_best(outcome.mean(axis=1)).argmax()],
        separates_options=holds >= SEPARATING_PROBABILITY,
        inputs=rank_inputs(draws, outcome),
        band_age_groups=list(broad),
        cases=cases,
        admissions=admissions,
        deaths=deaths,
        first_dose_coverage=coverage,
    )


def _spread(values: Floats) -> Spread:
    low, median, high = np.quantile(values, QUANTILES)
    return Spread(low=low, median=median, high=high)


def _band(counts: Floats, population: Floats | None = None) -> Band:
    """`counts` is (age, day, draw). With a `population`, the band is of shares of it."""
    series = np.concatenate([counts, counts.sum(axis=0, keepdims=True)])
    if population is not None:
        series /= np.append(population, population.sum())[:, None, None]
    # Sorting is vectorised, and so several times quicker than the selection inside `quantile`.
    series.sort()
    past, below = np.modf(np.multiply(QUANTILES[::2], series.shape[-1] - 1))
    under, over = (series[..., below.astype(np.int64) + step] for step in (0, 1))
    low, high = np.moveaxis(under + past * (over - under), -1, 0).tolist()
    return Band(low=low[:-1], high=high[:-1], total_low=low[-1], total_high=high[-1])
