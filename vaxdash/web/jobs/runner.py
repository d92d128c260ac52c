"""The process that holds an instance's job table, and how workers reach it.

Forking a threaded worker is unsafe, and a new interpreter would have to load every kernel again.
So one runner is forked at start, when the kernels are ready and there are no threads. It stays
single-threaded, and forks each job. Workers reach it through a Unix socket in a private folder.
"""

import atexit
import contextlib
import os
import select
import shutil
import signal
import socket
import tempfile
import threading
import time
from pathlib import Path
from typing import NoReturn

from vaxdash.web.jobs.messages import Order, Report, Work, pack, unpack
from vaxdash.web.jobs.table import JobTable
from vaxdash.web.logs import log, log_failure

WORKING_TICK_SECONDS = 0.02
IDLE_TICK_SECONDS = 0.5
SOCKET_TIMEOUT_SECONDS = 5.0


def _read_to_end(connection: socket.socket) -> bytes:
    with connection.makefile("rb") as stream:
        return stream.read()


def _serve(listener: socket.socket, table: JobTable, owner_pid: int) -> None:
    stopping = threading.Event()
    for number in (signal.SIGCHLD, signal.SIGQUIT, signal.SIGABRT):
        signal.signal(number, signal.SIG_DFL)  # gunicorn's handlers, if forked from a worker
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGTERM, lambda number, frame: stopping.set())
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    # A terminal sends these to the whole group. The owner decides what they mean.
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    while os.getppid() == owner_pid and not stopping.is_set():
        tick = WORKING_TICK_SECONDS if table.running_count() else IDLE_TICK_SECONDS
        if select.select([listener], [], [], tick)[0]:
            # A worker may be killed in mid-sentence.
            with contextlib.suppress(OSError, ValueError), listener.accept()[0] as connection:
                connection.settimeout(SOCKET_TIMEOUT_SECONDS)
                order = Order.model_validate_json(_read_to_end(connection))
                connection.sendall(pack(*table.take(order)))
        table.advance()


class Runner:
    """Without a runner process (on Windows, or if it was killed) each worker keeps its own table,
    and starts each job in a new interpreter: slower, with the same results."""

    def __init__(self, work: Work) -> None:
        self._work = work
        self._max_jobs = 1
        self._address: Path | None = None
        self._own_table: JobTable | None = None
        self._own_lock = threading.Lock()
        self.pid: int | None = None

    def start(self, max_jobs: int) -> None:
        self._max_jobs = max_jobs
        if not hasattr(os, "fork") or self._address is not None:
            return
        owner_pid = os.getpid()
        with socket.socket(socket.AF_UNIX) as listener:
            try:
                address = Path(tempfile.mkdtemp(prefix="vaxdash-")) / "jobs"
                listener.bind(str(address))
            except OSError as error:
                log.warning("Long jobs will start slowly: no socket in TMPDIR (%s)", error)
                return
            listener.listen()
            self._address = address
            # Held back until the runner has its own handler: the one it inherits would lose it.
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
            self.pid = os.fork()
            if self.pid == 0:
                self._become_runner(listener, address, owner_pid)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        atexit.register(lambda: self.stop() if os.getpid() == owner_pid else None)

    def _become_runner(self, listener: socket.socket, address: Path, owner_pid: int) -> NoReturn:
        table = JobTable(self._work, self._max_jobs, "fork")
        try:
            _serve(listener, table, owner_pid)
        except Exception as error:
            log_failure(error)
        finally:
            try:
                table.close()
                shutil.rmtree(address.parent, ignore_errors=True)
            finally:
                os._exit(0)

    def stop(self) -> None:
        if self.pid is not None and self._address is not None:
            # If gunicorn has already reaped it, its id may be someone else's by now.
            with contextlib.suppress(ChildProcessError):
                if os.waitpid(self.pid, os.WNOHANG) == (0, 0):
                    os.kill(self.pid, signal.SIGTERM)
                    os.waitpid(self.pid, 0)
            shutil.rmtree(self._address.parent, ignore_errors=True)
            self.pid = self._address = None
        with self._own_lock:
            table, self._own_table = self._own_table, None
            if table is not None:
                table.close()

    def send(self, order: Order) -> tuple[Report, bytes]:
        if self._address is not None:
            try:
                with socket.socket(socket.AF_UNIX) as connection:
                    connection.settimeout(SOCKET_TIMEOUT_SECONDS)
                    connection.connect(str(self._address))
                    connection.sendall(order.model_dump_json().encode())
                    connection.shutdown(socket.SHUT_WR)
                    return unpack(_read_to_end(connection))
            except (ConnectionRefusedError, FileNotFoundError):
                log.warning("The job runner is gone. Long jobs will start slowly until a restart.")
                self._address = None
            except (OSError, ValueError):
                return Report(state="busy"), b""
        with self._own_lock:
            if self._own_table is None:
                self._own_table = JobTable(self._work, self._max_jobs, "spawn")
                threading.Thread(target=self._tend, args=[self._own_table], daemon=True).start()
            return self._own_table.take(order)

    def _tend(self, table: JobTable) -> None:
        while self._own_table is table:
            with self._own_lock:
                table.advance()
            time.sleep(WORKING_TICK_SECONDS)
