"""The table of groups, typed and uploaded."""

import pytest

import vaxdash
from tests.questions.groups.scenarios import THREE, group, mpox
from vaxdash.page_kit.uploads.dialog import Uploaded
from vaxdash.page_kit.uploads.panel import UploadRequest
from vaxdash.questions.groups.page.editor import GroupEditor
from vaxdash.questions.groups.page.upload import GROUPS_FILE
from vaxdash.tables.groups import GroupReading
from vaxdash.text.language import use_language


def typed(scenario, rows):
    return GroupEditor().check(UploadRequest(action="check", rows=rows), scenario)


def test_an_offered_group_counts_once_it_has_people_and_its_risk_is_marked_as_ours():
    rows = GroupEditor().open(mpox([]))["rows"]
    rows[1][1], rows[3][1], rows[3][3] = "12,000", "30,000", "12"
    scenario = vaxdash.change(mpox([]), typed(mpox([]), rows)["edits"])
    assert [(x.name, x.relative_risk, x.cases, x.risk_is_assumed) for x in scenario.groups] == [
        ("Sex workers", 30, None, True),
        ("Health workers", None, 12, False),
    ]
    assert "risks_assumed" in vaxdash.priority(scenario).warning_codes


def test_rows_that_are_not_touched_keep_every_digit():
    scenario = mpox([group("A", 1234.56789, relative_risk=2.3456789, fixed_place=2), *THREE])
    edits = typed(scenario, GroupEditor().open(scenario)["rows"])["edits"]
    assert vaxdash.change(scenario, edits).groups == scenario.groups


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        (["A", "many", "18+", "3", "", "", ""], 1, "Type a number"),
        (["A", "50", "49-18", "3", "", "", ""], 2, "younger age first"),
        (["A", "9,000,000", "80+", "3", "", "", ""], 1, "the place has only"),
        (["A", "50", "", "", "", "", ""], 3, "cases so far or a relative risk"),
        (["", "50", "", "3", "", "", ""], 0, "cannot be blank"),
    ],
)
def test_a_fault_points_to_its_cell(row, column, words):
    reply = typed(mpox([]), [[""] * 7, row])
    assert reply["cell"] == [1, column] and words in reply["error"]


@pytest.mark.parametrize("language", ["en", "pt", "es", "fr"])
def test_the_template_is_read_back_as_it_was_written(language):
    scenario = mpox([*THREE, group("=A", 1500, "5-9,60+", relative_risk=2.5, relative_spread=3)])
    with use_language(language):
        file = Uploaded(GROUPS_FILE.template(scenario), "groups.csv", GroupReading())
        edits = GROUPS_FILE.read(file, mpox([])).edits
    assert vaxdash.change(mpox([]), edits).groups == scenario.groups
