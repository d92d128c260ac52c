"""The campaign in a scenario: who can be reached, and what was given before day 0.

Arrays have a column for each of the `Cells`, which are the age bands unless there are groups.
"""

from collections.abc import Sequence

import numpy as np

from vaxdash.calibration.group_risks import order_of_risk
from vaxdash.calibration.groups import (
    Order,
    cell_share_younger,
    cells_of,
    share_not_eligible,
    with_fixed_places,
    without_groups,
)
from vaxdash.compute.arrays import Floats, running_total
from vaxdash.compute.cache import cached
from vaxdash.engine.history import DoseHistory, Timing
from vaxdash.errors import InputError
from vaxdash.scenario.ages import AgeRange, parse_ranges, priority_ranges, ranges_of
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import SHORTEST_INTERVAL_DAYS
from vaxdash.text.language import _

LONGEST_PAST_YEARS = 5


def share_out(doses: Floats, tiers: Floats) -> Floats:
    """Split daily doses by age. `tiers` is people by tier and age, each filled before the next."""
    sizes = tiers.sum(axis=1)
    taken = np.clip(running_total(doses)[:, None] - running_total(sizes)[:-1], 0, sizes)
    placed: Floats = taken @ (tiers / np.maximum(sizes, 1e-300)[:, None])
    return np.diff(placed, axis=0).clip(0)


def left_in(tiers: Floats, placed: Floats) -> Floats:
    """Return the people left in each tier, once `placed` of each age are taken from the front."""
    return np.diff((running_total(tiers) - placed).clip(0), axis=0)


def _spans(scenario: Scenario, ranges: Sequence[AgeRange]) -> Floats:
    """Return each age group's share that is younger than each range's two ends: (range, 2, age)."""
    return np.array([[cell_share_younger(scenario, age) for age in ends] for ends in ranges])


def share_within(scenario: Scenario, ages: str) -> Floats:
    """Return the share of each age group that lies in ranges such as "0-4,80+"."""
    return np.asarray(np.diff(_spans(scenario, parse_ranges(ages)), axis=1).sum(axis=(0, 1)))


def _priority_spans(scenario: Scenario) -> Floats:
    return _spans(scenario, priority_ranges(scenario.campaign.priority, scenario.place.age_groups))


@cached
def tiers_of_ages(scenario: Scenario) -> Floats:
    """Return the eligible and willing people, vaccinated or not, in each range of ages called."""
    cells = cells_of(scenario)
    spans = np.maximum(_priority_spans(scenario), share_not_eligible(scenario))
    willing = cells.of_band(scenario.campaign.willing_share)
    return np.asarray(np.diff(spans, axis=1)[:, 0] * willing * cells.people)


def _group_by_group(scenario: Scenario, tiers: Floats, order: Order) -> Floats:
    """Go through the tiers of ages once for each turn in the order of groups."""
    if not scenario.groups:
        return tiers
    group = cells_of(scenario).group
    every = np.vstack([tiers * np.isin(group, together) for together in order])
    return every[every.any(axis=1)]


def usual_order(scenario: Scenario) -> Order:
    """Return the order of groups on every page but Groups: by risk, but for the fixed places."""
    return with_fixed_places(scenario, order_of_risk(scenario))


def priority_tiers(scenario: Scenario, order: Order | None = None) -> Floats:
    """Return the people whom each tier calls: group by group, and within each by age."""
    return _group_by_group(scenario, tiers_of_ages(scenario), order or usual_order(scenario))


def reachable_by_age(scenario: Scenario) -> Floats:
    """Return those who are called, eligible and willing, whether already vaccinated or not."""
    return np.asarray(tiers_of_ages(without_groups(scenario)).sum(axis=0))


def _overflow_tiers(scenario: Scenario) -> Floats:
    """Add tiers for everyone else, since doses really given can go past the reachable."""
    population, tiers = cells_of(scenario).people, tiers_of_ages(scenario)
    called = np.diff(_priority_spans(scenario), axis=1)[:, 0] * population
    parts = (tiers, called - tiers, population - called.sum(axis=0, keepdims=True))
    # By risk alone, since fixing a group's place today does not change the past.
    order = order_of_risk(scenario)
    return np.vstack([_group_by_group(scenario, part.clip(0), order) for part in parts])


def _field(scenario: Scenario) -> str:
    return "campaign.totals" if scenario.campaign.totals else "campaign.doses_given"


def doses_before_start(scenario: Scenario) -> Floats:
    """Return the first doses and the second doses of each day before day 0."""
    totals = scenario.campaign.totals
    rows = [row for row in scenario.campaign.doses_given if scenario.day_of(row.date) < 0]
    dates = [totals.start_date] if totals else [row.date for row in rows]
    days = -min(map(scenario.day_of, dates), default=0)
    if days > LONGEST_PAST_YEARS * 366:
        raise InputError(
            _("The campaign so far can go back {years} years at most. Check the dates.").format(
                years=LONGEST_PAST_YEARS
            ),
            _field(scenario),
        )
    doses = np.zeros((2, days))
    if totals:
        # At a steady pace, each second dose came this long after its first.
        returning = max(totals.first_doses * (1 - scenario.schedule.dropout), 1e-9)
        second_days = int(np.clip(round(days * totals.second_doses / returning), 1, days))
        doses[0] = totals.first_doses / days
        doses[1, -second_days:] = totals.second_doses / second_days
    for row in rows:
        doses[:, scenario.day_of(row.date)] += (row.first_doses, row.second_doses)
    return _corrected(doses)


def _corrected(doses: Floats) -> Floats:
    """Let each negative correction take back the latest doses before it, in (series, day)."""
    totals = np.minimum.accumulate(doses.cumsum(axis=1)[:, ::-1], axis=1)[:, ::-1]
    return np.diff(totals.clip(0), prepend=0.0)


def _first_doses_by_age(scenario: Scenario, first_doses: Floats, tiers: Floats) -> Floats:
    """Split first doses by age: as far as a file gave their ages, and otherwise by priority."""
    campaign = scenario.campaign
    known = np.zeros((len(campaign.dose_ages), len(first_doses)))
    for row in campaign.doses_given:
        if row.first_doses_by_age and (day := scenario.day_of(row.date)) < 0:
            known[:, day] += row.first_doses_by_age
    if not known.any():
        return share_out(first_doses, tiers)
    known = _corrected(known)
    known *= np.minimum(first_doses / np.maximum(known.sum(axis=0), 1e-9), 1)
    inside = np.diff(_spans(scenario, ranges_of(campaign.dose_ages)), axis=1)[:, 0]
    placed = np.sum(
        [share_out(*one) for one in zip(known, inside[:, None] * tiers, strict=True)], 0
    )
    rest = (first_doses - placed.sum(axis=1)).clip(0)
    return np.asarray(placed + share_out(rest, left_in(tiers, placed.sum(axis=0))))


def history_of(scenario: Scenario) -> DoseHistory:
    """Return the campaign so far, which is empty if it has not begun."""
    first_doses, second_doses = doses_before_start(scenario)
    if second_doses.sum() > first_doses.sum() + 0.5:
        raise InputError(_("There are more second doses than first doses."), _field(scenario))
    if first_doses.sum() > sum(scenario.place.population) + 0.5:
        raise InputError(
            _("There are more first doses than people. Check the place and its population."),
            _field(scenario),
        )
    protection = scenario.protection
    timing = Timing(
        protection.first_dose_delay_days,
        protection.second_dose_delay_days,
        (
            protection.first_dose_wanes / protection.first_dose_waning_days,
            protection.second_dose_wanes / protection.second_dose_waning_days,
        ),
    )
    by_age = np.zeros((0, len(cells_of(scenario).people)))
    if len(first_doses):
        by_age = _first_doses_by_age(scenario, first_doses, _overflow_tiers(scenario))
    return DoseHistory(
        by_age,
        second_doses,
        1 - scenario.schedule.dropout,
        SHORTEST_INTERVAL_DAYS,
        timing,
    )
