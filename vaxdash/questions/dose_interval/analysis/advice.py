"""The answer at the top of the page: which interval, what it saves, and when that would change."""

from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from vaxdash.compute.arrays import Floats
from vaxdash.compute.cache import cache_key, cached, remembered
from vaxdash.compute.result import Result
from vaxdash.loading.edit import edit_scenario
from vaxdash.questions.dose_interval.analysis.compare import (
    chosen_option,
    comparison_of,
    options_to_run,
)
from vaxdash.questions.dose_interval.analysis.curves import (
    EFFICACY_STEPS,
    PAPER_INTERVALS_DAYS,
    curves_of,
)
from vaxdash.questions.dose_interval.analysis.outcomes import (
    OUTCOMES,
    about_as_good,
    sweep_plans,
)
from vaxdash.questions.dose_interval.analysis.plans import Plan, plan_options
from vaxdash.questions.dose_interval.analysis.results import (
    Advice,
    Comparison,
    Crossroads,
    TippingPoint,
)
from vaxdash.questions.dose_interval.analysis.run import run_setup
from vaxdash.questions.dose_interval.setup.epidemics import Setup
from vaxdash.questions.dose_interval.setup.input_sets import vary
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario

# How far either side of today's first-dose efficacy counts as near.
_NEAR_SHARE = 0.1


@cached
def advise(scenario: Scenario) -> Advice:
    """The run, the comparison of intervals and the tipping points, agreeing with one another."""
    setup, share = Setup(scenario), scenario.first_dose_share
    intervals = options_to_run(scenario, PAPER_INTERVALS_DAYS)
    option = chosen_option(scenario)
    # CBC is another process and the sweep releases the GIL, so the two overlap.
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(copy_context().run, run_setup, setup, option)
        plans = plan_options(setup, intervals)
        own = sweep_plans(setup, setup.own, plans)
        along_slider = _along_slider(setup, plans)
        run = running.result()

    # Where both solvers have a number, the page shows only the run's.
    chosen = intervals.index(option)
    for name in OUTCOMES:
        _replace_with_ties(own.of(name)[:, 0], -1, getattr(run, f"{name}_without_vaccine"))
        _replace_with_ties(own.of(name)[:, 0], chosen, getattr(run, name))
    comparison = comparison_of(scenario, plans, own.at(..., 0))

    is_apart = abs(EFFICACY_STEPS - share) > 1e-4
    today = int(np.searchsorted(EFFICACY_STEPS[is_apart], share))
    shares = np.insert(EFFICACY_STEPS[is_apart], today, share)
    outcome = np.insert(along_slider[:, is_apart], [today], own.judged(scenario), axis=1)
    against = _interval_to_beat(comparison, dict(zip(intervals, outcome[:, today], strict=False)))
    best = intervals.index(comparison.best_interval_days)
    allowed = CubicSpline(shares, outcome[: len(comparison.intervals)], axis=1)
    tipping = [_tipping_point(comparison, allowed, share, direction) for direction in (-1, 1)]
    crossroads = _crossroads(comparison, allowed, share, any(tipping))
    return Advice(
        run=run,
        comparison=comparison,
        curves=curves_of(scenario, shares, intervals, outcome),
        relative_efficacy=share,
        against_interval_days=against,
        saving=outcome[intervals.index(against), today] - outcome[best, today] if against else 0,
        holds_from=None if crossroads else tipping[0],
        holds_to=None if crossroads else tipping[1],
        crossroads=crossroads,
    )


class _AlongSlider(Result):
    outcome: list[list[float]]


def _along_slider(setup: Setup, plans: list[Plan]) -> Floats:
    """The outcome at each step of first-dose efficacy, which is the same wherever its slider is."""
    scenario = setup.scenario

    def compute() -> _AlongSlider:
        swept = sweep_plans(setup, vary(scenario, first_dose_share=EFFICACY_STEPS), plans)
        return _AlongSlider(outcome=swept.judged(scenario).tolist())

    intervals = [plan.rollout.option for plan in plans]
    unused: Any = {"vaccine": {"first_dose_relative_efficacy"}, "schedule": {"interval_days"}}
    inputs = [scenario.model_dump_json(exclude=unused), *intervals]
    return np.array(
        remembered(cache_key(f"{__name__}.slider", inputs), _AlongSlider, compute).outcome
    )


def _replace_with_ties(values: Floats, row: int, value: float) -> None:
    """Plans that came out the same stay the same."""
    values[np.isclose(values, values[row], rtol=1e-10, atol=0)] = value


def _interval_to_beat(comparison: Comparison, outcome: dict[Option, float]) -> int | None:
    """The shortest interval, or the chosen one if that is worse. Failing both, the worst."""
    allowed = [row.interval_days for row in comparison.intervals]
    best = outcome[comparison.best_interval_days]
    for candidates in ([allowed[0], comparison.chosen.interval_days], allowed):
        worst = max(candidates, key=outcome.__getitem__)
        if not equally_good(np.array([best, outcome[worst]]))[1]:
            return None if comparison.no_interval_matters == "no_epidemic" else worst
    return None


def _tipping_point(
    comparison: Comparison, outcome_at: CubicSpline, share: float, direction: int
) -> TippingPoint | None:
    """Walk from today's efficacy, a percentage point at a time, until the advice fails."""
    if comparison.no_interval_matters:
        return None
    allowed = np.array([row.interval_days for row in comparison.intervals])
    points = (np.arange(101) / 100)[::direction]
    points = points[(points - share) * direction > 1e-9]
    between = outcome_at(points)
    holds = equally_good(between)[np.isin(allowed, comparison.equally_good_days)].any(axis=0)
    if holds.all():
        return None
    failure = int(holds.argmin())
    return TippingPoint(
        relative_efficacy=points[failure - 1] if failure else share,
        best_interval_days_beyond=allowed[between[:, failure].argmin()],
    )


def _crossroads(
    comparison: Comparison, outcome_at: CubicSpline, share: float, flips: bool
) -> Crossroads | None:
    """Where the curves cross, short and long waits are advised together and one always "holds"."""
    allowed = np.array([row.interval_days for row in comparison.intervals])
    is_advised = np.isin(allowed, comparison.equally_good_days)
    is_split = (np.diff(np.flatnonzero(is_advised)) > 1).any()
    if (flips and not is_split) or comparison.no_interval_matters in ("no_epidemic", "no_doses"):
        return None
    near = np.round([share - _NEAR_SHARE, share + _NEAR_SHARE], 2).clip(0, 1)
    outcome = outcome_at(near)
    if equally_good(outcome).all(axis=1).any():
        return None
    lower, higher = allowed[outcome.argmin(axis=0)]
    return Crossroads(
        lower_efficacy=near[0],
        lower_interval_days=lower,
        higher_efficacy=near[1],
        higher_interval_days=higher,
    )


def with_other_protection(scenario: Scenario) -> Scenario:
    """With the switch between the paper's assumptions and field evidence thrown the other way."""
    if scenario.protection.preset == "field-evidence":
        return edit_scenario(scenario, {"protection.preset": "paper"})
    changes = {"protection.preset": "field-evidence", "method.second_dose_flow": "conserving"}
    return edit_scenario(scenario, changes)


def equally_good(outcome: Floats) -> Any:
    return about_as_good(outcome, np.array(np.inf))
