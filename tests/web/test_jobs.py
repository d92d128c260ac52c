import json
import os
import signal
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from tests.web.job_work import work
from tests.web.running import has_ended, wait_until
from vaxdash.web.jobs import table as limits
from vaxdash.web.jobs import turns
from vaxdash.web.jobs.messages import Order
from vaxdash.web.jobs.runner import Preparation, Runner
from vaxdash.web.jobs.table import JobTable

LIMIT_SECONDS = 300
LONG_SECONDS = 100


def order(command, payload="{}", **more):
    usual = {"language": "en", "expected_seconds": LONG_SECONDS, "limit_seconds": LIMIT_SECONDS}
    return Order(key=f"{command}:{payload}", command=command, payload=str(payload), **usual | more)


def cancellation(job):
    return job.model_copy(update={"cancel": True})


@pytest.fixture
def clock():
    return SimpleNamespace(seconds=0.0)


@pytest.fixture
def table(clock):
    table = JobTable(work, max_jobs=2, cores=2, start_method="fork", clock=lambda: clock.seconds)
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
    runner.start(max_jobs=1, cores=2)
    yield runner
    runner.stop()


def finish(send, job):
    return wait_until(lambda: (reply := send(job))[0].state in ("done", "failed") and reply)


def start_hanging(send, path, command="hang", **more):
    job = order(command, path, **more)
    wait_until(lambda: send(job)[0].share_done == 0.25)
    return job


def is_stopped(job):
    pids = json.loads(Path(job.payload).read_text())["pids"]
    return all(psutil.Process(pid).status() == psutil.STATUS_STOPPED for pid in pids)


def assert_nothing_left_of(job):
    leftovers = json.loads(Path(job.payload).read_text())
    wait_until(lambda: all(map(has_ended, leftovers["pids"])))
    wait_until(lambda: not Path(leftovers["file"]).parent.exists())


def test_a_job_runs_at_nearly_normal_priority_and_its_result_is_kept(send, table, clock):
    report, result = finish(send, order("quick"))
    assert report.state == "done"
    assert json.loads(result)["niceness"] == min(19, os.nice(0) + 2)
    assert json.loads(result)["policy"] == os.sched_getscheduler(0)
    assert send(order("quick")) == (report, result)
    clock.seconds += limits.KEEP_RESULTS_SECONDS + 1
    table.advance()
    assert send(order("quick"))[0].state == "waiting"


def test_a_job_and_its_solver_are_paused_while_a_request_is_answered(runner, tmp_path):
    job = start_hanging(runner.send, tmp_path / "job")
    with runner.ordinary_request():
        wait_until(lambda: runner.send(job) and is_stopped(job))
    wait_until(lambda: runner.send(job) and not is_stopped(job))


@pytest.mark.parametrize(("requests", "share"), [(0, 1), (1, turns.LEAST_SHARE)])
def test_endless_requests_leave_a_job_its_share(send, table, clock, tmp_path, requests, share):
    job = start_hanging(send, tmp_path / "job")
    ((_job, process),), running = table._running(), []
    for _tick in range(2000):
        clock.seconds += 0.02
        table.take(job)
        table.advance(requests)
        running.append(not process.is_paused)
    assert sum(running) / len(running) == pytest.approx(share, abs=0.02)


def test_a_crowded_server_puts_off_only_a_pages_refinement(table, clock):
    def after(seconds, requests, *jobs):
        for _tick in range(10 * seconds):
            clock.seconds += 0.1
            table.advance(requests)
        for job in jobs:
            table.take(job)
        table.advance(requests)
        return {job.order.command for job, _process in table._running()}

    refinement = order("quick", only_refines=True)
    assert after(10, 1, refinement) == set()
    assert after(2, 1, refinement, order("other")) == {"other"}
    after(3, 0, refinement)
    assert finish(lambda job: table.advance() or table.take(job), refinement)[0].state == "done"


def test_on_many_cores_one_request_pauses_nothing():
    assert [turns.Turns(8).must_pause(1, count, {1}) for count in (1, 4)] == [False, True]


def test_a_job_is_not_paused_while_it_may_have_the_cache_locked(send, table, tmp_path):
    start_hanging(send, tmp_path / "written", "write")
    ((_job, process),) = table._running()
    table.advance(requests=1)
    assert not process.is_paused
    (tmp_path / "written").touch()
    wait_until(lambda: table.advance(requests=1) or process.is_paused)


def test_short_work_passes_a_full_queue_of_long_work_and_pauses_it(send, tmp_path):
    long = [start_hanging(send, tmp_path / name) for name in ("first", "second")]
    for number in range(limits.MAX_WAITING_JOBS):
        send(order("quick", number))
    short = start_hanging(send, tmp_path / "short", expected_seconds=1)
    wait_until(lambda: all(map(is_stopped, long)))
    send(cancellation(short))
    wait_until(lambda: not any(map(is_stopped, long)))


def test_a_job_that_outlasts_its_estimate_gives_up_the_short_slot(send, table, clock, tmp_path):
    jobs = [start_hanging(send, tmp_path / name, expected_seconds=0.1) for name in "ab"]
    jobs.append(order("quick", expected_seconds=0.1))
    clock.seconds += 7
    assert finish(send, jobs[2])[0].state == "done"
    assert [send(job)[0].state for job in jobs[:2]] == ["running"] * 2


def test_a_shared_job_stops_with_its_last_caller(send, table, tmp_path):
    first = start_hanging(send, tmp_path / "job", caller="first")
    page = first.model_copy(update={"caller": ""})
    send(page)
    send(cancellation(page))
    assert table.running_count() == 1
    send(cancellation(first))
    assert_nothing_left_of(first)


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


def test_the_limit_counts_from_the_order_and_blames_only_a_job_that_ran(send, clock, tmp_path):
    jobs = [start_hanging(send, tmp_path / name, too_long="Too long.") for name in "ab"]
    jobs.append(order("quick", limit_seconds=LIMIT_SECONDS - 10))
    endings = {}
    while len(endings) < len(jobs):
        for job in (job for job in jobs if job.key not in endings):
            if (report := send(job)[0]).state not in ("waiting", "running"):
                endings[job.key] = (report.state, report.message, clock.seconds)
        clock.seconds += 1
    assert [endings[job.key] for job in jobs] == [
        *[("failed", "Too long.", LIMIT_SECONDS + 1)] * 2,
        ("busy", "", LIMIT_SECONDS - 9),
    ]
    assert_nothing_left_of(jobs[0])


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


@pytest.mark.usefixtures("inherited_handler")
def test_a_runner_can_be_stopped_the_moment_it_starts():
    runner = Runner(work)
    try:
        runner.start(max_jobs=1, cores=2)
        os.kill(runner.pid, signal.SIGTERM)
        wait_until(lambda: has_ended(runner.pid), seconds=20)
    finally:
        runner.stop()


@pytest.fixture
def preparing_runner(tmp_path):
    runner = Runner(work)
    runner.start(1, 2, Preparation(["later"], lambda: wait_until((tmp_path / "go").exists)))
    yield runner
    runner.stop()


def test_while_some_commands_are_prepared_the_others_are_answered(preparing_runner, tmp_path):
    send = preparing_runner.send
    send(order("later"))
    assert finish(send, order("quick"))[0].state == "done"
    assert send(order("later"))[0].state == "waiting"
    (tmp_path / "go").touch()
    assert finish(send, order("later"))[0].state == "done"


def test_a_runner_that_is_still_preparing_can_be_stopped(preparing_runner, tmp_path):
    job = start_hanging(preparing_runner.send, tmp_path / "job")
    (stand_in,) = psutil.Process(preparing_runner.pid).children()
    preparing_runner.stop()
    assert has_ended(stand_in.pid)
    assert_nothing_left_of(job)
