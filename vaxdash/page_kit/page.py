"""What a page declares: controls by scenario path, and functions from a scenario to a view."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from vaxdash.report.briefing import Briefing
from vaxdash.report.chart import Chart
from vaxdash.report.document import Answer as Answer
from vaxdash.report.document import KeyFigure as KeyFigure
from vaxdash.report.document import MethodSection
from vaxdash.report.table import Table
from vaxdash.scenario.scenario import Scenario

SliderRange = tuple[float, float, float]  # lowest, highest and step, in stored units


@dataclass(frozen=True)
class Note:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Listing:
    """A table with a title and a CSV download."""

    name: str
    title: str
    table: Table
    in_workbook: bool = False  # the workbook is then offered too


@dataclass(frozen=True)
class Markup:
    """HTML in which every text is already escaped."""

    html: str


@dataclass(frozen=True)
class Clickable:
    """A chart whose points set inputs: a point's `customdata` gives the values of `paths`."""

    chart: Chart
    paths: Sequence[str]
    also: Mapping[str, Any] = field(default_factory=dict)  # set by every click


@dataclass(frozen=True)
class File:
    """A download's content, as a block so that it can follow a job."""

    content: bytes


@dataclass(frozen=True)
class Job:
    """Long work, by the name of its command. Blocks after it in a view wait for it."""

    command: str
    scenario: Scenario
    show: Callable[[Any], "View | Job"]
    meanwhile: Callable[[], "View"] = list


Block = Answer | KeyFigure | Note | Chart | Listing | Markup | Clickable | Briefing | File | Job
View = Sequence[Block]
Viewer = Callable[[Scenario], View | Job]


@dataclass(frozen=True)
class Choice:
    value: str
    label: str
    keywords: str = ""  # other spellings that a search should find


@dataclass(frozen=True)
class Control:
    """An input. Its label, help, unit, limits and kind come from the field's declaration."""

    path: str
    slider: SliderRange | Callable[[Scenario], SliderRange] | None = None
    search: Callable[[], Sequence[Choice]] | None = None  # for a long list of choices
    shown: Callable[[Scenario], bool] | None = None
    note: Callable[[Scenario], str] | None = None
    caution: Callable[[Scenario], str] | None = None
    value: Callable[[Scenario], Any] | None = None  # where other fields can override the stored one


@dataclass(frozen=True)
class Slot:
    """An input that brings its own component, such as the buttons of an upload."""

    name: str
    layout: Callable[[], Any]


@dataclass(frozen=True)
class Group:
    """Inputs that stay folded away, and cost nothing, until they are opened."""

    name: str
    title: str
    items: Sequence["Control | Slot | Group"]


Item = Control | Slot | Group


@dataclass(frozen=True)
class Tab:
    """Computed only while it is shown, and only after the page's answer is drawn."""

    name: str
    title: str
    view: Viewer
    controls: Sequence[Item] = ()


@dataclass(frozen=True)
class Example:
    title: str
    scenario: Mapping[str, Any]  # as in a scenario file


@dataclass(frozen=True)
class Page:
    """Titles are marked with `N_`. Viewers run in the reader's language."""

    name: str
    title: str
    answer: Viewer
    controls: Sequence[Item] = ()
    tabs: Sequence[Tab] = ()
    followup: Viewer | None = None  # notes that join the answer once they are ready
    briefing: Callable[[Scenario], Briefing | View | Job] | None = None  # or a view of one
    examples: Sequence[Example] = ()
    method: Callable[[], Sequence[MethodSection]] = list  # its sections of the Method page
    workbook: Callable[[Scenario], bytes | View | Job] | None = None  # or a view of one `File`
    compare_pinned: Callable[[Sequence[tuple[str, Scenario]]], View] | None = None  # by their names

    def inputs(self) -> Iterator[Control | Slot]:
        yield from _flattened(self.controls)
        for tab in self.tabs:
            yield from _flattened(tab.controls)


def _flattened(items: Sequence[Item]) -> Iterator[Control | Slot]:
    for item in items:
        if isinstance(item, Group):
            yield from _flattened(item.items)
        else:
            yield item
