"""Districts come in from one file or two, or typed, and nothing is joined by a guess."""

import base64
import gzip

import pytest

import vaxdash
from tests.questions.districts.scenarios import campaign, district
from vaxdash.page_kit.uploads.panel import UploadRequest
from vaxdash.questions.districts.page.dialogs import CASES, PEOPLE
from vaxdash.questions.districts.page.typed import TypedDistricts
from vaxdash.text.language import use_language

EMPTY = campaign([], 1000)
WEEKS = ("2024-02-12", "2024-02-19", "2024-02-26")


def cases_file(**weekly):
    rows = (f"{x},{week},{n}" for x in weekly for week, n in zip(WEEKS, weekly[x], strict=True))
    return "\n".join(["District,Week start,New cases", *rows])


def reply_to(dialog, text, scenario, **options):
    content = base64.b64encode(gzip.compress(text.encode())).decode()
    request = UploadRequest(action="check", content=content, options=options)
    return dialog.check(request, vaxdash.load_scenario(scenario))


def after(dialog, text, scenario, **options):
    return vaxdash.change(scenario, reply_to(dialog, text, scenario, **options)["edits"])


def summary(scenario):
    return {one.name: (one.population, one.weekly) for one in scenario.districts}


@pytest.mark.parametrize("language", ["en", "pt", "es", "fr"])
def test_the_templates_are_read_without_a_question(language):
    with use_language(language):
        scenario = after(CASES, CASES.template(vaxdash.load_scenario(EMPTY)).decode(), EMPTY)
        again = after(PEOPLE, PEOPLE.template(scenario).decode(), scenario)
    assert list(summary(scenario).values()) == [(120_000, (14, 31, 52)), (85_000, (9, 7, 4))]
    assert again.districts == scenario.districts


@pytest.mark.parametrize("cases_first", [True, False])
def test_two_files_join_in_either_order_and_a_near_name_is_a_question(cases_first):
    files = [
        (CASES, cases_file(Lakeside=(10, 20, 30), Paktia=(1, 2, 3), Port=(4, 5, 6))),
        (PEOPLE, "District,Population\nLAKESIDE,50000\nPaktika,70000\nIsland,900"),
    ]
    first, second = files if cases_first else files[::-1]
    scenario = after(*first, EMPTY)
    question = reply_to(*second, scenario)["question"]
    assert "“Paktia”" in question["label"] and question["choices"][0][1] == "Paktika"
    matches = ["Paktia=Paktika", "Port=Paktika"]
    assert "Island" in str(reply_to(*second, scenario, matches=matches)["blocks"][:2])
    assert summary(after(*second, scenario, matches=matches)) == {
        "Lakeside": (50_000, (10, 20, 30)),
        "Paktika": (70_000, (5, 7, 9)),
    }
    assert summary(after(*second, scenario, matches=["*="]))["Paktia"] == (None, (1, 2, 3))


def test_next_weeks_file_keeps_the_people_and_who_is_forced_in():
    camp = {"name": "Camp", "population": 9000, "include": True}
    before = campaign([district("Lakeside", 50_000, [1, 2]) | {"include": False}, camp], 1000)
    scenario = after(CASES, cases_file(Lakeside=(1, 2, 3), Hills=(4, 5, 6)), before, matches=["*="])
    assert [(one.name, one.population, one.include) for one in scenario.districts] == [
        ("Lakeside", 50_000, False),
        ("Hills", None, None),
        ("Camp", 9000, True),
    ]
    assert vaxdash.change(scenario, {"entries.remove": ["districts"]}).districts == ()


def test_yemens_totals_and_al_hudaydahs_people(reference_dir):
    def text(name):
        return (reference_dir / "districts" / name).read_text("utf-8")

    yemen = EMPTY | {"place": {"preset": "YEM"}}
    scenario = after(CASES, text("ye_cholera_by_governorate.csv"), yemen)
    rows = scenario.districts
    assert sum(x.earlier_cases + sum(filter(None, x.weekly)) for x in rows) == 1_063_786
    assert sum(x.earlier_deaths + sum(filter(None, x.weekly_deaths)) for x in rows) == 2258
    answers = {"matches": ["*="], "populations": "given"}
    kept = after(PEOPLE, text("populations_of_provinces.csv"), scenario, **answers)
    said = vaxdash.allocate(vaxdash.change(kept, {"start_date": "2017-07-15"})).warnings[0]
    assert "Al Hudaydah has 402,560 people" in said and "3,240,000" in said


@pytest.mark.parametrize(
    ("per", "rates", "implied"),
    [
        ("1000", ["3.417", "6.833"], 120_000),
        ("1000", ["3,417", "6,833"], 120_000),
        ("100 000", ["341,7", "683,3"], 120_000),
        ("100 000", ["3,417", "6,833"], None),  # 3.4, or 3,417
    ],
)
def test_an_attack_rate_implies_a_population_unless_it_reads_two_ways(per, rates, implied):
    rows = [f"{WEEKS[n]};{x};{410 * (n + 1)};{rates[n]}" for n in (0, 1) for x in ("Hills", "Port")]
    text = "\n".join([f"Date;District;Cumulative cases;Attack rate per {per}", *rows])
    found = after(CASES, text, EMPTY, counts="cumulative").districts[0].implied_population
    assert found == (implied and pytest.approx(implied, rel=1e-3))


def test_typing_changes_only_what_was_typed():
    rows = [district("Lakesid", 50_000, [1, 2, 3, 4, None, 6]) | {"include": True}]
    scenario, dialog = vaxdash.load_scenario(campaign(rows, 1000)), TypedDistricts()

    def reply(*cells):
        return dialog.check(UploadRequest(action="check", rows=[list(cells)]), scenario)

    [shown] = dialog.open(scenario)["rows"]
    assert shown == ["Lakesid", "50,000", "3", "4", "", "6"]
    assert vaxdash.change(scenario, reply(*shown)["edits"]).districts == scenario.districts
    edits = reply("Lakeside", "60,000", "3", "", "5", "6")["edits"]
    [edited] = vaxdash.change(scenario, edits).districts
    assert (edited.population, edited.include) == (60_000, True)
    assert edited.weekly == (1, 2, 3, None, 5, 6)
    assert reply("Lakeside", "60,000", "many")["cell"] == [0, 2]
    assert reply("", "60,000")["cell"] == [0, 0]
