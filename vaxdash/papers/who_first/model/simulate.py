"""This module makes one run of the model under one vaccination policy."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.papers.who_first.model import equations
from vaxdash.papers.who_first.model.parameters import (
    NO_PAST_COURSES,
    OLDEST_FIRST,
    Community,
    VaccinationPolicy,
)


@dataclass(frozen=True)
class DailyCounts:
    """Each field has a value for each day. The last two are measured as the day ends."""

    deaths: Floats
    symptomatic_cases: Floats
    admissions: Floats
    courses: Floats
    births: Floats
    other_deaths: Floats
    living: Floats
    smallest_compartment: Floats


def simulate(
    community: Community,
    start: Floats,
    transmission_by_day: Floats,
    campaign: VaccinationPolicy | None = None,
) -> DailyCounts:
    """Run from `start[status, group, row]`, for as many days as transmission is given.

    With nobody vaccinated yet, `start[group, row]` will do.
    """
    days = len(transmission_by_day)
    campaign = campaign or NO_PAST_COURSES.policy(days)
    if len(campaign.courses_by_day) != days:
        raise ValueError("Courses and transmission must cover the same days.")
    # With no doses the vaccinated half of the state stays empty, and a fit runs faster without it.
    start = np.array(start, ndmin=3)
    people = np.zeros((2 if campaign.courses_by_day.any() else len(start), *start.shape[1:]))
    people[: len(start)] = start
    is_past = np.arange(days)[:, None] < campaign.ranks_from_day
    # The casts keep to one compiled signature.
    counts = equations.advance(
        people,
        np.array(transmission_by_day, dtype=float),
        np.ascontiguousarray(community.group_contacts()),
        np.ascontiguousarray(community.group_contacts(campaign.contact_factor)),
        int(campaign.distancing_end_day),
        np.array(campaign.courses_by_day, dtype=float),
        float(campaign.efficacy),
        np.where(is_past, OLDEST_FIRST, campaign.ranks).astype(np.int64),
        float(community.group_share),
        float(community.births_per_person_day),
        float(community.other_deaths_per_person_day),
    )
    return DailyCounts(*counts.T)
