"""The rollout program solved in process, for sweeps."""

import highspy
import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.engine.rollout.program import PlanningError, Program

TIME_LIMIT_SECONDS = 20.0
_OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "threads": 1,  # so that HiGHS starts no pool of its own, which a fork would lose
    "presolve": "off",
    "simplex_strategy": 4,  # primal, since the start is within every limit
    "simplex_scale_strategy": 0,
}
# Making a solver and its memory takes nearly as long as solving.
_idle_solvers: list[highspy.Highs] = []


def _take_a_solver() -> highspy.Highs:
    try:
        return _idle_solvers.pop()
    except IndexError:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            highs.setOptionValue(name, value)
        return highs


def solve_with_highs(program: Program) -> Floats:
    """Solve from `program.start`, so that no plan depends on what was solved before it."""
    highs, matrix = _take_a_solver(), program.matrix
    # HiGHS holds the limit against all the time that this solver has ever run.
    highs.setOptionValue("time_limit", highs.getRunTime() + TIME_LIMIT_SECONDS)
    rows, columns = matrix.shape
    highs.passModel(
        columns,
        rows,
        matrix.nnz,
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        program.cost,
        np.zeros(columns),
        program.upper,
        program.row_lower,
        program.row_upper,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        np.zeros(columns, dtype=np.int32),
    )
    if program.start is not None:
        start = highspy.HighsSolution()
        start.col_value = program.start.tolist()
        highs.setSolution(start)
    highs.run()
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise PlanningError(f"HiGHS: {highs.modelStatusToString(status)}")
    solution = np.array(highs.getSolution().col_value)
    _idle_solvers.append(highs)
    return solution
