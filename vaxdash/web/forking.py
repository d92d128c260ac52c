"""These functions start and stop the server's helper processes."""

import contextlib
import os
import signal
import threading
from collections.abc import Callable, Iterator

from vaxdash.web.logs import log_failure


@contextlib.contextmanager
def until_exit() -> Iterator[None]:
    """Exit at the end of the block, so that a forked process never runs its parent's code."""
    try:
        yield
    except Exception as error:
        log_failure(error)
    finally:
        os._exit(0)


def fork(task: Callable[[], None]) -> int:
    """Run `task` in a child process, and return the child's id.

    SIGTERM is blocked until the task calls `sigterm_event`: an inherited handler would lose it.
    """
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
    try:
        if (pid := os.fork()) == 0:
            with until_exit():
                task()
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    return pid


def sigterm_event() -> threading.Event:
    """Return an event that SIGTERM sets, even if it was sent before this call."""
    stopping = threading.Event()
    signal.signal(signal.SIGTERM, lambda number, frame: stopping.set())
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    return stopping


def stop_child(pid: int, number: int = signal.SIGTERM) -> None:
    """Signal a child process, and wait until it has exited."""
    # If gunicorn has already reaped it, its id may be someone else's by now.
    with contextlib.suppress(ChildProcessError):
        if os.waitpid(pid, os.WNOHANG) == (0, 0):
            os.kill(pid, number)
            os.waitpid(pid, 0)
