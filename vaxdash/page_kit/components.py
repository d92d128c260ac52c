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
    """Keeps the page, its scenario and the URL in step."""


class Channel(_Own):
    """Carries one `request` at a time to a callback, and repeats it if the `reply` is lost."""


class Header(_Own):
    """The language menu, and the buttons that open Share and the briefing."""


class NavigationMenu(_Own):
    """Shows its `children`, which are links to pages, when its `title` is pressed."""


class Field(_Own):
    """One input, from its `control` description."""


class Fold(_Own):
    """Mounts its `children` when first opened."""


class When(_Own):
    """Mounts its `children` while the control at `path` has `value`."""


class GuidedStart(_Own):
    """A button, and the dialog that shows its `steps` in turn, each with its child."""


class GuidedStartShortcut(_Own):
    """Its button again, above the answer on a phone, where the controls come far below."""


class Lead(_Own):
    """The page's answer up to its first chart, with any problem or progress."""


class Body(_Own):
    """The rest of the page's answer."""


class Tabs(_Own):
    """Shows one of `tabs`: its child among `children`, then its view."""


class Pins(_Own):
    """The list of pinned scenarios, and the form that adds one."""


class BriefingSheet(_Own):
    """The briefing, in place of the page, with its title, note and paper size."""
