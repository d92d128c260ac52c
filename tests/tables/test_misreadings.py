"""Files that invite a wrong total, in several languages and layouts. All figures are made up.

A bar ends a line.
"""

import json

import pytest

from tests.tables.helpers import NOISY, check, csv_of, dated, day, lines, question, read
from vaxdash.tables.reader import read_series
from vaxdash.tables.reading import FileQuestion, Reading

REVISED = [9100, 20400, 41700, 66300, 93800, 71200, 84900, 101500, 118200]


def test_the_reference_files(reference_dir):
    folder = reference_dir / "misread"
    for name, right in json.loads((folder / "expected.json").read_text()).items():
        if right.get("ask"):
            question(right["kind"], (folder / name).read_bytes())
        else:
            check(right["kind"], (folder / name).read_bytes(), right["total"], right["first_date"])


@pytest.mark.parametrize(
    ("header", "before", "after"),
    [
        ("Fecha,Fuente,Dosis recibidas acumuladas", "Almacén", "SISPRO"),
        ("date,vaccine,cumulative_doses_delivered", "Sinovac", '"Pfizer, Sinovac"'),
        ("Date,Remarque,Cumul des doses livrées", "", "révisé"),
        ("Date,Status,Cumulative doses delivered", "provisional", "final"),
        ("Datum,Methode,Lieferungen kumuliert", "alt", "neu"),
    ],
)
def test_a_revised_running_total_goes_on_whatever_stands_beside_it(header, before, after):
    reading = read("deliveries", dated(header, [before] * 5 + [after] * 4, REVISED))
    assert reading.totals == {"doses": REVISED[-1]}
    assert "falls from 93,800 to 71,200" in reading.account.notes[-1]


@pytest.mark.parametrize("header", ["Total doses delivered", "Doses delivered"])
def test_a_revision_does_not_make_running_totals_pass_for_shipments(header):
    assert question("deliveries", dated(f"Date,{header}", REVISED)).option == "counts"


@pytest.mark.parametrize(
    ("text", "restarted"),
    [
        (dated("date,cumulative doses", [100, 450, 900, 60, 200, 350]), 1250),
        (dated("date,vaccine,cumulative doses", "AAABBB", [100, 450, 900, 600, 700, 950]), 1850),
    ],
)
def test_a_running_total_that_may_start_again_gets_a_question(text, restarted):
    assert question("deliveries", text).option == "falls"
    assert read("deliveries", text, falls="restart").totals == {"doses": restarted}
    assert read("deliveries", text, falls="correction").totals == {"doses": restarted - 900}


def test_products_that_take_turns_each_keep_their_running_total():
    text = dated("date,vaccine,cumulative doses", "ABABAB", [100, 10, 450, 30, 900, 70])
    assert read("deliveries", text).totals == {"doses": 970}


def test_people_vaccinated_are_running_totals_despite_a_revision():
    text = dated("date,people_vaccinated,people_fully_vaccinated", REVISED, [0] * 8 + [900])
    assert read("doses", text).totals == {"first_doses": REVISED[-1], "second_doses": 900}


def test_sources_that_take_turns_share_one_running_total():
    totals = [100, 250, 420, 580, 700, 610, 690, 740, 800]
    assert read("deaths", dated("date,source,cumulative deaths", "ABABABABA", totals)).totals == {
        "deaths": 800
    }


DROPPED = dated(
    "Fecha,Casos,Ingresos,UCI,Altas",
    [900] * 4 + NOISY[4:],
    [*NOISY[:4], 25, 29, 28],
    [17, 20, 19, 26, 9, 9, 9],
    [9] * 4 + [""] * 3,
)
SHIFTED = "2021-03-01,80,10,90,70|2021-03-08,40,20,60,64|2021-03-15,90,10,100,91|"


@pytest.mark.parametrize(
    ("kind", "text", "doubt"),
    [
        (
            "deaths",
            "Fecha;Casos;UCI;Fallecidos;Altas|13/03/2021;50;4;2;9|14/03/2021;61;3;12",
            "short-rows",
        ),
        ("deaths", "Date,Cases,Deaths,Tests|2021-03-01,5,700|2021-03-02,61,3,900", "short-rows"),
        (
            "deaths",
            "Date,ICU,Deaths,Tests,Notes|2021-03-01,4,5,700,|2021-03-02,3,900,",
            "short-rows",
        ),
        ("deliveries", f"Date,A,B,Delivered,Used|{SHIFTED}2021-03-22,58,58,33,", "parts"),
        ("deliveries", dated("date,doses", [42, 31, 55, 47, 38000, 52000, 41000]), "jump"),
        ("admissions", DROPPED, "short-rows"),
        ("deliveries", dated("date,doses", [42, 31, 55, 47, 52000, 38000]), "jump"),
        ("deaths", dated("date,deaths", [12, 9, 15, 44270, 14, 10, 13]), "jump"),
        ("deaths", dated("date,new deaths", [12, 9, 15, 11, 14, 10, 13, 96, 110, 121]), "jump"),
        ("deaths", dated("date,new deaths,total deaths", [5, 3, 8, 2], [5, 18, 46, 58]), "total"),
        ("deaths", dated("date,new deaths,cumulative", [5, 3, 8, 2], [95, 98, 106, 108]), "total"),
        ("deliveries", "date,doses|2021-03-01,50|2021-03-08,30|pending,2000", "undated"),
        ("deliveries", "Vaccine,2022-01-01,2022-02-01,Total|A,20,30,5050|B,5,9,714", "total"),
        ("deliveries", "Vaccine,Earlier,2022-01-01,2022-02-01|A,5000,30,20", "undated"),
        ("deaths", dated("date,deaths", [4200, 4100, 4350, 21, 35, 28]), "jump"),
        ("deaths", dated("date,deaths", [1.2, 0.8, 1.5, 1.1]), "no-count"),
        ("deaths", dated("date,deaths (Q2)", [81, 79, 82, 78, 80, 79]), "no-count"),
        ("deliveries", "date,doses|2021-03-01,500|2021-03-08,300|unknown,200", "undated"),
        ("deliveries", "date,doses|Earlier,900|2021-03-01,500|2021-03-08,300", "undated"),
        ("deliveries", "date,doses|2021-03-01,500|2021-03-08,300|Total,1500", "total"),
        ("deaths", dated("date,new deaths,cumulative", [5, 3, 8, 2], [5, 18, 46, 58]), "total"),
        ("deaths", "मिति,मृत्यु|२०७८/०२/१३,४४|२०७८/०२/१४,३१|२०७८/०२/३२,४०", "calendar"),
        ("deaths", "Date (E.C.),Deaths|13/08/2013,44|14/08/2013,31", "calendar"),
        ("deaths", "Date,COVID-19 deaths|13/08/2013,44|14/08/2013,31", "calendar"),
    ],
)
def test_the_last_check_asks_and_then_warns(kind, text, doubt):
    asked = question(kind, lines(text))
    assert (asked.option, list(asked.choices)) == ("accept", [doubt])
    accepted = read(kind, lines(text), accept=[doubt], bad_rows="leave-out")
    assert asked.message in accepted.account.notes


@pytest.mark.parametrize(
    "text",
    [
        "date,doses,notes|2021-03-01,500|2021-03-08,300,late",
        "date,doses,|2021-03-01,500|2021-03-08,300|2021-03-15",
        "date,doses|2021-03-01,500|2021-03-08,300|unknown,5",
        "date,product,doses,running total|2021-03-01,A,400,400|2021-03-01,B,100,500|"
        "2021-03-08,A,300,800",
    ],
)
def test_harmless_faults_get_no_question(text):
    check("deliveries", text, 800, "2021-03-01")


@pytest.mark.parametrize(
    ("kind", "total", "is_possible"),
    [
        ("deaths", 1001, False),
        ("deaths", 900, True),
        ("deliveries", 32_000, False),
        ("deliveries", 3000, True),
    ],
)
def test_a_total_against_the_population(kind, total, is_possible):
    content = f"date,count\n2021-03-01,{total}".encode()
    try:
        read_series(kind, content, people=1000)
    except FileQuestion as asked:
        assert (list(asked.choices), is_possible) == (["population"], False)
    else:
        assert is_possible
    assert read_series(kind, content, Reading(accept=["population"]), people=1000).dates


@pytest.mark.parametrize(
    ("kind", "header"),
    [
        ("deaths", "Idade média dos óbitos"),
        ("deaths", "Edad de los fallecidos"),
        ("deaths", "Altersmedian Verstorbene"),
        ("deaths", "Days from admission to death"),
        ("deaths", "死亡者の平均年齢"),
        ("deaths", "Case fatality rate (deaths)"),
        ("admissions", "Length of hospitalisation"),
        ("admissions", "Días de hospitalización"),
        ("admissions", "Tempo de internação"),
        ("admissions", "Durée d'hospitalisation"),
        ("admissions", "Age at admission"),
        ("admissions", "ALOS admissions"),
        ("deaths", "Deaths per case"),
        ("cases", "Case number"),
    ],
)
def test_what_describes_people_is_not_their_count(kind, header):
    assert "not a count" in question(kind, dated(f"date,{header}", NOISY)).message
    assert read(kind, dated(f"date,{header},{kind}", NOISY[::-1], NOISY)).counts == {kind: NOISY}


@pytest.mark.parametrize(
    "header",
    [
        "Number of districts with deaths",
        "Hospitals reporting deaths",
        "Year of birth of deceased",
        "Expected deaths",
        "Excess deaths",
    ],
)
def test_a_header_that_only_mentions_the_dead_gets_a_question(header):
    assert list(question("deaths", dated(f"date,{header}", NOISY)).choices) == [header]


@pytest.mark.parametrize(
    "header",
    [
        "Número de óbitos",
        "Provisional counts of deaths",
        "Deaths in the last 24 hours",
        "Deaths within 28 days of a test",
    ],
)
def test_a_header_that_counts_them_does_not(header):
    check("deaths", dated(f"date,{header}", NOISY), 835, "2021-03-01")


@pytest.mark.parametrize(
    ("kind", "one", "other"),
    [("deliveries", "Pfizer", "Moderna"), ("deaths", "Facility deaths", "Community deaths")],
)
def test_a_question_offers_the_sum_of_like_columns(kind, one, other):
    text = dated(f"date,{one},{other}", NOISY, NOISY[::-1])
    assert ("column", "*") in [answer[:2] for answer in question(kind, text).answers]
    check(kind, text, 2 * 835, "2021-03-01", column=["*"])
    check(kind, text, 2 * 835, "2021-03-01", column=[f"{one} + {other}"])


def test_a_flag_on_some_days_gets_no_question():
    check("deaths", dated("date,holiday,deaths", "YNNYNNY", NOISY), 835, "2021-03-01")


def test_a_question_offers_every_column():
    text = dated("data,doses1,doses2,pessoas_dose2,TOTAL_VAC_2", *[NOISY, NOISY[::-1]] * 2)
    assert "TOTAL_VAC_2" in question("doses", text.replace("doses2", "dose2 (a)")).choices


@pytest.mark.parametrize(
    ("kind", "header", "values"),
    [
        ("deaths", "Agravo", ["SRAG", "Leptospirose"]),
        ("deaths", "Grupo", ["COVID-19", "Dengue"]),
        ("deaths", "Rubrique", ["Maternels", "Néonatals"]),
        ("cases", "Data element", ["AWD new", "AFP new"]),
        ("admissions", "Virus", ["SARS-CoV-2", "Grippe", "VRS"]),
        ("deliveries", "Transaction", ["Receipt", "Issue"]),
        ("deliveries", "Tipo", ["Entrada", "Salida"]),
        ("deliveries", "Produto", ["CoronaVac", "Seringa 1 ml"]),
        ("deliveries", "Product", ["Vaccine", "Ice packs"]),
        ("deliveries", "Description", ["Comirnaty", "Alcohol swabs"]),
        ("deliveries", "Vaccine", ["Pfizer", "Rotavirus"]),
        ("deaths", "Source", ["Ministry", "Civil registry"]),
        ("admissions", "Unit", ["Ward", "ICU"]),
        ("deliveries", "Item", ["Pfizer", "Cold box"]),
        ("deliveries", "Vaccine", ["COVID-19 Pfizer", "BCG", "Measles"]),
        ("deliveries", "Vaccine", ["Pfizer", "BCG"]),
    ],
)
def test_different_things_are_not_added(kind, header, values):
    rows = [[day(7 * n), value, NOISY[n + at]] for n in range(4) for at, value in enumerate(values)]
    text = csv_of(f"date,{header},{'quantity' if kind == 'deliveries' else kind}", rows)
    assert f"{header}={values[0]}" in question(kind, text).choices
    check(kind, text, sum(NOISY[:4]), "2021-03-01", where=[f"{header}={values[0]}"])


@pytest.mark.parametrize(
    "pair", [("Received", "Issued"), ("Eingang", "Versand"), ("Masuk", "Keluar")]
)
def test_receipts_and_issues_on_different_dates_are_not_added(pair):
    text = dated("date,type,doses", [pair[n] for n in (0, 1, 1, 0, 1, 0, 1)], NOISY)
    assert question("deliveries", text).option == "where"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("deaths", dated("date,deaths,COVID-19 deaths", [900 + n for n in NOISY], NOISY)),
        ("deliveries", dated("date,vaccine,doses", ["Pfizer"] * 7, NOISY)),
    ],
)
def test_another_diseases_file_gets_a_question(kind, text):
    question(kind, text, disease="cholera")
    check(kind, text, 835, "2021-03-01", disease="covid-19")


@pytest.mark.parametrize(
    ("disease", "column"), [(None, 0), ("cholera", 1), ("influenza-2009", 2), ("Nipah", 3)]
)
def test_the_disease_decides_the_column(disease, column):
    names = ["COVID-19 cases", "Cholera cases", "Flu cases", "Nipah cases"]
    text = dated(",".join(["date", *names]), *([n + 200 * at for n in NOISY] for at in range(4)))
    text = text if disease == "Nipah" else text.replace("Nipah", "Mpox")
    assert read("cases", text, disease=disease).columns == {"cases": [names[column]]}


def test_a_file_of_another_disease_is_read_only_if_none_was_named():
    text = dated("date,cholera deaths", NOISY)
    assert read("deaths", text).totals == {"deaths": 835}
    assert question("deaths", text, disease="mpox").option == "column"


@pytest.mark.parametrize(
    "text",
    [
        "Província;13/03/2021;;14/03/2021;|;Casos;Óbitos;Casos;Óbitos|Niassa;40;2;51;3|"
        "Tete;22;1;19;4",
        ",2021-03-13,2021-03-13,2021-03-14,2021-03-14|Area,Deaths,Cases,Deaths,Cases|"
        "A,2,40,3,51|B,1,22,4,19",
        ",Cas,,Décès,|Région,13/03/2021,14/03/2021,13/03/2021,14/03/2021|A,40,51,2,3|B,22,19,1,4",
        "Daily report|No,District,13 Mar 2021,,,14 Mar 2021,,,Total,|"
        ",,Tests,Cases,Deaths,Tests,Cases,Deaths,Cases,Deaths|"
        "1,A,90,40,2,80,51,3,91,5|2,B,70,22,1,60,19,4,41,5|,Total,160,62,3,140,70,7,132,10",
        "Area,Cases 2021-03-13,Deaths 2021-03-13,Cases 2021-03-14,Deaths 2021-03-14|A,40,2,51,3|"
        "B,22,1,19,4",
        "Area,Measure,2021-03-13,2021-03-14|A,Cases,40,51|A,Deaths,2,3|B,Cases,22,19|B,Deaths,1,4",
        "Jour,Zone,X,Y|#date,#adm1+name,#affected+infected,#affected+killed|2021-03-13,A,62,3|"
        "2021-03-14,A,70,7",
        "Area,2021-03-13,,,,2021-03-14,,,|,Cases,,Deaths,,Cases,,Deaths,|"
        ",<5,5+,<5,5+,<5,5+,<5,5+|A,2,60,1,2,5,65,0,7",
        "Area,2021-03-13,,2021-03-14,||,Cases,Deaths,Cases,Deaths|A,62,3,70,7",
        "#date,#affected+infected,#affected+killed|2021-03-13,62,3|2021-03-14,70,7",
        "Data,Period,Organisation unit,Value|Cholera cases,20210313,A,62|"
        "Cholera deaths,20210313,A,3|"
        "Cholera cases,20210314,A,70|Cholera deaths,20210314,A,7",
    ],
)
def test_several_measures_for_each_date(text):
    assert read("deaths", lines(text)).counts == {"deaths": [3, 7]}
    check("cases", text, 132, "2021-03-13")


@pytest.mark.parametrize(
    "text",
    [
        "organisationunitname,202103,202104,202105|North,5,3,9|South,4,1,2",
        "organisationunitid,organisationunitname,Deaths March 2021,Deaths April 2021|"
        "aB1,North,8,9|cD2,South,5,2",
        "periodid,periodname,periodcode,organisationunitname,Cholera deaths|"
        "202103,March 2021,202103,A,15|"
        "202104,April 2021,202104,A,9",
        "District,2021W9,,2021W10,|,Cases,Deaths,Cases,Deaths|A,90,15,70,9",
    ],
)
def test_dhis2_pivots(text):
    check("deaths", text, 24, "2021-03-01")


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Bailleur", [(0, "France", 100), (0, "COVAX", 61), (0, "AVAT", 40), (30, "COVAX", 99)]),
        ("Who", [(0, "China", 100), (0, "COVAX", 61), (0, "Japan", 37), (9, "COVAX", 102)]),
        ("Donor", [(0, "USA", 100), (0, "COVAX", 60), (0, "AU", 40), (9, "COVAX", 100)]),
        (
            "State",
            [
                (0, "Niger", 50),
                (0, "Kano", 31),
                (0, "Oyo", 20),
                (7, "Niger", 98),
                (7, "Kano", 60),
                (7, "Oyo", 41),
            ],
        ),
        ("Provincia", [(0, "Granada", 70), (0, "León", 41), (0, "Rivas", 30), (7, "León", 159)]),
    ],
)
def test_a_donor_or_province_with_a_countrys_name_is_no_total(header, rows):
    text = csv_of(f"date,{header},doses", ([day(n), *rest] for n, *rest in rows))
    check("deliveries", text, 300, "2021-03-01")
