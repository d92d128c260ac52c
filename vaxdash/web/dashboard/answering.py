"""Every change on a page is one round trip: edits come in; link, controls and answer go out."""

from functools import partial
from typing import Any

from vaxdash.errors import InputError
from vaxdash.page_kit.controls import control_state, named_message
from vaxdash.page_kit.messages import AnswerRequest
from vaxdash.scenario.link import pack_link
from vaxdash.scenario.scenario import Scenario
from vaxdash.web.dashboard.editing import apply_edits, controls_of
from vaxdash.web.dashboard.pages import page_named
from vaxdash.web.dashboard.session import scenario_of
from vaxdash.web.dashboard.views import compute_view, describe_view, view_reply
from vaxdash.web.refusals import explain


def answer_reply(request: AnswerRequest) -> dict[str, Any]:
    if request.cancel:
        return view_reply(request)
    try:
        saved = scenario_of(request.link)
    except InputError as error:
        return {"broken": named_message(error)}
    page, answer = page_named(request.page), partial(_answer, request)
    scenario, refused = apply_edits(page, saved, request.edits)
    try:
        reply = answer(scenario)
    except InputError:
        # Some inputs show their fault only when the model is set up: find which edit it was.
        scenario, refused = apply_edits(page, saved, request.edits, check=answer)
        try:
            reply = answer(scenario)
        except InputError as error:
            reply = {"link": request.link, "error": named_message(error)}
    controls = {
        path: control_state(control, scenario)
        for path, control in controls_of(page).items()
        if path in request.controls
    }
    return reply | {"controls": controls, "refused": refused}


def _answer(request: AnswerRequest, scenario: Scenario) -> dict[str, Any]:
    link = {"link": pack_link(scenario)}
    try:
        return link | describe_view(request, compute_view(request, scenario))
    except InputError:
        raise
    except Exception as error:
        # Not the user's fault, so their edit is kept for another try.
        return link | {"error": explain(error)}
