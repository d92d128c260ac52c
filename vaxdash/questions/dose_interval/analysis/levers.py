"""What matters most: each lever, the delay, the doses, the money and the beds."""

from vaxdash.compute.cache import cached
from vaxdash.compute.result import Row, Warned
from vaxdash.questions.dose_interval.analysis.beds import Beds, beds_of
from vaxdash.questions.dose_interval.analysis.changed_plan import StandingPlan
from vaxdash.questions.dose_interval.analysis.cost import Cost, cost_of
from vaxdash.questions.dose_interval.analysis.delay import Delay, by_delay
from vaxdash.questions.dose_interval.analysis.doses_needed import (
    DosesObtained,
    Enough,
    Order,
    by_doses,
    doses_for_the_willing,
    doses_obtained,
    order_for_coverage,
)
from vaxdash.questions.dose_interval.analysis.steps import Steps, steps_of
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Outcome, Scenario
from vaxdash.version import MODEL_VERSION


class Levers(Steps, Warned):
    """Counts are of the outcome that is `judged_by`. Both curves keep the wait `interval_days`."""

    model_version: str
    judged_by: Outcome
    interval_days: Option
    doses: float  # in stock or arriving within the period, in the plan as it stands
    doses_for_the_willing: float  # with their second doses, and wastage
    by_delay: list[Delay]
    by_doses: list[DosesObtained]
    enough: Enough | None  # `null` if more doses still help at the end of `by_doses`, or none does
    order: Order | None
    cost: Cost | None
    beds: Beds

    def table_rows(self) -> list[Row]:
        return [{"name": one.name, "saving": one.saving} for one in self.levers]


@cached(on_disk=False)
def levers(scenario: Scenario) -> Levers:
    """Say what each choice would save, what delay loses, how many doses help, and the cost."""
    plan = StandingPlan(scenario)
    points, enough = by_doses(plan)
    return Levers(
        **dict(steps_of(scenario)),
        model_version=MODEL_VERSION,
        judged_by=scenario.method.judge_by,
        interval_days=plan.strategy.wait_days,
        doses=doses_obtained(plan),
        doses_for_the_willing=doses_for_the_willing(plan),
        by_delay=by_delay(plan),
        by_doses=points,
        enough=enough,
        order=order_for_coverage(plan),
        cost=cost_of(plan),
        beds=beds_of(plan),
    )
