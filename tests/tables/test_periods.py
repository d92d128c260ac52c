"""Weeks, period codes, other scripts and other calendars. A bar ends a line."""

import datetime

import pytest

from tests.tables.helpers import (
    NOISY,
    check,
    lines,
    question,
    read,
    workbook,
)
from vaxdash.errors import InputError


@pytest.mark.parametrize(
    ("header", "written", "first"),
    [
        ("SE", "2021-{:02}", "2021-01-17"),
        ("S.E.", "{}/2021", "2021-01-17"),
        ("SEM_EPI", "2021{:02}", "2021-01-17"),
        ("Epi wk", "2021/{:02}", "2021-01-17"),
        ("MW", "2021-{:02}", "2021-01-18"),
        ("KW", "2021.{:02}", "2021-01-18"),
        ("Week", "21-W{:02}", "2021-01-18"),
        ("SE", "{:02}/21", "2021-01-17"),
        ("SE", "{}ª SE/2021", "2021-01-17"),
        ("MMWR", "2021{:02}", "2021-01-17"),
        ("Year;Week", "21;{}", "2021-01-18"),
        ("Year;Week", "2021.0;{}.0", "2021-01-18"),
        ("年;週", "2021年;第{}週", "2021-01-18"),
        ("Vuosi;Viikko", "2021;Viikko {}", "2021-01-18"),
        ("Vecka", "2021-{:02}", "2021-01-18"),
        ("Неделя", "{:02}.2021", "2021-01-18"),
        ("Período", "SE {}/2021", "2021-01-17"),
        ("Period", "2021W{}", "2021-01-18"),
        ("pe", "2021SunW{}", "2021-01-17"),
        ("periodid", "2021WedW{}", "2021-01-13"),
        ("periodname", "W{} 2021", "2021-01-18"),
        ("Period", "2021{:02}", "2021-03-01"),
        ("Mês", "{:02}/2021", "2021-03-01"),
        ("週", "2021年第{}週", "2021-01-18"),
        ("År;Vecka", "2021;{}", "2021-01-18"),
        ("Meldejahr;MW", "2021;{}", "2021-01-18"),
        ("Semana epidemiológica;Año", "{};2021", "2021-01-17"),
        ("Year;Week No.", "2021;W{:02}", "2021-01-18"),
        ("Tahun;Minggu", "2021;{}", "2021-01-18"),
        ("ANO_NOT;SE_NOT", "2021;SE {}", "2021-01-17"),
        ("Epi week 2021", "{}", "2021-01-17"),
        ("Ano;Mês", "2021;{}", "2021-03-01"),
    ],
)
def test_weeks_and_months(header, written, first):
    rows = (f"{written.format(number)};{count}" for number, count in enumerate(NOISY, 3))
    check("admissions", "|".join([f"{header};Admissions", *rows]), 835, first)


@pytest.mark.parametrize(("header", "written"), [("XY", "2021-{:02}"), ("Year;XY", "2021;{}")])
def test_a_week_or_a_month_under_an_unknown_header_gets_a_question(header, written):
    rows = (f"{written.format(number)};{count}" for number, count in enumerate(NOISY, 3))
    text = "\n".join([f"{header};Deaths", *rows])
    assert question("deaths", text).option == "period"
    check("deaths", text, 835, "2021-01-18", period="week")
    check("deaths", text, 835, "2021-03-01", period="month")


def test_a_period_beside_weekly_counts_may_be_a_week():
    assert question("deaths", "Period,Weekly deaths\n2021-03,5\n2021-04,2").option == "period"


def test_weeks_that_a_spreadsheet_turned_into_months():
    rows = [[datetime.date(2021, week, 1), 5] for week in (10, 11, 12)]
    check("deaths", workbook(A=[["SE", "Óbitos"], *rows, ["2021-13", 2]]), 17, "2021-03-07")


@pytest.mark.parametrize(
    ("header", "first", "second", "days"),
    [
        ("Period", "2021Q1", "2021Q2", 181),
        ("Period", "January - March 2021", "April - June 2021", 181),
        ("Year,Quarter", "2021,1", "2021,2", 181),
        ("Period", "202101B", "202102B", 120),
        ("Period", "2021S1", "2021S2", 365),
    ],
)
def test_long_periods_are_spread_over_their_days(header, first, second, days):
    start, daily = read("deaths", f"{header},Deaths\n{first},900\n{second},364").daily()
    assert (str(start), len(daily), sum(daily)) == ("2021-01-01", days, pytest.approx(1264))


@pytest.mark.parametrize(
    ("header", "written"),
    [
        ("날짜;사망자", "2021년 5월 {}일"),
        ("일자;사망", "2021. 5. {}."),
        ("日付;死亡者数", "令和3年5月{}日(木)"),
        ("日期;新增死亡", "２０２１年０５月{}日"),
        ("Дата;Умерло", "{} мая 2021 г."),
        ("Дата;Померло", "{} травня 2021"),
        ("التاريخ;الوفيات", "{} مايو ٢٠٢١"),
        ("التاريخ;عدد الوفيات", "٢٠٢١/٠٥/{}"),
        ("तारीख;मृत्यु", "{} मई २०२१"),
        ("তারিখ;মৃত্যু", "{} মে ২০২১"),
        ("วันที่;ผู้เสียชีวิต", "{} พ.ค. 2021"),
        ("Ημερομηνία;Θάνατοι", "{} Μαΐου 2021"),
        ("Tarih;Vefat sayısı", "{} Mayıs 2021"),
        ("Tanggal;Meninggal", "Kamis, {} Mei 2021"),
        ("Ngày;Tử vong", "ngày {} tháng 5 năm 2021"),
        ("Data;Zgony", "{} maja 2021 r."),
        ("Date;Deaths", "2021.05.{}.(목)"),
        ("Date;Deaths", "R3.5.{}"),
        ("Date;Deaths", "2021 m. gegužės {} d."),
        ("תאריך;נפטרים", "{} במאי 2021"),
        ("Dátum;Deaths", "2021. május {}."),
    ],
)
def test_other_scripts_and_languages(header, written):
    rows = (f"{written.format(number)};{count}" for number, count in enumerate(NOISY, 13))
    check("deaths", "|".join([header, *rows]), 835, "2021-05-13")


@pytest.mark.parametrize(
    ("page", "header", "written"),
    [
        ("cp932", "日付,死亡者数", "2021年5月{}日,{}人"),
        ("gbk", "日期,死亡人数", "2021年5月{}日,{}"),
        ("cp949", "날짜,사망자", "2021년 5월 {}일,{}"),
        ("cp874", "วันที่,ผู้เสียชีวิต", "{} พฤษภาคม 2021,{}"),
    ],
)
def test_short_files_in_asian_code_pages(page, header, written):
    rows = (written.format(*row) for row in enumerate(NOISY, 13))
    check("deaths", "\r\n".join([header, *rows]).encode(page), 835, "2021-05-13")


@pytest.mark.parametrize(
    "text",
    [
        "วันที่,Deaths|13 พ.ค. 2564,2564|14 พ.ค. 2564,6",
        "Area,13/05/2564,14/05/2564,15/05/2564|A,2564,4,2",
    ],
)
def test_buddhist_years_are_converted_on_request(text):
    assert question("deaths", lines(text)).option == "calendar"
    check("deaths", text, 2570, "2021-05-13", calendar="buddhist")


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("{}/05/2564", "another calendar"),
        ("1400/02/{}", "another calendar"),
        ("110年5月{}日", "another calendar"),
        ("{} Jestha 2078", "another calendar"),
        ("{} Floréal 2021", "“13 Floréal 2021” under “Date” cannot be read as a date"),
    ],
)
def test_a_refusal_names_its_cause(written, cause):
    rows = (f"{written.format(number)},{count}" for number, count in enumerate(NOISY, 13))
    with pytest.raises(InputError, match=cause):
        read("deaths", "\n".join(["Date,Deaths", *rows]))


def test_a_gregorian_column_is_preferred_to_one_in_another_calendar():
    text = "Miti,Date,Deaths|2078-02-13,2021-05-27,44|2078-02-14,2021-05-28,31"
    check("deaths", text, 75, "2021-05-27")


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Mes;Dosis|marzo;500|diciembre;200|enero 2022;100", "2021-03-01"),
        ("Date,Doses|Jan 2022,100|Dec,200|Mar,500", "2021-03-01"),
        ("Date,Doses|15 November,500|20 December,200|5 January,100", "2021-11-15"),
        ("SE,Doses|51,500|52,200|1,100", "2021-12-19"),
        ("Vaccine,March,April,May|A,300,200,100|B,50,70,80", "2021-03-01"),
    ],
)
def test_dates_with_no_year_get_a_question(text, first):
    assert question("deliveries", lines(text)).option == "year"
    check("deliveries", text, 800, first, year=2021)


def test_dates_with_no_year_can_be_left_out():
    text = "Date,Doses|March,500|January 2022,100"
    for answer in ({"year": "none"}, {"bad_rows": "leave-out"}):
        check("deliveries", text, 100, "2022-01-01", **answer)
