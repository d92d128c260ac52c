"""Whatever is done to a scenario, reading it gives a scenario or our own error."""

import contextlib
import json

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.web.mangling import AWKWARD, paths, replaced
from vaxdash.errors import InputError
from vaxdash.loading.load import load_scenario, read_scenario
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


def test_every_awkward_value_in_every_field():
    for path in paths(SAVED):
        # Alone in its section, so that the presets have to fill in around it.
        document = WRITTEN | {path[0]: SAVED[path[0]]}
        if len(path) > 1:
            document[path[0]] = {path[1]: SAVED[path[0]][path[1]]}
        for value in [*AWKWARD, ...]:
            check(json.dumps(replaced(document, path, value)))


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
