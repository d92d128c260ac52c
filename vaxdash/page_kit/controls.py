"""A control as the browser draws it, and the reading of what users type into it."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from typing import Any

from vaxdash.errors import InputError
from vaxdash.page_kit.declarations import Declaration, declaration_of, value_at
from vaxdash.page_kit.page import Control
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_date,
    format_labelled,
    format_number,
    parse_number,
    percent_sign,
)
from vaxdash.text.language import _

_DIGITS_SHOWN = 5


def describe_control(control: Control) -> dict[str, Any]:
    """What stays the same from one scenario to the next."""
    declared = _declared(control.path)
    about = declared.about
    choices = [{"value": value, "label": _(label)} for value, label in about.choices]
    return {
        "path": control.path,
        "kind": "search" if control.search else "slider" if control.slider else declared.kind,
        "label": _(about.label),
        "help": _(about.help),
        "choices": [asdict(choice) for choice in control.search()] if control.search else choices,
        "boxes": [_describe_box(path, control.path) for path in _box_paths(control.path)],
        "conditional": control.shown is not None,
    }


def control_state(control: Control, scenario: Scenario) -> dict[str, Any]:
    """What the control shows for this scenario."""
    if control.shown and not control.shown(scenario):
        return {"hidden": True}
    value = control.value(scenario) if control.value else value_at(scenario, control.path)
    texts = {
        path: _box_text(
            _declared(path), value if path == control.path else value_at(scenario, path)
        )
        for path in _box_paths(control.path)
    }
    # A date box follows the browser's language, so the page's own spelling goes beside it.
    spelled_out = format_date(value) if isinstance(value, date) else ""
    return {
        "value": value if isinstance(value, str | int | float) else None,
        "texts": texts,
        "range": control.slider(scenario) if callable(control.slider) else control.slider,
        "note": control.note(scenario) if control.note else spelled_out,
        "caution": control.caution(scenario) if control.caution else "",
    }


def read_typed(path: str, typed: str) -> Any:
    """The value to store. Limits are checked here too, to name them in the units on screen."""
    declared = declaration_of(path)
    if declared is None or declared.kind == "text":
        return typed.strip()
    if not typed.strip():
        if declared.optional:
            return None
        raise InputError(_("Enter a value; this cannot be blank."))
    if declared.kind != "number":
        return typed
    if declared.about.percent:
        # Dividing leaves 7% as 0.07000000000000001.
        number = round(parse_number(typed.strip().removesuffix("%")) / 100, 15)
    else:
        number = parse_number(typed, is_count=declared.is_count)
    lowest, highest = declared.lowest, declared.highest
    if None not in (lowest, highest) and not lowest <= number <= highest:
        raise InputError(
            _("Enter a value from {lowest} to {highest}.").format(
                lowest=_box_text(declared, lowest), highest=_box_text(declared, highest)
            )
        )
    return int(number) if number.is_integer() else number


def named_message(error: InputError, path: str | None = None) -> str:
    """The message, after the label of the field that it blames (or else of `path`)."""
    blamed = error.field or path
    if not blamed:
        return error.message
    declared = declaration_of(blamed)
    label = _(declared.about.label) if declared and declared.about.label else blamed
    return format_labelled(label, error.message)


def _declared(path: str) -> Declaration:
    declared = declaration_of(path)
    if declared is None:
        raise LookupError(f"A control names {path}, which is not a field of the scenario.")
    return declared


def _box_paths(path: str) -> Iterator[str]:
    declared = _declared(path)
    if declared.kind in ("number", "date", "text"):
        yield path
    for name in declared.parts:
        yield from _box_paths(f"{path}.{name}")


def _describe_box(path: str, control_path: str) -> dict[str, Any]:
    declared = _declared(path)
    about = declared.about
    steps = path.removeprefix(control_path).split(".")[1:]
    names = [_(about.label) for _step in steps]
    return {
        "path": path,
        "kind": declared.kind,
        "label": " → ".join(names),
        "unit": percent_sign().strip() if about.percent else _(about.unit),
        "scale": 100 if about.percent else 1,
    }


def _box_text(declared: Declaration, value: Any) -> str:
    if value is None:
        return ""
    if declared.kind != "number":
        return str(value)
    number = value * 100 if declared.about.percent else value
    whole_digits = math.floor(math.log10(abs(number))) + 1 if number else 1
    return format_number(number, min(max(_DIGITS_SHOWN - whole_digits, 0), 12), trim=True)
