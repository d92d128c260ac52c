import io
import json
import socket
import subprocess
import sys

import pytest
import requests

from tests.web.running import ROOT, has_ended, running_command
from tests.web.small_scenario import SMALL
from vaxdash.cli import main
from vaxdash.settings import settings


def test_each_file_gives_one_line_in_order(scenario_file, capsys, monkeypatch):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO(b'{"version": 1, "horizon_days": 20}'))
    )
    files = [scenario_file("a", horizon_days=30), "-", scenario_file("b", horizon_days=10)]
    assert main(["run", *files]) == 0
    deaths = [json.loads(line)["deaths"] for line in capsys.readouterr().out.splitlines()]
    assert len(deaths) == 3 and deaths[0] > deaths[1] > deaths[2]


def test_every_bad_file_is_named_and_nothing_is_answered(scenario_file, tmp_path, capsys):
    bad = scenario_file("bad", supply={"initial_stock": -1})
    with (tmp_path / "huge.json").open("wb") as huge:
        huge.truncate(20 * 2**20)
    assert main(["run", scenario_file(), bad, "missing.json", str(tmp_path), huge.name]) == 2
    output, errors = capsys.readouterr()
    assert output == ""
    negative, missing, folder, large = errors.splitlines()
    assert negative == f"vaxdash: {bad}: supply.initial_stock: Enter 0 or more."
    assert "missing.json: No such file" in missing
    assert "directory" in folder and "too large" in large


@pytest.fixture
def set_variable(monkeypatch):
    settings.cache_clear()
    yield monkeypatch.setenv
    settings.cache_clear()


def test_a_wrong_setting_stops_the_start(set_variable, capsys):
    set_variable("VAXDASH_WORKERS", "lots")
    assert main(["serve", "--port", "0"]) == 2
    assert "VAXDASH_WORKERS='lots'" in capsys.readouterr().err


def test_a_wrong_default_scenario_stops_the_start(set_variable, scenario_file, capsys):
    set_variable("VAXDASH_DEFAULT_SCENARIO", scenario_file(horizon_days=0))
    assert main(["serve", "--port", "0"]) == 2
    message = capsys.readouterr().err
    assert "VAXDASH_DEFAULT_SCENARIO" in message and "horizon_days" in message


def test_a_port_in_use_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 2
    assert "Choose another --host or --port" in capsys.readouterr().err


def test_app_py_is_the_serve_command():
    shown = subprocess.check_output([sys.executable, "app.py", "--help"], cwd=ROOT, text=True)
    assert shown.startswith("usage: vaxdash serve")


def test_gunicorn_serves_app_py_with_long_jobs(tmp_path):
    # The hook only says where the server is, in the words that the test waits for.
    hook = tmp_path / "hook.py"
    hook.write_text("when_ready = lambda it: print(f'ready at {it.LISTENERS[0]}/', flush=True)")
    options = ["--config", hook, "--bind", "127.0.0.1:0", "--no-control-socket", "--timeout", "300"]
    command = [sys.executable, "-m", "gunicorn", "app:server", *options]
    with running_command(command, tmp_path, cwd=ROOT) as server:
        scenario = SMALL | {"name": "Not in any cache"}
        reply = requests.post(f"{server.url}/api/v1/map", json=scenario, timeout=300)
        family = server.family()
    assert len(reply.json()["best_interval_days"]) == len(reply.json()["relative_efficacy"])
    assert all(has_ended(process.pid) for process in family)
