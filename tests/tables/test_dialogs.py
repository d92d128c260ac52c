"""What the dialogs' callback makes of a request, sound or not."""

import base64
from itertools import pairwise

import pytest

from tests.tables.helpers import csv_of, day, packed
from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import load_scenario
from vaxdash.page_kit.uploads.population import POPULATION_DIALOG
from vaxdash.questions.dose_interval.page import campaign_dialogs  # noqa: F401  declares them
from vaxdash.scenario.ages import FIVE_YEAR_GROUPS
from vaxdash.scenario.link import pack_link
from vaxdash.tables.limits import MAX_FILE_BYTES
from vaxdash.text.language import use_language
from vaxdash.web.uploads.replies import UploadRequest, upload_reply


def check(name, **request):
    return upload_reply(UploadRequest(action="check", name=name, **request))


SOUND = packed(b"date,doses\n2021-03-01,5")


@pytest.mark.parametrize(
    "sent",
    [
        {"content": "not base64"},
        {"content": base64.b64encode(b"not gzip").decode()},
        {"content": SOUND[:-12]},
        {"content": SOUND, "options": {"counts": "guess"}},
        {"content": SOUND, "options": {"path": "x"}},
    ],
)
def test_a_mangled_request_is_refused(sent):
    with pytest.raises(InputError, match="Reload"):
        check("deliveries", **sent)


def test_a_small_request_cannot_unpack_past_the_limit():
    with pytest.raises(InputError, match="too large"):
        check("deliveries", content=packed(bytes(MAX_FILE_BYTES + 1)))


@pytest.mark.parametrize("encoding", ["no-such-page", "zlib", "\x00"])
def test_an_unknown_encoding_is_refused(encoding):
    reply = check("deliveries", content=SOUND, options={"encoding": encoding})
    assert "cannot be read as" in reply["error"]


def test_doses_keep_the_opening_total_and_need_a_later_start():
    rows = [[day(0), 90_000, 0], [day(1), 91_000, 0], [day(4), 92_000, 0]]
    content = packed(csv_of("date,people_vaccinated,people_fully_vaccinated", rows).encode())
    given = check("doses", content=content)["edits"]["campaign.doses_given"]
    assert [row["first_doses"] for row in given] == [90_000, 1000, 333, 334, 333]
    refusal = check("doses", content=content, start_date="2021-02-01")
    assert "start on 6 Mar 2021" in refusal["error"]
    assert "edits" not in refusal


def test_typed_deliveries_are_sorted_and_set_the_start_date():
    reply = check("delivery-rows", rows=[["2021-04-01", "2,000"], ["", ""], ["2021-03-01", "5"]])
    assert reply["edits"] == {
        "supply.deliveries": [
            {"date": "2021-03-01", "doses": 5},
            {"date": "2021-04-01", "doses": 2000},
        ],
        "start_date": "2021-03-01",
        "supply.typical_doses": False,
        "entries.upload": "deliveries",
    }


def test_a_lot_and_its_expiry_are_typed_or_read_from_a_ledger():
    ledger = b"date,batch,expiry date,doses\n2021-03-01,A7,2021-05-31,300\n2021-03-01,B2,,200"
    typed = [["2021-03-01", "300", "2021-05-31", "A7"], ["2021-03-01", "200", "", "B2"]]
    for reply in (check("deliveries", content=packed(ledger)), check("delivery-rows", rows=typed)):
        edited = edit_scenario(load_scenario({"version": 3}), reply["edits"])
        lots = [(x.doses, str(x.expires), x.lot) for x in edited.supply.deliveries]
        assert lots == [(300, "2021-05-31", "A7"), (200, "None", "B2")]
    request = UploadRequest(action="open", name="delivery-rows", link=pack_link(edited))
    assert upload_reply(request)["rows"] == typed


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (["", "5"], 0),
        (["2021-01-01"], 1),
        (["2021-01-01", "99999999999"], 1),
        (["2021-01-01", "500.000"], 1),
        (["2021-01-01", "5", "2020-12-31"], 2),
    ],
)
def test_a_bad_cell_is_named_by_its_place_on_screen(row, column):
    reply = check("delivery-rows", rows=[["2021-03-01", "5"], row])
    assert reply["cell"] == [1, column]
    assert "row 2" in reply["error"]


def link_to(**sections):
    return pack_link(load_scenario({"version": 2, **sections}))


CAMP = {"preset": "custom", "country": "KEN", "population": 40_000}


def test_a_total_too_large_for_the_place_gets_a_question():
    sent = {"content": packed(b"date,doses\n2021-03-01,3100000"), "link": link_to(place=CAMP)}
    question = check("deliveries", **sent)["question"]
    assert "3,100,000 in all is too many for a place of 40,000 people" in question["label"]
    assert "edits" in check("deliveries", **sent, options={"accept": ["population"]})
    assert "edits" in check("deliveries", content=sent["content"])


@pytest.mark.parametrize(("disease", "doses"), [("covid-19", 500), ("cholera", 70), ("mpox", 9)])
def test_the_scenarios_disease_decides_the_column(disease, doses):
    content = packed(b"date,COVID-19 doses,OCV doses,Mpox doses\n2021-03-01,500,70,9")
    reply = check("deliveries", content=content, link=link_to(disease={"preset": disease}))
    assert reply["edits"]["supply.deliveries"] == [{"date": "2021-03-01", "doses": doses}]


def place_after(scenario, text, **options):
    reply = check(POPULATION_DIALOG.name, content=packed(text), link=pack_link(scenario), **options)
    return edit_scenario(scenario, reply["edits"]).place if "edits" in reply else reply


SINGLE_YEARS = csv_of("age,people", ([age, 1000 - age] for age in range(120))).encode()


@pytest.mark.parametrize(
    ("place", "groups"),
    [({}, FIVE_YEAR_GROUPS), (CAMP, FIVE_YEAR_GROUPS), (CAMP | {"age_groups": [0, 18]}, (0, 18))],
)
def test_single_years_fill_the_places_ages(place, groups):
    filled = place_after(load_scenario({"version": 2, "place": place}), SINGLE_YEARS)
    assert filled.age_groups == groups
    assert list(filled.population) == [
        sum(1000 - age for age in range(*ends)) for ends in pairwise([*groups, 120])
    ]


def test_broad_groups_are_split_as_the_place_is():
    scenario = load_scenario({"version": 2, "place": CAMP})
    people = place_after(scenario, b"age,people\n0-4,9000\n5-59,50000\n60+,30000").population
    assert (people[0], sum(people[1:12]), sum(people[12:])) == (9000, 50_000, 30_000)
    before = scenario.place.population
    assert people[12] / people[16] == pytest.approx(before[12] / before[16], rel=0.01)


def test_a_thousandth_of_the_place_may_be_in_thousands():
    scenario = load_scenario({"version": 2, "place": {"preset": "PRT"}})
    text = b"age,people\n0-19,1900\n20-59,5300\n60+,3000"
    assert place_after(scenario, text)["question"]["option"] == "unit"
    assert sum(place_after(scenario, text, options={"unit": "1000"}).population) == 10_200_000


@pytest.mark.parametrize("language", ["en", "pt", "es", "fr"])
@pytest.mark.parametrize("place", [{}, {"preset": "KEN"}])
def test_the_template_of_people_reads_back(language, place):
    scenario = load_scenario({"version": 2, "place": place})
    with use_language(language):
        template = POPULATION_DIALOG.template(scenario)
    assert place_after(scenario, template).population == pytest.approx(
        scenario.place.population, abs=1
    )
