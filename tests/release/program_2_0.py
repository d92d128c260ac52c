"""A user's script for vaxdash 2.0, with every name, command, flag, setting and route that it added.

NEVER EDIT THIS FILE: if it fails, a change has broken the released interface. It checks names and
shapes. The numbers, which may be corrected, are pinned in baseline/.

    python program_2_0.py ADDRESS_OF_A_RUNNING_SERVER
"""

import csv
import datetime
import json
import math
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import requests

import vaxdash

PROGRAM = shutil.which("vaxdash", path=sysconfig.get_path("scripts"))
SCENARIO = {
    "version": 2,
    "start_date": "2021-03-01",
    "horizon_days": 70,
    "place": {"preset": "KEN-nairobi", "age_groups": [0, 18, 60]},
    "epidemic": {
        "reported": {"measure": "admissions", "first_date": "2021-01-04", "daily": [*range(40, 96)]}
    },
    "variant": {"preset": "delta"},
    "schedule": {"longest_interval_days": 42, "one_dose_allowed": True},
    "supply_shock": {"from_day": 20},
    "who_first": {"horizon_days": 60},
    "where_first": {"runs": 2, "days": 60, "vaccination_start_day": 20, "map_day": 40},
}
CHOLERA = {
    "version": 2,
    "start_date": "2026-03-02",
    "horizon_days": 70,
    "disease": {"preset": "cholera"},
    "place": {"preset": "custom", "country": "HTI", "population": 5000, "cases_per_week": 4},
}

# A dot leads into an object, or into the first item of a list.
KEYS = {
    "advise": """model_version judged_by interval_days rival_interval_days best_interval_days
        about_as_good_days margin saving saving_share largest_difference tipping_relative_efficacy
        crossings overtaken_relative_efficacy largest_loss reason probability_beats_rival context
        sentences warnings notes""",
    "run": """cases cases_by_age cases_without_vaccine life_years life_years_by_age
        life_years_without_vaccine age_groups warnings daily.cases_by_age daily.deaths_by_age""",
    "compare": """advised_interval_days intervals.cases intervals.life_years cases_without_vaccine
        life_years_without_vaccine warnings""",
    "map": "best_interval_days",
    "how-sure": """model_version interval_days rival_interval_days draws wins losses
        probability_beats_rival""",
    "uncertainty": "band_age_groups cases",
    "supply-shock": "doses_lost optimised.cases hold_back.life_years",
    "fit": """model_version method measure rt_today rt_today_low rt_today_high miss_share is_good
        admissions_today cases_today immune_share immune_share_by_age deaths_per_admission_factor
        deaths_per_admission_factor_ahead deaths_miss_share first_date reported_daily fitted_daily
        fitted_deaths_daily rt_daily step_dates looking_back as_given looking_back_from warnings""",
    "who-first": "disease advised vaccinated_before",
    "where-first": """disease advised finding averted_standard_error regions regions_from
        infections_without_doses past_doses_counted past_doses_left_out""",
    "which-vaccine": """disease r0 immune_share judged_by possible_coverage advised
        fully_vaccinated_share reachable_share doses_per_person""",
}
COLUMNS = {
    "advise": "interval_days rival_interval_days saving tipping_relative_efficacy",
    "run": "day interval_days supply first_doses second_doses stock cases admissions deaths",
    "compare": """interval_days deaths admissions cases life_years first_doses missing_second_doses
        advised about_as_good""",
    "map": "relative_efficacy production_per_day best_interval_days no_interval_matters",
    "uncertainty": "interval_days probability_best expected_regret deaths_low cases_median",
    "supply-shock": "policy deaths deaths_without_shock late_people mean_delay_days",
    "fit": "date reported fitted rt",
    "who-first": "strategy advised contact_factor deaths symptomatic_cases people_vaccinated",
    "where-first": "name population even_doses dense_first_doses",
    "which-vaccine": "coverage vaccine deaths_per_100000 illnesses_per_100000",
}


def check_keys(command, result):
    for path in KEYS[command].split():
        value = result
        for key in path.split("."):
            value = value[0] if isinstance(value, list) else value
            value = value[key] if isinstance(value, dict) else getattr(value, key)


def command(*arguments, given="", status=0, **settings):
    variables = os.environ | {f"VAXDASH_{name}": value for name, value in settings.items()}
    done = subprocess.run(
        [PROGRAM, *arguments], input=given.encode(), capture_output=True, env=variables
    )
    assert done.returncode == status, (arguments, settings, done.stderr.decode())
    return (done.stderr if status else done.stdout).decode()


def make_scenarios():
    assert isinstance(vaxdash.__version__, str)
    scenario = vaxdash.load_scenario(SCENARIO)
    assert isinstance(scenario, vaxdash.Scenario)
    Path("scenario.json").write_text(scenario.model_dump_json(), encoding="utf-8")
    Path("cholera.json").write_text(json.dumps(CHOLERA))
    with open("scenario.json", "rb") as file:
        assert vaxdash.read_scenario(file) == vaxdash.read_scenario("scenario.json") == scenario

    deliveries = pd.DataFrame({"date": pd.to_datetime(["2026-03-09"]), "doses": np.array([3000])})
    changes = {"epidemic.rt": np.float32(1.3), "supply.deliveries": deliveries}
    changed = vaxdash.change(scenario=Path("cholera.json"), changes=changes)
    assert (changed.epidemic.rt, changed.supply.deliveries[0].doses) == (1.3, 3000)
    one_dose = vaxdash.change(changed, {"schedule": {"second_dose": False}})
    assert vaxdash.run(one_dose).interval_days is None
    later = vaxdash.restart(changed, day=pd.Timestamp("2026-04-02"))
    assert later.start_date == datetime.date(2026, 4, 2)


def use_python():
    shares = []
    followed = {"scenario": SCENARIO, "progress": shares.append}
    results = {
        "advise": vaxdash.advise(**followed),
        "run": vaxdash.run("scenario.json"),
        "compare": vaxdash.compare(Path("scenario.json")),
        "map": vaxdash.interval_map(SCENARIO),
        "uncertainty": vaxdash.uncertainty(**followed),
        "supply-shock": vaxdash.supply_shock(SCENARIO),
        "fit": vaxdash.fit(**followed),
        "who-first": vaxdash.who_first(**followed),
        "where-first": vaxdash.where_first(**followed),
        "which-vaccine": vaxdash.which_vaccine(scenario=SCENARIO),
    }
    assert all(0 <= share <= 1 for share in shares)
    for name, result in results.items():
        check_keys(name, result)
        check_keys(name, result.model_dump())
        assert set(COLUMNS[name].split()) <= set(result.to_dataframe().columns), name
    advice = results["advise"]
    assert advice.sentences
    assert all(isinstance(text, str) for text in [*advice.sentences, *advice.warnings])
    return results["fit"].rt_today


def use_commands():
    for name in ["advise", "how-sure", "fit"]:
        check_keys(name, json.loads(command(name, "scenario.json")))
    flags = ["--set", "schedule.interval_days=28", "--set", "name=Plan", "--csv"]
    printed = command("run", "cholera.json", "-", *flags, given=json.dumps(CHOLERA))
    rows = list(csv.DictReader(printed.splitlines()))
    assert {row["file"] for row in rows} == {"cholera.json", "-"}
    assert {row["interval_days"] for row in rows} == {"28"}
    # An unknown variable is ignored, so a refusal shows that the setting is still read.
    refusal = command("run", "cholera.json", status=2, TIME_LIMIT_SECONDS="none")
    assert "VAXDASH_TIME_LIMIT_SECONDS='none'" in refusal


def read(kind, flags, *lines):
    return command("read", kind, "-", *flags.split(), given="\n".join(lines)).splitlines()


def read_files():
    assert read(
        "cases",
        "--disease cholera --period month --where Class!=Discarded",
        "period,Class,cholera cases,measles cases",
        "2021-03,Confirmed,310,5",
        "2021-03,Discarded,9,1",
        "2021-04,Confirmed,600,7",
    ) == ["date,cases", "2021-03-01,310", "2021-04-01,600"]
    assert read(
        "cases",
        "--scenario cholera.json --accept population",
        "date,COVID-19 cases,Cholera cases",
        "2021-03-01,7,9000",
    ) == ["date,cases", "2021-03-01,9000"]
    assert read(
        "deliveries",
        "--calendar buddhist --unit 1000 --falls restart",
        "date,cumulative doses",
        *(f"2564-03-0{day},{total}" for day, total in enumerate([100, 450, 900, 60, 200], 1)),
    )[3:] == ["2021-03-03,450000", "2021-03-04,60000", "2021-03-05,140000"]
    assert read(
        "deaths", "--by-age --year 2021", "date,age group,deaths", "1 March,0-59,2", "1 March,60+,7"
    ) == ["date,age_from,deaths", "2021-03-01,0,2", "2021-03-01,60,7"]
    people = read("population", "", "age,population", "0-19,4000", "20-59,5000", "60+,1000")
    assert people == ["age_from,population", "0,4000", "20,5000", "60,1000"]


def use_routes(address, rt_today):
    described = requests.get(f"{address}/api/v1/openapi.json").json()
    assert described["info"]["x-time-limit-seconds"] > 0
    for name in ["advise", "how-sure", "fit"]:
        assert f"/api/v1/{name}" in described["paths"]
        reply = requests.post(f"{address}/api/v1/{name}", json=SCENARIO)
        assert reply.status_code == 200, (name, reply.text)
        check_keys(name, reply.json())
    assert math.isclose(reply.json()["rt_today"], rt_today)
    reply = requests.post(f"{address}/api/v1/who-first", json=CHOLERA)
    assert (reply.status_code, reply.json()["field"]) == (422, "disease.preset")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        make_scenarios()
        rt_today = use_python()
        use_commands()
        read_files()
        use_routes(sys.argv[1].rstrip("/"), rt_today)
    print("The interface of 2.0 works.")
