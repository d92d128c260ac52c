"""Every change on a page is one round trip: edits come in; link, controls and answer go out."""

from functools import partial
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.ignored import entry_warnings
from vaxdash.page_kit.controls import PercentageError, control_state, named_message
from vaxdash.page_kit.messages import AnswerRequest
from vaxdash.page_kit.notices import describe_set_aside, describe_side_effects, subject_of
from vaxdash.scenario.link import pack_link
from vaxdash.scenario.scenario import Scenario
from vaxdash.web.dashboard.editing import apply_edits, controls_of, refusal_message
from vaxdash.web.dashboard.guide import PAGE as GUIDE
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
        if request.page != GUIDE.name:
            return {"broken": named_message(error)}
        view = describe_view(request, compute_view(request, scenario_of(None)))
        return view | {"link": request.link, "controls": {}}  # the Guide needs no scenario
    page, answer = page_named(request.page), partial(_answer, request)
    before_guide = None if request.guide_link is None else scenario_of(request.guide_link)
    apply = partial(apply_edits, page, saved, request.edits, before_guide=before_guide)
    scenario, refused = apply()
    try:
        reply = answer(scenario)
    except InputError:
        # Some inputs show their fault only when the model is set up: find which edit it was.
        scenario, refused = apply(check=answer)
        try:
            reply = answer(scenario)
        except InputError as error:
            reply = {"link": request.link, "error": named_message(error)}
    controls, warnings = controls_of(page), {x.path: x.text for x in entry_warnings(scenario)}
    return reply | {
        "controls": {
            path: control_state(control, scenario, warnings.get(path, ""))
            for path, control in controls.items()
            if path in request.controls
        },
        "refused": {x: refusal_message(refused[x], x, controls.get(x)) for x in refused},
        "readings": {
            x: one.readings for x, one in refused.items() if isinstance(one, PercentageError)
        },
        "setAside": describe_set_aside(scenario) if page.controls else None,
        "sideEffects": describe_side_effects(saved, scenario),
        "subject": subject_of(scenario),
        "ownWords": scenario.briefing.model_dump(),
    }


def _answer(request: AnswerRequest, scenario: Scenario) -> dict[str, Any]:
    link = {"link": pack_link(scenario)}
    try:
        return link | describe_view(request, compute_view(request, scenario))
    except InputError:
        raise
    except Exception as error:
        # Not the user's fault, so their edit is kept for another try.
        return link | {"error": explain(error)}
