"""One row for each person. All of them are made up, and a bar ends a line."""

import pytest

from tests.tables.helpers import csv_of, day, lines, question, read, series

DAYS = [day(n) for n in (0, 0, 1, 3, 3)]
AGES = [71, 64, 88, 59, 59]
COUNTED = {"2021-03-01": 2, "2021-03-02": 1, "2021-03-03": 0, "2021-03-04": 2}
OUTCOMES = {"2021-03-01": 1, "2021-03-02": 0, "2021-03-03": 0, "2021-03-04": 1}


def listed(header, *columns):
    return csv_of(header, zip(*columns, strict=True))


@pytest.mark.parametrize(
    ("kind", "header", "columns"),
    [
        ("deaths", "Data do óbito,Idade,Sexo", [DAYS, AGES, "FMMFF"]),
        ("deaths", "Death No.,Date,Age,Gender", [range(311, 316), DAYS, AGES, "FMMFF"]),
        ("deaths", "Fallecido,Fecha,Edad", [range(1, 6), DAYS, AGES]),
        ("deaths", "Case number,Date of death", [[904, 12, 377, 1508, 63], DAYS]),
        ("deaths", "N° décès,Date,Sexe,Âge", [[4, 9, 11, 12, 20], DAYS, "FMMFF", AGES]),
        ("deaths", "Death #,Date,District", [range(311, 316), DAYS, "AABBB"]),
        ("admissions", "Aufnahmedatum,Fallnummer,Alter", [DAYS, [4, 9, 11, 12, 20], AGES]),
        ("deaths", "Sterbedatum,Geschlecht,Kreis", [DAYS, "wmmww", "AABBB"]),
        (
            "deaths",
            "Date of death,Age group,Days in hospital,Sex",
            [DAYS, ["60-69"] * 5, [3, 9, 4, 1, 12], "FMMFF"],
        ),
        ("deaths", "公表日,年齢,性別", [DAYS, AGES, "女男男女女"]),
        (
            "admissions",
            "Patient ID,Admission date,Age at admission,Outcome",
            [range(5), DAYS, AGES, ["Died", "Home"] * 2 + [""]],
        ),
        (
            "cases",
            "ID,Date of onset,Date of death,Age,Weight,Outcome",
            ["abcde", DAYS, [day(9), *[""] * 4], AGES, AGES, ["Died"] + ["Alive"] * 4],
        ),
        (
            "cases",
            "Case ID,Date,Sex,Village",
            [["C-1", "C-2", "C-3", "C-4", "C-5"], DAYS, "FMMFF", "AABBB"],
        ),
    ],
)
def test_rows_are_counted(kind, header, columns):
    assert series(kind, listed(header, *columns)) == COUNTED


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Outcome", ["Died", "Recovered", "", "died", "Admitted"]),
        ("Evolução", ["Óbito", "Cura", "Cura", "Óbito", "Ignorado"]),
        ("Décédé", ["Oui", "Non", "Non", "Oui", "Non"]),
        ("Died", [1, 0, 0, 1, 0]),
    ],
)
def test_only_those_who_died_are_deaths(header, values):
    text = listed(f"Date,Age,{header}", DAYS, AGES, values)
    assert series("deaths", text) == OUTCOMES
    assert series("cases", text) == COUNTED


def test_one_death_a_day():
    text = listed("Date of death,Age,Sex", map(day, range(5)), AGES, "FMMFF")
    assert read("deaths", text).counts == {"deaths": [1] * 5}


def test_a_day_with_nobody_is_a_zero_whatever_the_rhythm():
    text = listed("Date of death,Age,Sex", map(day, (0, 0, 7, 14, 14)), AGES, "FMMFF")
    assert read("deaths", text).daily() == (day(0), [2, *[0] * 6, 1, *[0] * 6, 2])


def test_an_outcome_under_an_unknown_header_gets_a_question():
    text = listed("ID,Date,Age,Survived", range(5), DAYS, AGES, ["No", "Yes", "Yes", "No", "Yes"])
    assert "Survived=No" in question("deaths", text).choices
    assert series("deaths", text, where=["Survived=No"]) == OUTCOMES


def test_only_those_who_were_admitted_are_admissions():
    text = listed("ID,Onset,Age,Hospitalised", range(5), DAYS, AGES, "YNNYN")
    assert series("admissions", text) == OUTCOMES


def test_the_living_have_no_date_of_death():
    died = [day(0), "", "9999-99-99", day(3), ""]
    text = listed(
        "ID,Fecha de síntomas,Fecha de defunción,Edad", range(5), [day(-9)] * 5, died, AGES
    )
    assert series("deaths", text) == OUTCOMES


def test_a_coded_outcome_gets_a_question():
    text = listed("Data,Idade,EVOLUCAO", DAYS, AGES, [2, 1, 1, 2, 9])
    assert "EVOLUCAO=2" in question("deaths", text).choices
    assert series("deaths", text, where=["EVOLUCAO=2"]) == OUTCOMES


def test_cases_are_not_taken_for_deaths():
    text = listed("Case ID,Date of onset,Age", range(5), DAYS, AGES)
    assert list(question("deaths", text).choices) == ["rows"]
    assert series("deaths", text, column=["rows"]) == COUNTED


def test_discarded_cases_get_a_question():
    classes = ["Confirmed", "Discarded", "Discarded", "Confirmed", "Suspected"]
    text = listed("Onset date,Age,Classification", DAYS, AGES, classes)
    answer = next(iter(question("cases", text).choices))
    assert answer == "Classification!=Discarded"
    assert read("cases", text, where=[answer]).totals == {"cases": 3}
    assert series("cases", text, where=["Classification=Confirmed"]) == OUTCOMES


def test_a_person_with_no_date_gets_a_question_and_a_footnote_does_not():
    text = listed("Date of death,Age,Sex", DAYS, AGES, "FMMFF")
    assert series("deaths", text + "\nTotal,5,\nSource: registry,,") == COUNTED
    assert question("deaths", text + "\n,70,F").option == "bad_rows"


def test_counts_by_single_year_of_age_are_not_a_list_of_people():
    text = listed("Date of death,Age,Sex,Deaths", DAYS, AGES, "FMMFM", [3, 1, 1, 5, 2])
    assert read("deaths", text).totals == {"deaths": 12}
    text = listed("Date of death,Age,Sex,Deaths", DAYS, AGES, "FMMFM", [2, 1, 1, 1, 2])
    assert read("deaths", text).totals == {"deaths": 7}


@pytest.mark.parametrize("header", ["Total", "Todesfälle", "Number"])
def test_small_counts_are_not_codes(header):
    text = listed(f"Date of death,Age,Sex,{header}", DAYS, AGES, "FMMFM", [2, 1, 1, 1, 2])
    assert read("deaths", text).totals == {"deaths": 7}


def test_ones_and_twos_that_may_be_either_get_a_question():
    text = listed("Date,Âge,Sexe,Décès", DAYS, AGES, "FMMFM", [1, 2, 2, 1, 2])
    assert list(question("deaths", text).choices) == ["rows", "Décès"]
    assert read("deaths", text, column=["Décès"]).totals == {"deaths": 8}
    assert series("deaths", text, column=["rows"], where=["Décès=1"]) == OUTCOMES


def test_a_patients_history_gets_no_question():
    header = "Date,Age at death,Vaccination status,Underlying disease"
    text = listed(
        header, DAYS, AGES, ["Full", "Partial"] * 2 + [""], ["TB", "Malaria", "", "", "TB"]
    )
    assert series("deaths", text) == COUNTED


def test_doses_given_to_each_person():
    text = listed("ID,Date,Age,Dose", range(5), DAYS, AGES, [1, 1, 2, 1, 2])
    assert read("doses", text).totals == {"first_doses": 3, "second_doses": 2}


def test_ages_are_kept():
    reading = read("deaths", lines(listed("Date of death,Age,Sex", DAYS, AGES, "FMMFF")))
    assert reading.age_from == list(range(0, 81, 5))
    groups = zip(reading.age_from, reading.counts_by_age["deaths"], strict=True)
    assert {age: counts for age, counts in groups if any(counts)} == {
        55: [0, 0, 0, 2],
        60: [1, 0, 0, 0],
        70: [1, 0, 0, 0],
        80: [0, 1, 0, 0],
    }
