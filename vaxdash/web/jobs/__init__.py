"""Long questions, answered in a few low-priority processes so that pages stay quick.

A job is named by its question and scenario, so callers keep no handle. Any worker of any instance
can be polled: one that does not know the job starts it.
"""

from dataclasses import dataclass

from vaxdash.analysis.cache import cache_key, current_store, recall
from vaxdash.analysis.questions import QUESTIONS
from vaxdash.analysis.result import Progress, Result
from vaxdash.scenario.scenario import Scenario
from vaxdash.settings import settings
from vaxdash.text.language import current_language
from vaxdash.web.jobs.messages import Order, State
from vaxdash.web.jobs.runner import Runner

__all__ = ["JobState", "cancel_job", "poll_job", "start_job_runner"]


@dataclass(frozen=True)
class JobState:
    state: State
    share_done: float = 0.0
    result: Result | None = None
    message: str = ""
    field: str | None = None
    input_at_fault: bool = False


def _answer(order: Order, progress: Progress) -> bytes:
    scenario = Scenario.model_validate_json(order.scenario)
    result = QUESTIONS[order.question].answer(scenario, progress).model_dump_json().encode()
    current_store().set(order.key, result)
    return result


_runner = Runner(_answer)


def start_job_runner() -> None:
    _runner.start(settings().max_jobs)


def _order(question_name: str, scenario: Scenario, cancel: bool = False) -> Order:
    text = scenario.model_dump_json()
    return Order(
        key=cache_key(f"job.{question_name}", text),
        question=question_name,
        scenario=text,
        language=current_language(),
        cancel=cancel,
    )


def poll_job(question_name: str, scenario: Scenario) -> JobState:
    """Start the job if need be. One that is no longer polled is stopped."""
    kind = QUESTIONS[question_name].result_type
    order = _order(question_name, scenario)
    if (result := recall(order.key, kind)) is not None:
        return JobState("done", 1.0, result)
    report, answer = _runner.send(order)
    result = kind.model_validate_json(answer) if report.state == "done" else None
    return JobState(result=result, **report.model_dump())


def cancel_job(question_name: str, scenario: Scenario) -> None:
    """Anyone else who polls the same job starts it again."""
    _runner.send(_order(question_name, scenario, cancel=True))
