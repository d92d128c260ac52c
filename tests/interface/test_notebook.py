"""The Python interface, used as an analyst would in a notebook."""

import datetime
import json
import pickle
import subprocess
import sys
import tomllib

import numpy as np
import pandas as pd
import pytest

import vaxdash
from tests.web.running import ROOT
from tests.web.small_scenario import small_for
from vaxdash.registry import COMMANDS

PLAIN = {
    "version": 2,
    "start_date": "2021-03-01",
    "horizon_days": 60,
    "place": {"population": [3e5, 5e5, 2e5], "contacts": [[9, 4, 1], [3, 8, 1], [2, 3, 2]]},
    "epidemic": {"rt": 1.3},
    "schedule": {"interval_days": 28, "longest_interval_days": 42, "one_dose_allowed": True},
    "supply": {"deliveries": [{"date": "2021-03-10", "doses": 50_000}]},
}
QUESTIONS = [
    "advise",
    "compare",
    "fit",
    "interval_map",
    "outlook",
    "run",
    "supply_shock",
    "uncertainty",
    "where_first",
    "which_vaccine",
    "who_first",
]


@pytest.fixture(scope="module")
def scenario():
    return vaxdash.load_scenario(PLAIN)


def test_dir_lists_the_interface_and_no_private_module():
    listed = {name for name in dir(vaxdash) if not name.startswith("_")}
    assert listed | {"__version__"} == set(vaxdash.__all__) > {*QUESTIONS, "Scenario", "change"}
    assert all(getattr(vaxdash, name).__doc__ for name in listed)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert vaxdash.__version__ == project["version"]
    assert pickle.loads(pickle.dumps(vaxdash.compare)) is vaxdash.compare  # for a process pool


def test_importing_loads_no_numerics_and_naming_a_question_loads_no_model():
    program = (
        "import sys, vaxdash; dir(vaxdash); assert not {'numpy', 'pydantic'} & set(sys.modules);"
        "vaxdash.compare; assert not {'numba', 'scipy', 'pandas', 'dash'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


def test_a_dictionary_a_path_an_open_file_and_text_are_the_same_scenario(scenario, tmp_path):
    path = tmp_path / "my scenario.json"
    path.write_text(json.dumps(PLAIN, indent=1))
    with path.open() as file:
        forms = [path, str(path), file, path.read_text(), path.read_bytes()]
        assert all(vaxdash.read_scenario(form) == scenario for form in forms)
    assert vaxdash.compare(PLAIN) == vaxdash.compare(path) == vaxdash.compare(scenario)
    with pytest.raises(vaxdash.InputError, match="No such file"):
        vaxdash.read_scenario(str(tmp_path / "missing.json"))
    with pytest.raises(vaxdash.InputError, match="JSON breaks"):
        vaxdash.read_scenario('{"version": 2,')
    with pytest.raises(vaxdash.InputError, match="JSON object"):
        vaxdash.compare([1])


def test_numpy_and_pandas_values_mean_what_plain_ones_do(scenario):
    deliveries = pd.DataFrame({"date": pd.to_datetime(["2021-03-10"]), "doses": [50_000]})
    from_a_notebook = {
        "version": np.int64(2),
        "start_date": pd.Timestamp("2021-03-01 09:30"),
        "horizon_days": np.array(60),
        "place": {
            "population": pd.Series(PLAIN["place"]["population"], dtype="Int64"),
            "contacts": pd.DataFrame(PLAIN["place"]["contacts"], columns=list("abc")),
        },
        "epidemic": {"rt": np.float32(1.3)},
        "schedule": {
            "interval_days": np.int32(28),
            "longest_interval_days": np.float64(42),
            "one_dose_allowed": np.True_,
        },
        "supply": {"deliveries": deliveries},
    }
    assert repr(vaxdash.load_scenario(from_a_notebook)) == repr(scenario)
    changes = {
        "start_date": np.datetime64("2021-03-01T00:00:00.000000000"),
        "supply.deliveries": deliveries.set_index("date"),
        "schedule.interval_days": pd.NA,
    }
    assert vaxdash.change(scenario, changes) == vaxdash.change(
        scenario, {"schedule.interval_days": None}
    )


@pytest.mark.parametrize("value", [np.nan, np.True_, np.timedelta64(3, "ns"), pd.NaT, 1j, object()])
def test_a_value_that_is_no_number_is_refused_by_its_field(scenario, value):
    with pytest.raises(vaxdash.InputError) as refusal:
        vaxdash.change(scenario, {"epidemic.rt": value})
    assert refusal.value.field == "epidemic.rt"


def test_change_validates_and_applies_presets():
    kenya = vaxdash.load_scenario({"version": 2, "place": {"preset": "KEN"}})
    moved = vaxdash.change(kenya, {"place.preset": "PRT", "epidemic.rt": 1.3})
    assert moved == vaxdash.load_scenario(
        {"version": 2, "place": {"preset": "PRT"}, "epidemic": {"rt": 1.3}}
    )
    assert vaxdash.change(kenya, {"place": {"preset": "PRT"}, "epidemic": {"rt": 1.3}}) == moved
    with pytest.raises(vaxdash.InputError, match="Did you mean rt"):
        vaxdash.change(kenya, {"epidemic.rtt": 1.3})


def copied(scenario, section, **values):
    part = getattr(scenario, section).model_copy(update=values)
    return scenario.model_copy(update={section: part})


@pytest.mark.parametrize("name", [*QUESTIONS, "restart", "change"])
def test_an_invalid_copy_never_reaches_a_model(scenario, name):
    arguments = {"restart": [10], "change": [{"name": "A"}]}.get(name, [])
    share = "vaccine.first_dose_relative_efficacy"
    for field, invalid in {
        share: copied(scenario, "vaccine", first_dose_relative_efficacy=80),
        "schedule.shortest_interval_days": copied(scenario, "schedule", shortest_interval_days=99),
        "place.recovered_share": copied(scenario, "place", recovered_share=(0.1,)),
        "epidemic.rt": scenario.model_copy(update={"epidemic.rt": 2}),  # which would be ignored
    }.items():
        with pytest.raises(vaxdash.InputError) as refusal:
            getattr(vaxdash, name)(invalid, *arguments)
        assert refusal.value.field == field


def test_a_valid_copy_runs_and_a_file_keeps_its_warnings(scenario):
    shorter = scenario.model_copy(update={"horizon_days": np.int64(30)})
    with np.printoptions(legacy="1.25"):  # as importing sciris leaves it
        assert len(vaxdash.run(shorter).daily.stock) == 30
    idle = vaxdash.load_scenario(PLAIN | {"protection": {"first_dose_waning_days": 168}})
    assert "first_dose_wanes is off" in vaxdash.compare(idle).warnings[0]


def test_restart_takes_a_day_or_its_date(scenario):
    later = vaxdash.restart(scenario, np.int64(10))
    assert vaxdash.restart(scenario, np.float64(10)) == later
    assert later.start_date == datetime.date(2021, 3, 11)
    for day in (later.start_date, pd.Timestamp("2021-03-11"), "2021-03-11"):
        assert vaxdash.restart(PLAIN, day) == later
    for day in (datetime.date(2021, 2, 1), "11/03/2021"):
        with pytest.raises(vaxdash.InputError):
            vaxdash.restart(scenario, day)


@pytest.mark.parametrize("name", QUESTIONS)
def test_each_function_answers_as_its_command_does_with_a_short_repr_and_a_table(name):
    result = getattr(vaxdash, name)(small_for(name))
    command = COMMANDS["map" if name == "interval_map" else name.replace("_", "-")]
    assert result == command.answer(vaxdash.load_scenario(small_for(name)))
    assert repr(result).startswith(f"{type(result).__name__}(")
    assert max(len(repr(result)), len(str(result))) < 1000
    table = result.to_dataframe()
    assert len(table) > 1 or name in ("advise", "where_first")  # São Paulo is one region
    assert not any(isinstance(cell, list | dict) for cell in table.iloc[0])


def test_compare_has_a_row_for_each_option_and_run_one_for_each_day(scenario):
    comparison, result = vaxdash.compare(scenario), vaxdash.run(scenario)
    table = comparison.to_dataframe()
    assert table["interval_days"].tolist() == [21, 28, 35, 42, pd.NA]
    assert table["deaths"].tolist() == [row.deaths for row in comparison.intervals]
    days = result.to_dataframe()
    assert len(days) == 60
    assert days["deaths"].sum() == pytest.approx(result.deaths)
    assert f"deaths={result.deaths:.4g}," in repr(result)


def test_a_nan_among_reported_counts_is_a_day_without_a_report():
    counts = {"measure": "cases", "first_date": "2021-02-01", "daily": pd.Series([5, np.nan, 7])}
    loaded = vaxdash.load_scenario(
        {"version": 2, "start_date": "2021-02-04", "epidemic": {"reported": counts}}
    )
    assert loaded.epidemic.reported.daily == (5, None, 7)
