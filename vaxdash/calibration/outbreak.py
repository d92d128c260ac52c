"""A `fading` or `lasting` course: the outbreak goes on from its counts as real ones did."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from vaxdash.calibration.building import build_model
from vaxdash.calibration.course import with_dated_changes
from vaxdash.calibration.fit.replay import changed
from vaxdash.calibration.fit.reported import FIELD, checked_weeks, counts_by_week
from vaxdash.calibration.group_figures import with_group_figures
from vaxdash.calibration.outbreak_curves import OutbreakCurves, outbreak_curves, updated_fatality
from vaxdash.calibration.per_case import cases_this_week, per_case
from vaxdash.calibration.transmission import (
    cases_by_day,
    draws_following,
    level_start,
    rt_for_cases,
    weeks_needed,
)
from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cached
from vaxdash.engine.draws import Draws
from vaxdash.engine.model import Model
from vaxdash.errors import InputError
from vaxdash.presets.courses import CHOLERA_FATALITY, Fatality, course_curves
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_number
from vaxdash.text.language import _


@dataclass(frozen=True)
class Outbreak:
    weekly_cases: Floats  # so far, with NaN for a week with no report
    curves: OutbreakCurves
    first_day: int  # from the end of the last count to day 0
    weeks: int  # that a curve must cover
    has_history: bool

    def average(self) -> Floats:
        return self.curves.average(self.weeks)[None]

    def at(self, quantiles: ArrayLike) -> Floats:
        return self.curves.at(quantiles, self.weeks)


def uses_counts(scenario: Scenario) -> bool:
    """Tell whether reported counts set today's level, which a typed count would otherwise do."""
    return scenario.epidemic.reported is not None and scenario.epidemic.fit.sets_infections


@cached
def outbreak_of(scenario: Scenario) -> Outbreak:
    place, reported, first_day = scenario.place, scenario.epidemic.reported, 0
    people = sum(place.population)
    if reported and uses_counts(scenario):
        counts, first_day = checked_weeks(scenario)
        weekly = counts / per_case(place, reported.measure)
        if np.nansum(weekly) > people:
            message = _("These counts mean {cases} cases among {people} people. Check the place.")
            total = format_number(np.nansum(weekly))
            raise InputError(message.format(cases=total, people=format_number(people)), FIELD)
    else:
        weekly = np.array([cases_this_week(with_group_figures(scenario).place)])
    course = course_curves(scenario.disease.preset, scenario.epidemic.course)
    curves = outbreak_curves(course, weekly, people)
    weeks = weeks_needed(first_day + scenario.horizon_days)
    return Outbreak(weekly, curves, first_day, weeks, curves.shape is course.from_history)


def fatality_of(scenario: Scenario) -> Fatality:
    """Return the deaths for each case: the place's figure, weighed against its reported deaths."""
    reported, deaths = scenario.epidemic.reported, scenario.epidemic.reported_deaths
    # We assume that every disease's fatality varies between outbreaks as cholera's does.
    usual = replace(CHOLERA_FATALITY, deaths_per_case=per_case(scenario.place, "deaths"))
    if reported is None or deaths is None:
        return usual
    last_day = -checked_weeks(scenario)[1]
    both = np.array([counts_by_week(scenario, one, last_day) for one in (reported, deaths)])
    counted, died = both[:, np.isfinite(both).all(axis=0)].sum(axis=1)
    cases = counted / per_case(scenario.place, reported.measure)
    if died > cases:
        message = _("There are more deaths than cases in the same weeks. Check both series.")
        raise InputError(message, "epidemic.reported_deaths")
    return updated_fatality(usual, cases, died) if cases else usual


def with_outbreak_figures(scenario: Scenario) -> Scenario:
    """Return a copy that shows the level and the fatality which the reported counts give."""
    place = scenario.place
    factor = fatality_of(scenario).deaths_per_case / per_case(place, "deaths")
    figures: dict[str, object] = {}
    if scenario.epidemic.reported_deaths:
        fatal = np.minimum(factor * np.array(place.deaths_per_admission), 1)
        figures["deaths_per_admission"] = tuple(fatal.tolist())
    if uses_counts(scenario):
        figures |= dict.fromkeys(TODAYS_COUNTS) | {"admissions_per_day": 0.0}
        figures["cases_per_week"] = round(float(outbreak_of(scenario).curves.level), 1)
    figures["borrowed"] = tuple(name for name in place.borrowed if name not in figures)
    return changed(scenario, place=figures, epidemic={"reported_deaths": None})


def following_the_average(scenario: Scenario) -> Model:
    """Return the model whose cases, with no further doses, are the average of real outbreaks'."""
    outbreak = outbreak_of(scenario)
    cases = cases_by_day(outbreak.average(), outbreak.first_day, scenario.horizon_days)
    model = level_start(build_model(changed(scenario, epidemic={"rt": 1.0})), cases[0, 0])
    rt = with_dated_changes(scenario, rt_for_cases(model, cases)[0])
    return replace(model, course=replace(model.course, rt=rt))


def outbreak_draws(scenario: Scenario, model: Model, quantiles: ArrayLike) -> Draws:
    """Return the courses at these quantiles of real outbreaks, with all else as in the model."""
    outbreak = outbreak_of(scenario)
    draws = draws_following(model, outbreak.at(quantiles), outbreak.first_day)
    assert draws.rt is not None
    return replace(draws, rt=with_dated_changes(scenario, draws.rt))
