import json
import os
import signal
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.web.job_work import work
from tests.web.running import has_ended, wait_until
from vaxdash.web.jobs import table as limits
from vaxdash.web.jobs.messages import Order
from vaxdash.web.jobs.runner import Runner
from vaxdash.web.jobs.table import JobTable


def order(question, payload="{}", language="en"):
    key = f"{question}:{payload}"
    return Order(key=key, question=question, payload=str(payload), language=language)


def cancellation(job):
    return job.model_copy(update={"cancel": True})


@pytest.fixture
def clock():
    return SimpleNamespace(seconds=0.0)


@pytest.fixture
def table(clock):
    table = JobTable(work, max_jobs=2, start_method="fork", clock=lambda: clock.seconds)
    yield table
    table.close()


@pytest.fixture
def send(table):
    def send(job):
        reply = table.take(job)
        table.advance()
        return reply

    return send


@pytest.fixture
def runner():
    runner = Runner(work)
    runner.start(max_jobs=1)
    yield runner
    runner.stop()


def finish(send, job):
    return wait_until(lambda: (reply := send(job))[0].state in ("done", "failed") and reply)


def start_hanging(send, path):
    job = order("hang", path)
    wait_until(lambda: send(job)[0].share_done == 0.25)
    return job


def assert_nothing_left_of(job):
    leftovers = json.loads(Path(job.payload).read_text())
    wait_until(lambda: all(map(has_ended, leftovers["pids"])))
    wait_until(lambda: not Path(leftovers["file"]).parent.exists())


def test_a_job_runs_at_low_priority_and_its_result_is_kept_for_a_while(send, table, clock):
    report, result = finish(send, order("quick"))
    assert report.state == "done"
    assert json.loads(result)["niceness"] == min(19, os.nice(0) + 10)
    assert send(order("quick")) == (report, result)
    clock.seconds += limits.KEEP_RESULTS_SECONDS + 1
    table.advance()
    assert send(order("quick"))[0].state == "waiting"


@pytest.mark.parametrize("is_awaited", [False, True])
def test_only_a_job_that_no_request_waits_for_runs_on_idle_time(send, is_awaited):
    job = order("quick").model_copy(update={"is_awaited": is_awaited})
    assert json.loads(finish(send, job)[1])["is_idle"] != is_awaited


def test_jobs_past_the_cap_wait_their_turn_and_past_the_queue_are_refused(send, table, tmp_path):
    first = start_hanging(send, tmp_path / "first")
    start_hanging(send, tmp_path / "second")
    states = [send(order("quick", n))[0].state for n in range(limits.MAX_WAITING_JOBS + 1)]
    assert states == ["waiting"] * limits.MAX_WAITING_JOBS + ["busy"]
    assert table.running_count() == 2
    send(cancellation(first))
    assert_nothing_left_of(first)
    assert finish(send, order("quick", 0))[0].state == "done"


def test_a_job_that_nobody_polls_is_stopped(send, table, clock, tmp_path):
    abandoned = start_hanging(send, tmp_path / "abandoned")
    followed = start_hanging(send, tmp_path / "followed")
    clock.seconds += limits.ABANDONED_AFTER_SECONDS + 1
    assert send(followed)[0].state == "running"
    assert table.running_count() == 1
    assert_nothing_left_of(abandoned)


def test_a_waiting_job_whose_user_moved_on_is_not_started(table, clock):
    table.take(order("quick"))
    clock.seconds += limits.WANTED_WITHIN_SECONDS + 1
    table.advance()
    assert table.running_count() == 0


def test_a_job_that_never_ends_is_cut_off(send, clock, tmp_path):
    job = start_hanging(send, tmp_path / "job")
    clock.seconds += limits.MAX_JOB_SECONDS + 1
    assert finish(send, job)[0].message == limits.TOO_LONG
    assert_nothing_left_of(job)


def test_bad_input_is_reported_in_the_callers_language(send):
    report, _result = finish(send, order("refuse", language="pt"))
    assert (report.message, report.field, report.input_at_fault) == ("No, in pt.", "supply", True)


def test_a_bug_shows_no_detail(send):
    report, _result = finish(send, order("bug", "private"))
    assert report.message.startswith("Something went wrong") and not report.input_at_fault


def test_a_killed_job_is_reported_and_can_be_tried_again(send):
    assert finish(send, order("die"))[0].message == limits.INTERRUPTED
    assert send(order("die"))[0].state == "waiting"


def test_stopping_the_runner_stops_its_jobs(runner, tmp_path):
    assert json.loads(finish(runner.send, order("quick"))[1])["padding"] == "\n" * 200_000
    job, pid = start_hanging(runner.send, tmp_path / "job"), runner.pid
    runner.stop()
    assert has_ended(pid)
    assert_nothing_left_of(job)


def test_jobs_are_still_answered_after_the_runner_is_killed(runner, tmp_path):
    job = start_hanging(runner.send, tmp_path / "job")
    os.kill(runner.pid, signal.SIGKILL)
    assert_nothing_left_of(job)
    assert finish(runner.send, order("quick"))[0].state == "done"


def test_a_runner_can_be_stopped_the_moment_it_starts():
    inherited = signal.signal(signal.SIGTERM, lambda number, frame: None)  # as Dash installs
    runner = Runner(work)
    try:
        runner.start(max_jobs=1)
        os.kill(runner.pid, signal.SIGTERM)
        wait_until(lambda: has_ended(runner.pid), seconds=20)
    finally:
        signal.signal(signal.SIGTERM, inherited)
        runner.stop()
