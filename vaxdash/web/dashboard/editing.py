"""From what the user did with the controls to a changed scenario."""

from collections.abc import Callable, Sequence
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.page_kit.controls import declaration_for, describe_choices, named_message, read_typed
from vaxdash.page_kit.items import Changes, Control
from vaxdash.page_kit.messages import ChoicesRequest, Edit
from vaxdash.page_kit.page import Page
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_labelled
from vaxdash.text.language import _
from vaxdash.web.dashboard.pages import page_named


def controls_of(page: Page) -> dict[str, Control]:
    return {item.path: item for item in page.inputs() if isinstance(item, Control)}


def choices_reply(request: ChoicesRequest) -> dict[str, Any]:
    control = controls_of(page_named(request.page)).get(request.path)
    return {"choices": describe_choices(control.more() if control and control.more else [])}


def apply_edits(
    page: Page,
    scenario: Scenario,
    edits: Sequence[Edit],
    check: Callable[[Scenario], object] = lambda scenario: None,
) -> tuple[Scenario, dict[str, str]]:
    """The scenario after the sound edits, and a message for each of the others, by its path.

    Each is read against the scenario that those before it leave. Two values can be wrong one at a
    time and right together, so a refused edit is tried again along with each later one.
    """
    controls = controls_of(page)
    refused: dict[str, str] = {}
    waiting: dict[str, Changes] = {}
    for edit in edits:
        control = controls.get(edit.path)
        try:
            changes = _changes(edit, control, scenario)
        except InputError as error:
            refused[edit.path] = _message(error, edit.path, control)
            continue
        together = {path: value for one in waiting.values() for path, value in one.items()}
        for attempt in [together | dict(changes)] * bool(waiting) + [changes]:
            try:
                edited = edit_scenario(scenario, attempt)
                check(edited)
            except InputError as error:
                refused[edit.path] = _message(error, edit.path, control)
                continue
            scenario = edited
            for path in [edit.path, *(waiting if attempt is not changes else ())]:
                refused.pop(path, None)
                waiting.pop(path, None)
            break
        else:
            waiting[edit.path] = changes
    return scenario, refused


def _changes(edit: Edit, control: Control | None, scenario: Scenario) -> Changes:
    if edit.typed is not None:
        value = read_typed(edit.path, edit.typed, control.declared if control else None)
    elif control and control.changes and control.choices and edit.path in edit.changes:
        value = edit.changes[edit.path]
        if value not in [one.value for one in control.choices(scenario)]:
            raise InputError(_("This value is not valid here."))
    else:
        return edit.changes
    return control.changes(scenario, value) if control and control.changes else {edit.path: value}


def _message(error: InputError, path: str, control: Control | None) -> str:
    if control and control.declared and not error.field:
        return format_labelled(_(declaration_for(control).about.label), error.message)
    return named_message(error, path)
