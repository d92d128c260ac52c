"""Long commands, answered in a few low-priority processes so that pages stay quick.

A job is named by its command and scenario, so callers keep no handle. Any worker of any instance
can be polled: one that does not know the job starts it.
"""

import pkgutil
import threading
import time
import uuid
from collections.abc import Callable
from dataclasses import dataclass

from vaxdash.compute.cache import cache_key, current_store, recall
from vaxdash.compute.result import Progress, Result
from vaxdash.errors import InputError, SolverError, VaxdashError
from vaxdash.questions.registry import COMMANDS
from vaxdash.scenario.scenario import Scenario
from vaxdash.settings import settings
from vaxdash.text.language import _, current_language
from vaxdash.web.jobs.messages import Order, State
from vaxdash.web.jobs.runner import Runner

# In each worker. A request that waits for a job holds a thread, and pages need the others.
MAX_WAITING_REQUESTS = 4
POLL_SECONDS = 0.05

_seats = threading.Semaphore(MAX_WAITING_REQUESTS)


class BusyError(VaxdashError):
    def __init__(self) -> None:
        super().__init__(_("The server is busy. Try again in a few seconds."))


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


def start_job_runner() -> None:
    _runner.start(settings().max_jobs)


def _order(command_name: str, scenario: Scenario, cancel: bool = False) -> Order:
    text = scenario.model_dump_json()
    return Order(
        key=cache_key(f"job.{command_name}", text),
        command=command_name,
        payload=text,
        language=current_language(),
        cancel=cancel,
    )


def poll_job(command_name: str, scenario: Scenario) -> JobState:
    """Start the job if need be. One that is no longer polled is stopped."""
    kind = COMMANDS[command_name].result_type
    order = _order(command_name, scenario)
    if (result := recall(order.key, kind)) is not None:
        return JobState("done", 1.0, result)
    report, answer = _runner.send(order)
    result = kind.model_validate_json(answer) if report.state == "done" else None
    return JobState(result=result, **report.model_dump())


def cancel_job(command_name: str, scenario: Scenario) -> None:
    """Anyone else who polls the same job starts it again."""
    _runner.send(_order(command_name, scenario, cancel=True))


def wait_for_answer(command_name: str, scenario: Scenario) -> bytes:
    """The result as JSON, for a request that stays open. Raises what the job raised."""
    order = _order(command_name, scenario)
    return current_store().get(order.key) or _wait_for(order)


def run_as_job(function: Callable[[str], str], text: str) -> str:
    """Call a module-level function as a job, for work that would bloat or stall a worker."""
    name = f"{function.__module__}:{function.__qualname__}"
    order = Order(key=uuid.uuid4().hex, command=name, payload=text, language=current_language())
    try:
        return _wait_for(order).decode()
    finally:
        _runner.send(order.model_copy(update={"payload": "", "cancel": True}))


def _wait_for(order: Order) -> bytes:
    if not _seats.acquire(blocking=False):
        raise BusyError
    order = order.model_copy(update={"is_awaited": True})
    try:
        report, result = _runner.send(order)
        while report.state in ("waiting", "running"):
            time.sleep(POLL_SECONDS)
            report, result = _runner.send(order.model_copy(update={"payload": ""}))
            if report.state == "busy":  # another caller cancelled the same job
                report, result = _runner.send(order)
    finally:
        _seats.release()
    if report.state == "busy":
        raise BusyError
    if report.state == "failed" and report.input_at_fault:
        raise InputError(report.message, report.field)
    if report.state == "failed":
        raise SolverError(report.message)
    return result
