"""A scenario's Rt and variants, as the course of transmission by day."""

import numpy as np
from scipy.special import expit, logit

from vaxdash.compute.arrays import Floats
from vaxdash.engine.course import Course, Strain
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import Variant

ORIGINAL = Variant()
# Our assumption: a takeover is the logistic curve from 5% to 95%, stretched to run from 0 to 1.
_TAIL = 0.05


def with_dated_changes(scenario: Scenario, rt: Floats, shift: Floats | float = 0.0) -> Floats:
    """Lay the user's own changes of Rt, each moved by `shift`, over a course that is (..., day)."""
    rt = rt.copy()
    for change in sorted(scenario.epidemic.rt_changes, key=lambda change: change.date):
        rt[..., scenario.day_of(change.date) :] = change.rt + shift
    return rt


def rt_by_day(scenario: Scenario) -> Floats:
    """Return the `unchecked` course, in which only the user changes transmission."""
    return with_dated_changes(scenario, np.full(scenario.horizon_days, scenario.epidemic.rt))


def taken_over(scenario: Scenario, variant: Variant, days: Floats) -> Floats:
    """Return the variant's share of infections on these days, against the strain before it."""
    progress = (days - scenario.arrival_day(variant)) / variant.takeover_days
    curve = expit(logit(_TAIL) * (1 - 2 * progress))
    return np.asarray(np.round((curve - _TAIL) / (1 - 2 * _TAIL), 12).clip(0, 1))


def strain_of(variant: Variant) -> Strain:
    shares = variant.one_dose_share.as_tuple(), variant.two_dose_share.as_tuple()
    return Strain(*shares, variant.admission_risk, variant.death_risk)


def course_of(scenario: Scenario) -> Course:
    """Return the course. It leaves out strains that do not circulate in the time ahead."""
    days, every = np.arange(scenario.horizon_days + 1.0), [ORIGINAL, *scenario.variants]
    position = sum((taken_over(scenario, one, days) for one in every[1:]), np.zeros(len(days)))
    first, last = int(position[0]), int(np.ceil(position[-1]))
    spread = np.interp(position, range(len(every)), [one.spread for one in every])
    return Course(
        rt=rt_by_day(scenario),
        strains=tuple(map(strain_of, every[first : last + 1])),
        strain_position=position - first,
        strain_spread=spread / spread[0],
    )
