"""This runs the advised strategy and its rival in every draw, and counts the wins of each."""

import math

import numpy as np

from vaxdash.compute.cache import cached
from vaxdash.compute.result import Progress, Result, no_progress
from vaxdash.decision.margin import SMALLEST_MARGIN_PEOPLE
from vaxdash.decision.ranking import Choice, is_best, rank
from vaxdash.engine.draws import Draws
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.measures import OUTCOMES

# Sobol points are evenly spread at each power of two, so the draws double from here.
FIRST_DRAWS = 32
# Our assumption: a first figure is settled once its standard error is this small.
SETTLED_ERROR = 0.05


class Tally(Result):
    draws: int
    wins: int  # draws in which the advised option beats its rival
    losses: int  # draws in which the rival beats it by more than one person

    def is_settled(self) -> bool:
        # A win and a loss are added, since unanimous draws do not make the error zero.
        share = (self.wins + 1) / (self.draws + 2)
        return math.sqrt(share * (1 - share) / self.draws) <= SETTLED_ERROR


@cached
def tally_wins(
    choice: Choice, draws: Draws, until_settled: bool = False, progress: Progress = no_progress
) -> Tally:
    """Run all the draws or, with `until_settled`, as few as give a first figure."""
    ranking, measure = rank(choice), OUTCOMES[choice.judge_by]
    pair = [choice.strategies[index] for index in (ranking.advised, ranking.rival)]
    tally = Tally(draws=0, wins=0, losses=0)
    while tally.draws < len(draws):
        some = draws[tally.draws : max(2 * tally.draws, FIRST_DRAWS)]
        outcome = evaluate(choice.model, pair, some, [measure]).total(measure.name)
        tally = Tally(
            draws=tally.draws + len(some),
            wins=tally.wins + int(np.sum(~is_best(outcome)[1])),
            losses=tally.losses + int(np.sum(outcome[0] - outcome[1] > SMALLEST_MARGIN_PEOPLE)),
        )
        progress(tally.draws / len(draws))
        if until_settled and tally.is_settled():
            break
    return tally
