"""The dialog for a file of dated counts, whatever they count."""

import datetime
from collections.abc import Callable
from dataclasses import replace

from vaxdash.file_reading.accumulation import COUNTS_LABELS
from vaxdash.file_reading.checks import check_population
from vaxdash.file_reading.diseases import wanted_disease
from vaxdash.file_reading.options import Kind, ReadOptions
from vaxdash.file_reading.reader import read_series
from vaxdash.file_reading.reading import SERIES, SERIES_LABELS, Offers, Reading
from vaxdash.file_reading.templates import template_csv
from vaxdash.page_kit.page import Slot
from vaxdash.page_kit.uploads.dialog import OptionMenu, Outcome, Upload, Uploaded
from vaxdash.page_kit.uploads.panel import Edits, Summary
from vaxdash.page_kit.uploads.reading import option_menus, with_remarks
from vaxdash.report.axes import Axis, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, line_figure, lines_table
from vaxdash.report.style import BLUE, ORANGE
from vaxdash.report.table import day_column
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_, _

Interpret = Callable[[Reading, Scenario], Outcome]

_COUNTS_HINT = N_("A column of dates, and counts by day, by week or as running totals.")
_PEOPLE_HINT = N_(
    "Dates with counts by day, by week or as running totals; or a list with a row for each person."
)


def series_dialog(
    name: str,
    title: str,
    kind: Kind,
    outcome: Interpret,
    asks_start_date: bool = False,
    hint: str = "",
) -> Upload[ReadOptions]:
    def read(file: Uploaded[ReadOptions], scenario: Scenario) -> Outcome:
        offers, reading = Offers(), None
        options = file.options.model_copy(update={"disease": wanted_disease(scenario.disease)})
        try:
            reading = read_series(kind, file.content, options, offers)
        finally:
            file.menus.extend(_menus(kind, offers, reading))
        file.facts.extend(reading.facts())
        check_population(reading, sum(scenario.place.population))
        result = outcome(reading, scenario)
        if not (result.result_view or any(isinstance(block, Chart) for block in result.view)):
            result = replace(result, view=[*result.view, _chart(reading)])
        return with_remarks(result, reading.remarks)

    def template(scenario: Scenario) -> bytes:
        start = scenario.start_date or datetime.date.today()
        return template_csv(kind, start - datetime.timedelta(0 if kind == "deliveries" else 3))

    hint = hint or (_COUNTS_HINT if kind == "deliveries" else _PEOPLE_HINT)
    return Upload(name, title, hint, template, read, asks_start_date=asks_start_date)


def series_upload(
    name: str, title: str, kind: Kind, outcome: Interpret, summary: Summary, clear: Edits
) -> Slot:
    return series_dialog(name, title, kind, outcome).slot(summary, clear)


def _menus(kind: Kind, offers: Offers, reading: Reading | None) -> list[OptionMenu]:
    columns = {
        option: (_(SERIES_LABELS[name]), reading.columns[name] if reading else [])
        for option, name in zip(("column", "second_column"), SERIES[kind], strict=False)
    }
    sheet, dates = (reading.sheet, reading.date_column) if reading else ("", "")
    menus = option_menus(offers, sheet, columns, dates)
    if not offers.columns or (reading and reading.lists_people):
        return menus
    labels = {key: _(label) for key, label in COUNTS_LABELS.items()}
    chosen = ["cumulative" if reading.cumulative else "new"] if reading else []
    return [*menus, OptionMenu("counts", _("The counts are"), labels, chosen)]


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
