"""Guessing is slow, and locks nobody out."""

import os
from types import SimpleNamespace

import pytest

from vaxdash.settings import Settings
from vaxdash.web.server import password
from vaxdash.web.server.guarded import guarded_server
from vaxdash.web.server.password import FREE_ATTEMPTS, SECONDS_PER_ATTEMPT, Attempts

OK, WRONG, REFUSED = 200, 401, 429


@pytest.fixture
def clock(monkeypatch):
    """Sleeping passes no time, as for attempts that are all made at once."""
    clock = SimpleNamespace(seconds=1000.0, slept=[])
    fake = SimpleNamespace(monotonic=lambda: clock.seconds, sleep=clock.slept.append)
    monkeypatch.setattr(password, "time", fake)
    return clock


@pytest.fixture
def server(clock):
    server = guarded_server(Settings(password="right"))
    server.get("/")(lambda: "")
    return server


def attempt(client, word, user="", address="192.0.2.1"):
    return client.get("/", auth=(user, word), environ_base={"REMOTE_ADDR": address}).status_code


def flood(server, **who):
    return [attempt(server.test_client(), "wrong", **who) for _ in range(FREE_ATTEMPTS + 20)]


def test_past_a_few_attempts_each_waits_and_a_refusal_gives_nothing_away(server, clock):
    assert flood(server) == [WRONG] * (FREE_ATTEMPTS + 4) + [REFUSED] * 16
    assert clock.slept == [turn * SECONDS_PER_ATTEMPT for turn in (1, 2, 3, 4)]
    assert attempt(server.test_client(), "right") == REFUSED
    clock.seconds += SECONDS_PER_ATTEMPT
    assert attempt(server.test_client(), "right") == OK


def test_another_address_is_not_slowed(server, clock):
    flood(server)
    clock.slept.clear()
    assert attempt(server.test_client(), "right", address="192.0.2.2") == OK
    assert clock.slept == []


def test_an_ipv6_network_counts_as_one_address(server):
    flood(server, address="2001:db8::1")
    assert attempt(server.test_client(), "wrong", address="2001:db8::2") == REFUSED
    assert attempt(server.test_client(), "wrong", address="2001:db8:1::2") == WRONG


def test_whoever_was_right_before_passes_a_flood_from_their_own_address(server):
    browser = server.test_client()
    assert attempt(browser, "right") == attempt(server.test_client(), "right", "script") == OK
    assert flood(server)[-1] == flood(server, user="stranger")[-1] == REFUSED
    assert {attempt(browser, "right") for _ in range(50)} == {OK}
    assert attempt(server.test_client(), "right", "script") == OK


def test_the_cookie_is_no_password_and_a_made_up_one_is_ignored(server):
    browser = server.test_client()
    attempt(browser, "right", "official")
    assert browser.get("/").status_code == WRONG
    assert [attempt(browser, "wrong") for _ in range(30)][-1] == REFUSED
    flood(server)
    browser.set_cookie(password.COOKIE, "made.up")
    assert attempt(browser, "wrong") == REFUSED


def test_workers_share_the_count(clock):
    attempts = Attempts()
    if (pid := os.fork()) == 0:
        for _ in range(FREE_ATTEMPTS):
            attempts.charge("someone")
        os._exit(0)
    os.waitpid(pid, 0)
    assert attempts.wait_seconds("someone") == SECONDS_PER_ATTEMPT
