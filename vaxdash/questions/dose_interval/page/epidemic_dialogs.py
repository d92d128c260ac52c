"""The main page's reported counts, and its changes of Rt on given dates."""

import datetime
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import Any

from vaxdash.calibration.fit.reported import (
    FIELD,
    LONGEST_SERIES_DAYS,
    SHORT_SERIES_DAYS,
)
from vaxdash.calibration.fit.result import is_short
from vaxdash.errors import InputError
from vaxdash.file_reading.reading import SERIES_LABELS, Reading
from vaxdash.loading.edit import edit_scenario
from vaxdash.page_kit.page import Note
from vaxdash.page_kit.uploads.dialog import Outcome
from vaxdash.page_kit.uploads.editor import RowEditor
from vaxdash.page_kit.uploads.panel import UploadPanel
from vaxdash.page_kit.uploads.series import series_dialog
from vaxdash.questions.dose_interval.analysis.fit import fit
from vaxdash.questions.dose_interval.page.file_ages import with_few_age_groups
from vaxdash.questions.dose_interval.page.fit_view import fit_with_words
from vaxdash.scenario.campaign import LONGEST_HORIZON_DAYS
from vaxdash.scenario.place import RtChange
from vaxdash.scenario.reported import DailyCounts, Measure
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_date, format_labelled, format_list, format_number
from vaxdash.text.language import N_, _

_CHANGES = "epidemic.rt_changes"
_DEATHS = "epidemic.reported_deaths"
_MOST_CHANGES_LISTED = 4
_DECIMALS = 2  # of a week's count, spread over its days


def _counts(reading: Reading, start: datetime.date, days_back: int) -> dict[str, Any]:
    """Later counts are kept too, to be drawn against the scenario."""
    first_date, daily = reading.daily()
    start_day = (start - first_date).days
    first_day = max(min(start_day, len(daily)) - days_back, 0)
    kept = daily[first_day : max(start_day, 0) + LONGEST_HORIZON_DAYS]
    return {
        "first_date": (first_date + datetime.timedelta(first_day)).isoformat(),
        "daily": [None if count is None else round(count, _DECIMALS) for count in kept],
    }


def _ages_at_admission(reading: Reading, first: str, start: datetime.date) -> dict[str, Any] | None:
    reading = with_few_age_groups(reading)
    is_fitted = [first <= date.isoformat() and date < start for date in reading.dates]
    totals = [
        max(sum(compress(counts, is_fitted)), 0)
        for counts in reading.counts_by_age.get("admissions", ())
    ]
    return {"age_from": reading.age_from, "admissions": totals} if any(totals) else None


def _fitted_outcome(scenario: Scenario, edits: dict[str, Any], *notes: Note) -> Outcome:
    edited = edit_scenario(scenario, edits)
    return Outcome(edits, view=[*notes, *fit_with_words(edited, fit(edited), with_ahead=False)])


def _read(measure: Measure, reading: Reading, scenario: Scenario) -> Outcome:
    start = scenario.start_date or reading.periods()[-1].last_day + datetime.timedelta(1)
    counts, before = _counts(reading, start, LONGEST_SERIES_DAYS), scenario.epidemic.reported
    ages = _ages_at_admission(reading, counts["first_date"], start)
    alone = {FIELD: {"measure": measure, **counts, "by_age": ages}}
    recent = {FIELD: {"measure": measure, **_counts(reading, start, SHORT_SERIES_DAYS)}}
    edits: dict[str, Any] = {"start_date": start.isoformat()}
    if measure == "deaths":
        edits[_DEATHS] = None
        if before and before.measure != "deaths" and not is_short(scenario):
            instead = _("Fit to these deaths instead"), edits | alone
            return replace(_fitted_outcome(scenario, {_DEATHS: counts}), extras=[instead])
    elif before and before.measure == "deaths":
        edits[_DEATHS] = before.model_dump(mode="json", include=set(DailyCounts.model_fields))
    notes = []
    if counts["first_date"] > reading.daily()[0].isoformat():
        first = format_date(datetime.date.fromisoformat(counts["first_date"]))
        text = _("Counts before {date} are too old for the fit, and are left out.")
        notes.append(Note(text.format(date=first), warning=True))
    if recent[FIELD]["daily"] == counts["daily"]:
        return _fitted_outcome(scenario, edits | alone)
    try:
        whole = _fitted_outcome(scenario, edits | alone, *notes)
    except InputError as error:
        if error.field != FIELD:
            raise
        instead_of_all = _("Only the last weeks are used, for today's Rt and count.")
        warning = Note(f"{error.message} {instead_of_all}", warning=True)
        return _fitted_outcome(scenario, edits | recent, warning)
    return replace(whole, extras=[(_("Use only the last weeks, for today's Rt and count"), recent)])


def _reported_summary(scenario: Scenario) -> str:
    reported, deaths = scenario.epidemic.reported, scenario.epidemic.reported_deaths
    loaded: list[tuple[str, DailyCounts]] = [(reported.measure, reported)] if reported else []
    return " ".join(
        format_labelled(
            _(SERIES_LABELS[measure]),
            _("{total}, {first} to {last}.").format(
                total=format_number(sum(filter(None, series.daily))),
                first=format_date(series.first_date),
                last=format_date(series.last_date),
            ),
        )
        for measure, series in [*loaded, *([("deaths", deaths)] if deaths else [])]
    )


def _changes_summary(scenario: Scenario) -> str:
    changes = [
        _("Rt {rt} from {date}").format(rt=format_number(one.rt, 2), date=format_date(one.date))
        for one in scenario.epidemic.rt_changes
    ]
    if len(changes) > _MOST_CHANGES_LISTED:
        return f"{changes[0]} … {changes[-1]}"
    return format_list(changes) if changes else ""


_TITLES: dict[Measure, str] = {
    "admissions": N_("Upload admissions"),
    "deaths": N_("Upload deaths"),
    "cases": N_("Upload cases"),
}

REPORTED = UploadPanel(
    "reported",
    [
        series_dialog(f"reported-{measure}", title, measure, partial(_read, measure), True)
        for measure, title in _TITLES.items()
    ],
    _reported_summary,
    clear={FIELD: None, _DEATHS: None},
).slot()

RT_CHANGES = RowEditor(
    "rt-changes",
    N_("Change Rt on given dates"),
    _CHANGES,
    RtChange,
    labels={"date": N_("Date"), "rt": N_("Rt")},
    asks_start_date=True,
).slot(_changes_summary, clear={_CHANGES: []})
