"""A scenario's people, past doses and epidemic are put into the terms of the delay model."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from vaxdash.calibration.campaign import doses_before_start
from vaxdash.calibration.course import rt_by_day
from vaxdash.compute.arrays import Floats
from vaxdash.compute.result import Result
from vaxdash.errors import InputError
from vaxdash.papers import campaign
from vaxdash.papers.who_first.model import parameters as paper
from vaxdash.papers.who_first.model import start
from vaxdash.papers.who_first.model.equations import SUSCEPTIBLE
from vaxdash.papers.who_first.model.parameters import NO_PAST_COURSES, Community, PastCourses
from vaxdash.presets import ages
from vaxdash.presets.place_figures import by_year
from vaxdash.presets.places import Context
from vaxdash.scenario.ages import DECADES
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.who_first import WhoFirst
from vaxdash.text.language import _


class Decades(Result):
    """A place is regrouped into ages 0-9 up to 80+, by its country's pattern within each band."""

    population: list[float]
    contacts: list[list[float]]  # of one person (row) in a day
    recovered_share: list[float]


def decades_of(scenario: Scenario) -> Decades:
    place = scenario.place
    yearly = by_year(Context.of(scenario), dict(place), place.age_groups)
    people = yearly["population"]
    population = np.maximum(ages.total(people, DECADES), ages.SMALLEST_GROUP_PEOPLE)
    can_be_met = people > 1e-9 * people.sum()  # a camp or a group may hold nobody of some ages
    contacts = ages.group_contacts(yearly["contacts"] * can_be_met, people, DECADES)
    if place.mixing == "even":
        contacts = np.tile(population / population.sum(), (len(DECADES), 1))
    return Decades(
        population=population.tolist(),
        contacts=contacts.tolist(),
        recovered_share=ages.mean(yearly["recovered_share"], people, DECADES).tolist(),
    )


def community_of(place: Decades, inputs: WhoFirst) -> Community:
    return Community(
        np.array(place.population),
        np.array(place.contacts).T,
        inputs.group_share,
        inputs.births_per_1000 / 1000 / paper.DAYS_PER_YEAR,
        inputs.other_deaths_per_1000 / 1000 / paper.DAYS_PER_YEAR,
    )


def day_0_date(scenario: Scenario) -> date | None:
    """Return the start date, or the day after the reported deaths if they do not cover it."""
    series, chosen = scenario.who_first.deaths, scenario.start_date
    if series is None or (chosen and series.first_date <= chosen <= series.last_date):
        return chosen
    return series.last_date + timedelta(days=1)


def past_courses(scenario: Scenario) -> PastCourses:
    """Count the campaign so far, by day of any reported deaths. Each dose is half a course."""
    series, efficacy = scenario.who_first.deaths, scenario.who_first.efficacy
    if series and scenario.campaign.doses_given:
        # Doses given after the start date bear on the later deaths, so the fit needs them too.
        scenario = scenario.model_copy(update={"start_date": series.last_date + timedelta(days=1)})
    one_dose, both_doses = campaign.vaccinated_so_far(scenario)
    if not one_dose + both_doses:
        return NO_PAST_COURSES
    courses = doses_before_start(scenario).sum(axis=0) / campaign.DOSES_PER_COURSE
    if series is None:
        return PastCourses(float(courses.sum()), (), efficacy)
    days = np.arange(-len(courses), 0) - scenario.day_of(series.first_date)
    by_day = np.bincount(days[days >= 0], courses[days >= 0])[: len(series.daily)]
    return PastCourses(float(courses[days < 0].sum()), tuple(by_day.tolist()), efficacy)


@dataclass(frozen=True)
class StartingEpidemic:
    start: Floats
    transmission_by_day: Floats
    days_before_day_0: int = 0


def main_page_epidemic(
    scenario: Scenario, community: Community, past: PastCourses
) -> StartingEpidemic:
    """Start an epidemic from the main page's Rt, prior immunity and today's count."""
    place = scenario.place
    recovered = np.array(decades_of(scenario).recovered_share)[paper.AGE_OF_GROUP]
    immune = past.immune(community, recovered)
    rt = rt_by_day(scenario.model_copy(update={"horizon_days": scenario.who_first.horizon_days}))
    transmission = scenario.epidemic.rt / start.reproduction_number(community, immune)
    growth, split = start.steady_growth(community, immune, transmission)
    if place.daily_cases is None:
        field = "place.admissions_per_day"
        onsets = place.admissions_per_day / start.admissions_per_onset(growth, split)
    else:
        field = "place.cases_per_day" if place.cases_per_week is None else "place.cases_per_week"
        onsets = place.daily_cases / (1 - paper.ASYMPTOMATIC_SHARE)
    infected = start.infected_people(growth, onsets * split)
    if start.infected_share(community, immune, infected).max() >= 1:
        raise InputError(
            _("In this model, so large an epidemic needs more infected people than there are."),
            field,
        )
    state = start.starting_state(community, immune, infected)
    not_susceptible = 1 - state[:, SUSCEPTIBLE] / community.people
    return StartingEpidemic(
        start.split_by_vaccination(state, community, recovered, past),
        rt / start.reproduction_number(community, not_susceptible),
    )
