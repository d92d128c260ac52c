"""What a page's inputs are made of: controls by scenario path, and what holds them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from vaxdash.page_kit.declarations import Declaration
from vaxdash.scenario.scenario import Scenario

SliderRange = tuple[float, float, float]  # lowest, highest and step, in stored units
Changes = Mapping[str, Any]  # new values, by their path in the scenario


@dataclass(frozen=True)
class Choice:
    value: str
    label: str
    keywords: str = ""  # other spellings that a search should find


@dataclass(frozen=True)
class Shortcut:
    """A shortcut is a small button under a control."""

    label: str
    changes: Changes
    pressed: bool  # the scenario is already so


@dataclass(frozen=True)
class Control:
    """A control is an input. Its label, help, unit, limits and kind come from its field.

    A list by age is shown as one figure for all ages.
    """

    path: str
    slider: SliderRange | Callable[[Scenario], SliderRange] | None = None
    search: Callable[[], Sequence[Choice]] | None = None  # for a long list of choices
    shown: Callable[[Scenario], bool] | None = None
    note: Callable[[Scenario], str] | None = None
    caution: Callable[[Scenario], str] | None = None
    value: Callable[[Scenario], Any] | None = None  # where other fields can override the stored one
    more: Callable[[], Sequence[Choice]] | None = None  # fetched when the search is first used
    choices: Callable[[Scenario], Sequence[Choice]] | None = None  # where the scenario sets them
    shortcuts: Callable[[Scenario], Sequence[Shortcut]] | None = None
    sourced: bool = False  # says where a preset's figure comes from
    fitted: Callable[[Scenario], Scenario] | None = None  # with the values that a fit puts in
    # A control that stands for no one field declares itself, and says what a value changes.
    declared: Declaration | None = None
    changes: Callable[[Scenario, Any], Changes] | None = None
    # A component in assets/scripts/controls.mjs other than its kind's, and what that needs.
    drawn_as: Literal["", "number", "buttons", "priority", "heat-map", "list"] = ""
    details: Callable[[Scenario], Any] | None = None
    compact: bool = False  # on one line, with its help left to screen readers
    advances: bool = False  # in the guided start, its buttons, or Enter in its box, end the step


@dataclass(frozen=True)
class Slot:
    """A slot is an input that brings its own component, such as the buttons of an upload."""

    name: str
    layout: Callable[[], Any]


@dataclass(frozen=True)
class Group:
    """A group's inputs stay folded away, and cost nothing, until it is opened."""

    name: str
    title: str
    items: Sequence["Control | Slot | Group"]


@dataclass(frozen=True)
class When(Group):
    """These inputs are there only while the control at the path `name` has `value`."""

    value: str = ""


@dataclass(frozen=True)
class Step(Group):
    question: str = ""


@dataclass(frozen=True)
class GuidedStart(Group):
    """This dialog asks its `items`, each a `Step`, in turn. The last one shows the answer."""


Item = Control | Slot | Group
