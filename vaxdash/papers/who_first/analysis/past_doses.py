"""The main page's campaign so far, as this model's courses."""

from datetime import timedelta

import numpy as np

from vaxdash.papers.who_first.model.parameters import NO_PAST_COURSES, PastCourses
from vaxdash.questions.dose_interval.supply_plan import (
    DOSES_PER_COURSE,
    doses_before_start,
    vaccinated_so_far,
)
from vaxdash.scenario.scenario import Scenario


def past_courses(scenario: Scenario) -> PastCourses:
    """By day of any reported deaths. As with future doses, each counts as half a course."""
    series, efficacy = scenario.who_first.deaths, scenario.who_first.efficacy
    if series and scenario.campaign.doses_given:
        # Doses given after the start date bear on the later deaths, so the fit needs them too.
        scenario = scenario.model_copy(update={"start_date": series.last_date + timedelta(days=1)})
    one_dose, both_doses = vaccinated_so_far(scenario)
    if not one_dose + both_doses:
        return NO_PAST_COURSES
    courses = doses_before_start(scenario).sum(axis=0) / DOSES_PER_COURSE
    if series is None:
        return PastCourses(float(courses.sum()), (), efficacy)
    days = np.arange(-len(courses), 0) - scenario.day_of(series.first_date)
    by_day = np.bincount(days[days >= 0], courses[days >= 0])[: len(series.daily)]
    return PastCourses(float(courses[days < 0].sum()), tuple(by_day.tolist()), efficacy)
