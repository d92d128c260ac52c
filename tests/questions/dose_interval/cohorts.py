"""A slow, plain reference that follows each day's cohort by itself, with no delay equations.

Doses are given at noon. The susceptible of each cohort move between levels on their own dates.
"""

import numpy as np

from tests.questions.dose_interval import paper

NONE, NOT_YET, ONE, ONE_WANED, TWO, TWO_WANED = range(6)


def _efficacies(scenario):
    protection, full = scenario.protection, np.array(scenario.vaccine.efficacy.as_tuple())
    one = scenario.vaccine.first_dose_relative_efficacy * full
    if protection.first_dose_by_outcome:
        one = np.array(protection.first_dose_efficacy.as_tuple())
    progress = np.clip((scenario.schedule.interval_days - 42) / (84 - 42), 0, 1)
    full[:2] *= protection.short_interval_share + (1 - protection.short_interval_share) * progress
    left = np.array(protection.waned_share.as_tuple())
    by_age = [1, 1, protection.older_efficacy_share]
    return [
        np.outer(level, by_age) for level in (0 * one, 0 * one, one, one * left, full, full * left)
    ]


def cohort_deaths(scenario, first_doses, second_doses):
    """Deaths, given each day's doses. Second doses go to whoever has waited longest."""
    place, protection, days = scenario.place, scenario.protection, len(first_doses)
    susceptibility, *severity = paper.level_parameters(place, _efficacies(scenario))
    cuts = [protection.first_dose_transmission_cut, protection.second_dose_transmission_cut]
    infectivity = 1 - np.array([0, 0, *np.repeat(cuts, 2)])
    waning = {
        ONE: protection.first_dose_wanes / protection.first_dose_waning_days,
        TWO: protection.second_dose_wanes / protection.second_dose_waning_days,
    }
    start = paper.start(place)
    rates = paper.beta_for(1, place, start[0]) * np.array(place.contacts) / sum(place.population)
    rt_from = {scenario.day_of(change.date): change.rt for change in scenario.epidemic.rt_changes}

    # Row 0 is the unvaccinated, row 1 those with two doses, and then a row for each day.
    susceptible = np.zeros((days + 2, 6, 3))
    susceptible[0, NONE] = start[0]
    ill = np.zeros((6, 6, 3))
    ill[:, NONE] = start[1:]

    def slopes(susceptible, ill, rt):
        e, a, i, h = ill[:4]
        hazard = rt * rates @ (infectivity @ (e + a + 0.9 * i + 0.1 * h))
        infections = susceptibility * hazard * susceptible
        change = -infections
        for level, rate in waning.items():
            change[:, level] -= rate * susceptible[:, level]
            change[:, level + 1] += rate * susceptible[:, level]
        return change, np.array(paper.progression(infections.sum(axis=0), e, a, i, h, *severity))

    def half_day(susceptible, ill, rt):
        first = slopes(susceptible, ill, rt)
        middle = slopes(susceptible + first[0] / 4, ill + first[1] / 4, rt)
        return susceptible + middle[0] / 2, ill + middle[1] / 2

    returning, rt = 1 - scenario.schedule.dropout, scenario.epidemic.rt
    room = np.multiply(scenario.campaign.willing_share, scenario.campaign.eligible_share)
    room *= place.population
    order = [("0-19", "20-59", "60+").index(age) for age in scenario.campaign.priority.split(",")]
    unserved = np.zeros(days)  # people in each cohort who have yet to return
    remaining = np.zeros(days)  # and all who are left in it, dropouts included
    boosts = [[] for _ in range(days + 100)]
    for day in range(days):
        rt = rt_from.get(day, rt)
        susceptible, ill = half_day(susceptible, ill, rt)

        present = susceptible[0, NONE] + ill[4, NONE]
        given = paper.by_priority(first_doses[day], np.minimum(present, room), order)
        room -= given
        share = given / np.maximum(present, 1e-9)
        susceptible[day + 2, NOT_YET] = share * susceptible[0, NONE]
        susceptible[0, NONE] *= 1 - share
        ill[4, NONE] *= 1 - share
        unserved[day], remaining[day] = returning * first_doses[day], first_doses[day]

        if (cohort := day - protection.first_dose_delay_days) >= 0:
            susceptible[cohort + 2, ONE] += susceptible[cohort + 2, NOT_YET]
            susceptible[cohort + 2, NOT_YET] = 0
        doses = second_doses[day]
        for cohort in np.flatnonzero(unserved > 1e-6):
            served = min(doses, unserved[cohort])
            if served > 1e-6:
                protected = max(
                    day + protection.second_dose_delay_days,
                    cohort + protection.first_dose_delay_days,
                )
                boosts[protected].append((cohort, served / remaining[cohort]))
                unserved[cohort] -= served
                remaining[cohort] -= served
                doses -= served
        for cohort, share in boosts[day]:
            susceptible[1, TWO] += share * susceptible[cohort + 2].sum(axis=0)
            susceptible[cohort + 2] *= 1 - share

        susceptible, ill = half_day(susceptible, ill, rt)
    return ill[5].sum()
