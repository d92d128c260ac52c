"""The guided start's doses: how many and when. In hand they are stock, and later a delivery."""

import datetime
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.edit import REMOVE
from vaxdash.loading.entries import is_entered
from vaxdash.loading.overlay import STOCK_DATE
from vaxdash.page_kit.controls import source_line
from vaxdash.page_kit.declarations import Declaration
from vaxdash.page_kit.items import Changes, Choice, Control
from vaxdash.presets.stockpile import days_from_request
from vaxdash.questions.dose_interval.report.levers import stockpile_sentence
from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS
from vaxdash.scenario.fields import DAYS, DOSES, MOST_DOSES, About
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_date
from vaxdash.text.language import N_, _

_STOCK, _DELIVERIES = "supply.initial_stock", "supply.deliveries"
_WAITS_DAYS = {
    0: N_("In hand"),
    7: N_("Next week"),
    14: N_("In two weeks"),
    30: N_("In a month"),
    91: N_("In three months"),
}


def is_one_shipment(scenario: Scenario) -> bool:
    """Tell whether all doses come at one time. Any more need the dialogs for deliveries."""
    supply = scenario.supply
    return len(supply.deliveries) + bool(supply.initial_stock) <= 1 and _wait_days(scenario) >= 0


def _doses(scenario: Scenario) -> float:
    return scenario.supply.initial_stock + sum(one.doses for one in scenario.supply.deliveries)


def _wait_days(scenario: Scenario) -> int:
    return next((scenario.day_of(one.date) for one in scenario.supply.deliveries), 0)


def _shipment(scenario: Scenario, doses: float | None, wait_days: int) -> Changes:
    """Enter the doses as stock or as a delivery. Until their number is given it is the preset's."""
    start = scenario.start_date or datetime.date.today()
    arrival = str(start + datetime.timedelta(wait_days))
    changes: dict[str, Any] = {REMOVE: [_STOCK, _DELIVERIES, STOCK_DATE]}
    if wait_days:
        changes["start_date"] = str(start)
    if doses is None:
        return changes | ({STOCK_DATE: arrival} if wait_days else {})
    # Whoever says what they have does not mean it on top of a typical campaign's production.
    changes["supply.typical_doses"] = False
    rows = (
        x.model_dump(mode="json", include={"expires", "lot"}) for x in scenario.supply.deliveries
    )
    lot = next(rows, {})
    if not (wait_days or lot):
        return changes | {_STOCK: doses}
    return changes | {
        "start_date": str(start),
        _DELIVERIES: [lot | {"date": arrival, "doses": doses}],
    }


def _is_typical(scenario: Scenario) -> bool:
    return not (is_entered(scenario, _STOCK) or is_entered(scenario, _DELIVERIES))


def _set_wait(scenario: Scenario, wait_days: float | str) -> Changes:
    return _shipment(scenario, None if _is_typical(scenario) else _doses(scenario), int(wait_days))


def _set_date(scenario: Scenario, typed: str | None) -> Changes:
    start = scenario.start_date or datetime.date.today()
    try:
        wait_days = (datetime.date.fromisoformat(typed or str(start)) - start).days
    except ValueError:
        raise InputError(_("Enter a date as year-month-day, such as 2021-03-01.")) from None
    if wait_days < 0:
        message = _(
            "That is before the start date, {date}. Enter doses that have already come as in hand."
        )
        raise InputError(message.format(date=format_date(start)))
    return _set_wait(scenario, wait_days)


def _waits(scenario: Scenario) -> list[Choice]:
    labels = {days: _(label) for days, label in _WAITS_DAYS.items()}
    if usual_days := days_from_request(scenario.disease.preset):
        labels[usual_days] = _("Not yet requested")
    for one in scenario.supply.deliveries:
        labels.setdefault(scenario.day_of(one.date), format_date(one.date))
    return [Choice(str(days), labels[days]) for days in sorted(labels)]


def _usual_time(scenario: Scenario) -> str:
    is_usual = _wait_days(scenario) == days_from_request(scenario.disease.preset)
    return stockpile_sentence(scenario) if is_usual else ""


def _source(scenario: Scenario) -> str:
    return source_line(scenario, _STOCK) if _is_typical(scenario) else ""


def _arrival(scenario: Scenario) -> datetime.date | None:
    return next((one.date for one in scenario.supply.deliveries), None)


HOW_MANY = Control(
    "shipment.doses",
    declared=Declaration(
        float,
        About(N_("How many doses"), N_("In hand, or in one shipment to come."), DOSES),
        lowest=0,
        highest=MOST_DOSES,
    ),
    shown=is_one_shipment,
    value=_doses,
    caution=_source,
    changes=lambda scenario, doses: _shipment(scenario, doses, _wait_days(scenario)),
)
HOW_SOON = Control(
    "shipment.wait",
    declared=Declaration(
        str, About(N_("When they come"), N_("Counted from the start date, or else from today."))
    ),
    shown=is_one_shipment,
    value=lambda scenario: str(_wait_days(scenario)),
    choices=_waits,
    note=_usual_time,
    changes=_set_wait,
    drawn_as="buttons",
)
IN_DAYS = Control(
    "shipment.days",
    declared=Declaration(int, About(N_("Or after"), "", DAYS), 0, LONGEST_HORIZON_DAYS),
    shown=is_one_shipment,
    value=_wait_days,
    changes=_set_wait,
)
ON_DATE = Control(
    "shipment.date",
    declared=Declaration(datetime.date, About(N_("Or on this date"), ""), optional=True),
    shown=is_one_shipment,
    value=_arrival,
    changes=_set_date,
)
