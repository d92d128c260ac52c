"""The dialog in which districts, their people and their last weeks of cases are typed."""

import datetime
from typing import Any

from vaxdash.errors import InputError
from vaxdash.loading.edit import edit_scenario
from vaxdash.page_kit.controls import named_message
from vaxdash.page_kit.uploads.panel import Dialog, UploadRequest
from vaxdash.questions.districts.analysis.counts import start_date_of
from vaxdash.questions.districts.page.rows import Row, by_week, row_of, with_weeks
from vaxdash.questions.districts.report.wording import week_text
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    DAYS_PER_WEEK,
    format_labelled,
    format_number,
    parse_number,
)
from vaxdash.text.language import N_, _

_TYPED_WEEKS = 4


def _weeks(scenario: Scenario, row: Row) -> list[datetime.date]:
    """Return the first days of the last whole weeks before the start date, on the row's weekday."""
    start = start_date_of(scenario)
    dated = filter(None, (one.first_date for one in scenario.districts))
    first = row.get("first_date") or next(dated, start)
    end = start - datetime.timedelta((start - first).days % DAYS_PER_WEEK)
    return [end - datetime.timedelta(weeks=back) for back in range(_TYPED_WEEKS, 0, -1)]


def _labels(scenario: Scenario) -> list[str]:
    return [
        _("District"),
        _("Population"),
        *(format_labelled(_("Cases"), week_text(day, "MMMd")) for day in _weeks(scenario, {})),
    ]


def _shown(scenario: Scenario, row: Row) -> list[str]:
    counts = [row.get("population"), *map(by_week(row, "weekly").get, _weeks(scenario, row))]
    return [row["name"], *("" if x is None else format_number(x, 2, trim=True) for x in counts)]


class TypedDistricts(Dialog):
    """A district keeps whatever this does not show, such as its earlier weeks."""

    name = "districts-typed"
    title = N_("Type or edit")

    def describe(self) -> dict[str, Any]:
        hint = _("Leave a week blank if it has no report. Earlier weeks from a file are kept.")
        return {"kind": "RowEditor", "hint": hint, "single": False, "asksStartDate": False}

    def open(self, scenario: Scenario) -> dict[str, Any]:
        labels = enumerate(_labels(scenario))
        return {
            "columns": [{"label": x, "isDate": False, "isText": not at} for at, x in labels],
            "rows": [_shown(scenario, row_of(one)) for one in scenario.districts],
        }

    def check(self, request: UploadRequest, scenario: Scenario) -> dict[str, Any]:
        labels, rows = _labels(scenario), []
        typed = [[x.strip() for x in (*cells, *[""] * len(labels))] for cells in request.rows]
        names = [cells[0] for cells in typed]
        old = {one.name: row_of(one) for one in scenario.districts}
        # A name that has gone, where a new one stands, was respelt, unless rows came or went.
        if len(names) == len(old):
            pairs = zip(list(old), names, strict=True)
            old |= {new: old[was] for was, new in pairs if was not in names and new not in old}
        for line, cells in enumerate(typed):
            numbers: list[float | None] = []
            for position, text in enumerate(cells[: len(labels)] if any(cells) else ()):
                try:
                    numbers += _read(text, position)
                except InputError as error:
                    label = _("{column}, row {row}").format(column=labels[position], row=line + 1)
                    return {
                        "error": format_labelled(label, error.message),
                        "cell": [line, position],
                    }
            if numbers:
                rows.append(_edited(scenario, old.get(cells[0], {}) | {"name": cells[0]}, numbers))
        # The weeks were typed under these dates, which must not move with tomorrow's.
        start = {} if scenario.districts else {"start_date": start_date_of(scenario)}
        edits = {"districts": rows, **start}
        try:
            edit_scenario(scenario, edits)
        except InputError as error:
            return {"error": named_message(error)}
        return {"edits": edits}


def _read(text: str, position: int) -> list[float | None]:
    if not position:
        if not text:
            raise InputError(_("Enter a value; this cannot be blank."))
        return []
    number, least = parse_number(text, is_count=True) if text else None, int(position == 1)
    if number is not None and number < least:
        raise InputError(_("Enter {limit} or more.").format(limit=least))
    return [number]


def _edited(scenario: Scenario, row: Row, numbers: list[float | None]) -> Row:
    population, *counts = numbers
    if population != row.get("population"):
        row = row | {"population": population, "implied_population": None}
    cases = by_week(row, "weekly")
    typed = zip(_weeks(scenario, row), counts, strict=True)
    cases |= {week: count for week, count in typed if count is not None or week in cases}
    return with_weeks(row, cases, by_week(row, "weekly_deaths"))
