"""How the advice depends on the protection from one dose, which is the least known input."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import Unkeyed, cached
from vaxdash.compute.result import Result
from vaxdash.decision.margin import SMALLEST_MARGIN_PEOPLE
from vaxdash.decision.ranking import Choice, about_as_good, rank
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.measures import OUTCOMES
from vaxdash.engine.model import Model
from vaxdash.engine.strategy import Strategy

EFFICACY_STEPS = np.arange(21) / 20
# A step nearer than this gives way to today's efficacy, or a spline would magnify their noise.
_LEAST_GAP = 0.004


class Crossing(Result):
    """A first-dose efficacy at which the advised option and its rival swap places."""

    relative_efficacy: float
    rival_is_better_above: bool


class TippingPoint(Result):
    nearest: float | None  # the crossing nearest to today's efficacy
    crossings: list[Crossing]  # the nearest on each side of today's efficacy
    # Where the last strategy overtakes an advised one whose rival is the first.
    overtaken: float | None
    largest_loss: float  # to the rival, at any first-dose efficacy


class _AtEachStep(Result):
    outcome: list[list[float]]


@cached
def _at_each_step(
    same_model: Model, model: Unkeyed[Model], strategies: Sequence[Strategy], judge_by: str
) -> _AtEachStep:
    # With nobody vaccinated, efficacy plays no part.
    has_doses = any(one.supply.capacity_per_day for one in strategies)
    shares = EFFICACY_STEPS if has_doses or model.vaccinated_before.any() else 0.0
    counts = evaluate(model, strategies, model.vary(first_dose_share=shares), [OUTCOMES[judge_by]])
    return _AtEachStep(outcome=(counts.total(judge_by) + 0 * EFFICACY_STEPS).tolist())


@cached
def _without_the_slider(model: Model) -> Model:
    """Fix the share of one dose, so that curves are cached wherever its slider stands."""
    return replace(model, vaccine=replace(model.vaccine, first_dose_share=1.0))


def at_each_efficacy(model: Model, strategies: Sequence[Strategy], judge_by: str) -> Floats:
    """Return the outcome of each strategy (row) at each of `EFFICACY_STEPS` (column)."""
    return np.array(_at_each_step(_without_the_slider(model), model, strategies, judge_by).outcome)


def efficacy_curve(choice: Choice, index: int) -> tuple[Floats, Floats]:
    """Return first-dose efficacies, and one strategy's outcome at each. -1 is giving no doses.

    Today's efficacy is among them, with the outcome that `rank` found.
    """
    ranking, share = rank(choice), choice.model.vaccine.first_dose_share
    today = [*ranking.strategies, ranking.baseline][index].outcomes[choice.judge_by]
    [outcome] = at_each_efficacy(choice.model, [choice.with_baseline[index]], choice.judge_by)
    is_apart = abs(EFFICACY_STEPS - share) > _LEAST_GAP
    place = int(np.searchsorted(EFFICACY_STEPS[is_apart], share))
    shares = np.insert(EFFICACY_STEPS[is_apart], place, share)
    return shares, np.insert(outcome[is_apart], place, today)


class _Advised(Result):
    index: int


@cached
def _advised_at(
    same_model: Model, strategies: Sequence[Strategy], judge_by: str, share: float
) -> _Advised:
    draw = same_model.vary(first_dose_share=share)
    outcome = evaluate(same_model, strategies, draw, [OUTCOMES[judge_by]]).total(judge_by)[:, 0]
    return _Advised(index=int(about_as_good(outcome[:-1], outcome[-1]).argmax()))


def advised_at(choice: Choice, share: float) -> int:
    """Return the strategy that would be advised, were one dose to give this share."""
    model = _without_the_slider(choice.model)
    return _advised_at(model, choice.with_baseline, choice.judge_by, share).index


def _lead(choice: Choice, other: int) -> tuple[Floats, Floats]:
    """Return first-dose efficacies, and what the advised strategy saves over another at each."""
    shares, advised = efficacy_curve(choice, rank(choice).advised)
    return shares, efficacy_curve(choice, other)[1] - advised


def _crossings(shares: Floats, lead: Floats) -> list[Crossing]:
    """Find where the `lead` changes sign. One person or less is no lead."""
    roots = CubicSpline(shares, lead).roots(extrapolate=False)
    return [
        Crossing(
            relative_efficacy=roots[(shares[low] <= roots) & (roots <= shares[high])][0],
            rival_is_better_above=lead[high] < 0,
        )
        for low, high in pairwise(np.flatnonzero(abs(lead) > SMALLEST_MARGIN_PEOPLE))
        if lead[low] * lead[high] < 0
    ]


@cached
def tipping_point(choice: Choice) -> TippingPoint:
    """Find the first-dose efficacies at which the advised strategy loses to its rival."""
    ranking, share = rank(choice), choice.model.vaccine.first_dose_share
    shares, lead = _lead(choice, ranking.rival)
    every = _crossings(shares, lead)
    below = [crossing for crossing in every if crossing.relative_efficacy <= share]
    crossings = [*below[-1:], *every[len(below) :][:1]]
    points = (crossing.relative_efficacy for crossing in crossings)

    # A rival that is the first strategy says nothing of what a stronger first dose would favour.
    last, overtaking = len(choice.strategies) - 1, []
    if last not in (ranking.rival, *ranking.about_as_good):
        with_last = _crossings(*_lead(choice, last))
        overtaking = [one.relative_efficacy for one in with_last if one.rival_is_better_above]
    return TippingPoint(
        nearest=min(points, key=lambda point: abs(point - share), default=None),
        crossings=crossings,
        overtaken=next((point for point in overtaking if point > share), None),
        largest_loss=max(0.0, -lead.min()),
    )
