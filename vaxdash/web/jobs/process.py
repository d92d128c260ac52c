"""Each job has a process that can be paused or killed at any time, and leaves nothing behind."""

import contextlib
import multiprocessing
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from vaxdash.compute.cache import current_store
from vaxdash.compute.result import Progress
from vaxdash.errors import InputError, SolverError, VaxdashError
from vaxdash.text.language import use_language
from vaxdash.web.refusals import explain

JobFunction = Callable[[Progress], bytes]


def _exit_with_parent(folder: str) -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        shutil.rmtree(folder, ignore_errors=True)
        if os.name == "posix":
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)


def _run(
    function: JobFunction, language: str, folder: str, pipe: Any, share_done: Any, pause_lock: Any
) -> None:
    if os.name == "posix":
        os.setpgid(0, 0)  # so that a signal reaches any solver that the job starts
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
    tempfile.tempdir = folder
    current_store().guard = pause_lock
    threading.Thread(target=_exit_with_parent, args=[folder], daemon=True).start()
    outcome: bytes | VaxdashError
    with use_language(language):
        try:
            outcome = function(partial(setattr, share_done, "value"))
        except InputError as error:
            outcome = InputError(error.message, error.field)  # a subclass might not unpickle
        except Exception as error:
            outcome = SolverError(explain(error))
    with pause_lock:
        pipe.send(outcome)


class JobProcess:
    """The job starts at once. `OSError` means that there is no memory or folder for it."""

    def __init__(self, function: JobFunction, language: str, start_method: str) -> None:
        context: Any = multiprocessing.get_context(start_method)
        self.is_paused = False
        self.share_done = context.RawValue("d")
        # The job holds this while it uses the cache or the pipe, where a pause would block others.
        self._pause_lock = context.Lock()
        self._pipe, child_pipe = context.Pipe(duplex=False)
        self._folder = tempfile.mkdtemp(prefix="vaxdash-job-")
        shared = (self._folder, child_pipe, self.share_done, self._pause_lock)
        self._process = context.Process(
            target=_run, args=(function, language, *shared), daemon=True
        )
        try:
            with child_pipe:
                self._process.start()
        except OSError:
            os.rmdir(self._folder)
            raise

    def outcome(self) -> bytes | VaxdashError | None:
        """Return None while the job runs. Raise `EOFError` or `OSError` if it has died."""
        return self._pipe.recv() if self._pipe.poll() else None

    def set_paused(self, is_paused: bool) -> None:
        """A job that cannot be paused just now goes on running, so call this again."""
        if is_paused == self.is_paused or os.name != "posix":
            return
        if not is_paused:
            self._signal_group(signal.SIGCONT)
        elif not self._pause_lock.acquire(block=False):
            return
        self.is_paused = is_paused and self._signal_group(signal.SIGSTOP)
        if not self.is_paused:
            self._pause_lock.release()

    def kill(self) -> None:
        if os.name == "posix":
            self._signal_group(signal.SIGKILL)
        self._process.kill()
        self._pipe.close()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _signal_group(self, number: int) -> bool:
        """Return False if the job has no process group yet, or none any more."""
        with contextlib.suppress(OSError):
            os.killpg(self._process.pid, number)
            return True
        return False
