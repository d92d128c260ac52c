"""This module declares the controls, the view and the upload of "Who first?"."""

from collections.abc import Callable

from vaxdash.errors import InputError
from vaxdash.page_kit.declarations import value_at
from vaxdash.page_kit.page import Control, Group, Job, Listing, Page, View
from vaxdash.page_kit.shared_controls import OWN_PLACE, PLACE, START_DATE, SUPPLY
from vaxdash.page_kit.uploads.dialog import Outcome
from vaxdash.page_kit.uploads.series import series_upload
from vaxdash.papers.disease import other_disease_answer
from vaxdash.papers.page import OTHER_DISEASE, Viewers
from vaxdash.papers.who_first.analysis.deaths_fit import checked_deaths
from vaxdash.papers.who_first.analysis.strategies import WhoFirstResult, who_first
from vaxdash.papers.who_first.report import charts
from vaxdash.papers.who_first.report.answer import GROUP_AGES
from vaxdash.papers.who_first.report.exports import briefing, workbook_bytes
from vaxdash.papers.who_first.report.method import method_section
from vaxdash.papers.who_first.setup import day_0_date
from vaxdash.scenario.place import TODAYS_COUNTS
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.who_first import LONGEST_SERIES_DAYS, SHORTEST_SERIES_DAYS
from vaxdash.tables import Series
from vaxdash.text.formats import format_date, format_day, format_number
from vaxdash.text.language import N_, _

_DEATHS = "who_first.deaths"


def _compute(scenario: Scenario, show: Callable[[WhoFirstResult], View]) -> View | Job:
    # Only a fit is slow enough to be worth a job.
    return show(who_first(scenario)) if _is_typed_in(scenario) else Job("who-first", scenario, show)


def _answer(scenario: Scenario, result: WhoFirstResult) -> View:
    summary = briefing(scenario, result)
    totals = Listing("who-first-totals", _("Deaths"), charts.totals_table(result), in_workbook=True)
    return [summary.answer, *summary.figures, *summary.charts, totals]


def _uploaded(reading: Series, scenario: Scenario) -> Outcome:
    first_date, daily = reading.daily()
    if not SHORTEST_SERIES_DAYS <= len(daily) <= LONGEST_SERIES_DAYS:
        raise InputError(
            _("A fit needs {least} to {most} days of deaths. This file covers {count}.").format(
                least=SHORTEST_SERIES_DAYS,
                most=format_number(LONGEST_SERIES_DAYS),
                count=format_number(len(daily)),
            )
        )
    # Weeks spread over days leave long fractions, which would swell the link.
    counts = [None if count is None else round(count, 3) for count in daily]
    checked_deaths(counts, scenario.place)
    return Outcome(edits={_DEATHS: {"first_date": first_date.isoformat(), "daily": counts}})


def _summary(scenario: Scenario) -> str:
    series = scenario.who_first.deaths
    if series is None:
        return ""
    return _("{count} deaths, {first} to {last}").format(
        count=format_number(sum(filter(None, series.daily))),
        first=format_date(series.first_date),
        last=format_date(series.last_date),
    )


def _day(path: str) -> Control:
    def date_of(scenario: Scenario) -> str:
        day_0 = day_0_date(scenario)
        return format_day(value_at(scenario, path), day_0) if day_0 else ""

    return Control(path, slider=(0, 365, 1), note=date_of)


def _group_ages(scenario: Scenario) -> str:
    return _("Ages {ages}").format(ages=GROUP_AGES)


def _todays_count(name: str) -> Control:
    """Make a control that shows only if the scenario gives today's epidemic by this count."""

    def shown(scenario: Scenario) -> bool:
        given = [each for each in TODAYS_COUNTS if getattr(scenario.place, each) is not None]
        return _is_typed_in(scenario) and given[-1] == name

    return Control(f"place.{name}", shown=shown)


def _has_deaths(scenario: Scenario) -> bool:
    return scenario.who_first.deaths is not None


def _is_typed_in(scenario: Scenario) -> bool:
    """Tell whether today's epidemic is typed in, and not fitted here or on the main page."""
    return scenario.who_first.deaths is None and scenario.epidemic.reported is None


_VIEWERS = Viewers(_compute, other_disease_answer)
PAGE = Page(
    name="who-first",
    title=N_("Who first"),
    answer=_VIEWERS.answer(_answer),
    method=lambda: [method_section()],
    briefing=_VIEWERS.briefing(briefing),
    workbook=_VIEWERS.workbook(workbook_bytes),
    controls=[
        OTHER_DISEASE,
        PLACE,
        OWN_PLACE,
        Control("who_first.efficacy", slider=(0, 1, 0.01)),
        Control("who_first.group_share", slider=(0.01, 0.99, 0.01), note=_group_ages),
        _day("who_first.vaccination_start_day"),
        _day("who_first.distancing_end_day"),
        series_upload(
            "deaths",
            N_("Fit to reported deaths"),
            kind="deaths",
            outcome=_uploaded,
            summary=_summary,
            clear={_DEATHS: None},
        ),
        Group("supply", N_("Supply"), SUPPLY),
        Group(
            "more",
            N_("More assumptions"),
            [
                START_DATE,
                Control("who_first.horizon_days"),
                Control("epidemic.rt", slider=(0.5, 2.5, 0.05), shown=_is_typed_in),
                *map(_todays_count, TODAYS_COUNTS),
                Control("place.recovered_share", shown=_is_typed_in),
                Control("who_first.step_days", shown=_has_deaths),
                Control("who_first.immune_before_series", shown=_has_deaths),
                Control("who_first.births_per_1000"),
                Control("who_first.other_deaths_per_1000"),
            ],
        ),
    ],
)
