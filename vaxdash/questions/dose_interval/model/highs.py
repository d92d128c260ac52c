"""The rollout program solved in process, for sweeps."""

import highspy
import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.questions.dose_interval.model.rollout import PlanningError, Program

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,  # so that HiGHS starts no pool of its own, which a fork would lose
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 0,
    "time_limit": 20.0,
}


def solve_with_highs(program: Program) -> Floats:
    """Warm-started from `program.start`, so no plan depends on what was solved before it."""
    highs, matrix = highspy.Highs(), program.matrix  # type: ignore[no-untyped-call]
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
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
    start = highspy.HighsSolution()
    start.col_value = program.start.tolist()
    highs.setSolution(start)
    highs.run()
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise PlanningError(f"HiGHS: {highs.modelStatusToString(status)}")
    return np.array(highs.getSolution().col_value)
