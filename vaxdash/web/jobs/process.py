"""One job in a process of its own, which can be killed at any moment and leaves nothing behind."""

import contextlib
import multiprocessing
import os
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Iterator
from typing import Any

from vaxdash.compute.cache import current_store
from vaxdash.errors import InputError
from vaxdash.text.language import use_language
from vaxdash.web.jobs.messages import Order, Report, Work, pack, unpack
from vaxdash.web.refusals import explain

# Only a little: a job must keep a fair share against other programs on the host.
NICENESS = 2
PROGRESS_EVERY_SECONDS = 0.1


def _end_with_parent(folder: str) -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        shutil.rmtree(folder, ignore_errors=True)
        if os.name == "posix":
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)


@contextlib.contextmanager
def _locked(folder: str, *, to_pause: bool) -> Iterator[None]:
    """A job paused in the middle of a write would keep everyone out of the cache."""
    import fcntl  # Windows has none

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB if to_pause else fcntl.LOCK_SH)
        yield
    finally:
        os.close(descriptor)


def _work_and_report(work: Work, order: Order, pipe: Any, folder: str) -> None:
    if os.name == "posix":
        os.setpgid(0, 0)
        os.nice(NICENESS)
        current_store().guard = lambda: _locked(folder, to_pause=False)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
    tempfile.tempdir = folder
    threading.Thread(target=_end_with_parent, args=[folder], daemon=True).start()
    sending = threading.Lock()  # kernels report from several threads
    last_sent = 0.0

    def progress(share_done: float) -> None:
        nonlocal last_sent
        with sending:
            if time.monotonic() - last_sent > PROGRESS_EVERY_SECONDS:
                last_sent = time.monotonic()
                pipe.send_bytes(pack(Report(state="running", share_done=share_done)))

    with use_language(order.language):
        try:
            last = pack(Report(state="done", share_done=1.0), work(order, progress))
        except InputError as error:
            last = pack(
                Report(
                    state="failed", message=error.message, field=error.field, input_at_fault=True
                )
            )
        except Exception as error:
            last = pack(Report(state="failed", message=explain(error)))
    with sending:
        pipe.send_bytes(last)


class JobProcess:
    def __init__(self, work: Work, order: Order, start_method: str) -> None:
        context: Any = multiprocessing.get_context(start_method)
        self.is_paused = False
        self._folder = tempfile.mkdtemp(prefix="vaxdash-job-")
        self._pipe, far_end = context.Pipe(duplex=False)
        self._process = context.Process(
            target=_work_and_report, args=(work, order, far_end, self._folder), daemon=True
        )
        try:
            with far_end:
                self._process.start()
        except OSError:
            os.rmdir(self._folder)
            raise

    def reports(self) -> Iterator[tuple[Report, bytes]]:
        """Those sent since the last call. Raises EOFError or OSError once the process is gone."""
        # A paused job may be half way through a message.
        while not self.is_paused and self._pipe.poll():
            yield unpack(self._pipe.recv_bytes())

    def set_paused(self, is_paused: bool) -> None:
        """Does nothing if the moment is wrong, so call it again until `is_paused` agrees."""
        if is_paused == self.is_paused or os.name != "posix":
            return
        if is_paused:
            with contextlib.suppress(OSError), _locked(self._folder, to_pause=True):
                os.killpg(self._process.pid, signal.SIGSTOP)
                self.is_paused = True
        else:
            self.is_paused = False  # even if it has died, so that this is noticed
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGCONT)

    def stop(self) -> None:
        """Does not wait for the process to die."""
        if os.name == "posix":
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)  # with any solver that it started
        self._process.kill()
        self._pipe.close()
        shutil.rmtree(self._folder, ignore_errors=True)
