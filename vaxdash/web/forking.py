"""For the server's helper processes."""

import contextlib
import os
import signal
import threading
from collections.abc import Callable, Iterator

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


def fork(task: Callable[[], None]) -> int:
    """SIGTERM is held back until the task calls `told_to_stop`: the handler that the new process
    inherits would lose it."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
    try:
        if (pid := os.fork()) == 0:
            with until_exit():
                task()
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    return pid


def told_to_stop() -> threading.Event:
    """Set by SIGTERM, even by one that was sent before this call."""
    stopping = threading.Event()
    signal.signal(signal.SIGTERM, lambda number, frame: stopping.set())
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    return stopping
