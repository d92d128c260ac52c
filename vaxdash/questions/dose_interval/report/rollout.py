"""The plan: doses by day (the paper's Fig. 2) and by week."""

from collections.abc import Sequence

import numpy as np

from vaxdash.questions.dose_interval.analysis.called_ages import (
    CalledRange,
    first_dose_ages,
    second_dose_ages,
)
from vaxdash.questions.dose_interval.analysis.results import Daily, Run
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.assumptions import footnote, naming_the_wait, wait_shown
from vaxdash.questions.dose_interval.report.wording import TOTAL_DIGITS
from vaxdash.report.axes import Axis, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, panels_figure
from vaxdash.report.groups import groups_called
from vaxdash.report.style import GREEN, MUTED, ORANGE, PURPLE
from vaxdash.report.table import Cell, Column, Table, day_column, table_of
from vaxdash.scenario.ages import OLDEST_AGE, age_labels
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    DAYS_PER_WEEK,
    day_or_date,
    format_about,
    format_day,
    format_list,
    format_number,
)
from vaxdash.text.language import _

_QUIET_DAYS_SHOWN = 14


def people_reached(scenario: Scenario, result: Run) -> float:
    """Count those with at least one dose by the last day, doses before day 0 included."""
    return float(
        np.array(result.daily.first_dose_coverage_by_age)[:, -1] @ scenario.place.population
    )


def _active_days(daily: Daily) -> int:
    """Count the days until the last dose arrives, is given or expires; all, if none ever does."""
    moved = np.abs(daily.supply) + daily.first_doses + daily.second_doses + daily.expired
    still_to_move = moved[::-1].cumsum()[::-1]
    return int((still_to_move >= 0.5).sum()) or len(moved)


def rollout_chart(scenario: Scenario) -> Chart:
    result = run(scenario)
    daily, active_days = result.daily, _active_days(result.daily)
    # A round of a few days would be a sliver on a year's axis.
    days = range(min(active_days + _QUIET_DAYS_SHOWN, scenario.horizon_days))
    shown = slice(len(days))
    doses = [
        Line(_("First doses"), days, daily.first_doses[shown], GREEN, steps=True, filled=True),
        Line(_("Second doses"), days, daily.second_doses[shown], PURPLE, "dot", steps=True),
    ][: 1 if result.interval_days is None else 2]
    stock = [Line(_("Stock"), days, daily.stock[shown], MUTED, filled=True)]
    if result.expired_doses >= 0.5:
        expired = np.cumsum(daily.expired)[shown].tolist()
        stock.append(Line(_("Expired so far"), days, expired, ORANGE, "dash"))
    subtitle = _("Doses a day, and stock, {wait}.").format(wait=wait_shown(scenario))
    if len(days) < scenario.horizon_days:
        last_day = format_day(active_days - 1, scenario.start_date)
        subtitle += " " + _("None after {day}.").format(day=last_day)
    table = table_of(
        day_column(days, scenario.start_date),
        *((Column(line.label), line.y) for line in (*doses, *stock)),
    )
    return Chart(
        "rollout",
        _rollout_title(daily, is_one_dose=result.interval_days is None),
        subtitle,
        footnote(scenario),
        panels_figure(
            [Panel(doses, Axis(), weight=2), Panel(stock, _stock_axis(stock, doses[0]))],
            time_axis(scenario.start_date, days[-1]),
        ),
        naming_the_wait(table, scenario),
    )


def _stock_axis(stock: Sequence[Line], first_doses: Line) -> Axis:
    """Make it at least a day's doses high, or the planner's rounding would look like a stock."""
    usual = Axis()
    if max(max(line.y) for line in stock) >= max(first_doses.y):
        return usual
    return Axis(limits=usual.span(first_doses.y))


def _rollout_title(daily: Daily, is_one_dose: bool) -> str:
    first, second = sum(daily.first_doses), sum(daily.second_doses)
    if first + second < 0.5:
        return _("No doses are given")
    if is_one_dose:
        title = _("The plan: one dose each for about {first} people")
    else:
        title = _("The plan: about {first} first, {second} second doses")
    return title.format(
        first=format_about(first, TOTAL_DIGITS), second=format_about(second, TOTAL_DIGITS)
    )


def weekly_plan_title(scenario: Scenario) -> str:
    return _("Week by week, {wait}").format(wait=wait_shown(scenario))


def weekly_plan_table(scenario: Scenario, by_age: bool = False) -> Table:
    """List the weeks until the last dose moves. `by_age` adds a column for every age group."""
    result, start = run(scenario), scenario.start_date
    weeks = result.weeks[: -(-_active_days(result.daily) // DAYS_PER_WEEK)]
    limits = {"supply": _("Supply"), "capacity": _("Capacity"), "demand": _("Demand")}
    doses = [
        (
            _("First doses"),
            [week.first_doses_by_age for week in weeks],
            _("Groups called") if scenario.groups else _("Ages called"),
            [groups_called(scenario, week.first_doses_by_group) for week in weeks]
            if scenario.groups
            else list(map(_ages_text, first_dose_ages(scenario, result))),
        ),
        (
            _("Second doses"),
            [week.second_doses_by_age for week in weeks],
            _("Groups called back") if scenario.groups else _("Ages called back"),
            [groups_called(scenario, week.second_doses_by_group) for week in weeks]
            if scenario.groups
            else list(map(_ages_text, second_dose_ages(scenario, result))),
        ),
    ][: 1 if result.interval_days is None else 2]

    columns: dict[str, Sequence[Cell]] = {
        _("From") if start else _("From day"): [day_or_date(w.first_day, start) for w in weeks],
        _("To") if start else _("To day"): [day_or_date(w.last_day, start) for w in weeks],
        _("Usable deliveries"): [week.supply for week in weeks],
    }
    first_doses_column = len(columns)
    for name, counts, ages_name, called in doses:
        columns[name] = [sum(week) for week in counts]
        columns[ages_name] = called[: len(weeks)]
    if result.expired_doses >= 0.5:
        columns[_("Expired")] = [week.expired_doses for week in weeks]
    columns[_("Closing stock")] = [week.closing_stock for week in weeks]
    columns[_("Limited by")] = [limits[week.limited_by] for week in weeks]
    for name, counts, _ages_name, _called in doses if by_age else ():
        for index, label in enumerate(age_labels(scenario.place.age_groups)):
            columns[f"{name}, {label}"] = [week[index] for week in counts]
    table = table_of(*((Column(name), cells) for name, cells in columns.items()))
    return naming_the_wait(table, scenario, first_doses_column)


def _ages_text(called: Sequence[CalledRange]) -> str:
    """Write ages with an en dash: a spreadsheet would take 5-9 in a CSV file for a date."""
    texts = []
    for first, end in called:
        youngest = format_number(first, 1, trim=True)
        if end > OLDEST_AGE:
            texts.append(f"{youngest}+" if first else _("All ages"))
        else:
            texts.append(youngest if end - 1 <= first else f"{youngest}–{end - 1}")
    return format_list(texts)
