"""The rollout program solved in process, for sweeps."""

import highspy
import numpy as np

from vaxdash.models.arrays import Floats
from vaxdash.models.interval.rollout import PlanningError, Program

_TIME_LIMIT_SECONDS = 20.0


class WarmHighs:
    """Starts from its last basis when only the limits have changed. For one thread at a time."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._last: Program | None = None
        # With one thread HiGHS starts no pool of its own, which a fork would lose.
        options: dict[str, bool | int | float | str] = {
            "output_flag": False,
            "threads": 1,
            "presolve": "off",
            "simplex_scale_strategy": 0,
            "simplex_dual_edge_weight_strategy": 0,
            "time_limit": _TIME_LIMIT_SECONDS,
        }
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def __call__(self, program: Program) -> Floats:
        highs, matrix = self._highs, program.matrix
        rows, columns = matrix.shape
        basis = highs.getBasis() if self._last and self._last.matrix is matrix else None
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
        if basis is not None:
            highs.setBasis(basis)
        highs.run()
        if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise PlanningError(f"HiGHS: {highs.modelStatusToString(status)}")
        self._last = program
        return np.array(highs.getSolution().col_value)
