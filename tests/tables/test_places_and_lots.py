"""Weekly counts by place, populations, the matching of names, and a ledger's lots."""

import datetime

import pytest

from tests.tables.helpers import NOISY, csv_of, dated, day, lines, question, read
from vaxdash.tables import (
    FileQuestion,
    Place,
    Reading,
    match_places,
    read_people_by_age,
    read_people_by_place,
)


def weeks(text, **options):
    found = read("cases", lines(text), by_place=True, **options).weekly_by_place()
    return {str(place): one for place, one in found.items()}


@pytest.mark.parametrize(
    "text",
    [
        "Week,District,Cases|2021-W09,Bay,5|2021-W09,Hill,1|2021-W10,BAY,3|2021-W11,Bay,4|2021-W11,Hill,0",
        "Week ending,Bay cases,Hill cases,Total cases|"
        "2021-03-07,5,1,6|2021-03-14,3,,3|2021-03-21,4,0,4",
        "District,2021W9,2021W10,2021W11|Bay,5,3,4|Hill,1,-,0|Total,6,3,4",
    ],
)
def test_weekly_counts_stay_weekly_and_a_gap_is_no_zero(text):
    assert weeks(text) == {"Bay": (day(0), [5, 3, 4], 0), "Hill": (day(0), [1, None, 0], 0)}
    series = read("cases", lines(text))
    assert (series.is_weekly, series.weekly()) == (True, (day(0), [6, 3, 4], 0))


def test_days_are_added_into_weeks_that_end_with_the_file():
    series = read("cases", dated("date,new cases", [1, 2, *NOISY, *NOISY], days_apart=1))
    assert (series.is_weekly, series.weekly()) == (False, (day(2), [835, 835], 3))
    assert series.weekly(last_day=day(6)).weekly == [3 + sum(NOISY[:5])]


def test_running_totals_lose_their_opening_figure_and_their_corrections():
    rows = [(0, 900), (7, 930), (21, 1000), (28, 990), (35, 1010)]
    text = csv_of("date,district,cumulative cases", ([day(n), "Bay", x] for n, x in rows))
    assert weeks(text) == {"Bay": (day(1), [30, 35, 25, 0, 20], 900)}


def test_a_place_that_stops_reporting_and_two_that_share_a_name():
    text = "Date,Region,District,New cases|2021-03-01,N,Bay,5|2021-03-01,S,Bay,2|2021-03-08,N,Bay,3"
    assert {name: one.weekly for name, one in weeks(text).items()} == {
        "Bay (N)": [5, 3],
        "Bay (S)": [2, None],
    }


def test_a_place_that_is_split_in_two_is_counted_once():
    rows = [
        (0, "Had", 10),
        (7, "Had", 30),
        (14, "Mok", 25),
        (14, "Say", 15),
        (21, "Mok", 30),
        (21, "Say", 20),
    ]
    text = csv_of("date,district,cumulative cases", ([day(n), *rest] for n, *rest in rows))
    assert "Mok=Had" in question("cases", text).choices
    assert read("cases", text, same=["Mok=Had", "Say=Had"]).counts == {"cases": [10, 20, 10, 10]}


def populations(text, country="", **options):
    found = read_people_by_place(lines(text).encode(), Reading(**options), country=country)
    return dict(zip(map(str, found.places), found.people, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Census 2020|District,Area km2,Population|Bay,12,5000|Hill,30,700|Total,42,5700",
        "Nom;Hommes;Femmes|Bay;2.400;2.600|Hill;300;400",
        "District,2024|Bay,5000|Hill,700",
        "Bay\t5000|Hill\t700",
        "Province,District,Population|North,Total,5700|North,Bay,5000|North,Hill,700",
        "Date,District,Cases,Population|2021-03-01,Bay,4,5000|2021-03-01,Hill,1,700|2021-03-08,Bay,9,5000",
        "District,Sex,Population|Bay,F,2600|Bay,M,2400|Bay,All,5000|Hill,F,400|Hill,M,300|Hill,All,700",
        "Country,District,Population|Chad,Bay,5000|Chad,Hill,700|Mali,Port,90",
        "District,Population|Port,n/a|Bay,5000|Hill,700",
    ],
)
def test_one_population_for_each_place(text):
    assert populations(text, "Chad") == {"Bay": 5000, "Hill": 700}


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("Country,District,Population|Chad,Bay,5000|Mali,Port,90", "where"),
        ("District,Population|Bay,5000|Bay,4000|Hill,700", "repeats"),
        ("District,2019,2024|Bay,4000,5000|Hill,600,700", "column"),
        ("District,Cases|Bay,40|Hill,6", "column"),
        ("District,Population|Port,pending|Bay,5000|Hill,700", "bad_rows"),
    ],
)
def test_populations_that_get_a_question(text, option):
    with pytest.raises(FileQuestion) as raised:
        populations(text)
    assert raised.value.option == option


def matched(ours, theirs, confirmed=None):
    return [
        (str(m.other) if m.other else None, m.by) for m in match_places(ours, theirs, confirmed)
    ]


def test_nearness_only_suggests():
    theirs = [Place("Sanaa"), Place("Sadah"), Place("Paktika")]
    ours = [Place("Sana'a"), Place("Sa'ada"), Place("Paktia")]
    assert matched(ours, theirs) == [("Sanaa", "name"), (None, None), (None, None)]
    assert match_places(ours, theirs)[1].suggestions == [Place("Sadah")]
    answers = {"Sa'ada": "Sadah", "Paktia": None}
    assert matched(ours, theirs, answers)[1:] == [("Sadah", "user"), (None, "user")]


def test_a_shared_name_needs_its_parent():
    theirs = [Place("Bay", "Nord", label="Bay (Nord)"), Place("Bay", "Sud", label="Bay (Sud)")]
    assert matched([Place("BAY", "sud")], theirs) == [("Bay (Sud)", "name")]
    assert matched([Place("Bay")], theirs) == [(None, None)]
    assert matched([Place("Bay", "Sud")], [theirs[0], Place("Hill", "Sud")]) == [(None, None)]


def test_codes_count_only_if_the_names_agree_with_them():
    theirs = [Place("A", code="Z1"), Place("B", code="Z2"), Place("Taiz", code="Z3")]
    assert matched([Place("Taizz", code="z3")], theirs) == [("Taiz", "code")]
    agreeing = [Place("A", code="1"), Place("B", code="2"), Place("Taizz", code="3")]
    assert matched(agreeing, theirs)[2] == ("Taiz", "code")
    row_numbers = [Place("B", code="1"), Place("A", code="2"), Place("Port", code="3")]
    assert matched(row_numbers, theirs) == [("B", "name"), ("A", "name"), (None, None)]


def test_yemen(reference_dir):
    content = (reference_dir / "districts/ye_cholera_by_governorate.csv").read_bytes()
    assert read("deaths", content).totals == {"deaths": 2258}
    by_place = read("cases", content, by_place=True).weekly_by_place()
    assert (
        sum(one.earlier + sum(filter(None, one.weekly)) for one in by_place.values()) == 1_063_786
    )
    content = (reference_dir / "districts/populations_of_provinces.csv").read_bytes()
    matches = match_places(list(by_place), read_people_by_place(content, country="YEM").places)
    assert (len(matches), [str(m.place) for m in matches if not m.other]) == (
        22,
        ["Moklla", "Say'on"],
    )


def test_sudan_and_the_congo(reference_dir):
    content = (reference_dir / "districts/sd_covid_by_state.csv").read_bytes()
    options = {"date_column": "As of Date", "counts": "cumulative", "same": []}
    for _respelling in range(3):
        options["same"].append(next(iter(question("cases", content, **options).choices)))
    assert read("cases", content, **options).totals == {"cases": 27_810}
    content = (reference_dir / "districts/cd_mpox_by_province.csv").read_bytes()
    assert read("cases", content, year=2024, column=["NewSuspectedCases"]).totals == {
        "cases": 17_214
    }
    content = (reference_dir / "districts/cd_population_by_province.csv").read_bytes()
    assert sum(read_people_by_age(content, Reading(old_from=60)).people) == 103_273_769


def test_a_ledger_keeps_its_lots_and_their_last_days():
    text = (
        "Date;N° de lot;Péremption;Doses|15/03/2021;0412;01/09/2021;500|15/03/2021;B7;10/2021;300|"
        "20/03/2021;B7;bientôt;-20"
    )
    series = read("deliveries", lines(text))
    assert series.lots == [
        (day(14), 500, "0412", datetime.date(2021, 9, 1)),
        (day(14), 300, "B7", datetime.date(2021, 10, 31)),
        (day(19), -20, "B7", None),
    ]
    assert series.account.notes[0].endswith("not one plain date: 4")
    assert read("deliveries", lines(text), lot_column="none", expiry_column="none").lots == []


def test_an_expiry_that_reads_both_ways_is_not_guessed():
    text = "Date,Expiry,Doses\n2021-03-15,01/09/2021,500"
    assert read("deliveries", text).lots[0].expires is None
    assert read("deliveries", text, date_order="mdy").lots[0].expires == datetime.date(2021, 1, 9)


def test_a_code_joins_names_with_a_note_but_zero_is_no_code():
    rows = [("Bay", 7), ("Baie", 7), ("Bay", 7), ("Hill", 0), ("Port", 0), ("Ford", 8), ("Mill", 9)]
    text = csv_of(
        "date,district,district code,new cases", ([day(n), *row, 5] for n, row in enumerate(rows))
    )
    series = read("cases", text, by_place=True, same=["none"])
    assert list(map(str, series.by_place)) == ["Bay", "Hill", "Port", "Ford", "Mill"]
    assert series.account.notes == ["“Baie” has the code of “Bay”, so they are read as one place."]
