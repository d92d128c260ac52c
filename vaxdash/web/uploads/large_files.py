"""Large files are read by a job: in a worker they would take its memory and stall its users."""

import base64
import json
import zlib
from typing import Any

from plotly.io.json import to_json_plotly

from vaxdash.web.jobs import run_as_job
from vaxdash.web.uploads.replies import UploadRequest, upload_reply

SMALL_FILE_BYTES = 200_000
_ZIP_SIGNATURE = b"PK"


def _may_be_large(content: str) -> bool:
    if len(content) > SMALL_FILE_BYTES:
        return True
    try:
        unpacker = zlib.decompressobj(wbits=zlib.MAX_WBITS | 32)
        head = unpacker.decompress(base64.b64decode(content), SMALL_FILE_BYTES)
    except (ValueError, zlib.error):
        return False  # the dialog refuses it at once
    return len(head) == SMALL_FILE_BYTES or head.startswith(_ZIP_SIGNATURE)


def _reply_as_json(request_json: str) -> str:
    return str(to_json_plotly(upload_reply(UploadRequest.model_validate_json(request_json))))


def guarded_upload_reply(request: UploadRequest) -> dict[str, Any]:
    if not _may_be_large(request.content):
        return upload_reply(request)
    reply: dict[str, Any] = json.loads(run_as_job(_reply_as_json, request.model_dump_json()))
    return reply
