"""Python handles for the Dash components in assets/scripts/main.mjs.

They wrap native form controls, which screen readers and keyboards already know, and they redraw
without Dash's renderer walking a large tree.
"""

from typing import Any

from dash.development.base_component import Component


class _Own(Component):
    _namespace = "vaxdash"
    _valid_wildcard_attributes: list[str] = []  # noqa: RUF012 (Dash's own declaration)

    def __init__(self, **props: Any) -> None:
        self._type = type(self).__name__
        self._prop_names = self.available_properties = list(props)
        self.available_wildcard_properties = []
        super().__init__(**props)  # type: ignore[no-untyped-call]


class Session(_Own):
    """This keeps the page, its scenario and the URL in step."""


class Channel(_Own):
    """This carries one `request` at a time to a callback, and repeats it if the `reply` is lost."""


class Header(_Own):
    """The header has the language menu, and the buttons that open Share and the briefing."""


class NavigationMenu(_Own):
    """This shows its `children`, which are links to pages, when its `title` is pressed."""


class Field(_Own):
    """A field draws one input from its `control` description."""


class Fold(_Own):
    """A fold mounts its `children` when it is first opened."""


class When(_Own):
    """This mounts its `children` while the control at `path` has `value`."""


class GuidedStart(_Own):
    """This is a button, and the dialog that shows its `steps` in turn, each with its child."""


class GuidedStartShortcut(_Own):
    """This repeats the guided start's button above the answer, on a phone."""


class Lead(_Own):
    """The lead is the page's answer up to its first chart, with any problem or progress."""


class Body(_Own):
    """The body is the page's answer from its first chart on."""


class Tabs(_Own):
    """This shows one of `tabs`: its child among `children`, then its view."""


class Pins(_Own):
    """This lists the pinned scenarios, with the form that adds one."""


class BriefingSheet(_Own):
    """This shows the briefing in place of the page, with its title, note and paper size."""
