"""Which ages a plan calls for their doses, week by week."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vaxdash.calibration.campaign import priority_tiers
from vaxdash.compute.arrays import Floats
from vaxdash.loading.all_ages import youngest_age
from vaxdash.questions.dose_interval.analysis.results import Run
from vaxdash.scenario.ages import parse_ranges, priority_ranges, ranges_of
from vaxdash.scenario.scenario import Scenario

# People who were ill when called come later. A range counts as called in a week if it gets this
# share of the week's doses, or if this share of its own people get one.
_MORE_THAN_STRAGGLERS = 0.05
_EMPTY_BAND_PEOPLE = 1e-5


class CalledRange(NamedTuple):
    first: float  # a vaccine can be given from half a year
    end: int  # the first age after it


def first_dose_ages(scenario: Scenario, run: Run) -> list[list[CalledRange]]:
    doses = np.array([week.first_doses_by_age for week in run.weeks])
    return _by_week(scenario, doses, run.daily.first_dose_coverage_by_age, 1)


def second_dose_ages(scenario: Scenario, run: Run) -> list[list[CalledRange]]:
    doses = np.array([week.second_doses_by_age for week in run.weeks])
    return _by_week(scenario, doses, run.daily.full_coverage_by_age, 1 - scenario.schedule.dropout)


def _by_week(
    scenario: Scenario, doses: Floats, coverage: Sequence[Sequence[float]], coming_share: float
) -> list[list[CalledRange]]:
    """`doses` is (week, age). Within an age group, the ranges that cut it are served in turn."""
    people = coming_share * priority_tiers(scenario)
    by_the_end = np.array(coverage)[:, -1] * scenario.place.population
    given_before = by_the_end - doses.sum(axis=0)
    given = given_before + np.vstack([np.zeros(doses.shape[1]), doses.cumsum(axis=0)])
    served = np.clip(given[:, None] - (people.cumsum(axis=0) - people), 0, people)
    by_tier = np.diff(served, axis=0).sum(axis=2)
    # Past first doses can have gone beyond the people thought reachable; their second doses follow.
    beyond = np.diff(np.clip(given - people.sum(axis=0), 0, None), axis=0)
    groups = [CalledRange(*group) for group in ranges_of(scenario.place.age_groups)]
    tiers = _ages_of_tiers(scenario, people, groups)

    weeks = []
    for total, in_tiers, in_groups in zip(doses.sum(axis=1), by_tier, beyond, strict=True):
        enough = np.maximum(_MORE_THAN_STRAGGLERS * np.minimum(total, people.sum(axis=1)), 1e-9)
        called = [part for tier in np.flatnonzero(in_tiers >= enough) for part in tiers[tier]]
        called += [groups[age] for age in np.flatnonzero(in_groups > _MORE_THAN_STRAGGLERS * total)]
        weeks.append(_joined(called) if total >= 0.5 else [])
    return weeks


def _ages_of_tiers(
    scenario: Scenario, people: Floats, groups: Sequence[CalledRange]
) -> list[list[CalledRange]]:
    held = sorted(parse_ranges(scenario.place.ages or "0+"))
    youngest, end = max(_youngest_age(scenario), held[0].first), held[-1].end
    ranges = priority_ranges(scenario.campaign.priority, scenario.place.age_groups)
    return [
        [
            CalledRange(max(called.first, group.first, youngest), min(called.end, group.end, end))
            for group, count in zip(groups, by_group, strict=True)
            if count > _EMPTY_BAND_PEOPLE and min(called.end, group.end) > youngest
        ]
        for called, by_group in zip(ranges, people, strict=True)
    ]


def _youngest_age(scenario: Scenario) -> float:
    """Return the age at which eligibility begins. A partly eligible group is its older part."""
    groups, eligible = scenario.place.age_groups, scenario.campaign.eligible_share
    first = next((index for index, share in enumerate(eligible) if share), 0)
    # The shares of older groups say nothing of where it begins.
    from_then_on = (*eligible[: first + 1], *[1.0] * (len(groups) - first - 1))
    if eligible[first] < 1 and eligible[first + 1 : first + 2] == eligible[first : first + 1]:
        return groups[first]  # the same share at each age is no minimum age
    campaign = scenario.campaign.model_copy(update={"eligible_share": from_then_on})
    return youngest_age(scenario.model_copy(update={"campaign": campaign})) or 0


def _joined(parts: Sequence[CalledRange]) -> list[CalledRange]:
    joined: list[CalledRange] = []
    for part in sorted(parts):
        if joined and part.first <= joined[-1].end:
            joined[-1] = CalledRange(joined[-1].first, max(joined[-1].end, part.end))
        else:
            joined.append(part)
    return joined
