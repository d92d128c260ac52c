"""The cache saves work, and whatever happens to it the answer stays right."""

import contextlib
import os
import pickle
import shutil
import sqlite3
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import diskcache
import numpy as np
import pytest

from tests.web.running import ROOT
from vaxdash.compute import cache, store
from vaxdash.compute.cache import (
    cache_key,
    cached,
    current_store,
    one_request,
    using_store,
)
from vaxdash.compute.result import Result, no_progress
from vaxdash.compute.store import Store


class Third(Result):
    value: float


@pytest.fixture
def calls():
    return []


@pytest.fixture
def third(calls, empty_cache, monkeypatch):
    monkeypatch.setattr(store, "REOPEN_AFTER_SECONDS", 0)

    @cached
    def third(number, offset=0, progress=no_progress) -> Third:
        calls.append(number)
        return Third(value=number / 3 + offset)

    return third


@pytest.fixture
def database(third, empty_cache):
    third(1)
    return empty_cache / "results" / "cache.db"


def execute(database, statement, *values):
    with contextlib.closing(sqlite3.connect(database, isolation_level=None)) as connection:
        connection.execute(statement, values)


def test_the_same_inputs_are_computed_once_and_come_back_exactly(third, calls):
    first = third(1)
    assert third(number=1, offset=0, progress=print) == first == Third(value=1 / 3)
    assert third(1, offset=1) != first
    assert calls == [1, 1]


def test_another_process_sees_the_same_entries(empty_cache):
    current_store().set("key", b"value")
    read = "from vaxdash.compute.cache import current_store as s; print(s().get('key'))"
    environment = os.environ | {"VAXDASH_CACHE_DIR": str(empty_cache)}
    shown = subprocess.check_output([sys.executable, "-c", read], env=environment, cwd=ROOT)
    assert shown.strip() == b"b'value'"


def test_threads_get_their_own_answers(third):
    numbers = [number % 20 for number in range(200)]
    with ThreadPoolExecutor(8) as pool:
        assert [result.value for result in pool.map(third, numbers)] == [n / 3 for n in numbers]


def test_the_folder_is_made_private_even_if_it_was_there(tmp_path):
    (tmp_path / "results").mkdir(mode=0o755)
    Store(tmp_path, 2**20).set("key", b"value")
    assert stat.S_IMODE((tmp_path / "results").stat().st_mode) == 0o700


def test_a_linked_folder_is_not_used(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "results").symlink_to(tmp_path / "elsewhere")
    Store(tmp_path, 2**20).set("key", b"value")
    assert not list((tmp_path / "elsewhere").iterdir())


def test_old_entries_make_way_at_the_size_limit(tmp_path):
    small = Store(tmp_path, 2**20)
    for number in range(100):
        small.set(str(number), os.urandom(50_000))
    assert small.get("0") is None and small.get("99") is not None
    assert (tmp_path / "results" / "cache.db").stat().st_size < 1.2 * 2**20


@pytest.mark.parametrize("name", ["MODEL_VERSION", "SOURCE_DIGEST"])
def test_an_upgrade_never_serves_old_results(third, calls, monkeypatch, name):
    third(1)
    monkeypatch.setattr(cache, name, "next")
    third(1)
    assert calls == [1, 1]


class MakesFolderWhenUnpickled:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.mkdir, (str(self.path),)


def test_a_pickled_row_is_never_unpickled(third, database, tmp_path):
    sign = tmp_path / "unpickled"
    payload = pickle.dumps(MakesFolderWhenUnpickled(sign))
    execute(database, "UPDATE Cache SET mode = ?, value = ?", diskcache.core.MODE_PICKLE, payload)
    shutil.copytree(database.parent, tmp_path / "copy")
    assert third(1).value == 1 / 3
    assert not sign.exists()
    with diskcache.Cache(tmp_path / "copy") as unguarded:
        unguarded.get(next(iter(unguarded)))
    assert sign.exists(), "the same row does run code in plain diskcache"


def test_a_row_cannot_have_a_file_deleted(third, database, tmp_path):
    bystander = tmp_path / "bystander"
    bystander.touch()
    execute(database, "UPDATE Cache SET mode = 2, filename = ?", str(bystander))
    assert third(1).value == 1 / 3
    assert bystander.exists()


def change_a_digit(database):
    content = database.read_bytes()
    assert b"0.333" in content
    # SQLite rereads its pages when the change counter, at byte 27, has moved.
    changed = bytearray(content.replace(b"0.333", b"0.933"))
    changed[27] ^= 0x40
    database.write_bytes(changed)


DAMAGE = {
    "overwritten": lambda database: database.write_bytes(b"not a database" * 1000),
    "cut short": lambda database: os.truncate(database, 5000),
    "emptied": lambda database: os.truncate(database, 0),
    "one digit changed": change_a_digit,
    "table dropped": lambda database: execute(database, "DROP TABLE Cache"),
    "file deleted": lambda database: database.unlink(),
    "folder deleted": lambda database: shutil.rmtree(database.parents[1]),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_while_running_costs_only_speed_and_heals(third, calls, database, damage):
    DAMAGE[damage](database)
    assert third(1).value == 1 / 3
    calls.clear()
    assert third(2) == third(2) == Third(value=2 / 3)
    assert calls == [2]


@pytest.mark.parametrize(
    "pragma", ["max_page_count = 1", "query_only = 1"], ids=["full", "read-only"]
)
def test_a_disk_that_takes_no_writes_costs_only_speed(third, database, pragma, caplog):
    # These give SQLite's own errors for such a disk, also to root, whom permissions do not stop.
    current_store()._cache._sql(f"PRAGMA {pragma}")
    assert [third(n).value for n in range(100)] == [n / 3 for n in range(100)]
    assert "Working without the cache" in caplog.text


def test_a_folder_that_cannot_be_made_costs_only_speed(third, calls, tmp_path):
    (tmp_path / "file").touch()
    with using_store(Store(tmp_path / "file" / "cache", 2**20)):
        assert third(1) == third(1) == Third(value=1 / 3)
    assert calls == [1, 1]


def test_a_stuck_writer_costs_only_speed(third, calls, database, empty_cache):
    with contextlib.closing(sqlite3.connect(database)) as stuck:
        stuck.execute("BEGIN EXCLUSIVE")
        assert third(2).value == 2 / 3
        assert Store(empty_cache, 2**20).get("key") is None
    third(1)
    assert calls == [1, 2], "a lock is no reason to throw the cache away"


def test_within_a_request_a_result_is_worked_out_once_even_with_no_cache(third, calls, tmp_path):
    with using_store(Store(tmp_path, size_bytes=0)):
        with one_request():
            assert third(1) is third(1)
        third(1)
    assert calls == [1, 1]


@dataclass(frozen=True)
class Held:
    values: np.ndarray


def test_any_other_value_is_remembered_for_one_request_by_its_arguments_contents(empty_cache):
    @cached
    def as_list(held) -> list:
        return held.values.tolist()

    with one_request():
        first = as_list(Held(np.ones(2)))
        assert as_list(Held(np.ones(2))) is first
        # Each of these would take the id of the last, if that were let go.
        assert [as_list(Held(np.array([x]))) for x in range(50)] == [[x] for x in range(50)]
    assert as_list(Held(np.ones(2))) is not first


def test_arguments_that_differ_only_in_shape_or_type_have_different_keys():
    zeros = [np.zeros(4), np.zeros((2, 2)), np.zeros(4, int), [np.zeros(2)] * 2, [[], []], [[[]]]]
    assert len({cache_key("name", one) for one in zeros}) == len(zeros)
