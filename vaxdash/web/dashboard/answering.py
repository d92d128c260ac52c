"""The one round trip behind every change: edits in; link, controls and answer out."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.page_kit.controls import control_state, named_message, read_typed
from vaxdash.page_kit.messages import AnswerRequest, Edit
from vaxdash.page_kit.page import Control
from vaxdash.scenario.link import pack_link
from vaxdash.scenario.scenario import Scenario
from vaxdash.web.dashboard.pages import page_named
from vaxdash.web.dashboard.session import scenario_of
from vaxdash.web.dashboard.views import compute_view, describe_view, view_reply
from vaxdash.web.refusals import explain


@dataclass(frozen=True)
class _Outcome:
    scenario: Scenario
    link: str
    reply: dict[str, Any]


def answer_reply(request: AnswerRequest) -> dict[str, Any]:
    if request.cancel:
        return view_reply(request)
    try:
        scenario = scenario_of(request.link)
    except InputError as error:
        return {"broken": named_message(error)}
    outcome, refused = _apply_edits(request, scenario)
    if outcome is None:
        try:
            outcome = _attempt(request, scenario, {})
        except InputError as error:
            outcome = _Outcome(scenario, request.link, {"error": named_message(error)})
    controls = {
        item.path: control_state(item, outcome.scenario)
        for item in page_named(request.page).inputs()
        if isinstance(item, Control) and item.path in request.controls
    }
    return outcome.reply | {"link": outcome.link, "controls": controls, "refused": refused}


def _apply_edits(
    request: AnswerRequest, scenario: Scenario
) -> tuple[_Outcome | None, dict[str, str]]:
    """The outcome of the sound edits, and a message for each of the others.

    The browser sends a refused edit again with the next, because two values can be wrong one at a
    time and right together. So all are tried at once first.
    """
    readable: dict[str, Mapping[str, Any]] = {}
    refused: dict[str, str] = {}
    for edit in request.edits:
        try:
            readable[edit.path] = _changes(edit)
        except InputError as error:
            refused[edit.path] = named_message(error, edit.path)
    if len(readable) > 1:
        together = {path: value for one in readable.values() for path, value in one.items()}
        try:
            return _attempt(request, scenario, together), refused
        except InputError:
            pass
    outcome = None
    for path, changes in readable.items():
        try:
            outcome = _attempt(request, outcome.scenario if outcome else scenario, changes)
        except InputError as error:
            refused[path] = named_message(error, path)
    return outcome, refused


def _changes(edit: Edit) -> Mapping[str, Any]:
    return edit.changes if edit.typed is None else {edit.path: read_typed(edit.path, edit.typed)}


def _attempt(request: AnswerRequest, scenario: Scenario, changes: Mapping[str, Any]) -> _Outcome:
    """Some inputs show their fault only when the model is set up, so this computes the answer."""
    edited = edit_scenario(scenario, changes) if changes else scenario
    link = pack_link(edited)
    try:
        return _Outcome(edited, link, describe_view(request, compute_view(request, edited)))
    except InputError:
        raise
    except Exception as error:
        # Not the user's fault, so their edit is kept for another try.
        return _Outcome(edited, link, {"error": explain(error)})
