"""The plan as an operations team reads it: week by week, with what holds each week back."""

from collections import Counter
from typing import Literal

import numpy as np

from vaxdash.engine.rollout.plans import Plan
from vaxdash.questions.dose_interval.analysis.results import Daily, Shortfall, Week

Limit = Literal["supply", "capacity", "demand"]

# A limit binds when less than this share of a day's doses is left under it.
_SLACK = 1e-4


def shortfall(plan: Plan) -> Shortfall | None:
    rollout, overdue = plan.rollout, plan.rollout.owed.overdue
    late_days = np.flatnonzero(overdue >= 0.5)
    if not len(late_days):
        return None
    missing = plan.missing_second_doses
    short_days = np.flatnonzero(plan.stock_for_second_doses <= -0.5)
    return Shortfall(
        missing_doses=missing,
        from_day=int(short_days[0] if missing else late_days[0]),
        late_people=float(overdue.max()),
        cleared_day=int(late_days[-1]) + 1 if late_days[-1] + 1 < rollout.days else None,
    )


def _daily_limits(plan: Plan, daily: Daily) -> list[Limit]:
    """Say why one more first dose was not given on each day."""
    rollout, planned, interval = plan.rollout, plan.first_doses, plan.rollout.wait_days
    used, spare_stock = plan.new_doses, plan.spare_stock
    slack = _SLACK * used.max() + 1e-6
    is_full = rollout.free_capacity - used < slack
    nobody_left = (rollout.reachable_people - planned.cumsum() < slack) | (
        planned - daily.first_doses > slack
    )
    is_late = rollout.owed.overdue > 0

    def limit(day: int) -> Limit:
        if is_late[day]:
            return "capacity" if is_full[day] else "supply"
        if is_full[day] and planned[day] - daily.first_doses[day] <= slack:
            return "capacity"
        if nobody_left[day]:
            return "demand"
        if spare_stock[day] < slack:
            return "supply"
        # There are doses and room today, but no room on the day that the second would fall due.
        return "capacity" if is_full[day + interval] else "supply"

    return [limit(day) for day in range(rollout.days)]


def weeks(plan: Plan, daily: Daily) -> list[Week]:
    limits = _daily_limits(plan, daily)
    spans = [slice(day, min(day + 7, len(limits))) for day in range(0, len(limits), 7)]
    return [
        Week(
            first_day=span.start,
            last_day=span.stop - 1,
            supply=sum(daily.supply[span]),
            first_doses_by_age=[sum(doses[span]) for doses in daily.first_doses_by_age],
            second_doses_by_age=[sum(doses[span]) for doses in daily.second_doses_by_age],
            expired_doses=sum(daily.expired[span]),
            closing_stock=daily.stock[span.stop - 1],
            limited_by=Counter(limits[span]).most_common(1)[0][0],
        )
        for span in spans
    ]
