"""Beds in use, with the campaign and without. A full ward changes nobody's risk of death."""

from vaxdash.compute.cache import cached
from vaxdash.compute.result import Result
from vaxdash.engine.evaluate import evaluate
from vaxdash.engine.measures import BEDS
from vaxdash.engine.model import Model
from vaxdash.engine.strategy import Strategy
from vaxdash.questions.dose_interval.analysis.changed_plan import StandingPlan


class Beds(Result):
    in_use: list[float]  # at the end of each day
    in_use_without_vaccine: list[float]
    days_over: int | None = None  # `place.beds`, if that is given
    days_over_without_vaccine: int | None = None


@cached
def _in_use(model: Model, strategy: Strategy) -> Beds:
    counts = evaluate(model, [strategy, strategy.without_doses()], None, [BEDS], daily=True)
    in_use, without = counts.by_day[BEDS.name][:, 0, :, 0].tolist()
    return Beds(in_use=in_use, in_use_without_vaccine=without)


def beds_of(plan: StandingPlan) -> Beds:
    beds, limit = _in_use(plan.model, plan.strategy), plan.scenario.place.beds
    if limit is None:
        return beds
    # Less than half a patient over the limit is nobody.
    days_over = {
        f"days_over{case}": sum(count >= limit + 0.5 for count in getattr(beds, f"in_use{case}"))
        for case in ("", "_without_vaccine")
    }
    return beds.model_copy(update=days_over)
