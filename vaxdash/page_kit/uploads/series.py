"""The dialog for a file of dated counts, whatever they count."""

import datetime
from collections.abc import Callable
from dataclasses import replace

from vaxdash.file_reading.accumulation import COUNTS_LABELS
from vaxdash.file_reading.options import Kind, ReadOptions
from vaxdash.file_reading.reader import read_series
from vaxdash.file_reading.reading import SERIES, SERIES_LABELS, Offers, Reading
from vaxdash.file_reading.templates import template_csv
from vaxdash.page_kit.page import Note, Slot
from vaxdash.page_kit.uploads.dialog import OptionMenu, Outcome, Upload, Uploaded
from vaxdash.page_kit.uploads.panel import Edits, Summary
from vaxdash.report.axes import Axis, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, line_figure, lines_table
from vaxdash.report.style import BLUE, ORANGE
from vaxdash.report.table import day_column
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_, _

Interpret = Callable[[Reading, Scenario], Outcome]

_HINT = N_("A column of dates, and counts by day, by week or as running totals.")


def series_dialog(
    name: str, title: str, kind: Kind, outcome: Interpret, asks_start_date: bool = False
) -> Upload[ReadOptions]:
    def read(file: Uploaded[ReadOptions], scenario: Scenario) -> Outcome:
        offers, reading = Offers(), None
        try:
            reading = read_series(kind, file.content, file.options, offers)
        finally:
            file.menus.extend(_settings(kind, offers, reading))
        file.facts.extend(reading.facts())
        result = outcome(reading, scenario)
        notes = [Note(text, warning=True) for text in reading.remarks.notes]
        has_chart = any(isinstance(block, Chart) for block in result.view)
        return replace(
            result,
            left_out=reading.remarks.left_out_sentences() or [_("No row is left out.")],
            view=[*notes, *result.view, *([] if has_chart else [_chart(reading)])],
        )

    def template(scenario: Scenario) -> bytes:
        start = scenario.start_date or datetime.date.today()
        return template_csv(kind, start - datetime.timedelta(0 if kind == "deliveries" else 3))

    return Upload(name, title, _HINT, template, read, asks_start_date=asks_start_date)


def series_upload(
    name: str, title: str, kind: Kind, outcome: Interpret, summary: Summary, clear: Edits
) -> Slot:
    return series_dialog(name, title, kind, outcome).slot(summary, clear)


def _settings(kind: Kind, offers: Offers, reading: Reading | None) -> list[OptionMenu]:
    settings = []
    if len(offers.sheets) > 1:
        chosen = [reading.sheet] if reading else []
        settings.append(OptionMenu("sheet", _("Sheet"), offers.sheets, chosen))
    if len(offers.date_columns) > 1:
        chosen = [reading.date_column] if reading else []
        settings.append(OptionMenu("date_column", _("Dates"), offers.date_columns, chosen))
    if not offers.columns:
        return settings
    for option, name in zip(("column", "second_column"), SERIES[kind], strict=False):
        chosen = reading.columns[name] if reading else []
        settings.append(OptionMenu(option, _(SERIES_LABELS[name]), offers.columns, chosen))
    if offers.filters:
        settings.append(OptionMenu("where", _("Only rows with"), offers.filters))
    labels = {key: _(label) for key, label in COUNTS_LABELS.items()}
    chosen = ["cumulative" if reading.cumulative else "new"] if reading else []
    return [*settings, OptionMenu("counts", _("The counts are"), labels, chosen)]


def _chart(reading: Reading) -> Chart:
    """A wrong column, or totals taken for daily counts, shows at a glance."""
    start = reading.dates[0]
    days = [(date - start).days for date in reading.dates]
    lines = [
        Line(_(SERIES_LABELS[name]), days, counts, colour, dots=True)
        for (name, counts), colour in zip(reading.counts.items(), (BLUE, ORANGE), strict=False)
    ]
    return Chart(
        "upload-preview",
        _("As read from your file"),
        _(COUNTS_LABELS["new"]),
        "",
        line_figure(lines, time_axis(start, max(days[-1], 1)), Axis()),
        lines_table(day_column(days, start), [Panel(lines, Axis())]),
    )
