"""No request holds up the others, and each has a time limit."""

import contextlib
import http.client
import json
from urllib.parse import urlsplit

import pytest
import requests

from tests.web.callbacks import call
from tests.web.running import running_server, wait_until
from tests.web.small_scenario import SMALL, small_for
from tests.web.small_workbook import WORKBOOK_DOSES, WORKBOOK_UPLOAD
from vaxdash.compute.work import Work
from vaxdash.declaration import Command
from vaxdash.errors import InputError
from vaxdash.loading.load import load_scenario
from vaxdash.registry import COMMANDS
from vaxdash.settings import Settings
from vaxdash.web import jobs
from vaxdash.web.jobs.scheduler import Status


def heavy(**more):
    where_first = {"days": 1095, "runs": 200} | more
    return {"version": 1, "place": {"preset": "USA"}, "where_first": where_first}


def test_long_requests_hold_up_nobody_and_stop_when_their_clients_hang_up(tmp_path):
    with running_server(tmp_path) as server, contextlib.ExitStack() as clients:
        server.wait_until_prepared()
        for seed in range(jobs.MAX_WAITING_REQUESTS):
            client = http.client.HTTPConnection(urlsplit(server.url).netloc)
            clients.callback(client.close)
            client.request("POST", "/api/v1/where-first", json.dumps(heavy(seed=seed)))
        long_jobs = wait_until(lambda: len(found := server.jobs()) == 2 and found)

        assert requests.post(f"{server.url}/api/v1/map", json=SMALL, timeout=60).ok
        reply = call(requests, server.url, "upload", WORKBOOK_UPLOAD)
        assert [row["doses"] for row in reply["edits"]["supply.deliveries"]] == WORKBOOK_DOSES
        assert set(long_jobs) <= set(server.jobs())

        clients.close()
        wait_until(lambda: server.log().count("where-first 499") == jobs.MAX_WAITING_REQUESTS)
        wait_until(lambda: not server.jobs(), seconds=5)  # sooner than an unpolled job is dropped


@pytest.fixture
def short_limit(monkeypatch):
    monkeypatch.setattr(jobs, "settings", lambda: Settings(time_limit_seconds=20))
    monkeypatch.setattr(jobs, "core_count", lambda: 2)
    monkeypatch.setattr(jobs.DAEMON, "call", lambda *call: Status("unknown"))


def test_work_past_the_limit_is_refused_with_what_to_reduce(client, short_limit):
    reply = client.post("/api/v1/where-first", json=heavy())
    assert (reply.status_code, reply.json["field"]) == (422, "where_first.runs")
    assert "allows 20 s. Ask for fewer runs, fewer days or larger cells." in reply.json["error"]


def test_a_page_is_refused_in_the_same_way(short_limit):
    with pytest.raises(InputError, match="allows 20 s"):
        jobs.poll_job(COMMANDS["where-first"], load_scenario(heavy()))


def test_a_command_is_not_limited(monkeypatch, short_limit):
    monkeypatch.setattr(Command, "work", lambda self, scenario: Work(1e9))
    assert COMMANDS["run"].answer(load_scenario(SMALL)).deaths > 0


LARGEST = {
    "horizon_days": 730,
    "schedule": {"shortest_interval_days": 14, "longest_interval_days": 182},
    "uncertainty": {"draws": 4096},
}


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_estimates_its_work_and_release_1s_largest_still_fits(name):
    assert COMMANDS[name].estimate
    small = small_for(name)
    usual, largest = (
        COMMANDS[name].work(load_scenario(one)) for one in (small, small | heavy() | LARGEST)
    )
    assert 0 < usual.processor_seconds <= largest.processor_seconds
    jobs.refuse_past_limit(largest, cores=2)
