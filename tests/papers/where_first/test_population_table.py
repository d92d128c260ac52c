"""Reading officials' tables of places."""

import contextlib
import io

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from vaxdash.errors import InputError
from vaxdash.papers.where_first.setup.population_table import PopulationOptions, read_population
from vaxdash.scenario.where_first import MAX_PLACES
from vaxdash.tables import FileQuestion

TABLE = """name,latitude,longitude,population
Córdoba,-31.417,-64.183,1500000
Iruya,-22.792,-65.217,950
Ushuaia,-54.8,-68.3,82000
Salta,-24.783,-65.417,620000
"""
PLACES = [
    (-54.8, -68.3, 82_000),
    (-31.42, -64.18, 1_500_000),
    (-24.78, -65.42, 620_000),
    (-22.79, -65.22, 950),
]


def read(text, **options):
    content = text if isinstance(text, bytes) else text.encode()
    return read_population(content, "places.csv", PopulationOptions(**options))


def places(text, **options):
    table = read(text, **options).table
    return list(zip(table.latitude, table.longitude, table.population, strict=True))


@pytest.mark.parametrize(
    ("name", "rows", "people"),
    [
        ("argentina_departments", 525, 45_808_456),
        ("spain_municipalities", 8131, 47_475_420),
        ("mexico_municipalities", 2456, 125_762_885),
    ],
)
def test_official_tables(reference_dir, name, rows, people):
    reading = read((reference_dir / "population" / f"{name}.csv").read_bytes())
    assert (reading.rows_read, sum(reading.table.population)) == (rows, people)
    assert not reading.left_out


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.encode("utf-16"),
        "Census 2022\n\n" + TABLE + "Total,,,2202950\n\nSource: statistics office\n",
        TABLE + "Argentina,-34,-64,2202950\n",
        TABLE + "Subtotal north,-23,-65,620950\n",
        TABLE.replace("-64.183", "295.817"),
        TABLE.replace("-31.417,-64.183", "31°25′01″S,64.183 W"),
        TABLE.replace(",1500000", ",1000000") + "Córdoba Este,-31.418,-64.182,500000\n",
        (
            "Código;POBLACIÓN;Densidad de población;Long;Lat\n"
            "14;1.500.000;2,5;-64,183;-31,417\n66;950;1;-65,217;-22,792\n"
            "94;82.000;3;-68,3;-54,8\n67;620.000;4;-65,417;-24,783\n"
        ).encode("cp1252"),
    ],
    ids="plain utf-16 notes national-row subtotal 0-360 hemispheres close spanish".split(),  # noqa: SIM905
)
def test_the_same_places_however_they_are_saved(content):
    assert places(content) == PLACES


def test_a_workbook_gives_the_sheet_with_coordinates():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        notes, sheet = book.add_worksheet("Notes"), book.add_worksheet("Towns")
        notes.write_row(0, 0, [2020, 2021, 2022])
        for row, cells in enumerate([("Breite", "Länge", "Einwohner"), *PLACES]):
            sheet.write_row(row, 0, cells)
    assert places(file.getvalue()) == PLACES


def test_one_stray_decimal_point_does_not_divide_every_town_by_a_thousand():
    text = "Lat;Long;População\n38,72;-9,14;545.796\n41,15;-8,61;231.800\n39,7;-31,11;384"
    assert [people for *_position, people in places(text)] == [545_796, 384, 231_800]
    with pytest.raises(FileQuestion, match="decimal mark"):
        places(f"{text}.0")
    gridded = "lat,lon,pop\n38.72,-9.14,545.796\n41.15,-8.61,231.2\n"
    assert [people for *_position, people in places(gridded)] == [546, 231]


def test_rows_left_out_are_listed():
    assert read(TABLE + "Total,,,2202950\n").left_out == [(6, "Total | 2202950")]


@pytest.mark.parametrize(
    ("text", "option", "answer"),
    [
        (TABLE.replace("latitude", "north"), "latitude_column", "north"),
        (TABLE.replace("longitude", "east"), "longitude_column", "east"),
        (
            TABLE.replace("0\n", "0,7\n").replace("population", "pop_2020,pop_2010"),
            "population_column",
            "pop_2020",
        ),
        (TABLE + "Nowhere,,,300\n", "bad_rows", "leave-out"),
        (TABLE + "Unknown,0,0,300\n", "bad_rows", "leave-out"),
        (TABLE + "Metres,6523000,380000,300\n", "bad_rows", "leave-out"),
        (TABLE + "Less,-30,-60,-300\n", "bad_rows", "leave-out"),
        (TABLE.replace("\n", "\nFirst,#REF!,-60,300\n", 1), "bad_rows", "leave-out"),
        (TABLE + "Iruya,-22.792,-65.217,950\n", "repeats", "once"),
    ],
)
def test_what_is_unclear_gets_a_question(text, option, answer):
    with pytest.raises(FileQuestion) as asked:
        read(text)
    assert asked.value.option == option
    assert answer in asked.value.choices
    assert places(text, **{option: answer}) == PLACES


def test_a_row_for_each_year_is_not_added_up_unasked():
    text = "lat,lon,year,pop\n1,2,2010,50\n1,2,2020,60\n3,4,2010,70\n3,4,2020,85\n"
    with pytest.raises(FileQuestion, match="more than once"):
        read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("latitude,longitude,population\n", "Give a latitude"),
        ("lat,lon,pop\n1,2,0\n", "Give a latitude"),
        ("date,doses\n2021-03-01,500\n", "Give a latitude"),
        (TABLE.replace("population", "population (thousands)"), "not in thousands"),
        (TABLE.replace("1500000", "3000000000"), "or less"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_fine_raster_is_merged_and_loses_nobody():
    positions = np.mgrid[1:151, 1:151].reshape(2, -1).T / 100
    reading = read("X,Y,pop\n" + "".join(f"{x},{y},2.4\n" for x, y in positions))
    assert len(reading.table.population) <= MAX_PLACES < reading.rows_read
    assert sum(reading.table.population) == 54_000
    assert reading.merged_within_degrees == 0.02


@given(
    st.integers(0, len(TABLE)), st.integers(0, 40), st.text('0123456789,.;"\n-eNS° ', max_size=9)
)
def test_a_mangled_table_gives_places_or_our_own_error(start, length, junk):
    with contextlib.suppress(InputError):
        assert sum(read(TABLE[:start] + junk + TABLE[start + length :]).table.population) > 0


def people_by_region(table):
    names = sorted(set(table.region))
    pairs = list(zip(table.region, table.population, strict=True))
    return {name: sum(people for region, people in pairs if region == name) for name in names}


REGIONS = """Código da UF;UF;Distrito;lat;lon;pop
35;São Paulo;Sé;-23,55;-46,64;100
35;SAO PAULO;Centro;-22,91;-47,06;20
33;Rio;Lapa;-22,91;-47,06;3
;;Ilha;-20,5;-29,3;4
""".encode()


def test_the_widest_named_regions_are_read_and_never_merged():
    reading = read_population(REGIONS)
    assert reading.region_column == "UF"
    assert people_by_region(reading.table) == {"": 4, "Rio": 3, "São Paulo": 120}


@pytest.mark.parametrize(("column", "regions"), [("distrito", 4), ("none", 0)])
def test_another_region_column_or_none_can_be_chosen(column, regions):
    reading = read_population(REGIONS, options=PopulationOptions(region_column=column))
    assert len(set(reading.table.region)) == regions
