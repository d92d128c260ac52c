"""Tables of groups at risk, as people save them."""

import pytest

from vaxdash.errors import InputError
from vaxdash.tables import Draft, FileQuestion
from vaxdash.tables.groups import GroupReading, read_groups

EXPECTED = [
    {"name": "Sex workers", "population": 12_000, "ages": "18-49", "cases": 180},
    {"name": "Contacts", "population": 2000, "ages": "0+", "cases": 0},
]


def read(text, **told):
    return read_groups(text.encode(), GroupReading(**told), Draft())


@pytest.mark.parametrize(
    "text",
    [
        "name,population,ages,cases\nSex workers,12000,18-49,180\nContacts,2000,,0",
        "Mpox, week 12\n\nRisk group,Age,Cases,People at risk,Attack rate (%)\n"
        'Sex workers,18 to 49 years,180,"12,000",1.5\nContacts,All ages,0,"2,000",0\n'
        'Total,,180,"14,000",1.3',
        "Grupo;Pessoas;Idades;Casos\nSex workers;12.000;18 a 49;180\nContacts;2.000;todas;0",
        "Groupe\tEffectif\tÂges\tCas\nSex workers\t12 000\t18–49\t180\nContacts\t2 000\t0+\t0",
    ],
)
def test_an_ordinary_table_is_read(text):
    assert read(text) == EXPECTED


def test_a_risk_stands_in_for_cases_and_a_row_with_no_figure_is_accounted_for():
    text = "Group,People,Cases so far,Relative risk,Relative spread\nA,50,,2.5,3\nB,,,,\nC,9,4,7,"
    draft = Draft()
    assert read_groups(text.encode(), GroupReading(), draft) == [
        {"name": "A", "population": 50, "relative_risk": 2.5, "relative_spread": 3},
        {"name": "C", "population": 9, "cases": 4},
    ]
    assert draft.account.left_out == {"blank": {3}} and len(draft.account.notes) == 2


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("Group,People,Suspected cases,Confirmed cases\nA,50,9,4", "cases_column"),
        ("Group,People,Cases,Spread\nA,50,9,about 2\nB,50,1,", "bad_rows"),
        ("Group,N,Cases\nA,50,9", "people_column"),
        ("Group,People,Ages,Cases\nA,50,adults,9\nB,50,5-9,1", "bad_rows"),
        ("Group,People,Ages,Cases\nA,50,18,9\nB,50,5-9,1", "bad_rows"),
        ("Group,People,Cases\nA,50,few\nB,50,1\nC,50,2", "bad_rows"),
    ],
)
def test_an_ambiguous_table_gets_a_question(text, option):
    with pytest.raises(FileQuestion) as asked:
        read(text)
    assert asked.value.option == option


def test_the_answer_to_a_question_is_used():
    text = "Group,People,Suspected cases,Confirmed cases\nA,50,9,4"
    assert read(text, cases_column="Confirmed cases")[0]["cases"] == 4


def test_a_table_with_no_cases_or_risk_says_what_is_wanted():
    with pytest.raises(InputError, match="its people and its cases so far"):
        read("Group,People\nA,50\nB,70")
