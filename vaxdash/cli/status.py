"""Exit statuses, and the line that explains a failure."""

import sys

from vaxdash.errors import SolverError, VaxdashError

SOLVER_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def report(error: VaxdashError, source: str | None = None) -> int:
    print(f"vaxdash: {source}: {error}" if source else f"vaxdash: {error}", file=sys.stderr)
    return SOLVER_FAILED if isinstance(error, SolverError) else BAD_INPUT
