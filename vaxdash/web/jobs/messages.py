"""What passes between workers, the runner and jobs: a line of JSON, then the result's bytes."""

from collections.abc import Callable
from typing import Literal

from pydantic import BaseModel

from vaxdash.compute.result import Progress

# "busy" means that the queue is full and the job was not taken.
State = Literal["waiting", "running", "done", "failed", "busy"]


class Order(BaseModel):
    key: str
    command: str
    payload: str  # empty to ask only after a job that the table already holds
    language: str
    cancel: bool = False
    is_awaited: bool = False  # a request stays open for it


class Report(BaseModel):
    state: State
    share_done: float = 0.0
    message: str = ""
    field: str | None = None
    input_at_fault: bool = False


Work = Callable[[Order, Progress], bytes]


def pack(report: Report, result: bytes = b"") -> bytes:
    return report.model_dump_json().encode() + b"\n" + result


def unpack(message: bytes) -> tuple[Report, bytes]:
    line, _newline, result = message.partition(b"\n")
    return Report.model_validate_json(line), result
