"""From what the user did with the controls to a changed scenario."""

from collections.abc import Callable, Sequence
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.all_ages import MEAN_PATHS, for_all_ages, is_number
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.entries import entries_of
from vaxdash.page_kit.controls import (
    box_declaration,
    check_percentage,
    declaration_for,
    describe_choices,
    named_message,
    read_typed,
)
from vaxdash.page_kit.declarations import value_at
from vaxdash.page_kit.items import Changes, Control
from vaxdash.page_kit.messages import ChoicesRequest, Edit
from vaxdash.page_kit.page import Page
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_labelled
from vaxdash.text.language import _, current_language, use_language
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
    before_guide: Scenario | None = None,
) -> tuple[Scenario, dict[str, InputError]]:
    """Return the scenario after the sound edits, and the fault in each of the others, by its path.

    Each is read against the scenario that those before it leave. Two values can be wrong one at a
    time and right together, so a refused edit is tried again along with each later one. What was
    entered since `before_guide` describes one campaign, so none of it is set aside.
    """
    controls = controls_of(page)
    refused: dict[str, InputError] = {}
    waiting: dict[str, Changes] = {}
    for edit in edits:
        try:
            changes = _changes(edit, controls.get(edit.path), scenario)
        except InputError as error:
            refused[edit.path] = error
            continue
        answers = set(entries_of(scenario)) - set(entries_of(before_guide or scenario))
        together = {path: value for one in waiting.values() for path, value in one.items()}
        for attempt in [together | dict(changes)] * bool(waiting) + [changes]:
            try:
                edited = edit_scenario(scenario, attempt, keep=answers)
                check(edited)
            except InputError as error:
                refused[edit.path] = error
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
        value = _read_as_typed(edit, edit.typed, control, scenario)
    elif control and control.changes and control.choices and edit.path in edit.changes:
        value = edit.changes[edit.path]
        if value not in [one.value for one in control.choices(scenario)]:
            raise InputError(_("This value is not valid here."))
    else:
        return edit.changes
    return control.changes(scenario, value) if control and control.changes else {edit.path: value}


def _read_as_typed(edit: Edit, typed: str, control: Control | None, scenario: Scenario) -> Any:
    """Read the text in the language that it was typed in, and refuse it in the reader's."""
    declared = (control and control.declared) or box_declaration(edit.path)

    def read() -> Any:
        value = read_typed(edit.path, typed, declared)
        if declared and declared.about.percent and not _is_under_one_percent(scenario, edit.path):
            check_percentage(typed)
        return value

    try:
        with use_language(edit.language or current_language()):
            return read()
    except InputError:
        read()
        raise


def _is_under_one_percent(scenario: Scenario, path: str) -> bool:
    """A box that shows 0.4% has told the user how it reads 0.5."""
    shown = for_all_ages(scenario, path) if path in MEAN_PATHS else value_at(scenario, path)
    return is_number(shown) and 0 < 100 * shown < 1


def refusal_message(error: InputError, path: str, control: Control | None) -> str:
    if control and control.declared and not error.field:
        return format_labelled(_(declaration_for(control).about.label), error.message)
    return named_message(error, path)
