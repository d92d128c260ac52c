"""Whatever a callback is sent, the server answers or refuses, and meets nothing unforeseen."""

import base64
import gzip
import json

import pytest

from tests.browser.driver import link_to
from tests.web.callbacks import CALLBACK, envelope
from tests.web.mangling import AWKWARD, paths, replaced

LINK = link_to(horizon_days=20, start_date="2021-03-01", schedule={"longest_interval_days": 21})
PAGE = {"serial": 1, "page": "dose-interval", "language": "pt", "link": LINK}
TABLE = base64.b64encode(gzip.compress(b"date,doses\n2021-03-05,100\n2021-03-09,200\n")).decode()
SOUND = {
    "typing": ("answer", {"edits": [{"path": "epidemic.rt", "typed": "1,2"}], "controls": ["x"]}),
    "sliding": ("answer", {"edits": [{"path": "epidemic.rt", "changes": {"epidemic.rt": 1.2}}]}),
    "pins": ("tab", {"view": "pinned", "pins": [{"name": "A", "link": LINK}]}),
    "cancelling": ("tab", {"cancel": True, "job": {"command": "map", "link": LINK}}),
    "loading": ("file", {"kind": "load", "content": "eyJ2ZXJzaW9uIjogMX0="}),
    "table view": ("file", {"kind": "table", "view": "plan", "name": "weekly-plan"}),
    "pasting": (
        "upload",
        {
            "action": "check",
            "name": "by-age",
            "content": "0+\t5\t6",
            "options": {"groups": [0], "cell": [0, 1]},
            "rows": [["1"] * 8],
        },
    ),
    "uploading": (
        "upload",
        {
            "action": "check",
            "name": "deliveries",
            "start_date": "2021-03-01",
            "content": TABLE,
            "file_name": "a.csv",
            "options": {"column": ["doses"], "where": [], "encoding": "utf-8"},
        },
    ),
}


def faults(client, caplog, body, spoilable):
    for path in spoilable:
        for value in [*AWKWARD, ...]:
            caplog.clear()
            spoilt = json.dumps(replaced(body, path, value))
            status = client.post(CALLBACK, data=spoilt, content_type="application/json").status_code
            if status not in (200, 400, 422) or "ERROR" in caplog.text:
                yield path, repr(value)[:20], status, caplog.messages[0][:200]


@pytest.mark.parametrize("action", SOUND)
def test_every_awkward_value_in_every_part_of_a_request(client, caplog, action):
    channel, request = SOUND[action]
    body = envelope(channel, PAGE | request)
    assert "error" not in client.post(CALLBACK, json=body).json["response"][channel]["reply"]
    spoilable = [("inputs", 0, "value", *path) for path in paths(request)]
    assert list(faults(client, caplog, body, spoilable)) == []


def test_every_awkward_value_in_every_part_of_the_envelope(client, caplog):
    body = envelope("file", PAGE | {"kind": "save"}) | {"state": []}
    assert list(faults(client, caplog, body, paths(body))) == []
