"""The password, headers, limits and logs, on every kind of route."""

import gzip
import json
import re

import pytest
import requests

from tests.web.callbacks import CALLBACK
from vaxdash.declaration import Command
from vaxdash.errors import SolverError
from vaxdash.web.server import limits

POSTED = ["/api/v1/run", CALLBACK]


def every_route(client):
    for rule in client.application.url_map.iter_rules():
        for method in rule.methods:
            yield method, re.sub(r"<[^>]+>", "x", rule.rule)


def test_password_covers_every_route_but_the_health_check(make_client):
    client = make_client(password="señha")
    routes = set(every_route(client))
    assert {("POST", CALLBACK), ("POST", "/api/v1/map"), ("GET", "/assets/x")} <= routes
    for method, path in routes | {("GET", "/healthz/x"), ("DELETE", "/healthz")}:
        reply = client.open(path, method=method)
        is_open = path == "/healthz" and method != "DELETE"
        assert reply.status_code == (200 if is_open else 401), (method, path)
    assert client.get("/").headers["WWW-Authenticate"].startswith("Basic ")
    assert client.get("/", auth=("anyone", "señha")).status_code == 200


@pytest.mark.parametrize(
    "header", ["Basic YTp3cm9uZw==", "Basic YTo=", "Basic ***", "Basic //4=", "Bearer secret", ""]
)
def test_a_wrong_or_malformed_password_is_refused(make_client, header):
    reply = make_client(password="secret").get("/", headers={"Authorization": header})
    assert reply.status_code == 401


@pytest.mark.parametrize("path", ["/", "/healthz", "/api/v1/run", "/assets/missing.css"])
def test_pages_and_errors_alike_carry_the_headers(client, path):
    headers = client.get(path).headers
    policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == "'self'"
    assert re.fullmatch(r"'self'( 'sha256-\S+')+", policy["script-src"])
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert headers["Referrer-Policy"] == "no-referrer"
    assert "Set-Cookie" not in headers


@pytest.mark.parametrize(("peer", "believed"), [("10.1.2.3", True), ("192.0.2.9", False)])
def test_only_a_trusted_proxy_is_believed(make_client, caplog, peer, believed):
    reply = make_client(trusted_proxy="10.0.0.0/8").get(
        "/healthz",
        environ_base={"REMOTE_ADDR": peer},
        headers={"X-Forwarded-For": "203.0.113.1, 198.51.100.7", "X-Forwarded-Proto": "https"},
    )
    assert ("Strict-Transport-Security" in reply.headers) == believed
    assert caplog.messages[-1].split()[0] == ("198.51.100.7" if believed else peer)


def test_the_sub_path_may_be_passed_on_or_stripped(make_client):
    client = make_client(sub_path="/tools/vax")
    assert client.get("/tools/vax/healthz").json == client.get("/healthz").json
    assert client.get("/tools/vax").headers["Location"] == "/tools/vax/"


def test_logs_have_one_line_a_request_and_no_scenario(client, caplog):
    client.post("/api/v1/run?private", json={"version": 1, "private": 1})
    client.get("/a%0Ab")
    assert [line.split()[1:4] for line in caplog.messages] == [
        ["POST", "/api/v1/run", "422"],
        ["GET", "/a%0Ab", "404"],
    ]
    assert "private" not in caplog.text


def test_a_bug_reaches_neither_user_nor_log_with_its_text(make_client, caplog, monkeypatch):
    monkeypatch.setenv("FLASK_DEBUG", "1")
    monkeypatch.setattr(Command, "answer", lambda self, scenario: {}[scenario.name])
    reply = make_client().post("/api/v1/run", json={"version": 1, "name": "private"})
    assert reply.status_code == 500
    assert reply.json["error"].startswith("Something went wrong")
    assert "KeyError at" in caplog.text and "private" not in caplog.text + reply.text


def test_a_solver_failure_is_explained(client, monkeypatch):
    def fail(self, scenario):
        raise SolverError("The solver ran out of time.")

    monkeypatch.setattr(Command, "answer", fail)
    reply = client.post("/api/v1/run", json={"version": 1})
    assert (reply.status_code, reply.json["error"]) == (503, "The solver ran out of time.")


@pytest.mark.parametrize(
    "body",
    [[], None, {}, {"output": 3}, {"output": "nothing.here"}, {"streamDownlink": 1}],
    ids=json.dumps,
)
def test_a_callback_that_does_not_exist_is_a_bad_request(client, body):
    reply = client.post(CALLBACK, data=json.dumps(body), content_type="application/json")
    assert reply.status_code == 400


def test_brackets_and_quotes_inside_text_are_not_nesting(client):
    name = '\\"' + "[" * 70 + "\\"
    reply = client.post("/api/v1/which-vaccine", json={"version": 1, "name": name})
    assert reply.status_code == 200


def chunks(size):
    yield from [b" " * 2**20] * (size // 2**20)
    yield b" " * (size % 2**20)


OVERSIZED = {
    "large": (lambda: b" " * (limits.MAX_REQUEST_BYTES + 1), {}, 413),
    "large, of unstated length": (lambda: chunks(limits.MAX_REQUEST_BYTES + 1), {}, 413),
    "many lists": (lambda: b"[" + b"[]," * 5_000_000 + b"[]]", {}, 413),
    "many strings": (lambda: b"[" + b'"a",' * 4_000_000 + b'""]', {}, 413),
    "deep": (lambda: b"[" * 100_000 + b"]" * 100_000, {}, 422),
    "just too deep": (lambda: b'{"a":' * 65 + b"1" + b"}" * 65, {}, 422),
    "compressed": (lambda: gzip.compress(b" " * 2**20) * 2000, {"Content-Encoding": "gzip"}, 415),
}


@pytest.fixture
def capped_server(live_server):
    """Each worker may take only 150 MB more than it has: parsing these bodies would need more."""
    resource = pytest.importorskip("resource")
    assert requests.get(f"{live_server.url}/healthz", timeout=60).ok
    before = {worker: worker.rlimit(resource.RLIMIT_DATA) for worker in live_server.workers()}
    for worker, (_soft, hard) in before.items():
        worker.rlimit(resource.RLIMIT_DATA, (worker.memory_info().data + 150 * 2**20, hard))
    yield live_server
    for worker, limit in before.items():
        worker.rlimit(resource.RLIMIT_DATA, limit)


@pytest.mark.parametrize("path", POSTED)
@pytest.mark.parametrize("kind", OVERSIZED)
def test_past_a_limit_comes_a_refusal_within_a_cap_on_memory_and_time(capped_server, path, kind):
    body, headers, status = OVERSIZED[kind]
    headers = headers | {"Content-Type": "application/json"}
    reply = requests.post(capped_server.url + path, data=body(), headers=headers, timeout=30)
    assert reply.status_code == status
    assert "request" in reply.json()["error"]
