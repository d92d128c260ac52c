"""The guided start's doses: how many and when. In hand they are stock, and later a delivery."""

import datetime
from typing import Any

from vaxdash.loading.edit import preset_paths
from vaxdash.page_kit.controls import source_line
from vaxdash.page_kit.declarations import Declaration
from vaxdash.page_kit.items import Changes, Choice, Control
from vaxdash.scenario.fields import DOSES, MOST_DOSES, About
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_date
from vaxdash.text.language import N_, _

_WAITS_DAYS = {
    0: N_("In hand"),
    7: N_("Next week"),
    14: N_("In two weeks"),
    30: N_("In a month"),
    91: N_("In three months"),
}


def _is_one_shipment(scenario: Scenario) -> bool:
    """Anything more is the business of the deliveries' own dialogs."""
    supply = scenario.supply
    return len(supply.deliveries) + bool(supply.initial_stock) <= 1 and _wait_days(scenario) >= 0


def _doses(scenario: Scenario) -> float:
    return scenario.supply.initial_stock + sum(one.doses for one in scenario.supply.deliveries)


def _wait_days(scenario: Scenario) -> int:
    return next((scenario.day_of(one.date) for one in scenario.supply.deliveries), 0)


def _shipment(scenario: Scenario, doses: float, wait_days: int) -> dict[str, Any]:
    if not wait_days:
        return {"supply.initial_stock": doses, "supply.deliveries": []}
    start = scenario.start_date or datetime.date.today()
    delivery = {"date": str(start + datetime.timedelta(wait_days)), "doses": doses}
    return {"start_date": str(start), "supply.initial_stock": 0, "supply.deliveries": [delivery]}


def _set_doses(scenario: Scenario, doses: float) -> Changes:
    # Whoever says what they have does not mean it on top of a typical campaign's production.
    steady = {"supply.production_per_day"} & preset_paths(scenario)
    return _shipment(scenario, doses, _wait_days(scenario)) | dict.fromkeys(steady, 0)


def _waits(scenario: Scenario) -> list[Choice]:
    labels = {days: _(label) for days, label in _WAITS_DAYS.items()}
    for one in scenario.supply.deliveries:
        labels.setdefault(scenario.day_of(one.date), format_date(one.date))
    return [Choice(str(days), labels[days]) for days in sorted(labels)]


def _typical(scenario: Scenario) -> str:
    is_typical = "supply.initial_stock" in preset_paths(scenario) and not scenario.supply.deliveries
    return source_line(scenario, "supply.initial_stock") if is_typical else ""


def _arrival(scenario: Scenario) -> str:
    return next((format_date(one.date) for one in scenario.supply.deliveries), "")


HOW_MANY = Control(
    "shipment.doses",
    declared=Declaration(
        float,
        About(N_("How many doses"), N_("In hand, or in one shipment to come."), DOSES),
        lowest=0,
        highest=MOST_DOSES,
    ),
    shown=_is_one_shipment,
    value=_doses,
    caution=_typical,
    changes=_set_doses,
)
HOW_SOON = Control(
    "shipment.wait",
    declared=Declaration(
        str, About(N_("When they come"), N_("Counted from the start date, or else from today."))
    ),
    shown=_is_one_shipment,
    value=lambda scenario: str(_wait_days(scenario)),
    note=_arrival,
    choices=_waits,
    changes=lambda scenario, days: _shipment(scenario, _doses(scenario), int(days)),
    drawn_as="buttons",
)
