"""This tab compares pinned scenarios. The browser keeps the pins, as names and links."""

from collections.abc import Sequence

from vaxdash.errors import InputError
from vaxdash.page_kit.messages import Pin
from vaxdash.page_kit.page import Block, Note, Page, View
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_labelled
from vaxdash.web.dashboard.session import scenario_of

PINNED_TAB = "pinned"


def pinned_view(page: Page, pins: Sequence[Pin], on_screen: Scenario) -> View:
    view: list[Block] = []
    opened = []
    for pin in pins:
        try:
            opened.append((pin.name, scenario_of(pin.link)))
        except InputError as error:
            message = format_labelled(pin.name, error.message)
            view.append(Note(message, warning=True))
    return [*view, *page.compare_pinned(opened)] if opened and page.compare_pinned else view
