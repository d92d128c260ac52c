"""One Excel workbook: the summary, the weekly plan, the daily series and the inputs."""

from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.report.advice import answer
from vaxdash.questions.dose_interval.report.assumptions import assumption_sentences, source_line
from vaxdash.questions.dose_interval.report.epidemic_charts import epidemic_charts
from vaxdash.questions.dose_interval.report.interval_charts import interval_table
from vaxdash.questions.dose_interval.report.rollout import rollout_chart, weekly_plan_table
from vaxdash.questions.dose_interval.report.wording import baseline_sentence
from vaxdash.report.chart import stamp
from vaxdash.report.inputs import list_inputs
from vaxdash.report.table import Column, Table
from vaxdash.report.workbook import Sheet, Workbook
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def workbook_bytes(scenario: Scenario) -> bytes:
    book = Workbook()
    # Translators: the four sheet names take at most 31 letters, and none of []:*?/\
    _write_summary(book.sheet(_("Summary")), scenario)
    book.sheet(_("Weekly plan")).whole_table(weekly_plan_table(scenario))
    book.sheet(_("Daily series")).whole_table(_daily_table(scenario))
    book.sheet(_("Inputs")).inputs(list_inputs(scenario))
    return book.content()


def _write_summary(sheet: Sheet, scenario: Scenario) -> None:
    said, advice = answer(scenario), advise(scenario)
    run = advice.run
    sheet.paragraphs([scenario.name, said.headline], bold=True)
    sheet.paragraphs([*said.details, *said.warnings])
    sheet.row += 1
    totals = {
        Column(f"{_('Dose interval')} ({_('days')})"): run.interval_days,
        Column(_("Deaths")): run.deaths,
        Column(f"{_('Deaths averted')}. {baseline_sentence(run.campaign_under_way)}"): (
            run.deaths_without_vaccine - run.deaths
        ),
        Column(_("Admissions")): run.admissions,
        Column(_("Fully vaccinated")): run.fully_vaccinated,
    }
    sheet.table(Table(list(totals), [list(totals.values())]))
    sheet.table(interval_table(advice.comparison))
    sheet.paragraphs([_("Assumptions")], bold=True)
    sheet.paragraphs([*assumption_sentences(scenario), source_line(), stamp()])


def _daily_table(scenario: Scenario) -> Table:
    """The charts' own tables, joined on their days, so that the numbers cannot differ."""
    doses = rollout_chart(scenario).table
    admissions, deaths, coverage = (chart.table for chart in epidemic_charts(scenario))
    columns, rows = list(doses.columns), [list(row) for row in doses.rows]
    for prefix, table in (
        (f"{_('Admissions')}, ", admissions),
        (f"{_('Deaths')}, ", deaths),
        ("", coverage),
    ):
        columns += [Column(prefix + c.name, c.decimals, c.percent) for c in table.columns[1:]]
        for row, more in zip(rows, table.rows, strict=True):
            row += more[1:]
    return Table(columns, rows)
