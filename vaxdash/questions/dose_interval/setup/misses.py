"""How far a fit is from what was reported, and whether any fit could reach it."""

from typing import Any

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.reports import Reports
from vaxdash.questions.dose_interval.setup.arrays import Arrays
from vaxdash.questions.dose_interval.setup.reported import FIELD, date_of, reported_of
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_number
from vaxdash.text.language import _


def reported_share(scenario: Scenario) -> float:
    is_cases = reported_of(scenario).measure == "cases"
    return scenario.epidemic.fit.share_of_cases_reported if is_cases else 1.0


def check_enough_people(scenario: Scenario, arrays: Arrays, reports: Reports) -> None:
    measure = reported_of(scenario).measure
    risks = np.array(arrays.start.risks_by_strain)[:, 0, at.UNVACCINATED]
    chances = {
        "admissions": risks[..., at.TO_HOSPITAL],
        "deaths": risks[..., at.TO_HOSPITAL] * risks[..., at.TO_DEATH],
        "cases": risks[..., at.TO_HOSPITAL] + risks[..., at.TO_SYMPTOMATIC],
    }
    at_risk = arrays.population * (1 - scenario.epidemic.fit.immune_before)
    most = reported_share(scenario) * chances[measure].max(axis=0) @ at_risk
    if reports.weekly.sum() <= most:
        return
    message = _(
        "These counts need more infections than there are people: they add up to {total}, and "
        "infecting all of this place's {people} people would give about {most}."
    ).format(
        total=format_number(reports.weekly.sum()),
        people=format_number(arrays.population.sum()),
        most=format_about(most),
    )
    cause = _(
        "Either they are for a larger place, or the disease is more severe here than assumed."
    )
    if measure == "cases":
        cause = _("Either they are for a larger place, or more of the cases are reported.")
    raise InputError(f"{message} {cause}", FIELD)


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
