"""What passes between workers, the runner and jobs: a line of JSON, then the result's bytes."""

from collections.abc import Callable
from typing import Literal

from pydantic import BaseModel

from vaxdash.compute.result import Progress

# "busy" means that the job had no turn; "unknown", that it must be ordered with its payload.
State = Literal["waiting", "running", "done", "failed", "busy", "unknown"]


class Order(BaseModel):
    key: str
    command: str
    language: str
    caller: str = ""  # names a request that stays open; pages, which poll, have no name
    cancel: bool = False  # this caller waits no longer
    payload: str = ""  # empty, with all below, to ask after a job that the table already holds
    expected_seconds: float = 0.0
    limit_seconds: float = 0.0
    too_long: str = ""  # what to say at the limit
    is_upload: bool = False
    only_refines: bool = False  # see `Command`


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
