"""Delivery plans, short series and the habits of publishers. All figures are made up."""

from itertools import accumulate

import pytest

from tests.tables.helpers import csv_of, day, question, read, series
from vaxdash.tables.reading import SERIES

RAMP = [10_000, 20_000, 20_000, 50_000, 80_000, 100_000, 120_000, 150_000]
UNEVEN = [41 + (number * 37) % 53 for number in range(40)]


def dated(header, *columns, days_apart=7):
    rows = enumerate(zip(*columns, strict=True))
    return csv_of(header, ([day(days_apart * number), *row] for number, row in rows))


def total(kind, text, **options):
    return sum(read(kind, text, **options).totals.values())


@pytest.mark.parametrize(
    ("header", "figures"),
    [
        ("date,doses", list(accumulate(UNEVEN))),
        ("Fecha,Dosis entregadas", RAMP),
        ("Week,Planned doses", [1170 * trays + 6 for trays in range(1, 9)]),
    ],
)
def test_a_ramp_up_is_read_as_it_stands_with_a_note(header, figures):
    reading = read("deliveries", dated(header, figures))
    assert reading.counts == {"doses": figures}
    assert "only rises" in reading.account.notes[0]


@pytest.mark.parametrize("kind", SERIES)
def test_our_own_output_reads_back_when_it_grows(kind):
    figures = [round(100 * 1.05**number) for number in range(40)]
    names = SERIES[kind]
    text = dated(",".join(["date", *names]), *[figures] * len(names), days_apart=1)
    assert read(kind, text).counts == dict.fromkeys(names, figures)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("deaths", dated("data,deceduti", [7, 11, 12, 19], days_apart=1)),
        ("deaths", dated("date,deaths", accumulate(UNEVEN[:20]), days_apart=1)),
        ("deaths", dated("date,total deaths", [5, 5, 5], days_apart=1)),
        ("deliveries", dated("date,total doses", RAMP)),
        ("deliveries", dated("date,delivered", [1000] * 7 + [2500] * 7 + [4000], days_apart=1)),
    ],
)
def test_what_may_be_short_running_totals_gets_a_question(kind, text):
    assert question(kind, text).option == "counts"


def test_the_rest_of_the_table_shows_how_a_column_counts():
    text = dated("date,deaths,change", [3, 7, 16], [3, 4, 9])
    assert read("deaths", text, column=["deaths"]).counts == {"deaths": [3, 4, 9]}
    text = dated("date,deaths,to date", [3, 4, 9, 11], [3, 7, 16, 27])
    assert total("deaths", text) == 27
    text = dated("date,total doses", RAMP) + f"\nTotal,{sum(RAMP)}"
    assert total("deliveries", text) == sum(RAMP)


def test_columns_that_match_the_steps_by_chance_show_nothing():
    assert total("doses", dated("date,dose 1,dose 2", [100, 200, 400], [0, 100, 200])) == 1000
    text = dated("date,Pfizer,Moderna,Total", [100, 200, 300], [100] * 3, [200, 300, 400])
    assert total("deliveries", text) == total("deliveries", text, column=["Total"]) == 900
    assert total("deliveries", text, column=["Pfizer"]) == 600


@pytest.mark.parametrize(
    ("kind", "header"),
    [
        ("admissions", "admitted_covid,admitted_total"),
        ("admissions", "COVID-19 admissions,non-COVID admissions"),
        ("admissions", "hosp_entries,hosp_change"),
        ("deaths", "covid deaths,deaths"),
        ("deaths", "AnzahlTotTaeglich,AnzahlFaelle"),
    ],
)
def test_the_first_of_two_columns_is_the_one_meant(kind, header):
    assert total(kind, dated(f"date,{header}", [10, 30, 20], [100, 300, 200])) == 60


@pytest.mark.parametrize(
    ("kind", "header"),
    [
        ("deliveries", "doses,doses1"),
        ("deliveries", "planned,actual"),
        ("deliveries", "doses ordered,doses"),
        ("admissions", "patients in hospital today,hospital_change"),
    ],
)
def test_a_column_that_may_count_something_else_gets_a_question(kind, header):
    assert question(kind, dated(f"date,{header}", [9, 5, 7], [8, 4, 6])).option == "column"


def test_a_column_of_row_numbers_is_no_count():
    assert total("deliveries", "No.,Date,Quantity\n1,2021-03-01,300\n2,2021-03-08,100") == 400


def test_second_doses_that_are_still_blank():
    text = dated("date,people_vaccinated,people_fully_vaccinated", [40, 95], ["", ""])
    assert read("doses", text).totals == {"first_doses": 95, "second_doses": 0}


def test_people_so_far_are_preferred_to_a_smoothed_daily_figure():
    header = "date,people_vaccinated,daily_people_vaccinated,people_fully_vaccinated"
    text = dated(header, [40, 95, 120], [51, 52, 53], [0, 3, 7])
    assert read("doses", text).totals == {"first_doses": 120, "second_doses": 7}


def test_a_national_row_is_known_by_its_name_though_its_code_comes_first():
    places = [(1, "Norte", 1), (2, "Sur", 2), (3, "Este", 4), (9, "España", 7)]
    rows = [[day(n), code, name, k * UNEVEN[n]] for code, name, k in places for n in range(9)]
    assert total("deaths", csv_of("fecha,cod,zona,fallecidos", rows)) == 7 * sum(UNEVEN[:9])


@pytest.mark.parametrize("everyone", ["ALL", "00+"])
def test_a_row_for_all_ages_settles_groups_that_overlap(everyone):
    ages = {everyone: 6, "18-59": 3, "60+": 3, "80+": 2}
    rows = [[day(n), age, k * UNEVEN[n]] for age, k in ages.items() for n in range(9)]
    assert total("deaths", csv_of("date,age,deaths", rows)) == 6 * sum(UNEVEN[:9])


def test_countries_that_shipments_come_from_are_added():
    text = dated("date,source,doses", ["India", "China", "Russia"], [100, 300, 200])
    assert total("deliveries", text) == 600


@pytest.mark.parametrize(
    ("header", "written"),
    [
        ("Month", "Mar-21"),
        ("Week", "w/c 1 March 2021"),
        ("Week", "Week ending 7 March 2021"),
        ("Period", "1-7 March 2021"),
    ],
)
def test_periods_as_people_type_them(header, written):
    assert series("deliveries", f"{header},Doses\n{written},500 doses") == {"2021-03-01": 500}


@pytest.mark.parametrize(("unit", "expected"), [("(k)", 2e3), ("('000)", 2e3), ("(m)", 2e6)])
def test_short_units_in_the_header(unit, expected):
    assert total("deliveries", dated(f"date,doses {unit}", [2])) == expected


def test_m_beside_f_is_not_millions():
    text = dated("date,doses (M),doses (F)", [2], [3])
    assert total("deliveries", text, column=["doses (M)"]) == 2


def test_a_month_among_days_is_left_out_only_if_it_is_their_sum():
    text = "date,doses\n2021-03-01,300\n2021-03-08,100\nMarch 2021,400\nApril 2021,50"
    assert total("deliveries", text) == 450


def test_a_slip_in_a_year_gets_a_question():
    text = dated("date,doses", [5, 3, 4, 2]).replace("2021-03-08", "2012-03-08")
    assert "2012-03-08" in question("deliveries", text).message
    assert total("deliveries", text, bad_rows="leave-out") == 11
