"""Tables, pictures and files are made here, only when the user asks for one."""

import base64
import json
from typing import Any

from vaxdash.errors import InputError, VaxdashError
from vaxdash.loading.load import read_scenario
from vaxdash.page_kit.blocks import describe_table, find_exportable
from vaxdash.page_kit.messages import MOST_FILE_BYTES, FileRequest
from vaxdash.page_kit.page import File, Page
from vaxdash.report.chart import PICTURE_SCALE, Chart, picture
from vaxdash.report.csv_file import csv_bytes
from vaxdash.scenario.link import pack_link
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _
from vaxdash.web.dashboard.pages import PAGES, page_named
from vaxdash.web.dashboard.session import scenario_of
from vaxdash.web.dashboard.views import compute_view, ready_part


def file_reply(request: FileRequest) -> dict[str, Any]:
    if request.kind == "load":
        return {"link": pack_link(_loaded(request.content))}
    scenario = scenario_of(request.link)
    if request.kind == "save":
        text = json.dumps(scenario.model_dump(mode="json"), indent=2, ensure_ascii=False)
        return _file("vaxdash-scenario.json", f"{text}\n".encode())
    if request.kind == "workbook":
        return _workbook(page_named(request.page), scenario)

    found = find_exportable(compute_view(request, scenario).blocks, request.name)
    if found is None:
        raise _not_ready()
    if request.kind == "picture" and isinstance(found, Chart):
        return {"figure": picture(found), "scale": PICTURE_SCALE}
    if request.kind == "csv":
        return _file(f"vaxdash-{found.name}.csv", csv_bytes(found.table))
    return {"table": describe_table(found.table)}


def _workbook(page: Page, scenario: Scenario) -> dict[str, Any]:
    """Return the page's workbook, or the main page's if it has none of its own."""
    page = page if page.workbook else PAGES[0]
    assert page.workbook is not None
    made = page.workbook(scenario)
    for block in [File(made)] if isinstance(made, bytes) else ready_part(made).blocks:
        if isinstance(block, File):
            return _file(f"vaxdash-{'plan' if page is PAGES[0] else page.name}.xlsx", block.content)
    raise _not_ready()


def _not_ready() -> VaxdashError:
    return VaxdashError(_("This result is not ready yet. Try again in a moment."))


def file_too_large() -> str:
    return _("A scenario file can be {size} MB at most.").format(size=MOST_FILE_BYTES // 10**6)


def _loaded(encoded: str) -> Scenario:
    try:
        content = base64.b64decode(encoded, validate=True)
    except ValueError:
        raise InputError(_("The page does not match the server. Reload it.")) from None
    if len(content) > MOST_FILE_BYTES:
        raise InputError(file_too_large())
    return read_scenario(content)


def _file(name: str, content: bytes) -> dict[str, Any]:
    return {"name": name, "content": base64.b64encode(content).decode()}
