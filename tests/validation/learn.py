"""Learn the parameters in vaxdash/presets/courses.py from real outbreaks, and print them.

VAXDASH_REFERENCE_DIR=path/to/reference python -m tests.validation.learn
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import ndtr, ndtri, rel_entr, roots_sh_legendre
from scipy.stats import nbinom

from tests.validation import outbreaks
from vaxdash.calibration.outbreak_curves import OutbreakCurves, outbreak_curves
from vaxdash.presets import courses

# Older outbreaks than the scored ones are included, since users have those too.
AGES_WEEKS = (*outbreaks.SCORED_AGES_WEEKS, 20)
# Running totals are matched after these weeks, with these weights.
HORIZON_WEEKS = np.array([2, 4, 8, 13, 26])
HORIZON_WEIGHTS = np.array([0.1, 0.1, 0.1, 0.1, 0.6])
AVERAGE_WEIGHT = 0.15
QUANTILES, QUANTILE_WEIGHTS = roots_sh_legendre(7)
# The bounds keep curves in order, and keep more cases today from meaning fewer ahead.
BOUNDS = {
    "rise": (-2, 8),
    "rise_spread": (0.1, 4),
    "decay_per_week": (0.01, 2),
    "decay_spread": (0, 2),
    "skew": (-0.7, 0.7),
    "attack_rate_effect": (-0.6, 0),
    "age_effect": (-2, 0),
    "size_effect": (-0.4, 0),
}
BASIC = ("rise", "rise_spread", "decay_per_week")
# A typed count is often a rough one, which the data cannot show. This is our assumption.
ONE_COUNT_WIDENING = 1.1


@dataclass(frozen=True)
class Lesson:
    """What one course is learnt from, and which parameters it has besides the basic three."""

    table: str
    committed: courses.CourseCurves
    from_history: tuple[str, ...]
    from_one_count: tuple[str, ...]
    # The range is this much wider than the best fit, since new countries differ from these.
    widening: float


_CHOLERA = ("decay_spread", "skew", "attack_rate_effect")
_HAITI = ("attack_rate_effect",)
LESSONS = {
    "CHOLERA_FADING": Lesson("cholera_districts", courses.CHOLERA_FADING, _CHOLERA, _CHOLERA, 1.2),
    "CHOLERA_LASTING": Lesson("cholera_lasting", courses.CHOLERA_LASTING, _HAITI, _HAITI, 1.25),
    "MPOX_FADING": Lesson(
        "mpox_countries", courses.MPOX_FADING, ("age_effect", "size_effect"), ("size_effect",), 1.4
    ),
}


def curves_of(course, point, is_typed):
    return outbreak_curves(course, point.known[-1] if is_typed else point.known, point.population)


def learn_shape(lesson, points, is_typed, from_scratch):
    """Find the shape whose quantiles and whose average best match what followed.

    Quantiles are judged by the pinball loss of log(cases + 10), and the average by the Poisson
    deviance. A country weighs as the square root of its points, since one has most of them.
    """
    points = [
        p
        for p in points
        if len(p.known) in AGES_WEEKS and p.is_large and p.known[-1 if is_typed else -2 :].any()
    ]
    _, country, counts = np.unique(
        [p.country for p in points], return_inverse=True, return_counts=True
    )
    weights = counts[country] ** -0.5 / np.sqrt(counts).sum()
    real = np.cumsum([p.ahead for p in points], axis=1)[:, HORIZON_WEEKS - 1]
    each = [curves_of(lesson.committed, point, is_typed) for point in points]
    figures = np.array([(one.level, one.recent_cases, one.population) for one in each])
    committed = each[0].shape
    blank = courses.CurveShape(committed.rise_weeks, committed.largest_attack_rate, 1, 1, 0.2)
    names = BASIC + (lesson.from_one_count if is_typed else lesson.from_history)
    widening = lesson.widening * (ONE_COUNT_WIDENING if is_typed else 1)
    quantiles = np.r_[QUANTILES, ndtr(ndtri(QUANTILES) / widening)]

    def shape_of(values):
        return replace(blank, **dict(zip(names, map(float, values), strict=True)))

    def loss(values):
        weekly = OutbreakCurves(shape_of(values), *figures.T[..., None, None]).at(
            quantiles, outbreaks.WEEKS_AHEAD
        )
        totals, narrowed = np.split(weekly.cumsum(axis=-1)[..., HORIZON_WEEKS - 1], 2, axis=1)
        error = np.log((real[:, None] + 10) / (narrowed + 10))
        pinball = np.hypot(error, 0.05) / 2 + (QUANTILES[:, None] - 0.5) * error
        seen, expected = (
            np.diff(real, prepend=0),
            np.diff(QUANTILE_WEIGHTS @ totals, prepend=0) + 1e-6,
        )
        deviance = (rel_entr(seen, expected) - seen + expected).sum(axis=1) / (
            weights @ real[:, -1]
        )
        return weights @ (pinball @ HORIZON_WEIGHTS @ QUANTILE_WEIGHTS + AVERAGE_WEIGHT * deviance)

    first = [getattr(blank if from_scratch else committed, name) for name in names]
    best = minimize(loss, first, method="SLSQP", bounds=[BOUNDS[name] for name in names], tol=1e-8)
    assert best.success, best.message
    return shape_of(best.x)


def learn(lesson, points, from_scratch=False):
    """Learn a course. Starting the search at the committed parameters only saves time."""
    history, one_count = (learn_shape(lesson, points, x, from_scratch) for x in (False, True))
    return replace(lesson.committed, from_history=history, from_one_count=one_count)


def learn_fatality(rows):
    """Pool deaths over cases, and fit the spread between outbreaks as a negative binomial."""
    totals = rows.dropna().groupby(["place", "outbreak"])[["cases", "deaths"]].sum()
    cases, deaths = totals[totals.cases > 0].to_numpy().T
    mean = deaths.sum() / cases.sum()

    def loss(shape):
        return -nbinom.logpmf(deaths.round(), shape, shape / (shape + mean * cases)).sum()

    return courses.Fatality(float(mean), float(minimize_scalar(loss, bounds=(0.1, 20)).x))


def main():
    folder = outbreaks.reference_folder()
    for name, lesson in LESSONS.items():
        print(name)
        course = learn(lesson, outbreaks.points(folder, lesson.table), from_scratch=True)
        for shape in (course.from_history, course.from_one_count):
            print(", ".join(f"{key}={value:.3g}" for key, value in vars(shape).items() if value))
    print(learn_fatality(outbreaks.table(folder, "cholera_districts")))


if __name__ == "__main__":
    main()
