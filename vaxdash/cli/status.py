"""A command reports a failure on standard error and in its exit status."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from vaxdash.errors import SolverError, VaxdashError

SOLVER_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def report(error: VaxdashError, source: str | None = None) -> int:
    print(f"vaxdash: {source}: {error}" if source else f"vaxdash: {error}", file=sys.stderr)
    return SOLVER_FAILED if isinstance(error, SolverError) else BAD_INPUT


@contextmanager
def notices_on_standard_error() -> Iterator[None]:
    """Print what the models log inside the block, such as that they are being compiled."""
    log, handler = logging.getLogger("vaxdash"), logging.StreamHandler()
    handler.setFormatter(logging.Formatter("vaxdash: %(message)s"))
    before = log.handlers, log.level, log.propagate
    log.handlers, log.propagate = [handler], False
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.handlers, level, log.propagate = before
        log.setLevel(level)
