"""This module fills the briefing and the workbook of "Who first?"."""

from vaxdash.papers.who_first.analysis.strategies import WhoFirstResult
from vaxdash.papers.who_first.report import charts
from vaxdash.papers.who_first.report.answer import (
    answer,
    footnote,
    key_figures,
    limits,
    simulated_scenario,
)
from vaxdash.papers.workbook import SUPPLY_INPUTS, inputs_used, joined_tables
from vaxdash.report.briefing import Briefing
from vaxdash.report.workbook import briefing_workbook
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def briefing(scenario: Scenario, result: WhoFirstResult) -> Briefing:
    return Briefing(
        answer(scenario, result),
        [
            charts.outcome_chart(scenario, result, "deaths"),
            charts.contacts_chart(scenario, result),
            *(charts.fit_charts(scenario, result.fit) if result.fit else ()),
            charts.outcome_chart(scenario, result, "symptomatic_cases"),
        ],
        key_figures(scenario, result),
        assumptions=[footnote(scenario, result)],
        limits=limits(),
    )


def workbook_bytes(scenario: Scenario, result: WhoFirstResult) -> bytes:
    summary = briefing(scenario, result)
    deaths, _by_contacts, *of_the_fit, cases = (chart.table for chart in summary.charts)
    daily = {_("Total deaths"): deaths, _("Total cases"): cases}
    # Translators: sheet names take at most 31 letters, and none of []:*?/\
    tables = {_("Deaths"): charts.totals_table(result), _("Daily series"): joined_tables(daily)}
    shared = ["start_date", "place.mixing", "place.contacts", *SUPPLY_INPUTS]
    if result.fit:
        tables[_("Fit")], tables[_("Transmission")] = of_the_fit
    else:
        shared += [
            "epidemic.rt",
            "place.recovered_share",
            "place.admissions_per_day",
            "place.cases_per_",
        ]
    used = inputs_used(simulated_scenario(scenario), "who_first", shared)
    return briefing_workbook(scenario, summary, tables, used)
