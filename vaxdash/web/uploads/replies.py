"""The one callback behind every dialog."""

from typing import Any

from vaxdash.errors import InputError
from vaxdash.page_kit.uploads.panel import PANELS
from vaxdash.page_kit.uploads.panel import UploadRequest as UploadRequest
from vaxdash.text.language import _
from vaxdash.web.dashboard.session import scenario_of


def upload_reply(request: UploadRequest) -> dict[str, Any]:
    scenario = scenario_of(request.link)
    if request.action == "summaries":
        panels = [panel for name, panel in PANELS.items() if name in request.panels]
        return {"summaries": {panel.name: panel.loaded(scenario) for panel in panels}}
    dialogs = {dialog.name: dialog for panel in PANELS.values() for dialog in panel.dialogs}
    if request.name not in dialogs:
        raise InputError(_("The page does not match the server. Reload it."))
    dialog = dialogs[request.name]
    if request.action == "open":
        start = scenario.start_date
        return dialog.open(scenario) | {"startDate": start.isoformat() if start else ""}
    return dialog.check(request, scenario)
