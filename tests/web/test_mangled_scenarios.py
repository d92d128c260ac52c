"""Whatever is done to a scenario, reading it gives a scenario or our own error."""

import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.web.mangling import AWKWARD, paths, replaced
from vaxdash.errors import InputError
from vaxdash.loading.edit import UPLOAD, edit_scenario
from vaxdash.loading.ignored import command_warnings
from vaxdash.loading.load import load_scenario, read_scenario
from vaxdash.page_kit.notices import describe_set_aside
from vaxdash.page_kit.uploads.panel import PANELS
from vaxdash.questions.dose_interval.page import epidemic_dialogs  # noqa: F401  declares its panel
from vaxdash.scenario.scenario import Scenario

WRITTEN = {
    "version": 1,
    "start_date": "2021-03-01",
    "epidemic": {"rt_changes": [{"date": "2021-05-01", "rt": 1.4}]},
    "protection": {"preset": "field-evidence"},
    "supply": {"deliveries": [{"date": "2021-04-01", "doses": 500000}]},
    "campaign": {"totals": {"first_doses": 9000, "second_doses": 10, "start_date": "2021-01-17"}},
    "who_first": {"deaths": {"first_date": "2020-03-01", "daily": [1, 2, 3] * 20}},
    "where_first": {"population_table": {"latitude": [1], "longitude": [2], "population": [300]}},
}
SAVED = load_scenario(WRITTEN).model_dump(mode="json")
FORMAT_2 = {
    "version": 2,
    "start_date": "2026-03-01",
    "disease": {"preset": "cholera"},
    "place": {"preset": "custom", "country": "HTI", "age_groups": [0, 5], "cases_per_week": 120},
    "epidemic": {"reported": {"measure": "cases", "first_date": "2026-02-01", "daily": [9] * 28}},
    "campaign": {"priority": "5+,1-4"},
    "variant": {"preset": "custom", "spread": 1.2},
}
_SAME_IN_BOTH = ("second_variant", "who_first", "where_first", "which_vaccine")
JSON = st.recursive(
    st.sampled_from(AWKWARD) | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner),
    max_leaves=4,
)


def check(content):
    try:
        scenario = read_scenario(content)
    except InputError as error:
        assert 0 < len(str(error).encode()) < 1000, "the message can be shown"
    else:
        saved = scenario.model_dump_json()
        assert read_scenario(saved) == scenario, "what is accepted can be saved and opened"
        assert Scenario.model_validate_json(saved) == scenario, "and can be handed to a job"


def faults(attempt, spoilable):
    for path in spoilable:
        for value in [*AWKWARD, ...]:
            try:
                attempt(path, value)
            except Exception as error:
                yield path, repr(value)[:20], repr(error)[:120]


@pytest.mark.parametrize("written", [WRITTEN, FORMAT_2], ids=["format 1", "format 2"])
def test_every_awkward_value_in_every_field(written):
    saved = load_scenario(written).model_dump(mode="json")

    def attempt(path, value):
        # Alone among its section's presets, so that they have to fill in around it.
        document = written | {path[0]: saved[path[0]]}
        if len(path) > 1:
            document[path[0]] = written.get(path[0], {}) | {path[1]: saved[path[0]][path[1]]}
        check(json.dumps(replaced(document, path, value)))

    spoilable = [x for x in paths(saved) if written is WRITTEN or x[0] not in _SAME_IN_BOTH]
    assert list(faults(attempt, spoilable)) == []


def test_every_awkward_value_as_a_change():
    scenario = load_scenario(FORMAT_2)

    def attempt(path, value):
        with contextlib.suppress(InputError):
            changed = edit_scenario(scenario, {".".join(path): value})
            assert read_scenario(changed.model_dump_json()) == changed

    saved = scenario.model_dump(mode="json")
    fields = [path for path in paths(saved) if len(path) <= 2 and path[0] not in _SAME_IN_BOTH]
    assert list(faults(attempt, fields)) == []


def test_every_awkward_value_in_the_list_of_entries():
    counts = {"epidemic.reported": FORMAT_2["epidemic"]["reported"], UPLOAD: "reported-cases"}
    scenario = load_scenario({"version": 3, "start_date": "2026-03-01"})
    for changes in ({"place.population.1": 9e6}, counts, {"place.preset": "HTI"}, counts):
        scenario = edit_scenario(scenario, changes)
    saved = scenario.model_dump(mode="json")

    saved["entries"] = [{"value": None} | entry for entry in saved["entries"]]

    def attempt(path, value):
        with contextlib.suppress(InputError):
            spoilt = read_scenario(json.dumps(replaced(saved, path, value)))
            command_warnings(spoilt), describe_set_aside(spoilt), PANELS["reported"].loaded(spoilt)
            edit_scenario(spoilt, {"place.preset": "sao-paulo-2021"})

    spoilable = [
        ("entries", index, key)
        for index, entry in enumerate(saved["entries"])
        if entry["path"] in ("place.preset", "place.population", "epidemic.reported")
        for key in entry
    ]
    assert len(spoilable) > 10
    assert list(faults(attempt, spoilable)) == []


@settings(max_examples=200)
@given(st.lists(st.tuples(st.sampled_from(list(paths(SAVED))), JSON | st.just(...)), max_size=3))
def test_several_fields_replaced_or_removed(changes):
    document = SAVED
    for path, value in changes:
        with contextlib.suppress(LookupError, TypeError):  # an earlier change took this path away
            document = replaced(document, path, value)
    check(json.dumps(document))


@settings(max_examples=200)
@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.floats(0, 1),
    st.integers(0, 3000),
    st.binary(max_size=6),
)
def test_bytes_cut_out_or_put_in(encoding, where, length, inserted):
    content = json.dumps(WRITTEN).encode(encoding)
    start = int(where * len(content))
    check(content[:start] + inserted + content[start + length :])
