"""A place in the sidebar: what is loaded, and the buttons that open its dialogs."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

from vaxdash.loading.edit import edit_scenario
from vaxdash.page_kit.components import _Own
from vaxdash.page_kit.messages import Request, Short
from vaxdash.page_kit.page import Slot
from vaxdash.scenario.fields import MOST_DATED_ROWS
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

Summary = Callable[[Scenario], str]
Edits = Mapping[str, Any]


class UploadRequest(Request):
    """The server keeps no file: the browser sends it again with each change of options."""

    action: Literal["summaries", "open", "check"]
    name: Short = ""  # of the dialog
    panels: list[Short] = Field([], max_length=20)
    start_date: Short = ""
    content: str = ""  # gzipped, in base64
    file_name: Short = ""
    options: dict[Short, Any] = Field({}, max_length=20)
    rows: list[Annotated[list[Short], Field(max_length=10)]] = Field([], max_length=MOST_DATED_ROWS)


class DataPanel(_Own):
    """Drawn by assets/scripts/uploads.mjs."""


class Dialog(ABC):
    name: str
    title: str

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """What the browser needs to draw it, whatever the scenario."""

    @abstractmethod
    def open(self, scenario: Scenario) -> dict[str, Any]:
        """What it starts from."""

    @abstractmethod
    def check(self, request: UploadRequest, scenario: Scenario) -> dict[str, Any]:
        """The `edits` that the user's input comes to, or else an `error` or a `question`."""

    def slot(self, summary: Summary | None = None, clear: Edits | None = None) -> Slot:
        return UploadPanel(self.name, [self], summary, clear or {}).slot()


@dataclass(frozen=True)
class UploadPanel:
    name: str
    dialogs: Sequence[Dialog]
    summary: Summary | None = None  # gives "" while nothing is loaded
    clear: Edits = field(default_factory=dict)  # the edits that remove it

    def slot(self) -> Slot:
        PANELS[self.name] = self
        return Slot(self.name, self._layout)

    def _layout(self) -> DataPanel:
        dialogs = [
            {"name": dialog.name, "title": _(dialog.title), **dialog.describe()}
            for dialog in self.dialogs
        ]
        return DataPanel(name=self.name, dialogs=dialogs, clear=dict(self.clear), texts=_texts())


PANELS: dict[str, UploadPanel] = {}  # filled as the pages are declared


def with_start_date(scenario: Scenario, typed: str) -> Scenario:
    return edit_scenario(scenario, {"start_date": typed}) if typed else scenario


def _texts() -> dict[str, str]:
    return {
        "remove": _("Remove"),
        "cancel": _("Cancel"),
        "apply": _("Apply"),
        "startDate": _("Start date of the scenario"),
        "chooseFile": _("Choose a file"),
        "formats": _("CSV, TSV, xlsx, xls or ods. Nothing changes until you apply it."),
        "template": _("Download a template"),
        "paste": _("Or paste cells from a spreadsheet"),
        "reading": _("Reading…"),
        "unreadable": _("The browser could not open the file. Choose it again."),
        "settings": _("Change how it is read"),
        "automatic": _("Automatic"),
        "add": _("Add…"),
        "answer": _("Use this"),
        "addRow": _("Add a row"),
        "removeRow": _("Remove row {row}"),
        "cell": _("{column}, row {row}"),
    }
