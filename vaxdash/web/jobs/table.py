"""Which jobs wait, run or have finished, and when each is started, paused, stopped or forgotten."""

import multiprocessing
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from vaxdash.text.language import N_, _, use_language
from vaxdash.web.jobs.messages import Order, Report, Work
from vaxdash.web.jobs.process import JobProcess
from vaxdash.web.jobs.turns import LANE_SECONDS, Turns, has_outgrown, lane_for

MAX_WAITING_JOBS = 32  # in each lane
ABANDONED_AFTER_SECONDS = 10
# Users move on with every slider, so a waiting job is only started if it was just asked for.
WANTED_WITHIN_SECONDS = 4
# Results stay here too, for when the cache is broken or the next poll is slow to come.
KEEP_RESULTS_SECONDS = 60
KEEP_RESULTS_BYTES = 64 * 2**20

INTERRUPTED = N_("The calculation was interrupted. Try again.")


@dataclass
class _Job:
    order: Order
    lane: int
    ordered_at: float
    polled_at: float = 0.0
    callers: dict[str, float] = field(default_factory=dict)  # when each last asked
    run_seconds: float = 0.0
    process: JobProcess | None = None
    report: Report = field(default_factory=lambda: Report(state="waiting"))
    result: bytes = b""

    def stop(self, report: Report | None = None) -> None:
        self.report = report or self.report
        if self.process is not None:
            self.process.stop()
            self.process = None

    def interrupt(self) -> None:
        with use_language(self.order.language):
            self.stop(Report(state="failed", message=_(INTERRUPTED)))


class JobTable:
    """Not thread-safe. Nothing starts or stops by itself: call `advance` often."""

    def __init__(
        self,
        work: Work,
        max_jobs: int,
        cores: int,
        start_method: str,
        unprepared: Collection[str] = (),
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        """`max_jobs` is for each lane. Jobs of `unprepared` commands are only queued."""
        self._work = work
        self._max_jobs = max_jobs
        self._turns = Turns(cores)
        self._start_method = start_method
        self._unprepared = unprepared
        self._clock = clock
        self._advanced_at = clock()
        self._jobs: dict[str, _Job] = {}  # oldest first

    def take(self, order: Order) -> tuple[Report, bytes]:
        name = order.key
        job = self._jobs.get(name)
        if order.cancel:
            self._leave(name, order.caller)
            return Report(state="waiting"), b""
        if job is None or (job.report.state == "failed" and order.caller not in job.callers):
            if not order.payload:
                return Report(state="unknown"), b""
            lane = lane_for(order.expected_seconds)
            if len(self._wanted(lane)) >= MAX_WAITING_JOBS:
                return Report(state="busy"), b""
            job = self._jobs[name] = _Job(order, lane, self._clock())
        job.polled_at = job.callers[order.caller] = self._clock()
        self._follow(job)
        if job.report.state == "busy":
            self._forget(name)
        if job.report.state == "failed":
            self._leave(name, order.caller)  # so that asking again tries again
        return job.report, job.result

    def advance(self, requests: int = 0) -> None:
        """`requests` is how many ordinary ones are being answered."""
        multiprocessing.active_children()  # reaps those that were stopped
        self._count_time(requests)
        self._drop_unwanted()
        for job, _process in self._running():
            self._follow(job)
            if job.process is not None and has_outgrown(job.lane, job.run_seconds):
                job.lane += 1
                if self._free_slots(job.lane) < 0:
                    job.stop(Report(state="waiting"))
        for lane in range(len(LANE_SECONDS)):
            ready = [job for job in self._wanted(lane) if job.order.command not in self._unprepared]
            if self._turns.is_crowded:
                ready = [job for job in ready if any(job.callers) or not job.order.only_refines]
            # An open request holds a thread, and unlike a page has nothing to show meanwhile.
            ready.sort(key=lambda job: not any(job.callers))
            for job in ready[: self._free_slots(lane)]:
                self._start(job)
        lanes_at_work = {job.lane for job, _process in self._running()}
        for job, process in self._running():
            # An upload's reader has a clock of its own, which a pause would not stop.
            if not job.order.is_upload:
                process.set_paused(self._turns.must_pause(job.lane, requests, lanes_at_work))

    def running_count(self) -> int:
        return len(self._running())

    def close(self) -> None:
        for name in list(self._jobs):
            self._forget(name)

    def _running(self) -> list[tuple[_Job, JobProcess]]:
        return [(job, job.process) for job in self._jobs.values() if job.process is not None]

    def _free_slots(self, lane: int) -> int:
        return self._max_jobs - sum(job.lane == lane for job, _process in self._running())

    def _wanted(self, lane: int) -> list[_Job]:
        since = self._clock() - WANTED_WITHIN_SECONDS
        return [
            job
            for job in self._jobs.values()
            if job.report.state == "waiting" and job.lane == lane and job.polled_at >= since
        ]

    def _count_time(self, requests: int) -> None:
        before, self._advanced_at = self._advanced_at, self._clock()
        seconds, running = self._advanced_at - before, self._running()
        self._turns.count(
            seconds, requests, was_any_paused=any(one.is_paused for _job, one in running)
        )
        for job, process in running:
            job.run_seconds += 0 if process.is_paused else seconds

    def _drop_unwanted(self) -> None:
        kept_bytes = 0
        for name, job in reversed(list(self._jobs.items())):
            done = job.report.state == "done"
            patience = KEEP_RESULTS_SECONDS if done else ABANDONED_AFTER_SECONDS
            unpolled = self._clock() - job.polled_at
            kept_bytes += len(job.result)
            crowded = done and kept_bytes > KEEP_RESULTS_BYTES and unpolled > WANTED_WITHIN_SECONDS
            if unpolled > patience or crowded:
                self._forget(name)

    def _start(self, job: _Job) -> None:
        try:
            job.process = JobProcess(self._work, job.order, self._start_method)
        except OSError:  # no memory, process or temporary folder to be had
            job.interrupt()
        else:
            job.report = Report(state="running")

    def _follow(self, job: _Job) -> None:
        try:
            for report, result in job.process.reports() if job.process else ():
                job.report, job.result = report, result
                if report.state != "running":
                    job.stop()
                    break
        except (EOFError, OSError):
            job.interrupt()
        is_late = self._clock() - job.ordered_at > job.order.limit_seconds
        if is_late and job.report.state in ("waiting", "running"):
            # One that mostly waited is not to blame.
            had_its_turn = job.run_seconds > job.order.limit_seconds / 2
            failure = Report(state="failed", message=job.order.too_long)
            job.stop(failure if had_its_turn else Report(state="busy"))

    def _leave(self, name: str, caller: str) -> None:
        if (job := self._jobs.get(name)) is None:
            return
        job.callers.pop(caller, None)
        since = self._clock() - ABANDONED_AFTER_SECONDS
        is_worth_keeping = job.report.state == "done" and not job.order.is_upload
        if not is_worth_keeping and all(asked < since for asked in job.callers.values()):
            self._forget(name)

    def _forget(self, name: str) -> None:
        if (job := self._jobs.pop(name, None)) is not None:
            job.stop()
