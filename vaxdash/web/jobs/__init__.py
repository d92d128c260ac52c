"""Long commands, answered in a few processes of their own so that pages stay quick.

A job is named by its command and scenario, so callers keep no handle. Any worker of any instance
can be polled: one that does not know the job starts it.
"""

import pkgutil
import threading
import time
import uuid
from collections.abc import Callable
from dataclasses import dataclass

from flask import Flask

from vaxdash.compute.cache import cache_key, current_store, recall
from vaxdash.compute.compiling import core_count
from vaxdash.compute.result import Progress, Result
from vaxdash.compute.work import Work
from vaxdash.declaration import Command
from vaxdash.errors import InputError, SolverError, VaxdashError
from vaxdash.registry import COMMANDS
from vaxdash.scenario.scenario import Scenario
from vaxdash.settings import settings
from vaxdash.text.language import _, current_language
from vaxdash.web.jobs.callers import count_requests, has_hung_up, let_jobs_pass
from vaxdash.web.jobs.messages import Order, State
from vaxdash.web.jobs.orders import in_full, refuse_past_limit
from vaxdash.web.jobs.runner import Preparation, Runner
from vaxdash.web.jobs.turns import LANE_SECONDS

# Work up to this is short. Longer work is a job whatever its command, since only a job can be
# stopped.
SHORT_SECONDS = LANE_SECONDS[1]
# The page gives up on a request after a minute (requests.mjs), and cannot then say why.
UPLOAD_LIMIT_SECONDS = 55
# In each worker, and of each kind, so that long ones cannot keep out the others. A request that
# waits for a job holds a thread.
MAX_WAITING_REQUESTS = 4
SHORTEST_POLL_SECONDS, LONGEST_POLL_SECONDS = 0.005, 0.1

_seats = {kind: threading.Semaphore(MAX_WAITING_REQUESTS) for kind in ("short", "long", "upload")}


class BusyError(VaxdashError):
    def __init__(self) -> None:
        super().__init__(_("The server is busy. Try again in a few seconds."))


class CallerGoneError(VaxdashError):
    """Nobody is left to tell."""


@dataclass(frozen=True)
class JobState:
    state: State
    share_done: float = 0.0
    result: Result | None = None
    message: str = ""
    field: str | None = None
    input_at_fault: bool = False


def _answer(order: Order, progress: Progress) -> bytes:
    if order.command not in COMMANDS:
        function: Callable[[str], str] = pkgutil.resolve_name(order.command)
        return function(order.payload).encode()
    scenario = Scenario.model_validate_json(order.payload)
    result = COMMANDS[order.command].answer(scenario, progress).model_dump_json().encode()
    current_store().set(order.key, result)
    return result


_runner = Runner(_answer)


def start_job_runner(preparation: Preparation | None = None) -> None:
    _runner.start(settings().max_jobs, core_count(), preparation)


def put_requests_first(server: Flask) -> None:
    count_requests(server, _runner)


def _enquiry(command_name: str, text: str) -> Order:
    language = current_language()  # of a result's sentences, and of its errors
    key = cache_key(f"job.{command_name}.{language}", text)
    only_refines = COMMANDS[command_name].only_refines
    return Order(key=key, command=command_name, language=language, only_refines=only_refines)


def _order(enquiry: Order, scenario: Scenario) -> Order:
    work = COMMANDS[enquiry.command].work(scenario)
    refuse_past_limit(work, core_count())
    limit_seconds = settings().time_limit_seconds
    return in_full(enquiry, scenario.model_dump_json(), work, core_count(), limit_seconds)


def poll_job(command_name: str, scenario: Scenario) -> JobState:
    """Start the job if need be. One that is no longer polled is stopped."""
    kind = COMMANDS[command_name].result_type
    enquiry = _enquiry(command_name, scenario.model_dump_json())
    if (result := recall(enquiry.key, kind)) is not None:
        return JobState("done", 1.0, result)
    report, answer = _runner.send(enquiry)
    if report.state == "unknown":
        report, answer = _runner.send(_order(enquiry, scenario))
    result = kind.model_validate_json(answer) if report.state == "done" else None
    return JobState(result=result, **report.model_dump())


def cancel_job(command_name: str, scenario: Scenario) -> None:
    """Another page that polls the same job starts it again."""
    enquiry = _enquiry(command_name, scenario.model_dump_json())
    _runner.send(enquiry.model_copy(update={"cancel": True}))


def wait_for_answer(command: Command, scenario: Scenario) -> bytes:
    """The result as JSON, for a request that stays open. Raises what the job raised."""
    enquiry = _enquiry(command.name, scenario.model_dump_json())
    if stored := current_store().get(enquiry.key):
        return stored
    order = _order(enquiry, scenario)
    is_short = order.expected_seconds <= SHORT_SECONDS
    if is_short and not command.long:
        return command.answer(scenario).model_dump_json().encode()
    return _wait_for(order, _seats["short" if is_short else "long"])


def run_as_job(function: Callable[[str], str], text: str, work: Work) -> str:
    """Call a module-level function on an upload, which would bloat or stall a worker."""
    name = f"{function.__module__}:{function.__qualname__}"
    order = Order(key=uuid.uuid4().hex, command=name, language=current_language(), is_upload=True)
    order = in_full(order, text, work, core_count(), UPLOAD_LIMIT_SECONDS)
    return _wait_for(order, _seats["upload"]).decode()


def _wait_for(order: Order, seats: threading.Semaphore) -> bytes:
    if not seats.acquire(blocking=False):
        raise BusyError
    let_jobs_pass()
    order = order.model_copy(update={"caller": uuid.uuid4().hex})
    enquiry = order.model_copy(update={"payload": ""})
    started = time.monotonic()
    try:
        report, result = _runner.send(order)
        while report.state in ("waiting", "running", "unknown"):
            waited = time.monotonic() - started
            time.sleep(min(max(waited / 50, SHORTEST_POLL_SECONDS), LONGEST_POLL_SECONDS))
            if has_hung_up():
                raise CallerGoneError
            report, result = _runner.send(order if report.state == "unknown" else enquiry)
    finally:
        seats.release()
        _runner.send(enquiry.model_copy(update={"cancel": True}))
    if report.state == "busy":
        raise BusyError
    if report.state == "failed" and report.input_at_fault:
        raise InputError(report.message, report.field)
    if report.state == "failed":
        raise SolverError(report.message)
    return result
