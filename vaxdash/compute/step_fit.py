"""Fitting a step function of transmission to counts, for any model.

The unknowns are logarithms: of the epidemic's size on the first day, then of each step.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from threadpoolctl import threadpool_limits

from vaxdash.compute.arrays import Floats
from vaxdash.compute.compiling import map_on_threads
from vaxdash.compute.result import Progress

USUAL_LOG_JUMP = 0.3  # between neighbouring steps: our assumption
_MOST_ROUNDS, _USUAL_ROUNDS = 30, 6
_DERIVATIVE_STEP = 1e-6

Scale = Callable[[Floats], Floats]


class Nudged(NamedTuple):
    """These are the modelled counts, (unknown, count), before and after each unknown moves."""

    before: Floats
    after: Floats
    steps: Floats


@dataclass(frozen=True)
class StepProblem:
    modelled: Callable[[Floats], Floats]  # from the unknowns to one value for each of `reported`
    reported: Floats
    guess: Floats  # a flat epidemic of any size, unless it `is_near` the answer
    limits: Floats  # the lowest, then the highest
    scale: Scale  # on which the errors are squared
    least_noise: float = 0.0  # on that scale
    nudged: Callable[[Floats], Nudged] | None = None  # if there is a quicker way than one by one
    is_near: bool = False


@dataclass(frozen=True)
class StepFit:
    logs: Floats
    covariance: Floats
    freedom: float  # counts, less the unknowns that they really settle


def fit_in_steps(problem: StepProblem, progress: Progress) -> StepFit:
    """Fit the steps, first roughly and then closely.

    An error in an early step grows exponentially, which traps a solver that starts on the counts.
    So the first fit is to their logarithm, where the problem is nearly linear.
    """
    reported, (lowest, highest) = problem.reported, problem.limits

    def on_log_scale(counts: Floats) -> Floats:
        return np.asarray(np.log(np.maximum(counts, 0) + reported.max() / 1000))

    logs = np.clip(problem.guess, lowest, highest)
    if not problem.is_near:
        level = max(problem.modelled(logs).mean(), 1e-300)
        logs[0] += on_log_scale(reported).mean() - np.log(level)
        logs = np.clip(logs, lowest + 0.1, highest - 0.1)
        logs = _minimise(problem, logs, on_log_scale, 0.1, 1e-2, lambda x: progress(x / 2)).logs
    errors = problem.scale(problem.modelled(logs)) - problem.scale(reported)
    noise = max(float(np.median(np.abs(errors))), problem.least_noise)
    return _minimise(
        problem, logs, problem.scale, noise, 1e-4, lambda done: progress(0.5 + done / 2)
    )


def _one_by_one(modelled: Callable[[Floats], Floats], logs: Floats) -> Nudged:
    steps = np.full(len(logs), _DERIVATIVE_STEP)
    return Nudged(modelled(logs), np.array(map_on_threads(modelled, logs + np.diag(steps))), steps)


def _minimise(
    problem: StepProblem,
    guess: Floats,
    scale: Scale,
    noise: float,
    least_gain: float,
    progress: Progress,
) -> StepFit:
    """Solve by least squares, with a cost on jumps between steps in proportion to the noise.

    Without it, steps with few counts would swing from limit to limit. It stops when a round gains
    less than the share `least_gain`.
    """
    target, done = scale(problem.reported), 0
    jumps = np.diff(np.eye(len(guess))[1:], axis=0) * noise / USUAL_LOG_JUMP
    nudged = problem.nudged or partial(_one_by_one, problem.modelled)

    def residuals(logs: Floats) -> Floats:
        return np.concatenate([scale(problem.modelled(logs)) - target, jumps @ logs])

    def jacobian(logs: Floats) -> Floats:
        nonlocal done
        progress(done / (done + _USUAL_ROUNDS))
        done += 1
        before, after, steps = nudged(logs)
        return np.vstack([(scale(after) - scale(before)).T / steps, jumps])

    # On a busy server, BLAS threads wait on each other for far longer than these matrices take.
    with threadpool_limits(1):
        solution = least_squares(
            residuals,
            guess,
            jacobian,
            bounds=problem.limits,
            max_nfev=_MOST_ROUNDS,
            ftol=least_gain,
            gtol=1e-14,
        )
        slopes, errors = solution.jac[: len(target)], solution.fun[: len(target)]
        inverse = np.linalg.pinv(solution.jac.T @ solution.jac)
        freedom = max(len(target) - float(np.sum(slopes @ inverse * slopes)), 1.0)
    variance = max(errors @ errors / freedom, problem.least_noise**2)
    return StepFit(solution.x, variance * inverse, freedom)
