"""How far a fit is from what was reported."""

from typing import Any

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.model.reports import Reports
from vaxdash.questions.dose_interval.setup.reported import date_of, reported_of
from vaxdash.scenario.scenario import Scenario


def reported_share(scenario: Scenario) -> float:
    is_cases = reported_of(scenario).measure == "cases"
    return scenario.epidemic.fit.share_of_cases_reported if is_cases else 1.0


def miss_share(reports: Reports, daily: Floats) -> float:
    return float(np.abs(reports.as_reported(daily) - reports.weekly).sum() / reports.weekly.sum())


def misses(scenario: Scenario, reports: Reports, daily: Floats) -> dict[str, Any]:
    """The fields of `PastFit` that compare `daily` with the reports."""
    by_week = np.abs(reports.as_reported(daily) - reports.weekly)
    # The mean distance of a Poisson count from its mean.
    by_chance = np.sqrt(2 / np.pi * reports.as_reported(daily))
    return {
        "daily": daily.tolist(),
        "last_count_used": date_of(scenario, reports.known[-1]),
        "incomplete_days": reports.incomplete_days,
        "backlog_dates": [date_of(scenario, day) for day in reports.backlog_days],
        "miss_share": miss_share(reports, daily),
        "chance_miss_share": by_chance.sum() / reports.weekly.sum(),
        "worst_week_ends": date_of(scenario, reports.week_ends[by_week.argmax()]),
        "worst_week_share": by_week.max() / max(by_week.sum(), 1e-9),
    }
