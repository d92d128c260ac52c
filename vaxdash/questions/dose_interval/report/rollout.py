"""The plan: doses by day (the paper's Fig. 2) and by week."""

from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.report.assumptions import footnote
from vaxdash.questions.dose_interval.report.wording import TOTAL_DIGITS
from vaxdash.report.axes import Axis, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Panel, panels_figure
from vaxdash.report.style import GREEN, MUTED, PURPLE
from vaxdash.report.table import Cell, Column, Table, day_column, table_of
from vaxdash.scenario.ages import age_labels
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import day_or_date, format_about, format_interval
from vaxdash.text.language import _


def rollout_chart(scenario: Scenario) -> Chart:
    run = advise(scenario).run
    daily, days = run.daily, range(scenario.horizon_days)
    first = Line(_("First doses"), days, daily.first_doses, GREEN, steps=True, filled=True)
    second = Line(_("Second doses"), days, daily.second_doses, PURPLE, "dot", steps=True)
    stock = Line(_("Stock"), days, daily.stock, MUTED, filled=True)
    first_doses, second_doses = sum(first.y), sum(second.y)
    if first_doses + second_doses < 0.5:
        title = _("No doses are given")
    else:
        title = _("The plan: about {first} first, {second} second doses").format(
            first=format_about(first_doses, TOTAL_DIGITS),
            second=format_about(second_doses, TOTAL_DIGITS),
        )
    return Chart(
        "rollout",
        title,
        _("Doses a day, and stock, with a wait of {interval}.").format(
            interval=format_interval(run.interval_days)
        ),
        footnote(scenario),
        panels_figure(
            [Panel([first, second], Axis(), weight=2), Panel([stock], Axis())],
            time_axis(scenario.start_date, days[-1]),
        ),
        table_of(
            day_column(days, scenario.start_date),
            *((Column(line.label), line.y) for line in (first, second, stock)),
        ),
    )


def weekly_plan_table(scenario: Scenario) -> Table:
    limits = {"supply": _("Supply"), "capacity": _("Capacity"), "demand": _("Demand")}
    names = [
        _("From") if scenario.start_date else _("From day"),
        _("To") if scenario.start_date else _("To day"),
        _("Usable deliveries"),
        *(f"{_('First doses')}, {age}" for age in age_labels(scenario.place.age_groups)),
        *(f"{_('Second doses')}, {age}" for age in age_labels(scenario.place.age_groups)),
        _("Closing stock"),
        _("Limited by"),
    ]
    rows: list[list[Cell]] = [
        [
            day_or_date(week.first_day, scenario.start_date),
            day_or_date(week.last_day, scenario.start_date),
            week.supply,
            *week.first_doses_by_age,
            *week.second_doses_by_age,
            week.closing_stock,
            limits[week.limited_by],
        ]
        for week in advise(scenario).run.weeks
    ]
    return Table([Column(name) for name in names], rows)
