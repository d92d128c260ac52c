"""The main page's deliveries, and the doses given so far."""

import datetime
from collections import defaultdict

from vaxdash.errors import InputError
from vaxdash.file_reading.reading import Reading
from vaxdash.loading.edit import edit_scenario
from vaxdash.page_kit.page import Note
from vaxdash.page_kit.uploads.dialog import Outcome
from vaxdash.page_kit.uploads.editor import RowEditor
from vaxdash.page_kit.uploads.panel import Panel
from vaxdash.page_kit.uploads.series import series_dialog
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.scenario.campaign import CampaignTotals, Delivery
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_date, format_number
from vaxdash.text.language import N_, _

_DELIVERIES = "supply.deliveries"
_DOSES_GIVEN = "campaign.doses_given"
_TOTALS = "campaign.totals"


def _read_deliveries(reading: Reading, scenario: Scenario) -> Outcome:
    rows = zip(reading.dates, reading.counts["doses"], strict=True)
    edits = {
        "start_date": (scenario.start_date or reading.dates[0]).isoformat(),
        _DELIVERIES: [{"date": day.isoformat(), "doses": doses} for day, doses in rows if doses],
    }
    edited = edit_scenario(scenario, edits)
    if not any(0 <= edited.day_of(d.date) < edited.horizon_days for d in edited.supply.deliveries):
        raise InputError(_("No delivery falls in the scenario's period. Change the start date."))
    run(edited)  # refuses returns of doses that were never received
    extras = {
        "production_per_day": _("Set steady supply to zero (now {doses} doses a day)"),
        "initial_stock": _("Set the opening stock to zero (now {doses} doses)"),
    }
    return Outcome(
        edits,
        view=[Note(text, warning=True) for text in _uncounted_deliveries(edited)],
        extras=[
            (label.format(doses=format_number(doses)), {f"supply.{name}": 0})
            for name, label in extras.items()
            if (doses := getattr(scenario.supply, name))
        ],
    )


def _uncounted_deliveries(scenario: Scenario) -> list[str]:
    days = [(scenario.day_of(one.date), one.doses) for one in scenario.supply.deliveries]
    early = sum(doses for day, doses in days if day < 0)
    late = sum(doses for day, doses in days if day >= scenario.horizon_days)
    sentences = [
        (early, _("Not counted: {doses} doses before the start date. Enter any left as stock.")),
        (late, _("{doses} doses come after the last day, and can only cover second doses owed.")),
    ]
    return [text.format(doses=format_number(doses)) for doses, text in sentences if doses]


def _deliveries_summary(scenario: Scenario) -> str:
    deliveries = scenario.supply.deliveries
    if not deliveries:
        return ""
    dates = [one.date for one in deliveries]
    text = (
        _("{doses} doses, {first} to {last}, on top of {steady} a day.")
        if scenario.supply.production_per_day
        else _("{doses} doses, {first} to {last}.")
    )
    loaded = text.format(
        doses=format_number(sum(one.doses for one in deliveries)),
        first=format_date(min(dates)),
        last=format_date(max(dates)),
        steady=format_number(scenario.supply.production_per_day),
    )
    return " ".join([loaded, *_uncounted_deliveries(scenario)])


def _read_doses(reading: Reading, scenario: Scenario) -> Outcome:
    rows: dict[datetime.date, dict[str, int]] = defaultdict(dict)
    for name in reading.counts:
        first_day, daily = reading.daily(name, keep_opening=True)
        total = 0.0
        for offset, doses in enumerate(daily):
            # Rounding the running total keeps the link short and loses no dose.
            before, total = total, total + (doses or 0)
            rows[first_day + datetime.timedelta(offset)][name] = round(total) - round(before)
    day_after = max(rows) + datetime.timedelta(1)
    start = scenario.start_date or day_after
    given = {day: doses for day, doses in rows.items() if any(doses.values())}
    if not any(day < start for day in given):
        message = _("No dose was given before the start date. To count them all, start on {date}.")
        raise InputError(message.format(date=format_date(day_after)))
    edits = {
        "start_date": start.isoformat(),
        _DOSES_GIVEN: [{"date": day.isoformat(), **doses} for day, doses in given.items()],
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


DELIVERIES = Panel(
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
            labels={"date": N_("Date"), "doses": N_("Doses")},
            asks_start_date=True,
            starts_with_first_row=True,
            verify=run,
        ),
    ],
    _deliveries_summary,
    clear={_DELIVERIES: []},
).slot()

CAMPAIGN = Panel(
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
            also={_DOSES_GIVEN: []},
            asks_start_date=True,
            verify=run,
        ),
    ],
    _campaign_summary,
    clear={_DOSES_GIVEN: [], _TOTALS: None},
).slot()
