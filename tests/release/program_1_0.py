"""A user's script for vaxdash 1.0, with every public name, command, flag, setting and route.

NEVER EDIT THIS FILE: if it fails, a change has broken the released interface. It checks names and
shapes. The numbers, which may be corrected, are pinned in baseline/.

    python program_1_0.py ADDRESS_OF_A_RUNNING_SERVER
"""

import csv
import datetime
import json
import math
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

import requests
import xlsxwriter

import vaxdash

PROGRAM = shutil.which("vaxdash", path=sysconfig.get_path("scripts"))
PATIENCE_SECONDS = 300
SCENARIO = {
    "version": 1,
    "start_date": "2021-03-01",
    "horizon_days": 70,
    "place": {"preset": "PRT"},
    "vaccine": {"preset": "BNT162b2", "first_dose_relative_efficacy": 0.7},
    "supply": {"deliveries": [{"date": "2021-04-01", "doses": 500000}]},
    "schedule": {"interval_days": 28, "shortest_interval_days": 21, "longest_interval_days": 35},
    "supply_shock": {"from_day": 20},
    "who_first": {"horizon_days": 60},
    "where_first": {
        "runs": 2,
        "days": 60,
        "vaccination_start_day": 20,
        "map_day": 40,
        "cell_km": 40,
    },
}
BAD_SCENARIO = {"version": 1, "schedule": {"interval_days": -1}}
BAD_FIELD = "schedule.interval_days"

# A dot leads into an object, or into the first item of a list.
KEYS = {
    "run": """model_version interval_days deaths deaths_by_age deaths_without_vaccine admissions
        admissions_by_age admissions_without_vaccine fully_vaccinated fully_vaccinated_share
        smallest_compartment largest_population_error campaign_under_way borrowed shortfall weeks
        doses_delivered_before_start doses_given_from_start daily.first_doses daily.second_doses
        daily.stock""",
    "compare": """model_version judged_by intervals.interval_days intervals.deaths chosen
        best_interval_days equally_good_days no_interval_matters deaths_without_vaccine
        admissions_without_vaccine""",
    "map": """model_version vaccine judged_by production_per_day relative_efficacy
        best_interval_days shortest_good_interval_days equally_good_days no_interval_matters""",
    "uncertainty": """model_version judged_by draws intervals.interval_days
        intervals.probability_best intervals.expected_regret advised_days probability_advice_holds
        least_regret_interval_days separates_options inputs admissions deaths
        first_dose_coverage""",
    "supply-shock": """model_version interval_days fall from_day optimised.deaths
        optimised.late_people hold_back.deaths hold_back.late_people""",
    "who-first": """start_date group_size contact_factors middle_contact_factor better deaths_saved
        symptomatic_cases_saved no_vaccine oldest_first high_contact_first smallest_compartment
        fit""",
    "where-first": """runs first_dose_day even dense_first infections_averted runs_dense_first_wins
        runs_even_wins grid areas period_end_days""",
    "which-vaccine": """coverages deaths illnesses infections smallest_compartment population
        days_to_reach_coverage""",
}


def check_keys(command, result):
    for path in KEYS[command].split():
        value = result
        for key in path.split("."):
            value = value[0] if isinstance(value, list) else value
            value = value[key] if isinstance(value, dict) else getattr(value, key)


def command(*arguments, given=b"", status=0, **settings):
    done = subprocess.run(
        [PROGRAM, *arguments], input=given, capture_output=True, env=with_settings(settings)
    )
    assert done.returncode == status, (arguments, settings, done.stderr.decode())
    return (done.stderr if status else done.stdout).decode()


def with_settings(settings):
    return os.environ | {f"VAXDASH_{name}": value for name, value in settings.items()}


def use_python():
    scenario = vaxdash.load_scenario(document=SCENARIO)
    saved = json.dumps(scenario.model_dump(mode="json"))
    assert vaxdash.read_scenario(content=saved.encode()) == vaxdash.read_scenario(saved) == scenario

    result = vaxdash.run(scenario=scenario)
    assert 0 < result.deaths < result.deaths_without_vaccine
    check_keys("run", result)
    check_keys("compare", vaxdash.compare(scenario=scenario))
    check_keys("map", vaxdash.interval_map(scenario=scenario))
    check_keys("supply-shock", vaxdash.supply_shock(scenario=scenario))
    check_keys("uncertainty", vaxdash.uncertainty(scenario=scenario, progress=lambda share: None))
    later = vaxdash.restart(scenario=scenario, day=10)
    assert later.start_date == datetime.date(2021, 3, 11)
    assert vaxdash.run(later).deaths > 0

    assert issubclass(vaxdash.InputError, vaxdash.VaxdashError)
    assert issubclass(vaxdash.SolverError, vaxdash.VaxdashError)
    try:
        vaxdash.load_scenario(BAD_SCENARIO)
    except vaxdash.InputError as error:
        assert error.field == BAD_FIELD
    else:
        raise AssertionError("a bad scenario was accepted")
    return result.deaths


def use_commands(deaths):
    Path("scenario.json").write_text(json.dumps(SCENARIO))
    assert "vaxdash" in command("--version")
    assert "compare" in command("--help")
    lines = command("run", "scenario.json", "-", given=json.dumps(SCENARIO).encode("utf-16"))
    assert [json.loads(line)["deaths"] for line in lines.splitlines()] == [deaths, deaths]
    for name in KEYS:
        check_keys(name, json.loads(command(name, "scenario.json")))
    assert BAD_FIELD in command("run", "-", given=json.dumps(BAD_SCENARIO).encode(), status=2)


def read(kind, flags, text="", file="-", encoding="utf-8"):
    printed = command("read", kind, file, *flags.split(), given=text.encode(encoding))
    header, *rows = csv.reader(printed.splitlines())
    return header, {date: [float(count) for count in counts] for date, *counts in rows}


def read_files():
    assert read(
        "deliveries",
        "--date-column date --column doses --where region=Łódź --date-order dmy --decimal comma "
        "--encoding cp1250 --repeats once",
        "date;region;doses\n01/03/2021;Łódź;1.200\n01/03/2021;Łódź;1.200\n"
        "01/03/2021;Opole;900\n08/03/2021;Łódź;1.500\n",
        encoding="cp1250",
    ) == (["date", "doses"], {"2021-03-01": [1200], "2021-03-08": [1500]})
    assert read(
        "doses",
        "--column first_doses --second-column second_doses --counts cumulative --date-order mdy "
        "--decimal point --bad-rows leave-out",
        "date,first_doses,second_doses\n03/01/2021,100,10\n03/02/2021,250,30\n",
    ) == (
        ["date", "first_doses", "second_doses"],
        {"2021-03-01": [100, 10], "2021-03-02": [150, 20]},
    )
    assert read(
        "admissions",
        "--counts new --date-order ymd --bad-rows date-above --repeats add",
        "date,admissions\n2021-03-01,7\n2021-03-01,7\n2021-03-02,9\n",
    ) == (["date", "admissions"], {"2021-03-01": [14], "2021-03-02": [9]})
    with xlsxwriter.Workbook("deaths.xlsx") as workbook:
        for name, deaths in [("Old", 140), ("New", 70)]:
            sheet = workbook.add_worksheet(name)
            sheet.write_column(0, 0, ["date", "2021-03-01", "2021-03-02"])
            sheet.write_column(0, 1, ["deaths", deaths, deaths])
    header, rows = read("deaths", "--sheet New --counts rolling-week", file="deaths.xlsx")
    assert (header, rows["2021-03-02"]) == (["date", "deaths"], [10])


def use_routes(address, deaths):
    health = requests.get(f"{address}/healthz").json()
    assert health["status"] == "ok" and health["model_version"]
    described = requests.get(f"{address}/api/v1/openapi.json").json()
    assert "version" in requests.get(f"{address}/api/v1/scenario.schema.json").json()["properties"]
    for name in KEYS:
        assert any(path.endswith(f"/{name}") for path in described["paths"])
        reply = requests.post(f"{address}/api/v1/{name}", data=json.dumps(SCENARIO))
        assert reply.status_code == 200, (name, reply.text)
        check_keys(name, reply.json())
        assert name != "run" or math.isclose(reply.json()["deaths"], deaths)
    errors = set()
    for language in ["en", "pt", "es", "fr"]:
        headers = {"Accept-Language": language}
        reply = requests.post(f"{address}/api/v1/run", json=BAD_SCENARIO, headers=headers)
        assert (reply.status_code, reply.json()["field"]) == (422, BAD_FIELD)
        errors.add(reply.json()["error"])
    assert len(errors) == 4
    for page in ["", "who-first", "where-first", "which-vaccine", "method", "guide"]:
        reply = requests.get(f"{address}/{page}")
        assert reply.status_code == 200 and "text/html" in reply.headers["Content-Type"]


def use_settings():
    Path("password").write_text("open sesame\n")
    # An unknown variable is ignored, so a refusal shows that the setting is still read.
    for name, wrong in [
        ("WORKERS", "none"),
        ("MAX_JOBS", "none"),
        ("CACHE_SIZE_MB", "none"),
        ("ORGANISATION", "x" * 1000),
        ("DEFAULT_SCENARIO", "missing.json"),
        ("PASSWORD", ""),
    ]:
        assert name in command("run", "scenario.json", status=2, **{name: wrong})

    settings = {
        "WORKERS": "1",
        "MAX_JOBS": "1",
        "CACHE_DIR": os.path.abspath("cache"),
        "CACHE_SIZE_MB": "16",
        "SUB_PATH": "/vaxdash",
        "TRUSTED_PROXY": "127.0.0.1",
        "ORGANISATION": "Ministry of Health",
        "DEFAULT_SCENARIO": os.path.abspath("scenario.json"),
        "PASSWORD_FILE": os.path.abspath("password"),
    }
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address = f"http://127.0.0.1:{port}/vaxdash/api/v1/run"
    serve = [PROGRAM, "serve", "--host", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen(serve, env=with_settings(settings)) as server:
        try:
            reply = ask_once_ready(server, address)
            check_keys("run", reply.json())
            assert "Strict-Transport-Security" in reply.headers, "the proxy was not trusted"
            assert any(Path("cache").iterdir())
            assert requests.post(address, json=SCENARIO).status_code == 401
        finally:
            server.terminate()


def ask_once_ready(server, address):
    deadline = time.monotonic() + PATIENCE_SECONDS
    headers = {"X-Forwarded-Proto": "https", "Connection": "close"}
    while True:
        assert server.poll() is None and time.monotonic() < deadline, "the server did not start"
        try:
            reply = requests.post(
                address, json=SCENARIO, headers=headers, auth=("any", "open sesame")
            )
            if reply.status_code != 503:
                assert reply.status_code == 200, reply.text
                return reply
        except requests.ConnectionError:
            pass
        time.sleep(0.2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        deaths = use_python()
        use_commands(deaths)
        read_files()
        use_routes(sys.argv[1].rstrip("/"), deaths)
        use_settings()
    print("The interface of 1.0 works.")
