"""What a fall in deliveries does to the optimised plan and to the cautious one."""

from vaxdash.questions.dose_interval.analysis.results import PolicyUnderShock, ShockTest
from vaxdash.questions.dose_interval.report.assumptions import footnote
from vaxdash.report.axes import Axis, time_axis
from vaxdash.report.bars import Bar, bar_figure
from vaxdash.report.chart import Chart
from vaxdash.report.document import Answer
from vaxdash.report.figures import Line, Marker, Panel, line_figure, lines_table
from vaxdash.report.style import GREEN, PURPLE
from vaxdash.report.table import Column, Table, day_column
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_about,
    format_day,
    format_days,
    format_interval,
    format_number,
    format_share,
    round_about,
)
from vaxdash.text.language import _


def shock_answer(scenario: Scenario, result: ShockTest) -> Answer:
    plan = result.optimised
    details = [_setting(scenario, result)]
    if plan.late_people >= 0.5:
        if plan.still_waiting_people >= 0.5:
            sentence = _("By the end they have waited {mean} longer on average, some {longest}.")
        else:
            sentence = _("They wait {mean} longer on average, and {longest} at most.")
        details.append(
            sentence.format(
                mean=format_days(round(plan.mean_delay_days)),
                longest=format_days(plan.longest_delay_days),
            )
        )
    if plan.still_waiting_people >= 0.5:
        details.append(
            _("About {count} still wait at the end.").format(
                count=format_about(plan.still_waiting_people)
            )
        )
    cost = plan.deaths - plan.deaths_without_shock
    if round_about(cost) >= 2:
        details.append(_("The fall costs about {count} deaths.").format(count=format_about(cost)))
    details.append(f"{_policy_title(result)}.")
    return Answer(f"{_late_title(plan)}.", details)


def _setting(scenario: Scenario, result: ShockTest) -> str:
    return _("Deliveries fall by {share} from {day}, with a wait of {interval}.").format(
        share=format_share(result.fall),
        day=format_day(result.from_day, scenario.start_date),
        interval=format_interval(result.interval_days),
    )


def _late_title(plan: PolicyUnderShock) -> str:
    if plan.late_people < 0.5:
        return _("The fall makes no second dose late")
    return _("The fall makes about {count} second doses late").format(
        count=format_about(plan.late_people)
    )


def _policy_title(result: ShockTest) -> str:
    extra = result.hold_back.deaths - result.optimised.deaths
    if round_about(abs(extra)) < 2:
        return _("Holding back second doses would not change deaths")
    if extra > 0:
        title = _("Even with the fall, holding back second doses costs about {count} more deaths")
    else:
        title = _("With the fall, holding back second doses averts about {count} deaths")
    return title.format(count=format_about(abs(extra)))


def _policies(result: ShockTest) -> list[tuple[str, PolicyUnderShock, str, str]]:
    return [
        (_("Optimised plan"), result.optimised, PURPLE, "solid"),
        (_("Hold back"), result.hold_back, GREEN, "dash"),
    ]


def shock_table(result: ShockTest) -> Table:
    columns = [
        _("Policy"),
        _("Deaths without the fall"),
        _("Deaths with the fall"),
        _("Of these, from late doses"),
        _("Late second doses"),
        _("Mean delay, in days"),
        _("Longest delay, in days"),
    ]
    rows: list[list[str | float]] = [
        [
            name,
            policy.deaths_without_shock,
            policy.deaths,
            policy.deaths_from_lateness,
            policy.late_people,
            policy.mean_delay_days,
            policy.longest_delay_days,
        ]
        for name, policy, _colour, _dash in _policies(result)
    ]
    return Table([Column(name) for name in columns], rows)


def shock_charts(scenario: Scenario, result: ShockTest) -> list[Chart]:
    meaning = _("To hold back is to store a second dose for each first.")
    note = f"{_setting(scenario, result)} {meaning} {footnote(scenario)}"
    days = range(len(result.optimised.overdue_people))
    lines = [
        Line(name, days, policy.overdue_people, colour, dash)
        for name, policy, colour, dash in _policies(result)
    ]
    markers = [Marker(_("Deliveries fall"), result.from_day)] if result.from_day in days else []
    bars = [
        Bar(case.format(policy=name), deaths, format_number(deaths), colour, with_fall)
        for name, policy, colour, _dash in _policies(result)
        for case, deaths, with_fall in (
            (_("{policy}, no fall"), policy.deaths_without_shock, False),
            (_("{policy}, with the fall"), policy.deaths, True),
        )
    ]
    return [
        Chart(
            "shock-overdue",
            _late_title(result.optimised),
            _("People whose second dose is overdue, on each day."),
            note,
            line_figure(lines, time_axis(scenario.start_date, days[-1]), Axis(), markers),
            lines_table(day_column(days, scenario.start_date), [Panel(lines, Axis())]),
        ),
        Chart(
            "shock-deaths",
            _policy_title(result),
            _("Deaths over {period}.").format(period=format_days(scenario.horizon_days)),
            note,
            bar_figure(bars, Axis()),
            shock_table(result),
        ),
    ]
