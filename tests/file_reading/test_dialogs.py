"""What the dialogs' callback makes of a request, sound or not."""

import base64
import gzip

import pytest

from tests.file_reading.helpers import csv_of, day, read
from vaxdash.errors import InputError
from vaxdash.file_reading.limits import MAX_FILE_BYTES
from vaxdash.questions.dose_interval.page import campaign_dialogs  # noqa: F401  declares them
from vaxdash.questions.dose_interval.page.epidemic_dialogs import recent_reports
from vaxdash.web.uploads.replies import UploadRequest, upload_reply


def packed(content):
    return base64.b64encode(gzip.compress(content, 1)).decode()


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
    }


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (["", "5"], 0),
        (["2021-01-01"], 1),
        (["2021-01-01", "99999999999"], 1),
        (["2021-01-01", "500.000"], 1),
    ],
)
def test_a_bad_cell_is_named_by_its_place_on_screen(row, column):
    reply = check("delivery-rows", rows=[["2021-03-01", "5"], row])
    assert reply["cell"] == [1, column]
    assert "row 2" in reply["error"]


@pytest.mark.parametrize(
    "text",
    [
        "week,admissions\n2021-W09,70\n2021-W10,60",
        "week ending,admissions\n2021-03-07,70\n2021-03-14,60",
        "week,cumulative admissions\n2021-W08,900\n2021-W09,970\n2021-W10,1030",
    ],
)
def test_weeks_reach_the_fit_whole_and_dated_by_their_last_day(text):
    assert recent_reports(read("admissions", text), None) == [(day(6), 70), (day(13), 60)]


def test_older_weeks_are_not_fitted_as_days():
    rows = [[day(n), total] for n, total in [(0, 70), (7, 140), (8, 150), (10, 166)]]
    reports = recent_reports(read("admissions", csv_of("date,cumulative admissions", rows)), None)
    assert sorted(reports) == [(day(8), 10), (day(9), 8), (day(10), 8)]
