"""Tables of contacts by age, through their dialog. A bar ends a line."""

import numpy as np
import pytest

from tests.tables.helpers import lines, packed
from vaxdash.loading.load import load_scenario
from vaxdash.page_kit.uploads import contacts
from vaxdash.page_kit.uploads.panel import PANELS, UploadRequest
from vaxdash.text.language import use_language

(DIALOG,) = PANELS[contacts.CONTACTS.name].dialogs
PLACE = {"preset": "custom", "age_groups": [0, 20, 60], "population": [4000, 5000, 1000]}
MATRIX = [[8, 2.5, 0.25], [2, 6, 0.5], [1, 2.5, 1.125]]  # balanced for those people
ROWS = ["8,2.5,0.25", "2,6,0.5", "1,2.5,1.125"]


def reply_to(text, place=PLACE, **options):
    content = packed(lines(text).encode() if isinstance(text, str) else text)
    request = UploadRequest(action="check", content=content, options=options)
    return DIALOG.check(request, load_scenario({"version": 2, "place": place}))


def matrix_of(text, place=PLACE, **options):
    return np.array(reply_to(text, place, **options)["edits"]["place.contacts"])


@pytest.mark.parametrize(
    "layout",
    [
        "{}|{}|{}",
        "X1,X2,X3|{}|{}|{}",
        "0-19,20-59,60+|{}|{}|{}",
        "0-19,{}|20-59,{}|60+,{}",
        ",0,20,60|0,{}|20,{}|60,{}",
        ",1,2,3|1,{}|2,{}|3,{}",
        '"[0,20)","[20,60)",60+|"[0,20)",{}|"[20,60)",{}|60+,{}',
        "Age,0-19,20-59,60+,Remarks|60+,{2},few|20-59,{1},|0-19,{0},|Total,11,11,1.875",
        "Survey of 2019||Age,Under 20,20 to 59,60+,|Under 20,{},|20 to 59,{},|60+,{},||Source: us",
    ],
)
def test_layouts(layout):
    assert matrix_of(layout.format(*ROWS)) == pytest.approx(np.array(MATRIX))


def test_regrouping_keeps_every_meeting():
    text = ",0,20,60|0,{}|20,{}|60,{}".format(*ROWS)
    place = PLACE | {"age_groups": [0, 20], "population": [4000, 6000], "country": "KEN"}
    assert matrix_of(text, place, person="row")[0] == pytest.approx([8, 2.75])
    place = PLACE | {"age_groups": [0, 10, 20, 60], "population": [3000, 1000, 5000, 1000]}
    assert matrix_of(text, place)[2] == pytest.approx([1.5, 0.5, 6, 0.5])


def test_a_table_turned_round_gets_a_question():
    text = "|".join(",".join(map(str, column)) for column in zip(*MATRIX, strict=True))
    assert reply_to(text)["question"]["option"] == "person"
    assert matrix_of(text, person="column") == pytest.approx(np.array(MATRIX))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,2|3,4", "Label the rows"),
        (",5,20|5,1,2|20,3,4", "from 0"),
        (",0,20|0,1,2|30,3,4", "same ages"),
        ("date,n|2021-03-01,1|2021-03-02,1|2021-03-03,2", "square"),
        ("1,2,3|4,,6|7,8,9", "Line 2"),
        (",0,20|0,1,2|20,300,4", "100"),
    ],
)
def test_refusals(text, cause):
    assert cause in reply_to(text, person="row")["error"]


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_template_reads_back(language):
    scenario = load_scenario({"version": 2, "place": {"preset": "KEN"}})
    with use_language(language):
        template = DIALOG.template(scenario)
    read = matrix_of(template, {"preset": "KEN"})
    assert read == pytest.approx(np.array(scenario.place.contacts), abs=1e-4)
