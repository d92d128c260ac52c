"""The process that holds an instance's job table, and how workers reach it.

Forking a threaded worker is unsafe, and a new interpreter would have to load every kernel again.
So one runner is forked at start, when there are no threads. It stays single-threaded, and forks
each job. Workers reach it through Unix sockets in a private folder: one takes orders, and on the
other each ordinary request keeps a connection open, so that a killed worker leaves no false count.
"""

import atexit
import contextlib
import gc
import os
import shutil
import signal
import socket
import tempfile
import threading
import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from multiprocessing.connection import wait
from pathlib import Path

from vaxdash.web.forking import fork, told_to_stop, until_exit
from vaxdash.web.jobs.messages import Order, Report, Work, pack, unpack
from vaxdash.web.jobs.table import JobTable
from vaxdash.web.logs import log, log_failure

WORKING_TICK_SECONDS = 0.02
IDLE_TICK_SECONDS = 0.5
SOCKET_TIMEOUT_SECONDS = 5.0
_ORDERS, _REQUESTS = "jobs", "requests"


@dataclass(frozen=True)
class Preparation:
    """What the runner must still do before it can start the jobs of some commands."""

    commands: Collection[str]
    carry_out: Callable[[], None]


def _read_to_end(connection: socket.socket) -> bytes:
    with connection.makefile("rb") as stream:
        return stream.read()


def _serve(orders: socket.socket, requests: socket.socket, table: JobTable, owner_pid: int) -> None:
    stopping = told_to_stop()
    under_way: set[socket.socket] = set()
    with contextlib.closing(table):
        while os.getppid() == owner_pid and not stopping.is_set():
            tick = WORKING_TICK_SECONDS if table.running_count() else IDLE_TICK_SECONDS
            ready = wait([orders, requests, *under_way], tick)
            for ended in under_way.intersection(ready):
                under_way.remove(ended)
                ended.close()
            # A worker may be killed in mid-sentence.
            with contextlib.suppress(OSError, ValueError):
                if requests in ready:
                    under_way.add(requests.accept()[0])
                if orders in ready:
                    with orders.accept()[0] as connection:
                        connection.settimeout(SOCKET_TIMEOUT_SECONDS)
                        order = Order.model_validate_json(_read_to_end(connection))
                        connection.sendall(pack(*table.take(order)))
            table.advance(len(under_way))


def _prepare(preparation: Preparation, serve_meanwhile: Callable[[int], None]) -> None:
    """Compiling takes a while, so a stand-in serves. Callers order its last jobs again."""
    runner_pid = os.getpid()
    stand_in_pid = fork(lambda: serve_meanwhile(runner_pid))

    def end_stand_in() -> None:
        os.kill(stand_in_pid, signal.SIGTERM)
        os.waitpid(stand_in_pid, 0)

    def end_both(number: int, frame: object) -> None:
        with until_exit():
            end_stand_in()

    signal.signal(signal.SIGTERM, end_both)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    try:
        preparation.carry_out()
    except Exception as error:  # the jobs concerned will fail in the same way, and say so
        log_failure(error)
    gc.freeze()
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
    end_stand_in()
    log.info("Every model is prepared.")


class Runner:
    """Without a runner process (on Windows, or if it was killed) each worker keeps its own table,
    and starts each job in a new interpreter: slower, with the same results."""

    def __init__(self, work: Work) -> None:
        self._work = work
        self._max_jobs = self._cores = 1
        self._folder: Path | None = None
        self._own_table: JobTable | None = None
        self._own_lock = threading.Lock()
        self.pid: int | None = None

    def start(self, max_jobs: int, cores: int, preparation: Preparation | None = None) -> None:
        self._max_jobs, self._cores = max_jobs, cores
        if not hasattr(os, "fork") or self._folder is not None:
            return
        owner_pid = os.getpid()
        with socket.socket(socket.AF_UNIX) as orders, socket.socket(socket.AF_UNIX) as requests:
            try:
                folder = Path(tempfile.mkdtemp(prefix="vaxdash-"))
                for listener, name in ((orders, _ORDERS), (requests, _REQUESTS)):
                    listener.bind(str(folder / name))
                    listener.listen()
            except OSError as error:
                log.warning("Long jobs will start slowly: no socket in TMPDIR (%s)", error)
                return
            self._folder = folder

            def serve(parent_pid: int, unprepared: Collection[str]) -> None:
                table = JobTable(self._work, max_jobs, cores, "fork", unprepared)
                _serve(orders, requests, table, parent_pid)

            self.pid = fork(lambda: _become_runner(serve, preparation, folder, owner_pid))
        atexit.register(lambda: self.stop() if os.getpid() == owner_pid else None)

    def stop(self) -> None:
        if self.pid is not None and self._folder is not None:
            # If gunicorn has already reaped it, its id may be someone else's by now.
            with contextlib.suppress(ChildProcessError):
                if os.waitpid(self.pid, os.WNOHANG) == (0, 0):
                    os.kill(self.pid, signal.SIGTERM)
                    os.waitpid(self.pid, 0)
            shutil.rmtree(self._folder, ignore_errors=True)
            self.pid = self._folder = None
        with self._own_lock:
            table, self._own_table = self._own_table, None
            if table is not None:
                table.close()

    @contextlib.contextmanager
    def ordinary_request(self) -> Iterator[None]:
        """Jobs give way inside the block."""
        with contextlib.ExitStack() as stack:
            if (folder := self._folder) is not None:
                connection = stack.enter_context(socket.socket(socket.AF_UNIX))
                connection.setblocking(False)
                connection.connect_ex(str(folder / _REQUESTS))  # no request waits or fails for this
            yield

    def send(self, order: Order) -> tuple[Report, bytes]:
        if (folder := self._folder) is not None:
            try:
                with socket.socket(socket.AF_UNIX) as connection:
                    connection.settimeout(SOCKET_TIMEOUT_SECONDS)
                    connection.connect(str(folder / _ORDERS))
                    connection.sendall(order.model_dump_json().encode())
                    connection.shutdown(socket.SHUT_WR)
                    return unpack(_read_to_end(connection))
            except (ConnectionRefusedError, FileNotFoundError):
                log.warning("The job runner is gone. Long jobs will start slowly until a restart.")
                self._folder = None
            except (OSError, ValueError):
                return Report(state="busy"), b""
        with self._own_lock:
            if self._own_table is None:
                self._own_table = JobTable(self._work, self._max_jobs, self._cores, "spawn")
                threading.Thread(target=self._tend, args=[self._own_table], daemon=True).start()
            return self._own_table.take(order)

    def _tend(self, table: JobTable) -> None:
        while self._own_table is table:
            with self._own_lock:
                table.advance()
            time.sleep(WORKING_TICK_SECONDS)


def _become_runner(
    serve: Callable[[int, Collection[str]], None],
    preparation: Preparation | None,
    folder: Path,
    owner_pid: int,
) -> None:
    for number in (signal.SIGCHLD, signal.SIGQUIT, signal.SIGABRT):
        signal.signal(number, signal.SIG_DFL)  # gunicorn's handlers, if forked from a worker
    signal.set_wakeup_fd(-1)
    # A terminal sends these to the whole group. The owner decides what they mean.
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    if preparation is not None:
        _prepare(preparation, lambda runner_pid: serve(runner_pid, preparation.commands))
    serve(owner_pid, ())
    shutil.rmtree(folder, ignore_errors=True)
