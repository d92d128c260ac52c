"""How a callback reads and changes the scenario, which lives in the browser's URL."""

from collections.abc import Mapping
from typing import Any

from dash import set_props

from vaxdash.data.loading import default_scenario, read_scenario
from vaxdash.scenario.link import unpack_link
from vaxdash.scenario.scenario import Scenario
from vaxdash.settings import settings

SESSION = "session"
LINK = (SESSION, "link")
LANGUAGE = (SESSION, "language")
EDIT = (SESSION, "edit")


def scenario_of(link: str | None) -> Scenario:
    """Only an empty link means the default scenario; a bad one raises `InputError`."""
    if link:
        return read_scenario(unpack_link(str(link)))
    path = settings().default_scenario
    return read_scenario(path.read_bytes()) if path else default_scenario()


def send_edits(changes: Mapping[str, Any]) -> None:
    """Have the browser apply JSON values, keyed by dotted path, as one step of its history."""
    set_props(SESSION, {EDIT[1]: dict(changes)})


def close_dialog(dialog_id: str) -> None:
    set_props(SESSION, {"close": dialog_id})
