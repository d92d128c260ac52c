"""The dialog for a file of dated counts, whatever they count."""

import datetime
from collections.abc import Callable
from dataclasses import replace

from vaxdash.errors import InputError
from vaxdash.page_kit.page import Slot
from vaxdash.page_kit.uploads.dialog import OptionMenu, Outcome, Upload, Uploaded
from vaxdash.page_kit.uploads.panel import Edits, Summary
from vaxdash.page_kit.uploads.reading import option_menus, with_account
from vaxdash.report.axes import Axis, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, line_figure, lines_table
from vaxdash.report.style import BLUE, ORANGE
from vaxdash.report.table import day_column
from vaxdash.scenario.scenario import Scenario
from vaxdash.tables import SERIES, SERIES_LABELS, Draft, Kind, Reading, Series, read_series
from vaxdash.tables.reading import COUNT_OPTIONS, COUNTS_LABELS
from vaxdash.tables.templates import template_csv
from vaxdash.tables.words.diseases import wanted_disease
from vaxdash.text.language import N_, _

Interpret = Callable[[Series, Scenario], Outcome]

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
    by_place: bool = False,
) -> Upload[Reading]:
    def read(file: Uploaded[Reading], scenario: Scenario) -> Outcome:
        told = file.options.changed(disease=wanted_disease(scenario.disease), by_place=by_place)
        people = None if by_place else sum(scenario.place.population)
        try:
            series = read_series(kind, file.content, told, file.draft, people)
            result = outcome(series, scenario)
        except InputError:
            file.view.extend([_chart(file.draft.series)] if file.draft.series else [])
            raise
        finally:
            file.menus.extend(_menus(kind, file.draft))
            file.facts.extend(file.draft.series.facts() if file.draft.series else [])
        if not (result.result_view or any(isinstance(block, Chart) for block in result.view)):
            result = replace(result, view=[*result.view, _chart(series)])
        return with_account(result, series.account)

    def template(scenario: Scenario) -> bytes:
        start = scenario.start_date or datetime.date.today()
        return template_csv(kind, start - datetime.timedelta(0 if kind == "deliveries" else 3))

    hint = hint or (_COUNTS_HINT if kind == "deliveries" else _PEOPLE_HINT)
    return Upload(
        name,
        title,
        hint,
        template,
        read,
        asks_start_date=asks_start_date,
        holds="" if by_place else kind,
    )


def series_upload(
    name: str, title: str, kind: Kind, outcome: Interpret, summary: Summary, clear: Edits
) -> Slot:
    return replace(series_dialog(name, title, kind, outcome), holds="").slot(summary, clear)


def _menus(kind: Kind, draft: Draft) -> list[OptionMenu]:
    reading, roles = draft.reading, {"date_column": _("Dates")}
    roles |= {
        option: _(SERIES_LABELS[name])
        for option, name in zip(COUNT_OPTIONS, SERIES[kind], strict=False)
    }
    roles |= {
        "place_column": _("Place"),
        "parent_column": _("Wider area"),
        "code_column": _("Code"),
    }
    if kind == "deliveries":
        roles |= {
            "lot_column": _("Lot"),
            "expiry_column": _("Expiry"),
            "size_column": _("Doses in each"),
        }
    else:
        roles["age_column"] = _("Age")
    menus = option_menus(draft, roles)
    if not draft.columns or reading.lists_people:
        return menus
    labels = {key: _(label) for key, label in COUNTS_LABELS.items()}
    return [
        *menus,
        OptionMenu(
            "counts", _("The counts are"), labels, [reading.counts] if reading.counts else []
        ),
    ]


def _chart(reading: Series) -> Chart:
    """A wrong column, or totals taken for daily counts, shows at a glance."""
    margin = 1 + (reading.dates[-1] - reading.dates[0]).days // 40  # so that no dot is cut off
    start = reading.dates[0] - datetime.timedelta(margin)
    days = [(date - start).days for date in reading.dates]
    lines = [
        Line(_(SERIES_LABELS[name]), days, counts, colour, dots=True)
        for (name, counts), colour in zip(reading.counts.items(), (BLUE, ORANGE), strict=False)
    ]
    return Chart(
        "upload-preview",
        _("As read from your file"),
        _("New in each week") if reading.is_weekly else _(COUNTS_LABELS["new"]),
        "",
        line_figure(lines, time_axis(start, days[-1] + margin), Axis()),
        lines_table(day_column(days, start), [Panel(lines, Axis())]),
    )
