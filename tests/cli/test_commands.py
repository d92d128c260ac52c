import io
import json
import socket
import subprocess
import sys

import pandas as pd
import pytest
import requests

import vaxdash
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


def test_csv_is_one_table_for_all_files_and_a_files_name_stays_text(
    scenario_file, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    for name, days in (("=1+1", 30), ("b, é", 40)):
        scenario_file(name, horizon_days=days, schedule={"longest_interval_days": 28})
    assert main(["compare", "--csv", "=1+1.json", "b, é.json"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert table.pop("file").tolist() == ["'=1+1.json"] * 2 + ["b, é.json"] * 2
    frames = [vaxdash.compare(name).to_dataframe() for name in ("=1+1.json", "b, é.json")]
    pd.testing.assert_frame_equal(table, pd.concat(frames, ignore_index=True))


def test_csv_gives_warnings_on_standard_error(scenario_file, capsys):
    idle = scenario_file(horizon_days=20, protection={"first_dose_waning_days": 100})
    assert main(["run", "--csv", idle]) == 0
    assert "first_dose_waning_days has no effect" in capsys.readouterr().err


def test_set_changes_every_file_as_the_page_would(scenario_file, capsys):
    changes = {
        "place.preset": "PRT",
        "epidemic.rt": 1.3,
        "name": "2024",
        "start_date": "2021-03-01",
        "schedule.interval_days": None,
        "campaign.willing_share": [0.5, 0.6, 0.7],
    }
    flags = [
        f"--set={path}={'null' if value is None else value}" for path, value in changes.items()
    ]
    files = [scenario_file("a", horizon_days=30), scenario_file("b", horizon_days=20)]
    assert main(["run", *files, *flags]) == 0
    for file, line in zip(files, capsys.readouterr().out.splitlines(), strict=True):
        expected = vaxdash.run(vaxdash.change(file, changes))
        assert json.loads(line)["deaths"] == expected.deaths != vaxdash.run(file).deaths


@pytest.mark.parametrize(
    ("setting", "remedy"),
    [
        ("epidemic.rt=1,3", "epidemic.rt: Enter a number."),
        ("epidemic.rt=NaN", "epidemic.rt: Enter a number."),
        ("epidemic.rt=", "epidemic.rt: Enter a value"),
        ("epidemic.r=1", "Did you mean rt?"),
        ("epidemic.rt.x.y=1", "no such field"),
        ("place=KEN", "place: Enter a group of fields"),
        ("vaccine.first_dose_relative_efficacy=80", "Enter 1 or less."),
    ],
)
def test_a_wrong_set_names_its_field_and_answers_nothing(scenario_file, capsys, setting, remedy):
    assert main(["compare", scenario_file(), "--set", setting]) == 2
    output, errors = capsys.readouterr()
    assert output == "" and remedy in errors


def test_set_without_a_value_shows_the_form(scenario_file, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["compare", scenario_file(), "--set", "epidemic.rt"])
    assert "KEY=VALUE, such as" in capsys.readouterr().err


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
