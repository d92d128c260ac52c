"""Large files are read by a job: in a worker they would take its memory and stall its users."""

import base64
import json
import zlib
from typing import Any

from plotly.io.json import to_json_plotly

from vaxdash.compute.work import Work
from vaxdash.text.language import N_
from vaxdash.web.jobs import run_as_job
from vaxdash.web.uploads.replies import UploadRequest, upload_reply

SMALL_FILE_BYTES = 200_000
SECONDS_PER_TEXT_BYTE = 1e-6
SECONDS_PER_WORKBOOK_BYTE = 4e-6  # it is compressed
_ZIP_SIGNATURE = b"PK"


def _work_of(content: str) -> Work | None:
    """None for a file that is quick to read whatever it holds."""
    try:
        packed = base64.b64decode(content)
        head = zlib.decompressobj(wbits=zlib.MAX_WBITS | 32).decompress(packed, SMALL_FILE_BYTES)
    except (ValueError, zlib.error):
        return None  # the dialog refuses it at once
    is_workbook, is_whole = head.startswith(_ZIP_SIGNATURE), len(head) < SMALL_FILE_BYTES
    if is_whole and not is_workbook:
        return None
    # gzip ends with the size. A job that outlasts its estimate is queued again as a longer one.
    size_bytes = len(head) if is_whole else int.from_bytes(packed[-4:], "little")
    rate = SECONDS_PER_WORKBOOK_BYTE if is_workbook else SECONDS_PER_TEXT_BYTE
    remedy = N_("Keep only the rows and columns that you need.")
    return Work(size_bytes * rate, remedy, most_threads=1)


def _reply_as_json(request_json: str) -> str:
    return str(to_json_plotly(upload_reply(UploadRequest.model_validate_json(request_json))))


def guarded_upload_reply(request: UploadRequest) -> dict[str, Any]:
    if (work := _work_of(request.content)) is None:
        return upload_reply(request)
    reply: dict[str, Any] = json.loads(run_as_job(_reply_as_json, request.model_dump_json(), work))
    return reply
