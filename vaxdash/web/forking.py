"""For the server's helper processes."""

import contextlib
import os
from collections.abc import Iterator

from vaxdash.web.logs import log_failure


@contextlib.contextmanager
def until_exit() -> Iterator[None]:
    """The whole life of a forked process, which must never return to its parent's code."""
    try:
        yield
    except Exception as error:
        log_failure(error)
    finally:
        os._exit(0)
