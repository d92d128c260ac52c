import base64
import datetime
import gzip

import pytest
import requests

from tests.web.callbacks import call
from vaxdash.web.uploads import large_files as apart
from vaxdash.web.uploads.replies import UploadRequest

DATES = [datetime.date(2021, 3, 1) + datetime.timedelta(day) for day in range(100)]
# Over the threshold unpacked, though far under it as sent.
LARGE = "date,region,doses\n" + "".join(
    f"{date},Health region number {region},{10 + (date.day * region) % 7}\n"
    for date in DATES
    for region in range(60)
)


def upload(text):
    content = base64.b64encode(gzip.compress(text.encode())).decode()
    return {"action": "check", "name": "deliveries", "content": content, "start_date": "2021-03-01"}


@pytest.mark.parametrize(
    ("text", "as_job"),
    [(LARGE, True), (LARGE[:900], False), ("PK", True)],
    ids=["large", "small", "workbook"],
)
def test_what_may_be_large_is_read_outside_the_worker(text, as_job, monkeypatch):
    monkeypatch.setattr(apart, "run_as_job", lambda function, text, work: '{"job": true}')
    assert ("job" in apart.guarded_upload_reply(UploadRequest(**upload(text)))) == as_job


def test_a_job_gives_the_whole_reading(live_server):
    reply = call(requests, live_server.url, "upload", upload(LARGE))
    expected = sum(int(line.rpartition(",")[2]) for line in LARGE.splitlines()[1:])
    assert sum(row["doses"] for row in reply["edits"]["supply.deliveries"]) == expected
