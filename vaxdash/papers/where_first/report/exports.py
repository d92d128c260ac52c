"""This module fills the briefing and the workbook of "Where first?"."""

from vaxdash.papers.where_first.analysis.results import WhereFirstResult
from vaxdash.papers.where_first.report.answer import answer, first_case_date, key_figures
from vaxdash.papers.where_first.report.assumptions import built_in_map_limit, limits
from vaxdash.papers.where_first.report.charts import epidemic_charts, infections_chart
from vaxdash.papers.where_first.report.maps import gains_map
from vaxdash.papers.where_first.report.regions import (
    not_a_shipping_plan,
    regions_charts,
    regions_table,
)
from vaxdash.papers.workbook import SUPPLY_INPUTS, inputs_used, joined_tables
from vaxdash.report.briefing import Briefing
from vaxdash.report.table import Column, day_column, table_of
from vaxdash.report.workbook import briefing_workbook
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def briefing(scenario: Scenario, result: WhereFirstResult) -> Briefing:
    charts = [
        infections_chart(scenario, result),
        *regions_charts(scenario, result),
        gains_map(scenario, result),
    ]
    of_the_map = [] if scenario.where_first.population_table else [built_in_map_limit()]
    figures = key_figures(scenario, result)
    all_limits = [not_a_shipping_plan(), *limits(), *of_the_map]
    return Briefing(answer(scenario, result), charts, figures, limits=all_limits)


def workbook_bytes(scenario: Scenario, result: WhereFirstResult) -> bytes:
    inputs, start = scenario.where_first, first_case_date(scenario)
    daily = {
        chart.subtitle.partition(".")[0]: chart.table for chart in epidemic_charts(scenario, result)
    }
    # Translators: sheet names take at most 31 letters, and none of []:*?/\
    tables = {
        _("Doses by region"): regions_table(scenario, result),
        _("Daily series"): joined_tables(daily),
        _("Map"): gains_map(scenario, result).table,
        _("Mobility"): table_of(
            day_column([step.from_day for step in inputs.mobility], start),
            (Column(_("Mobility"), 1, percent=True), [step.mobility for step in inputs.mobility]),
            (Column(_("Noise"), 2), [step.noise for step in inputs.mobility]),
        ),
    }
    shared = ["start_date"]
    if inputs.stages:
        tables[_("Delivery stages")] = table_of(
            day_column([stage.day for stage in inputs.stages], start),
            (Column(_("Doses")), [stage.doses for stage in inputs.stages]),
        )
    else:
        shared += SUPPLY_INPUTS
    used = inputs_used(scenario, "where_first", shared)
    return briefing_workbook(scenario, briefing(scenario, result), tables, used)
