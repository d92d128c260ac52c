"""One Excel workbook: the summary, every age group, the weekly plan, the days and the inputs."""

from collections.abc import Iterable

import numpy as np

from vaxdash.presets.diseases import disease_name
from vaxdash.presets.places import place_name
from vaxdash.questions.dose_interval.analysis.compare import compare
from vaxdash.questions.dose_interval.analysis.results import Run
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.advice import answer
from vaxdash.questions.dose_interval.report.assumptions import (
    assumption_sentences,
    main_limits,
    naming_the_wait,
    source_line,
    vaccine_name,
    wait_shown,
)
from vaxdash.questions.dose_interval.report.rollout import weekly_plan_table
from vaxdash.report.axes import decimals_for
from vaxdash.report.chart import stamp
from vaxdash.report.inputs import Input, list_inputs
from vaxdash.report.origins import source_of
from vaxdash.report.table import Cell, Column, Table, day_column, table_of, text_table
from vaxdash.report.workbook import Sheet, Workbook
from vaxdash.scenario.ages import age_labels
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_interval
from vaxdash.text.language import N_, _

_OUTCOMES = {
    "deaths": N_("Deaths"),
    "admissions": N_("Admissions"),
    "cases": N_("Cases"),
    "life_years": N_("Years of life lost"),
}


def workbook_bytes(scenario: Scenario) -> bytes:
    book, result = Workbook(), run(scenario)

    def source(item: Input) -> str:
        return source_of(scenario, item.path) if item.is_figure else ""

    # Translators: the five sheet names take at most 31 letters, and none of []:*?/\
    _write_summary(book.sheet(_("Summary")), scenario, result)
    book.sheet(_("By age")).whole_table(_age_table(scenario, result))
    book.sheet(_("Weekly plan")).whole_table(weekly_plan_table(scenario, by_age=True))
    book.sheet(_("Daily series")).whole_table(_daily_table(scenario, result))
    book.sheet(_("Inputs")).inputs(list_inputs(scenario), source)
    return book.content()


def _write_summary(sheet: Sheet, scenario: Scenario, result: Run) -> None:
    said = answer(scenario)
    subject = (disease_name(scenario.disease), place_name(scenario.place), vaccine_name(scenario))
    sheet.paragraphs([scenario.name, said.headline], bold=True)
    sheet.paragraphs([" · ".join(subject), *said.details, *said.warnings])
    sheet.row += 1
    shown = _("This workbook shows the plan {wait}.").format(wait=wait_shown(scenario))
    sheet.paragraphs([shown], bold=True)
    sheet.table(_totals_table(result))
    sheet.table(_options_table(scenario))
    for heading, texts in (
        (_("Assumptions"), assumption_sentences(scenario)),
        (_("Limits"), main_limits(scenario)),
        ("", [source_line(), stamp()]),
    ):
        sheet.paragraphs([heading], bold=True)
        sheet.paragraphs(texts)


def _totals_table(result: Run) -> Table:
    baseline = _("With no further doses") if result.campaign_under_way else _("With no vaccine")
    rows: list[list[Cell]] = []
    for outcome, name in _OUTCOMES.items():
        planned, without = getattr(result, outcome), getattr(result, f"{outcome}_without_vaccine")
        rows.append([_(name), planned, without, without - planned])
    rows.append([_("Fully vaccinated"), result.fully_vaccinated, None, None])
    return text_table([_("Outcome"), _("With this plan"), baseline, _("Averted")], rows)


def _options_table(scenario: Scenario) -> Table:
    comparison = compare(scenario)
    notes = dict.fromkeys(comparison.equally_good_days, _("About as good"))
    notes[comparison.advised_interval_days] = _("Advised")
    rows: list[list[Cell]] = [
        [
            format_interval(row.interval_days) if row.interval_days else _("One dose only"),
            *(getattr(row, outcome) for outcome in _OUTCOMES),
            notes.get(row.interval_days),
        ]
        for row in comparison.intervals
    ]
    return text_table([_("Dose interval"), *map(_, _OUTCOMES.values()), _("Note")], rows)


def _age_table(scenario: Scenario, result: Run) -> Table:
    daily = result.daily
    counts = {
        _("Population"): list(scenario.place.population),
        _("First doses"): list(map(sum, daily.first_doses_by_age)),
        _("Second doses"): list(map(sum, daily.second_doses_by_age)),
        **{_(name): getattr(result, f"{key}_by_age") for key, name in _OUTCOMES.items()},
    }
    table = table_of(
        (Column(_("Ages")), [*age_labels(scenario.place.age_groups), _("All ages")]),
        *(
            (Column(name, decimals_for(sum(values) / 10)), [*values, sum(values)])
            for name, values in counts.items()
        ),
    )
    return naming_the_wait(table, scenario, column=2)


def _daily_table(scenario: Scenario, result: Run) -> Table:
    """Totals first, then each series for every age group."""
    daily, labels = result.daily, age_labels(scenario.place.age_groups)
    years_lost = np.array(scenario.place.life_years_per_death)[:, None] * daily.deaths_by_age
    counts = {
        _("First doses"): np.array(daily.first_doses_by_age),
        _("Second doses"): np.array(daily.second_doses_by_age),
        _("Cases"): np.array(daily.cases_by_age),
        _("Admissions"): np.array(daily.admissions_by_age),
        _("Deaths"): np.array(daily.deaths_by_age),
        _("Years of life lost"): years_lost,
    }
    shares = {
        _("At least one dose"): daily.first_dose_coverage_by_age,
        _("Two doses"): daily.full_coverage_by_age,
    }

    def counted(name: str, series: list[float]) -> tuple[Column, Iterable[Cell]]:
        return Column(name, decimals_for(max(series)) if any(series) else 0), series

    table = table_of(
        day_column(range(scenario.horizon_days), scenario.start_date),
        *(counted(name, by_age.sum(axis=0).tolist()) for name, by_age in counts.items()),
        (Column(_("Stock")), daily.stock),
        *(
            counted(f"{name}, {label}", series)
            for name, by_age in counts.items()
            for label, series in zip(labels, by_age.tolist(), strict=True)
        ),
        *(
            (Column(f"{name}, {label}", 1, percent=True), series)
            for name, by_age in shares.items()
            for label, series in zip(labels, by_age, strict=True)
        ),
    )
    return naming_the_wait(table, scenario)
