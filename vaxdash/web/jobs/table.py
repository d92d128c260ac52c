"""Which jobs wait, run or have finished, and when each is started, stopped or forgotten."""

import multiprocessing
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from vaxdash.text.language import N_, _, use_language
from vaxdash.web.jobs.messages import Order, Report, Work
from vaxdash.web.jobs.process import JobProcess

MAX_WAITING_JOBS = 32
MAX_JOB_SECONDS = 600
ABANDONED_AFTER_SECONDS = 10
# Users move on with every slider, so a waiting job is only started if it was just asked for.
WANTED_WITHIN_SECONDS = 3
# Results stay here too, for when the cache is broken or the next poll is slow to come.
KEEP_RESULTS_SECONDS = 60
KEEP_RESULTS_BYTES = 64 * 2**20

TOO_LONG = N_("The calculation took too long and was stopped. Try fewer runs or fewer days.")
INTERRUPTED = N_("The calculation was interrupted. Try again.")


@dataclass
class _Job:
    order: Order
    polled_at: float = 0.0
    started_at: float = 0.0
    process: JobProcess | None = None
    report: Report = field(default_factory=lambda: Report(state="waiting"))
    result: bytes = b""

    def stop(self) -> None:
        if self.process is not None:
            self.process.stop()
            self.process = None

    def fail(self, message: str) -> None:
        self.stop()
        with use_language(self.order.language):
            self.report = Report(state="failed", message=_(message))


class JobTable:
    """Not thread-safe. Nothing starts or stops by itself: call `advance` often."""

    def __init__(
        self,
        work: Work,
        max_jobs: int,
        start_method: str,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._work = work
        self._max_jobs = max_jobs
        self._start_method = start_method
        self._clock = clock
        self._jobs: dict[tuple[str, str], _Job] = {}  # oldest first

    def take(self, order: Order) -> tuple[Report, bytes]:
        name = order.key, order.language  # a failure is worded in one language
        if order.cancel:
            self._forget(name)
            return Report(state="waiting"), b""
        if name not in self._jobs:
            if not order.payload or len(self._wanted()) >= MAX_WAITING_JOBS:
                return Report(state="busy"), b""
            self._jobs[name] = _Job(order)
        job = self._jobs[name]
        job.polled_at = self._clock()
        if job.report.state == "failed":
            self._forget(name)  # so that asking again tries again
        return job.report, job.result

    def advance(self) -> None:
        multiprocessing.active_children()  # reaps those that were stopped
        kept_bytes = 0
        for name, job in reversed(list(self._jobs.items())):
            self._follow(job)
            done = job.report.state == "done"
            patience = KEEP_RESULTS_SECONDS if done else ABANDONED_AFTER_SECONDS
            unpolled = self._clock() - job.polled_at
            kept_bytes += len(job.result)
            crowded = done and kept_bytes > KEEP_RESULTS_BYTES and unpolled > WANTED_WITHIN_SECONDS
            if unpolled > patience or crowded:
                self._forget(name)
        for job in self._wanted()[: self._max_jobs - self.running_count()]:
            self._start(job)

    def running_count(self) -> int:
        return sum(job.process is not None for job in self._jobs.values())

    def close(self) -> None:
        for name in list(self._jobs):
            self._forget(name)

    def _wanted(self) -> list[_Job]:
        since = self._clock() - WANTED_WITHIN_SECONDS
        return [
            job
            for job in self._jobs.values()
            if job.report.state == "waiting" and job.polled_at >= since
        ]

    def _start(self, job: _Job) -> None:
        try:
            job.process = JobProcess(self._work, job.order, self._start_method)
        except OSError:  # no memory, process or temporary folder to be had
            job.fail(INTERRUPTED)
        else:
            job.report, job.started_at = Report(state="running"), self._clock()

    def _follow(self, job: _Job) -> None:
        if job.process is None:
            return
        try:
            for report, result in job.process.reports():
                job.report, job.result = report, result
                if report.state != "running":
                    job.stop()
                    return
        except (EOFError, OSError):
            job.fail(INTERRUPTED)
            return
        if self._clock() - job.started_at > MAX_JOB_SECONDS:
            job.fail(TOO_LONG)

    def _forget(self, name: tuple[str, str]) -> None:
        if (job := self._jobs.pop(name, None)) is not None:
            job.stop()
