"""Upload or paste, see how it was read, then apply."""

import base64
import hashlib
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, cast, get_origin

from pydantic import ValidationError

from vaxdash.errors import InputError
from vaxdash.loading.edit import UPLOAD, edit_scenario
from vaxdash.loading.overlay import CHOSEN_START
from vaxdash.page_kit.blocks import describe_blocks
from vaxdash.page_kit.controls import named_message
from vaxdash.page_kit.page import Block, View
from vaxdash.page_kit.uploads.panel import PANELS, Dialog, Edits, UploadRequest, with_start_date
from vaxdash.page_kit.uploads.replaced import consequences
from vaxdash.page_kit.uploads.sheet import OptionMenu as OptionMenu
from vaxdash.page_kit.uploads.sheet import describe_sheet
from vaxdash.scenario.scenario import Scenario
from vaxdash.tables import Draft, FileQuestion, Reading, limits
from vaxdash.tables.reading import NO_COLUMN
from vaxdash.text.language import _

Options = TypeVar("Options", bound=Reading)

_GZIP_WINDOW_BITS = 31


@dataclass(frozen=True)
class Uploaded(Generic[Options]):
    content: bytes
    name: str
    options: Options
    # Filled by whoever reads the file, and shown even if the reading fails.
    menus: list[OptionMenu] = field(default_factory=list)
    facts: list[tuple[str, str]] = field(default_factory=list)
    draft: Draft = field(default_factory=Draft)
    view: list[Block] = field(default_factory=list)  # only if it fails


@dataclass(frozen=True)
class Outcome:
    edits: Edits
    facts: Sequence[tuple[str, str]] = ()
    left_out: Sequence[str] = ()
    view: View = ()
    extras: Sequence[tuple[str, Edits]] = ()  # further edits, each with a box to tick
    # Draws more of the preview from the scenario as it would be, with the extras that are ticked.
    result_view: Callable[[Scenario], View] | None = None


@dataclass(frozen=True)
class Upload(Dialog, Generic[Options]):
    """`title` and `hint` are marked with `N_`."""

    name: str
    title: str
    hint: str
    template: Callable[[Scenario], bytes]
    read: Callable[[Uploaded[Options], Scenario], Outcome]
    options: type[Options] = cast(Any, Reading)  # noqa: RUF009
    asks_start_date: bool = False
    holds: str = ""  # the reader's kind, so that a file of it can be sent here from another dialog

    def describe(self) -> dict[str, Any]:
        return {
            "kind": "Upload",
            "hint": _(self.hint),
            "asksStartDate": self.asks_start_date,
            "largestBytes": limits.MAX_FILE_BYTES,
            # Workbooks are packed already, and text must pack as small to fit in a request.
            "largestPackedBytes": 1.01 * limits.MAX_WORKBOOK_BYTES,
            "tooLarge": limits.file_too_large().message,
            "lists": self._lists(),
        }

    def _lists(self) -> list[str]:
        fields = self.options.model_fields
        return [name for name in fields if get_origin(fields[name].annotation) is tuple]

    def open(self, scenario: Scenario) -> dict[str, Any]:
        return {"template": base64.b64encode(self.template(scenario)).decode()}

    def check(self, request: UploadRequest, scenario: Scenario) -> dict[str, Any]:
        try:
            options = self.options.model_validate(request.options)
            file = Uploaded(_unpacked(request.content), request.file_name, options)
        except InputError:
            raise
        except (ValidationError, ValueError, zlib.error) as error:
            raise InputError(_("The page does not match the server. Reload it.")) from error
        draft, lines = file.draft, set[int | None]()
        try:
            reply = self._preview(file, request, scenario)
            reply["reading"] = draft.saved() if request.options else None
        except InputError as error:
            reply = {"facts": file.facts, "blocks": describe_blocks(file.view, with_tables=True)}
            if isinstance(error, FileQuestion):
                asked = OptionMenu(error.option, error.message, error.choices)
                lines = {error.line, error.other_line}
                reply["question"] = _describe(asked) | {"more": error.more}
            else:
                reply["error"] = named_message(error)
        columns = draft.table.columns if draft.table else {}
        # The sheet sets a role, unless its choices are parts of a column.
        menus = [m for m in file.menus if not m.is_role or set(m.choices) - {*columns, NO_COLUMN}]
        return reply | {
            "settings": list(map(_describe, menus)),
            "sheet": describe_sheet(draft, file.menus, self._lists(), lines),
            "layout": hashlib.sha256(repr(list(columns)).encode()).hexdigest()[:16],
            "rightDialog": _dialog_for(draft.holds),
        }

    def _preview(
        self, file: Uploaded[Options], request: UploadRequest, saved: Scenario
    ) -> dict[str, Any]:
        dated = with_start_date(saved, request.start_date)
        outcome = self.read(file, dated)
        edits = {**outcome.edits, UPLOAD: self.name}
        if request.start_date:
            edits |= {"start_date": request.start_date, CHOSEN_START: True}
        for label, extra in outcome.extras:
            edits |= extra if label in request.ticked else {}
        edited = edit_scenario(saved, edits)
        result_view = outcome.result_view(edited) if outcome.result_view else ()
        view = [*consequences(saved, edited, self.name), *outcome.view, *result_view]
        return {
            "edits": edits,
            "startDate": str(edited.start_date or ""),
            "facts": [*file.facts, *outcome.facts],
            "leftOut": list(outcome.left_out),
            "blocks": describe_blocks(view, with_tables=True),
            "extras": [[label, dict(extra)] for label, extra in outcome.extras],
        }


def _dialog_for(kind: str | None) -> dict[str, Any] | None:
    dialogs = (dialog for panel in PANELS.values() for dialog in panel.dialogs)
    found = next((one for one in dialogs if isinstance(one, Upload) and one.holds == kind), None)
    return {"name": found.name, "title": _(found.title), **found.describe()} if found else None


def _unpacked(content: str) -> bytes:
    packed = base64.b64decode(content, validate=True)
    unpacker = zlib.decompressobj(_GZIP_WINDOW_BITS)
    unpacked = unpacker.decompress(packed, limits.MAX_FILE_BYTES + 1)
    if len(unpacked) > limits.MAX_FILE_BYTES:
        raise limits.file_too_large()
    if not unpacker.eof:
        raise ValueError("cut off")
    return unpacked


def _describe(setting: OptionMenu) -> dict[str, Any]:
    choices = setting.choices
    pairs = choices.items() if isinstance(choices, Mapping) else zip(choices, choices, strict=True)
    return {
        "option": setting.option,
        "label": setting.label,
        "choices": list(pairs),
        "chosen": list(setting.chosen),
    }
