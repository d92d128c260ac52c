"""The campaign in a scenario: who can be reached, and what was given before day 0."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.questions.dose_interval.model.past import Past, Timing, share_out
from vaxdash.scenario.fields import AGE_GROUPS
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import SHORTEST_INTERVAL_DAYS
from vaxdash.text.language import _

LONGEST_PAST_YEARS = 5


def priority_order(scenario: Scenario) -> tuple[int, int, int]:
    first, second, third = map(AGE_GROUPS.index, scenario.campaign.priority.split(","))
    return first, second, third


def reachable_by_age(scenario: Scenario) -> Floats:
    """People who are eligible and willing, whether already vaccinated or not."""
    campaign = scenario.campaign
    shares = np.multiply(campaign.eligible_share, campaign.willing_share)
    return np.asarray(shares * scenario.place.population)


def _field(scenario: Scenario) -> str:
    return "campaign.totals" if scenario.campaign.totals else "campaign.doses_given"


def doses_before_start(scenario: Scenario) -> Floats:
    """First and second doses on each day before day 0."""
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
    # A negative correction takes back the latest doses before it.
    corrected = np.minimum.accumulate(doses.cumsum(axis=1)[:, ::-1], axis=1)[:, ::-1]
    return np.diff(corrected.clip(0), prepend=0.0)


def campaign_so_far(scenario: Scenario) -> Past:
    first_doses, second_doses = doses_before_start(scenario)
    if second_doses.sum() > first_doses.sum() + 0.5:
        raise InputError(_("There are more second doses than first doses."), _field(scenario))
    if first_doses.sum() > sum(scenario.place.population) + 0.5:
        raise InputError(
            _("There are more first doses than people. Check the place and its population."),
            _field(scenario),
        )
    # Doses really given count even where they exceed the people thought to be willing.
    reachable = reachable_by_age(scenario)
    limits = np.array([reachable, scenario.place.population - reachable])
    protection = scenario.protection
    timing = Timing(
        protection.first_dose_delay_days,
        protection.second_dose_delay_days,
        (
            protection.first_dose_wanes / protection.first_dose_waning_days,
            protection.second_dose_wanes / protection.second_dose_waning_days,
        ),
    )
    return Past(
        share_out(first_doses, limits, priority_order(scenario)),
        second_doses,
        1 - scenario.schedule.dropout,
        SHORTEST_INTERVAL_DAYS,
        timing,
    )
