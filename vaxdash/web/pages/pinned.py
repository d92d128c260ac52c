"""The tab that compares pinned scenarios. The browser keeps the pins, as names and links."""

from collections.abc import Sequence

from vaxdash.errors import InputError
from vaxdash.report.pinned import differences_table, outcomes_table, pinned_charts
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _
from vaxdash.web.messages import Pin
from vaxdash.web.page import Block, Listing, Note, View
from vaxdash.web.session import scenario_of

PINNED_TAB = "pinned"


def pinned_view(pins: Sequence[Pin], on_screen: Scenario) -> View:
    view: list[Block] = []
    opened = []
    for pin in pins:
        try:
            opened.append((pin.name, scenario_of(pin.link)))
        except InputError as error:
            message = _("{field}: {message}").format(field=pin.name, message=error.message)
            view.append(Note(message, warning=True))
    if not opened:
        return view
    view += [Listing("pinned-outcomes", _("Outcomes"), outcomes_table(opened))]
    view += pinned_charts(opened)
    if (differences := differences_table(opened)).rows:
        view.append(Listing("pinned-inputs", _("Inputs that differ"), differences))
    return view
