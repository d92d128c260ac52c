"""A question takes one folder and one entry in the registry."""

import json

import pytest

from tests.package_copy import PackageCopy

FOLDER = {
    "__init__.py": """
from vaxdash.declaration import Command, Question

QUESTION = Question(
    page=f"{__name__}.page:PAGE",
    commands=(Command("count-weeks", f"{__name__}.analysis:count_weeks", "Weeks ahead"),),
)
""",
    "analysis.py": """
from vaxdash.compute.result import Result

class Weeks(Result):
    weeks: int

def count_weeks(scenario) -> Weeks:
    return Weeks(weeks=scenario.horizon_days // 7)
""",
    "page.py": """
from vaxdash.page_kit.page import Control, Note, Page
from vaxdash.questions.toy.analysis import count_weeks

def answer(scenario):
    return [Note(f"{count_weeks(scenario).weeks} whole weeks")]

PAGE = Page("toy", "Toy question", answer, controls=[Control("horizon_days")])
""",
}
SCENARIO = json.dumps({"version": 1, "horizon_days": 70})
VISIT = """
import json, sys
from vaxdash.settings import settings
from vaxdash.web.dashboard.answering import AnswerRequest, answer_reply
from vaxdash.web.server.application import build_server

client = build_server(settings()).test_client()
edit = {"path": "horizon_days", "typed": "84"}
print(json.dumps({
    "result": client.post("/api/v1/count-weeks", data=sys.stdin.read()).json,
    "routes": list(client.get("/api/v1/openapi.json").json["paths"]),
    "layout": client.get("/_dash-layout").text,
    "blocks": answer_reply(AnswerRequest(page="toy", edits=[edit]))["blocks"],
}))
"""


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    copy = PackageCopy(tmp_path_factory.mktemp("package"))
    for name, source in FOLDER.items():
        copy.write(f"questions/toy/{name}", source)
    copy.edit("registry.py", '"dose_interval"', '"dose_interval", "toy"')
    return copy


def test_it_has_a_command(package):
    printed = package.python("-m", "vaxdash", "count-weeks", "-", given=SCENARIO)
    assert json.loads(printed) == {"weeks": 10}


def test_it_has_a_route_and_a_page(package):
    seen = json.loads(package.python("-c", VISIT, given=SCENARIO))
    assert seen["result"] == {"weeks": 10}
    assert any(route.endswith("/count-weeks") for route in seen["routes"])
    session = next(
        one for one in json.loads(seen["layout"])["props"]["children"] if one["type"] == "Session"
    )
    assert {"name": "toy", "address": "/toy"} in session["props"]["pages"]
    assert [block["text"] for block in seen["blocks"]] == ["12 whole weeks"]
