"""The table of figures by age: what is typed or pasted, and what that changes."""

import pytest

from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.entries import is_entered
from vaxdash.loading.load import load_scenario
from vaxdash.page_kit.age_table import PATHS, AgeTable
from vaxdash.page_kit.uploads.panel import UploadRequest
from vaxdash.text.language import LANGUAGES, use_language

KENYA = load_scenario({"version": 2, "place": {"preset": "KEN"}})
SAO_PAULO = load_scenario({"version": 2})
IMMUNE = PATHS.index("place.recovered_share")


def check(scenario, table, **more):
    options = {"groups": list(table["groups"]), "cell": more.pop("cell", None)}
    options["answers"] = more.pop("answers", None)
    request = UploadRequest(action="check", rows=table["rows"], options=options, **more)
    return AgeTable().check(request, scenario)


def pasted(scenario, text, cell=(0, 0)):
    return check(scenario, AgeTable().open(scenario), content=text, cell=list(cell))["table"]


def applied(scenario, text, cell=(0, 0)):
    return edit_scenario(scenario, check(scenario, pasted(scenario, text, cell))["edits"])


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_table_copied_and_pasted_back_changes_nothing(language):
    with use_language(language):
        table = AgeTable().open(KENYA)
        lines = [[AgeTable().describe()["ageLabel"], *(x["label"] for x in table["columns"])]]
        lines += [[str(age), *row] for age, row in zip(table["groups"], table["rows"], strict=True)]
        text = "\r\n".join(map("\t".join, lines)) + "\r\n"
        assert check(KENYA, pasted(KENYA, text, cell=(5, 3))) == {"edits": {}}


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "1,200,000\t12.5%\n2,000,000\t30%\n450,000\t8.6E-02\n"),
        ("fr", "1\u202f200\u202f000\t12,5 %\r\n2 000 000\t30\r\n450000\t0,086\r\n"),
        ("pt", "Pessoas\tImunes\n1.200.000\t12,5\n2.000.000\t30\n450.000\t8,6E-02"),
        ("es", "1,2E+06\t1,25E+01\n2,00E+06\t3E+01\n4,500E+05\t8,6E-02"),
        (
            "en",
            "Prior immunity\tAge\tPopulation\n12.5\t0\t1200000\n30\t20\t2000000\n.086\t60\t450000",
        ),
        (
            "en",
            "Group\tPeople by age\tImmune\n"
            "0-19\t1200000\t12.5\n20-59\t2E+06\t30\n60+\t4.5E+05\t.086",
        ),
        ("en", "60+\t450000\t0.086\n20-59\t2000000\t30\n0-19\t1200000\t12.5"),
        (
            "en",
            "Age\tPrior immunity\tPopulation\n0\t12.5\t1200000\n20\t30\t2000000\n60\t.086\t450000",
        ),
    ],
)
def test_cells_are_read_in_the_users_number_format(language, text):
    with use_language(language):
        place = applied(SAO_PAULO, text).place
    assert place.population == (1_200_000, 2_000_000, 450_000)
    assert place.recovered_share == (0.125, 0.3, 0.00086)


def test_a_blank_cell_keeps_its_figure_and_the_rows_below_their_places():
    edited = applied(SAO_PAULO, "\n40\n50\n", cell=(0, IMMUNE))
    assert edited.place.recovered_share == (SAO_PAULO.place.recovered_share[0], 0.4, 0.5)
    assert not is_entered(edited, "place.admitted_share")


def test_pasted_ages_become_the_groups():
    place = applied(KENYA, "Under 5\t100\n05-Sep\t200\n10 to 64\t900\n65 and over\t50").place
    assert (place.age_groups, place.population) == ((0, 5, 10, 65), (100, 200, 900, 50))
    assert len(place.contacts) == 4


@pytest.mark.parametrize(
    ("text", "cell", "said"),
    [
        ("1\n2\n3\n4", (0, 0), "4 rows where there is room for 3"),
        ("1\n2", (2, 0), "2 rows where there is room for 1"),
        ("1\t2\t3", (0, 6), "3 columns where there is room for 2"),
        ("0-14\t5\n20-64\t6\n65+\t7", (0, 0), "no gap or overlap"),
        ("0-19\t5\n20-59\t6\n60+\t7\nTotal\t18", (0, 0), "“Total” is not a group of ages"),
        ("0-19\t5\n0-19\t6", (0, 0), "same age"),
        ("People\tImmune", (0, 0), "no numbers"),
        ("1\t2\n" * 9000, (0, 0), "too much"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_paste_that_does_not_fit_is_refused_with_its_cause(text, cell, said):
    with pytest.raises(InputError, match=said):
        pasted(SAO_PAULO, text, cell)


@pytest.mark.parametrize(("text", "said"), [("n/a", "Type a number"), ("96", "from 0 to 95")])
def test_a_bad_cell_is_named_and_pointed_at(text, said):
    reply = check(SAO_PAULO, pasted(SAO_PAULO, f"{text}\n20", cell=(1, IMMUNE)))
    assert reply["cell"] == [1, IMMUNE]
    assert reply["error"].startswith("Prior immunity (%), ages 20-59: ")
    assert said in reply["error"]


def test_a_heading_that_is_not_the_tables_gets_a_question():
    sent = {"content": "Hospitalised (%)\tIFR\n0.6\t0.01\n3.2\t0.2\n18\t4", "cell": [0, 0]}
    table = AgeTable().open(SAO_PAULO)
    assert "Hospitalised (%)" in check(SAO_PAULO, table, **sent)["question"]["label"]
    admitted = PATHS.index("place.admitted_share")
    answers = {"column-0": str(admitted), "column-1": "none"}
    rows = check(SAO_PAULO, table, **sent, answers=answers)["table"]["rows"]
    assert [row[admitted] for row in rows] == ["0.6", "3.2", "18"]
    assert [row[:admitted] for row in rows] == [row[:admitted] for row in table["rows"]]


def test_percentages_pasted_over_the_people_are_refused():
    reply = check(SAO_PAULO, pasted(SAO_PAULO, "0.6\n3.2\n18"))
    assert (reply["cell"], "whole number of people" in reply["error"]) == ([0, 0], True)


@pytest.mark.parametrize(
    ("answer", "shares"), [("share", [0.59, 0.4, 0]), ("percent", [0.0059, 0.004, 0])]
)
def test_a_column_of_shares_gets_one_question(answer, shares):
    table = pasted(SAO_PAULO, "0.59\n0.4\n0", (0, IMMUNE))
    question = check(SAO_PAULO, table)["question"]
    assert question["choices"] == [("share", "59%"), ("percent", "0.59%")]
    edits = check(SAO_PAULO, table, answers={question["option"]: answer})["edits"]
    assert edits == {"place.recovered_share": shares}
