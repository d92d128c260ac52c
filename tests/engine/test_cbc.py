"""Where CBC fails, HiGHS takes over."""

import os
import tempfile
import threading

import pytest

import vaxdash
from tests.questions.dose_interval.scenarios import scenario
from vaxdash.compute.cache import fresh_cache
from vaxdash.engine.rollout import cbc


@pytest.fixture
def warnings(monkeypatch):
    said = []
    monkeypatch.setattr(cbc, "_given_up", threading.Lock())
    monkeypatch.setattr(cbc.log, "warning", lambda line, cause: said.append(line % cause))
    return said


def deaths():
    with fresh_cache():
        return vaxdash.run(scenario(horizon_days=100)).deaths


def install(monkeypatch, path, content):
    path.write_bytes(content)
    path.chmod(0o755)
    monkeypatch.setattr(cbc, "CBC_PATH", str(path))


def test_a_binary_for_another_processor_costs_one_line_in_the_log(monkeypatch, tmp_path, warnings):
    cbc.try_cbc()
    from_cbc = deaths()
    assert warnings == []
    install(monkeypatch, tmp_path / "cbc", b"\xcf\xfa\xed\xfe")  # how a Mac's binary begins
    assert deaths() == deaths() == pytest.approx(from_cbc, rel=1e-6)
    assert warnings == ["HiGHS will plan every rollout, since CBC failed (CBC: OSError)."]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("exec sleep 60", "> 0.5 s"),
        ("exit 3", "exit 3"),
        ("exit 0", "FileNotFoundError"),
        ('echo "Stopped on time - objective value 1" > "$4"', "Solution Found"),
    ],
)
def test_a_broken_cbc_leaves_nothing_behind(monkeypatch, tmp_path, warnings, script, cause):
    process_id, scratch = tmp_path / "process", tmp_path / "scratch"
    scratch.mkdir()
    install(monkeypatch, tmp_path / "cbc", f"#!/bin/sh\necho $$ > {process_id}\n{script}".encode())
    monkeypatch.setattr(cbc, "TIME_LIMIT_SECONDS", 0.5)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    assert deaths() > 0
    assert len(warnings) == 1 and cause in warnings[0]
    assert not list(scratch.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int(process_id.read_text()), 0)
