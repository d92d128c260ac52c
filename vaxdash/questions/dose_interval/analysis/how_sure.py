"""In how many simulations the advised option beats its rival. Only those two are run."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vaxdash.compute.cache import cached
from vaxdash.compute.equally_good import SMALLEST_MARGIN_PEOPLE
from vaxdash.compute.result import Progress, Result, no_progress
from vaxdash.compute.work import Work
from vaxdash.questions.dose_interval.analysis.advice import rival_of
from vaxdash.questions.dose_interval.analysis.compare import comparison_of, following_the_advice
from vaxdash.questions.dose_interval.analysis.draws import draw, plan_draws
from vaxdash.questions.dose_interval.analysis.outcomes import Outcomes, is_best
from vaxdash.questions.dose_interval.analysis.work import of_one_supply, of_uncertainty
from vaxdash.questions.dose_interval.model.sweep import sweep
from vaxdash.questions.dose_interval.setup.epidemics import setup_of
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.version import MODEL_VERSION

# Sobol points are evenly spread at each power of two, so the draws double from here.
FIRST_DRAWS = 32
# Ours: the first figure is settled once its standard error is this small.
SETTLED_ERROR = 0.05


class HowSure(Result):
    """On the draws of `uncertainty`. An interval of `null` is one dose only."""

    model_version: str
    interval_days: Option
    rival_interval_days: Option
    draws: int
    wins: int  # draws in which the advised option beats its rival
    losses: int  # draws in which the rival beats it by more than one person
    probability_beats_rival: float

    def is_settled(self) -> bool:
        # A win and a loss are added, since unanimous draws do not make the error zero.
        share = (self.wins + 1) / (self.draws + 2)
        return math.sqrt(share * (1 - share) / self.draws) <= SETTLED_ERROR


def how_sure(scenario: Scenario, progress: Progress = no_progress) -> HowSure:
    """The share of all the simulations in which the advised option beats its rival."""
    return _in_full(following_the_advice(scenario), progress)


def first_figure(scenario: Scenario) -> HowSure:
    """From as few of the same simulations as settle it."""
    return _until_settled(following_the_advice(scenario))


@cached
def _in_full(scenario: Scenario, progress: Progress) -> HowSure:
    for tally in _tallies(scenario):
        progress(tally.draws / scenario.uncertainty.draws)
    return tally


@cached
def _until_settled(scenario: Scenario) -> HowSure:
    return next(filter(HowSure.is_settled, _tallies(scenario)))


def _tallies(scenario: Scenario) -> Iterator[HowSure]:
    comparison, setup, draws = comparison_of(scenario), setup_of(scenario), draw(scenario)
    pair = [comparison.advised_interval_days, rival_of(comparison)]
    timetables, plans = plan_draws(setup, draws, pair)
    done = wins = losses = 0
    while done < len(draws.input_sets):
        some = slice(done, max(2 * done, FIRST_DRAWS))
        epidemics = setup.epidemics(draws.input_sets[some], pair)
        totals = sweep(epidemics.batch, timetables, epidemics.rows, plans[:-1, some])
        outcome = Outcomes.of_runs(totals, epidemics.rows.shape).judged(scenario)
        done += outcome.shape[1]
        wins += int(np.count_nonzero(~is_best(outcome)[1]))
        losses += int(np.count_nonzero(outcome[0] - outcome[1] > SMALLEST_MARGIN_PEOPLE))
        yield HowSure(
            model_version=MODEL_VERSION,
            interval_days=pair[0],
            rival_interval_days=pair[1],
            draws=done,
            wins=wins,
            losses=losses,
            probability_beats_rival=wins / done,
        )


def work(scenario: Scenario) -> Work:
    """The decision, and two options' share of the simulations."""
    every = of_uncertainty(scenario)
    share = min(1, 2 / len(scenario.schedule.options))
    seconds = of_one_supply(scenario).processor_seconds + share * every.processor_seconds
    return replace(every, processor_seconds=seconds)
