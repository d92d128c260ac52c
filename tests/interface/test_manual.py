"""The manual's examples run as written."""

import io
import json
import re
import shlex

import pandas as pd
import pytest

import vaxdash
from tests.web.running import ROOT
from vaxdash.cli import main

ANALYSTS = (ROOT / "docs/analysts.md").read_text("utf-8")
FORMAT = (ROOT / "docs/scenario-and-api.md").read_text("utf-8")


def example(language):
    return re.search(rf"```{language}\n(.*?)```", ANALYSTS, re.S)[1]


def test_the_analysts_example_runs_and_the_shell_gives_its_table(tmp_path, monkeypatch, capsys):
    names = {}
    exec(example("python"), names)
    assert "one dose" in capsys.readouterr().out
    assert names["advice"].interval_days is None
    assert names["advised"]["interval_days"].isna().tolist() == [False, True, True]
    assert names["days"]["first_doses"].sum() == pytest.approx(300_000, rel=0.02)
    assert names["later"].horizon_days == names["district"].horizon_days - 31

    monkeypatch.chdir(tmp_path)
    (tmp_path / "district.json").write_text(names["district"].model_dump_json(), "utf-8")
    assert main(shlex.split(example("sh"))[1:]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert table["cases"].tolist() == pytest.approx(names["by_share"].loc[0.3, "cases"].tolist())


def test_every_public_name_is_in_the_reference():
    assert all(re.search(rf"`{name}\b", ANALYSTS) for name in vaxdash.__all__)


def test_every_way_to_say_a_place_an_age_or_a_disease_loads():
    fragments = re.findall(r'\| `(".*)` \|$', FORMAT.partition("## Commands")[0], re.M)
    scenarios = {vaxdash.load_scenario(json.loads(f'{{"version": 2, {x}}}')) for x in fragments}
    assert len(scenarios) == len(fragments) > 5
