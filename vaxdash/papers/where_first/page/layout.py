"""This module declares the controls and tabs of "Where first?"."""

from collections.abc import Callable
from dataclasses import replace

from vaxdash.page_kit.page import (
    Answer,
    Block,
    Control,
    Example,
    Group,
    Job,
    Listing,
    Note,
    Page,
    Tab,
    View,
)
from vaxdash.page_kit.shared_controls import OWN_PLACE, PLACE, START_DATE, SUPPLY
from vaxdash.papers.disease import other_disease_answer
from vaxdash.papers.page import OTHER_DISEASE, Viewers
from vaxdash.papers.where_first.analysis.results import WhereFirstResult, map_period_days
from vaxdash.papers.where_first.page.dialogs import MOBILITY, POPULATION, STAGES
from vaxdash.papers.where_first.report import answer as words
from vaxdash.papers.where_first.report import regions
from vaxdash.papers.where_first.report.charts import epidemic_charts, infections_chart
from vaxdash.papers.where_first.report.exports import briefing, workbook_bytes
from vaxdash.papers.where_first.report.maps import gains_map, infections_map
from vaxdash.papers.where_first.report.method import method_section
from vaxdash.papers.where_first.setup.geography import has_built_in_map
from vaxdash.papers.where_first.setup.population_map import no_map_sentence
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.where_first import ARGENTINA_CAMPAIGN, MapDisease
from vaxdash.text.formats import format_date, format_day
from vaxdash.text.language import N_, _


def _compute(scenario: Scenario, show: Callable[[WhereFirstResult], View]) -> Job:
    computed = scenario.model_copy(update={"where_first": scenario.where_first.as_computed()})
    return Job("where-first", computed, show)


def _answer(scenario: Scenario, result: WhereFirstResult) -> View:
    return [
        words.answer(scenario, result),
        *words.key_figures(scenario, result),
        infections_chart(scenario, result),
        gains_map(scenario, result),
    ]


def _map(scenario: Scenario, result: WhereFirstResult) -> View:
    return [infections_map(scenario, result)]


def _regions(scenario: Scenario, result: WhereFirstResult) -> View:
    title, table = regions.regions_title(scenario, result), regions.regions_table(scenario, result)
    view: list[Block] = [
        Note(regions.not_a_shipping_plan()),
        *regions.regions_charts(scenario, result),
        Listing("where-first-regions", title, table, in_workbook=True),
        *map(Note, regions.regions_notes(result)),
    ]
    if len(result.regions) == 1 and result.regions_from != "borrowed_map":
        title = regions.dense_areas_title(result)
        view.append(Listing("where-first-dense", title, regions.dense_areas_table(result)))
    return view


def _refusal(scenario: Scenario) -> Answer | None:
    if refusal := other_disease_answer(scenario):
        return refusal
    if scenario.where_first.population_table or has_built_in_map(scenario.place.preset):
        return None
    where = _("You will find the upload under “{group}”.").format(group=_("Population map"))
    return Answer(no_map_sentence(), [where])


def _has_stages(scenario: Scenario) -> bool:
    return bool(scenario.where_first.stages)


def _uses_main_supply(scenario: Scenario) -> bool:
    return not _has_stages(scenario)


def _map_day(scenario: Scenario) -> int:
    return min(scenario.where_first.map_day, scenario.where_first.days - 1)


def _map_date(scenario: Scenario) -> str:
    start = words.first_case_date(scenario)
    return format_day(_map_day(scenario), start) if start else ""


def _start_date_meaning(scenario: Scenario) -> str:
    first_case = words.first_case_date(scenario)
    message = _("Vaccination starts on this date. The first case was on {date}.")
    return message.format(date=format_date(first_case)) if first_case else ""


_VIEWERS = Viewers(_compute, _refusal)
PAGE = Page(
    name="where-first",
    title=N_("Where first"),
    answer=_VIEWERS.answer(_answer),
    controls=[
        OTHER_DISEASE,
        PLACE,
        OWN_PLACE,
        Control("where_first.dense_threshold", slider=(0.01, 1, 0.01)),
        Control(
            "where_first.vaccination_start_day",
            slider=lambda scenario: (0, scenario.where_first.days, 5),
            # With stages it still ties the days to the calendar.
            shown=lambda scenario: _uses_main_supply(scenario) or bool(scenario.start_date),
        ),
        Control("where_first.vaccine_immunity_days", slider=(30, 720, 10)),
        Group(
            "where-supply",
            N_("Supply"),
            [
                *(replace(control, shown=_uses_main_supply) for control in SUPPLY),
                Control("where_first.doses_per_person"),
                STAGES,
                Control("where_first.first_stage_pace", shown=_has_stages),
                Control("where_first.later_stage_pace", shown=_has_stages),
                Control("where_first.dense_only"),
            ],
        ),
        Group(
            "where-map",
            N_("Population map"),
            [
                POPULATION,
                Control("where_first.cell_km"),
                Control("where_first.highest_density_per_km2"),
            ],
        ),
        Group(
            "where-mobility",
            N_("Mobility"),
            [
                MOBILITY,
                replace(START_DATE, caution=_start_date_meaning),
                Control("where_first.long_trips"),
            ],
        ),
        Group(
            "where-more",
            N_("More assumptions"),
            [
                Control("where_first.days"),
                Control("where_first.runs"),
                Control("where_first.seed"),
                *(Control(f"where_first.disease.{name}") for name in MapDisease.model_fields),
            ],
        ),
    ],
    tabs=[
        Tab("where-regions", N_("Doses by region"), _VIEWERS.tab(_regions)),
        Tab(
            "where-map",
            N_("Map over time"),
            _VIEWERS.tab(_map),
            controls=[
                Control(
                    "where_first.map_day",
                    slider=lambda scenario: (
                        0,
                        scenario.where_first.days - 1,
                        map_period_days(scenario.where_first.days),
                    ),
                    value=_map_day,
                    note=_map_date,
                )
            ],
        ),
        Tab("where-epidemic", N_("Epidemic over time"), _VIEWERS.tab(epidemic_charts)),
    ],
    method=lambda: [method_section()],
    briefing=_VIEWERS.briefing(briefing),
    workbook=_VIEWERS.workbook(workbook_bytes),
    examples=[
        Example(
            N_("The paper's campaign in Argentina"),
            {
                "version": 1,
                "start_date": "2021-01-27",
                "place": {"preset": "ARG"},
                "where_first": ARGENTINA_CAMPAIGN,
            },
        )
    ],
)
