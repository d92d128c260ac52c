"""The main page's deliveries, and the doses given so far."""

import datetime
from collections import defaultdict
from itertools import accumulate, pairwise
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.edit import REMOVE, edit_scenario
from vaxdash.loading.entries import is_entered
from vaxdash.loading.ignored import warnings_at
from vaxdash.loading.overlay import STOCK_DATE
from vaxdash.page_kit.declarations import value_at
from vaxdash.page_kit.page import Note
from vaxdash.page_kit.uploads.dialog import Outcome
from vaxdash.page_kit.uploads.editor import RowEditor
from vaxdash.page_kit.uploads.panel import Edits, UploadPanel, start_before, start_date_for
from vaxdash.page_kit.uploads.series import series_dialog
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.page.epidemic_dialogs import COUNTS_DIALOGS
from vaxdash.questions.dose_interval.page.file_ages import with_few_age_groups
from vaxdash.questions.dose_interval.report.earlier_deliveries import (
    STOCK,
    earlier_deliveries,
    is_stock_from_ledger,
    most_doses_left,
    use_as_stock_label,
)
from vaxdash.scenario.campaign import CampaignTotals, Delivery
from vaxdash.scenario.scenario import Scenario
from vaxdash.tables import Series
from vaxdash.text.formats import format_date, format_number
from vaxdash.text.language import N_, _

_DELIVERIES = "supply.deliveries"
_DOSES_GIVEN = "campaign.doses_given"
_DOSE_AGES = "campaign.dose_ages"
_TOTALS = "campaign.totals"
_TYPICAL = "supply.typical_doses"
# Whoever lists their deliveries does not mean them on top of a typical campaign's doses.
_ONLY_THESE = {_TYPICAL: False}


def _delivery_rows(reading: Series) -> list[dict[str, Any]]:
    """Make a row for each day, or for each day's lot if the file has lots or expiry dates."""
    if not reading.lots:
        by_day = zip(reading.dates, reading.counts["doses"], strict=True)
        return [{"date": day.isoformat(), "doses": doses} for day, doses in by_day if doses]
    by_lot: dict[tuple[str, str, str], float] = defaultdict(float)
    for one in reading.lots:
        by_lot[str(one.date), str(one.expires or ""), " ".join(one.lot.split())] += one.doses
    return [
        {"date": day, "doses": doses, "expires": expires or None, "lot": lot}
        for (day, expires, lot), doses in by_lot.items()
        if doses
    ]


def _read_deliveries(reading: Series, scenario: Scenario) -> Outcome:
    dates = [*reading.dates, *(one.expires for one in reading.lots if one.expires)]
    start = start_before(scenario, dates)
    edits: dict[str, Any] = {
        "start_date": start.isoformat(),
        **_ONLY_THESE,
        _DELIVERIES: _delivery_rows(reading),
    }
    if is_stock_from_ledger(scenario):
        edits[STOCK] = 0  # it goes with the ledger that is being replaced
    edited = edit_scenario(scenario, edits)
    left, extras = most_doses_left(edited), _other_supply_choices(edited)
    is_in_hand = left > 0 and start >= datetime.date.today()
    if is_in_hand and (is_stock_from_ledger(scenario) or not is_entered(scenario, STOCK)):
        edits[STOCK] = left
        edited = edit_scenario(scenario, edits)
        extras[STOCK] = (_("None of the earlier deliveries is left"), {STOCK: 0})
    elif left and left != edited.supply.initial_stock:
        extras["left"] = (use_as_stock_label(left), {STOCK: left})
    days = [edited.day_of(one.date) for one in edited.supply.deliveries]
    if not (is_in_hand or any(0 <= day < edited.horizon_days for day in days)):
        raise InputError(_("No delivery falls in the scenario's period. Change the start date."))
    run(edited)  # refuses returns of doses that were never received
    return Outcome(edits, extras=list(extras.values()), result_view=_earlier_notes)


def _other_supply_choices(scenario: Scenario) -> dict[str, tuple[str, Edits]]:
    """Offer, by its path, to keep each supply of the preset's, or to drop each of the user's."""
    labels = {
        "supply.production_per_day": (
            _("Keep the preset's steady supply too ({doses} doses a day)"),
            _("Set steady supply to zero (now {doses} doses a day)"),
        ),
        STOCK: (
            _("Keep the preset's opening stock too ({doses} doses)"),
            _("Set the opening stock to zero (now {doses} doses)"),
        ),
    }
    with_typical = edit_scenario(scenario, {_TYPICAL: True})
    choices: dict[str, tuple[str, Edits]] = {}
    for path, (keep, remove) in labels.items():
        if doses := value_at(with_typical, path):
            label, value = (remove, 0) if is_entered(scenario, path) else (keep, doses)
            choices[path] = (label.format(doses=format_number(doses)), {path: value})
    return choices


def _earlier_notes(scenario: Scenario) -> list[Note]:
    """These are all warnings here, since a stock taken from a ledger needs checking."""
    return [Note(one.text, warning=True) for one in earlier_deliveries(scenario)]


def _deliveries_summary(scenario: Scenario) -> str:
    deliveries = scenario.supply.deliveries
    if not deliveries:
        return ""
    dates = [one.date for one in deliveries]
    first, last = format_date(min(dates)), format_date(max(dates))
    text = (
        _("{doses} doses, {dates}, on top of {steady} a day.")
        if scenario.supply.production_per_day
        else _("{doses} doses, {dates}.")
    )
    loaded = text.format(
        doses=format_number(sum(one.doses for one in deliveries)),
        dates=first if first == last else _("{first} to {last}").format(first=first, last=last),
        steady=format_number(scenario.supply.production_per_day),
    )
    earlier = (one.text for one in earlier_deliveries(scenario))
    return " ".join([loaded, *earlier, *warnings_at(scenario, _DELIVERIES)])


def _whole_doses(reading: Series, name: str) -> dict[datetime.date, int]:
    """Rounding the running total keeps the link short and loses no dose."""
    first_day, daily = reading.daily(name, keep_opening=True)
    totals = map(round, accumulate((doses or 0 for doses in daily), initial=0))
    return {
        first_day + datetime.timedelta(offset): after - before
        for offset, (before, after) in enumerate(pairwise(totals))
    }


def _read_doses(reading: Series, scenario: Scenario) -> Outcome:
    reading = with_few_age_groups(reading)
    rows: dict[datetime.date, dict[str, Any]] = defaultdict(dict)
    for name in reading.counts:
        for day, doses in _whole_doses(reading, name).items():
            rows[day][name] = doses
    groups = range(len(reading.age_from))
    by_age = [_whole_doses(reading.of_age_group(group), "first_doses") for group in groups]
    for day, row in rows.items():
        if any(ages := [doses.get(day, 0) for doses in by_age]):
            row["first_doses_by_age"] = ages
    day_after = max(rows) + datetime.timedelta(1)
    start = start_date_for(scenario, day_after, COUNTS_DIALOGS)
    given = {day: doses for day, doses in rows.items() if any(doses.values())}
    if not any(day < start for day in given):
        message = _("No dose was given before the start date. To count them all, start on {date}.")
        raise InputError(message.format(date=format_date(day_after)))
    edits = {
        "start_date": start.isoformat(),
        _DOSES_GIVEN: [{"date": day.isoformat(), **doses} for day, doses in given.items()],
        _DOSE_AGES: reading.age_from,
        _TOTALS: None,
    }
    edited = edit_scenario(scenario, edits)
    run(edited)  # refuses a history that this population cannot have had
    return Outcome(edits, view=[Note(_campaign_summary(edited), warning=max(given) >= start)])


def _campaign_summary(scenario: Scenario) -> str:
    campaign, start = scenario.campaign, scenario.start_date
    if start is None or not (campaign.totals or campaign.doses_given):
        return ""
    counted = (
        [campaign.totals]
        if campaign.totals
        else [r for r in campaign.doses_given if r.date < start]
    )
    return _("Counted before {date}: {first} first and {second} second doses.").format(
        date=format_date(start),
        first=format_number(sum(row.first_doses for row in counted)),
        second=format_number(sum(row.second_doses for row in counted)),
    )


DELIVERIES = UploadPanel(
    "deliveries",
    [
        series_dialog(
            "deliveries",
            N_("Upload deliveries"),
            "deliveries",
            _read_deliveries,
            asks_start_date=True,
        ),
        RowEditor(
            "delivery-rows",
            N_("Type deliveries"),
            _DELIVERIES,
            Delivery,
            labels={"date": N_("Date")},
            asks_start_date=True,
            also=_ONLY_THESE,
            upload="deliveries",
            starts_with_first_row=True,
            verify=run,
        ),
    ],
    _deliveries_summary,
    clear={REMOVE: [_DELIVERIES, _TYPICAL, STOCK_DATE]},
).slot()

CAMPAIGN = UploadPanel(
    "campaign",
    [
        series_dialog(
            "doses", N_("Upload doses given"), "doses", _read_doses, asks_start_date=True
        ),
        RowEditor(
            "totals",
            N_("Type totals"),
            _TOTALS,
            CampaignTotals,
            is_single=True,
            also={_DOSES_GIVEN: [], _DOSE_AGES: []},
            upload="doses",
            asks_start_date=True,
            verify=run,
        ),
    ],
    _campaign_summary,
    clear={_DOSES_GIVEN: [], _DOSE_AGES: [], _TOTALS: None},
).slot()
