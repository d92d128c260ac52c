"""The rollout program solved by PuLP with its bundled CBC, for the scenario on screen."""

import logging
import subprocess
import tempfile
import threading
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pulp
from pulp.apis.coin_api import pulp_cbc_path
from scipy import sparse

from vaxdash.compute.arrays import Floats
from vaxdash.engine.rollout.highs import solve_with_highs
from vaxdash.engine.rollout.program import PlanningError, Program

TIME_LIMIT_SECONDS = 20.0
CBC_PATH: str = pulp.COIN_CMD.executableExtension(pulp_cbc_path)

log = logging.getLogger(__name__)
_given_up = threading.Lock()  # taken at CBC's first failure, and never released


class _SupervisedCbc(pulp.COIN_CMD):  # type: ignore[misc]
    """PuLP waits for ever for a CBC that hangs, and leaves its files behind when one fails."""

    def actualSolve(self, problem: Any, **options: Any) -> Any:
        with tempfile.TemporaryDirectory(prefix="vaxdash-cbc-") as folder:
            model, solution = str(Path(folder, "plan.mps")), str(Path(folder, "plan.sol"))
            variables, variable_names, row_names, _objective = problem.writeMPS(model, rename=1)
            subprocess.run(
                [self.path, model, "-initialSolve", "-solution", solution],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,  # its end wakes us; with none, Python polls ever slower
                stderr=subprocess.DEVNULL,
                timeout=self.timeLimit,
                check=True,
            )
            status, values, *_duals, solution_status = self.readsol_MPS(
                solution, problem, variables, variable_names, row_names
            )
        problem.assignVarsVals(values)
        problem.assignStatus(status, solution_status)
        return status


def solve_with_cbc(program: Program) -> Floats:
    """Solve with CBC. Once that has failed, HiGHS finds the same plans instead."""
    if not _given_up.locked():
        try:
            return solve_with_cbc_alone(program)
        except PlanningError as error:
            if _given_up.acquire(blocking=False):
                log.warning("HiGHS will plan every rollout, since CBC failed (%s).", error)
    return solve_with_highs(program)


def try_cbc() -> None:
    """Test CBC before a server forks, so that all its processes know whether it works."""
    one = np.ones(1)
    solve_with_cbc(Program(-one, sparse.csr_array([one]), one, -np.inf * one, one, start=0 * one))


def solve_with_cbc_alone(program: Program) -> Floats:
    problem = pulp.LpProblem("rollout", pulp.LpMinimize)
    variables = [
        problem.add_variable(f"x{index:04}", 0, upper if upper < np.inf else None)
        for index, upper in enumerate(program.upper.tolist())
    ]
    problem.setObjective(
        pulp.LpAffineExpression(zip(variables, program.cost.tolist(), strict=True))
    )
    matrix = program.matrix
    terms = list(
        zip((variables[index] for index in matrix.indices), matrix.data.tolist(), strict=True)
    )
    limits = zip(
        pairwise(matrix.indptr), program.row_lower, program.row_upper.tolist(), strict=True
    )
    for (start, end), lower, upper in limits:
        sense = pulp.LpConstraintEQ if lower == upper else pulp.LpConstraintLE
        problem.addConstraint(pulp.LpConstraint(terms[start:end], sense, rhs=upper))

    try:
        problem.solve(_SupervisedCbc(path=CBC_PATH, timeLimit=TIME_LIMIT_SECONDS))
    except subprocess.TimeoutExpired:
        raise PlanningError(f"CBC: > {TIME_LIMIT_SECONDS:g} s") from None
    except subprocess.CalledProcessError as error:
        raise PlanningError(f"CBC: exit {error.returncode}") from None
    except (OSError, IndexError, ValueError) as error:  # no binary, no folder, or a broken answer
        raise PlanningError(f"CBC: {type(error).__name__}") from error
    # A solve that was cut short still has the status "Optimal".
    if problem.sol_status != pulp.LpSolutionOptimal:
        raise PlanningError(f"CBC: {pulp.LpSolution[problem.sol_status]}")
    return np.array([variable.varValue for variable in variables], dtype=np.float64)
