"""Where the advice is chosen: the simplest strategy that is about as good as the best."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.decision.margin import margin
from vaxdash.engine.evaluate import evaluate, plan
from vaxdash.engine.measures import OUTCOMES
from vaxdash.engine.model import Model
from vaxdash.engine.strategy import Strategy

# Differences this small, in people, are rounding.
NEGLIGIBLE = 1e-6
# Less of the outcome than this, even with no vaccine, is no epidemic to speak of.
_NO_EPIDEMIC_PEOPLE = 0.5


@dataclass(frozen=True, eq=False)
class Choice:
    model: Model
    strategies: tuple[Strategy, ...]  # simplest first
    judge_by: str  # the name of one of `OUTCOMES`

    @property
    def with_baseline(self) -> tuple[Strategy, ...]:
        """These are the strategies, followed by giving no doses."""
        return (*self.strategies, self.strategies[0].without_doses())


class Tried(Result):
    """What one strategy gives in the model as it is."""

    outcomes: dict[str, float]
    first_doses: float  # as planned
    missing_second_doses: float


class Ranking(Result):
    strategies: list[Tried]
    baseline: Tried
    best: int
    about_as_good: list[int]
    advised: int
    rival: int  # the simplest strategy; or the last, if the simplest is advised
    margin: float  # how far behind the best a strategy may be, and still be about as good
    saving: float  # by the advised against its rival; 0 if that is about as good too
    nothing_matters: Literal["no_epidemic", "no_doses", "all_equal"] | None


def about_as_good(outcome: Floats, without_vaccine: Floats) -> NDArray[np.bool_]:
    """Mark the strategies, along the first axis, that are within the margin of the best."""
    best = outcome.min(axis=0)
    return np.asarray(outcome <= best + margin(best, without_vaccine))


def is_best(outcome: Floats) -> NDArray[np.bool_]:
    """Mark the strategies, along the first axis, that are best. Only rounding makes a tie."""
    return np.asarray(outcome <= outcome.min(axis=0) * (1 + 1e-10) + NEGLIGIBLE)


@cached
def rank(choice: Choice) -> Ranking:
    """Run every strategy once, and choose the one to advise."""
    strategies = choice.with_baseline
    counts, plans = evaluate(choice.model, strategies), plan(choice.model, strategies)
    totals = {name: counts.total(name)[:, 0] for name in OUTCOMES}
    *tried, baseline = (
        Tried(
            outcomes={name: total[index] for name, total in totals.items()},
            first_doses=one.first_doses.sum(),
            missing_second_doses=one.missing_second_doses,
        )
        for index, one in enumerate(plans)
    )
    outcome, without_vaccine = totals[choice.judge_by][:-1], totals[choice.judge_by][-1]
    good = np.flatnonzero(about_as_good(outcome, without_vaccine)).tolist()
    advised = good[0]
    rival = 0 if advised else len(tried) - 1

    nothing_matters: Literal["no_epidemic", "no_doses", "all_equal"] | None = None
    if totals[choice.judge_by].max() < _NO_EPIDEMIC_PEOPLE:
        nothing_matters = "no_epidemic"
    elif not any(one.gives_doses for one in plans):
        nothing_matters = "no_doses"
    elif len(good) == len(tried) > 1:
        nothing_matters = "all_equal"
    return Ranking(
        strategies=tried,
        baseline=baseline,
        best=int(is_best(outcome).argmax()),
        about_as_good=good,
        advised=advised,
        rival=rival,
        margin=margin(outcome.min(), without_vaccine),
        saving=0.0 if rival in good else outcome[rival] - outcome[advised],
        nothing_matters=nothing_matters,
    )
