"""The main page: how long to wait between two doses."""

from collections.abc import Sequence

from vaxdash.page_kit.page import Block, Clickable, Example, Job, Listing, Note, Page, Tab, View
from vaxdash.presets.vaccines import PAPER_VACCINES
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.analysis.curves import with_vaccine
from vaxdash.questions.dose_interval.analysis.results import Confidence, IntervalMap
from vaxdash.questions.dose_interval.analysis.shock import supply_shock
from vaxdash.questions.dose_interval.page.controls import CONTROLS, FIRST_DOSE_SHARE, RANGES, SHOCK
from vaxdash.questions.dose_interval.report import advice, confidence, interval_charts, shock
from vaxdash.questions.dose_interval.report.briefing import interval_briefing
from vaxdash.questions.dose_interval.report.epidemic_charts import epidemic_charts
from vaxdash.questions.dose_interval.report.map_chart import map_chart
from vaxdash.questions.dose_interval.report.method import method_sections
from vaxdash.questions.dose_interval.report.pinned import (
    differences_table,
    outcomes_table,
    pinned_charts,
)
from vaxdash.questions.dose_interval.report.rollout import rollout_chart, weekly_plan_table
from vaxdash.questions.dose_interval.report.workbook import workbook_bytes
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_interval
from vaxdash.text.language import N_, _


def _answer(scenario: Scenario) -> View:
    return [
        advice.answer(scenario),
        *advice.key_figures(scenario),
        interval_charts.efficacy_chart(scenario),
        rollout_chart(scenario),
    ]


def _followup(scenario: Scenario) -> Job:
    def show(result: Confidence) -> View:
        sureness = confidence.confidence_sentence(scenario, result)
        return [Note(sureness), Note(advice.evidence_sentence(scenario))]

    return Job("uncertainty", scenario, show)


def _maps(scenario: Scenario) -> View:
    chosen = scenario.vaccine.preset
    others = (with_vaccine(scenario, name) for name in PAPER_VACCINES if name != chosen)
    return [
        Note(_("Click a cell to move the sliders there.")),
        *map(_map, (scenario, *others)),
    ]


def _map(scenario: Scenario) -> Job:
    def show(result: IntervalMap) -> View:
        paths = ("supply.production_per_day", FIRST_DOSE_SHARE)
        vaccine = {"vaccine.preset": scenario.vaccine.preset}
        return [Clickable(map_chart(scenario, result), paths, vaccine)]

    return Job("map", scenario, show)


def _epidemic(scenario: Scenario) -> Job:
    return Job(
        "uncertainty",
        scenario,
        show=lambda result: epidemic_charts(scenario, result),
        meanwhile=lambda: epidemic_charts(scenario),
    )


def _how_sure(scenario: Scenario) -> Job:
    return Job(
        "uncertainty", scenario, lambda result: confidence.confidence_charts(scenario, result)
    )


def _shock(scenario: Scenario) -> View:
    result = supply_shock(scenario)
    return [
        shock.shock_answer(scenario, result),
        *shock.shock_charts(scenario, result),
        Listing("supply-shock-totals", "", shock.shock_table(result)),
    ]


def _weekly_plan(scenario: Scenario) -> View:
    title = _("Week by week, with {interval} between doses").format(
        interval=format_interval(chosen_option(scenario))
    )
    return [Listing("weekly-plan", title, weekly_plan_table(scenario), in_workbook=True)]


def _pinned(named: Sequence[tuple[str, Scenario]]) -> View:
    view: list[Block] = [Listing("pinned-outcomes", _("Outcomes"), outcomes_table(named))]
    view += pinned_charts(named)
    if (differences := differences_table(named)).rows:
        view.append(Listing("pinned-inputs", _("Inputs that differ"), differences))
    return view


def _briefing(scenario: Scenario) -> Job:
    return Job("uncertainty", scenario, lambda result: [interval_briefing(scenario, result)])


# Made up, to show the form of a delivery schedule.
_IRREGULAR_DELIVERIES = {
    "2021-03-15": 4_000_000,
    "2021-04-26": 1_500_000,
    "2021-06-21": 8_000_000,
    "2021-07-12": 2_000_000,
    "2021-09-20": 10_000_000,
    "2021-11-29": 6_000_000,
}

_EXAMPLES = (
    Example(N_("The paper's setting"), {"version": 1}),
    Example(
        N_("Weak first dose"),
        {"version": 1, "vaccine": {"preset": "CoronaVac", "first_dose_relative_efficacy": 0.35}},
    ),
    Example(
        N_("Scarce supply"),
        {"version": 1, "supply": {"initial_stock": 200_000, "production_per_day": 30_000}},
    ),
    Example(
        N_("Irregular deliveries"),
        {
            "version": 1,
            "start_date": "2021-03-01",
            "supply": {
                "production_per_day": 0,
                "deliveries": [
                    {"date": date, "doses": doses} for date, doses in _IRREGULAR_DELIVERIES.items()
                ],
            },
        },
    ),
)

PAGE = Page(
    name="dose-interval",
    title=N_("Dose interval"),
    answer=_answer,
    controls=CONTROLS,
    tabs=(
        Tab("intervals", N_("By interval"), lambda one: [interval_charts.interval_chart(one)]),
        Tab("map", N_("Best-interval map"), _maps),
        Tab("vaccines", N_("By vaccine and Rt"), interval_charts.efficacy_grid_charts),
        Tab("epidemic", N_("Epidemic over time"), _epidemic),
        Tab("how-sure", N_("How sure"), _how_sure, [RANGES]),
        Tab("shock", N_("Supply shock"), _shock, SHOCK),
        Tab("plan", N_("Weekly plan"), _weekly_plan),
    ),
    followup=_followup,
    briefing=_briefing,
    examples=_EXAMPLES,
    method_for=method_sections,
    workbook=workbook_bytes,
    compare_pinned=_pinned,
)
