"""What is averted, against the first day of vaccination."""

from vaxdash.compute.result import Result
from vaxdash.presets.stockpile import days_from_request
from vaxdash.questions.dose_interval.analysis.changed_plan import StandingPlan
from vaxdash.text.formats import DAYS_PER_WEEK

_WEEKS_LATER = (1, 2, 3, 4, 6, 8, 12, 16, 20, 26)
_WEEKS_SOONER = (1, 2, 4, 8)
_FEWEST_LATER = 5


class Delay(Result):
    delay_days: int  # from the plan as it stands; under 0 is sooner
    first_day: int
    averted: float


def _delays_days(plan: StandingPlan) -> list[int]:
    first_day, days_left = plan.first_day, plan.scenario.horizon_days - plan.first_day
    step_days = min(DAYS_PER_WEEK, max(days_left // _WEEKS_LATER[_FEWEST_LATER - 1], 1))
    later = [step_days * count for count in _WEEKS_LATER]
    delays = {0, *later[:_FEWEST_LATER], *(days for days in later if days < days_left)}
    delays |= {-min(DAYS_PER_WEEK * count, first_day) for count in _WEEKS_SOONER}
    if usual_day := days_from_request(plan.scenario.disease.preset):
        delays |= {usual_day - first_day} if usual_day < plan.scenario.horizon_days else set()
    return sorted(delays)


def by_delay(plan: StandingPlan) -> list[Delay]:
    """Try first days before and after the plan's own, as `StandingPlan.starting` moves them."""
    delays = _delays_days(plan)
    averted = plan.averted([plan.with_changes(plan.starting(days)) for days in delays])
    return [
        Delay(delay_days=days, first_day=plan.first_day + days, averted=count)
        for days, count in zip(delays, averted, strict=True)
    ]
