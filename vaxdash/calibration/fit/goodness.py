"""How far a fit is from what was reported, and whether any fit could reach it."""

from typing import Any

import numpy as np

from vaxdash.calibration.fit.cleaning import Reports
from vaxdash.calibration.fit.reported import FIELD, date_of, reported_of
from vaxdash.compute.arrays import Floats
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.initial_state import chance_per_infection
from vaxdash.engine.model import Model
from vaxdash.errors import InputError
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_number
from vaxdash.text.language import _


def reported_share(scenario: Scenario) -> float:
    is_cases = reported_of(scenario).measure == "cases"
    return scenario.epidemic.fit.share_of_cases_reported if is_cases else 1.0


def check_enough_people(scenario: Scenario, model: Model, reports: Reports) -> None:
    measure = reported_of(scenario).measure
    risks = np.array(model.start.risks_by_strain)[:, 0, at.UNVACCINATED]
    at_risk = model.population.people * (1 - scenario.epidemic.fit.immune_before)
    most = reported_share(scenario) * chance_per_infection(risks, measure).max(axis=0) @ at_risk
    if reports.weekly.sum() <= most:
        return
    message = _(
        "These counts need more infections than there are people: they add up to {total}, and "
        "infecting all of this place's {people} people would give about {most}."
    ).format(
        total=format_number(reports.weekly.sum()),
        people=format_number(model.population.people.sum()),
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


def goodness_of_fit(scenario: Scenario, reports: Reports, daily: Floats) -> dict[str, Any]:
    """Return the fields of `PastFit` that compare `daily` with the reports."""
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
