"""Named scenarios side by side."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from vaxdash.questions.dose_interval.analysis.advice import advise
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.report.advice import advised
from vaxdash.questions.dose_interval.report.assumptions import key_facts, source_line
from vaxdash.questions.dose_interval.report.wording import for_outcome
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, line_figure
from vaxdash.report.inputs import Input, list_inputs
from vaxdash.report.style import DASHES, PALETTE
from vaxdash.report.table import Cell, Column, Table, day_column, text_table
from vaxdash.scenario.scenario import Outcome, Scenario
from vaxdash.text.formats import format_date, format_interval, format_number, format_significant
from vaxdash.text.language import _

Pins = Sequence[tuple[str, Scenario]]
_MOST_ROWS_SPELLED_OUT = 3


def outcomes_table(pins: Pins) -> Table:
    columns = [
        *map(Column, (_("Scenario"), _("Advice"), _("Dose interval"))),
        *map(Column, (_("Deaths"), _("Deaths averted"), _("Admissions"))),
        Column(_("Fully vaccinated"), percent=True),
    ]
    rows: list[list[Cell]] = []
    for name, scenario in pins:
        advice = advise(scenario)
        run, comparison = advice.run, advice.comparison
        rows.append(
            [
                name,
                _("Any interval") if comparison.no_interval_matters else advised(comparison),
                format_interval(run.interval_days),
                run.deaths,
                run.deaths_without_vaccine - run.deaths,
                run.admissions,
                run.fully_vaccinated_share,
            ]
        )
    return Table(columns, rows)


def differences_table(pins: Pins) -> Table:
    """Only the inputs that differ; it has no rows if none does."""
    listed = [{item.path: item for item in list_inputs(scenario)} for _name, scenario in pins]
    every_input = {path: item for inputs in listed for path, item in inputs.items()}
    rows: list[list[Cell]] = []
    for path, example in every_input.items():
        items = [inputs.get(path) for inputs in listed]
        if len({item.value if item else None for item in items}) > 1:
            rows.append([example.heading, *map(_summary, items)])
    return text_table([_("Input"), *(name for name, _scenario in pins)], rows)


def _summary(item: Input | None) -> str:
    if item is None or not item.parts:
        return "–"
    if not item.is_dated:
        text = item.summary()
        return f"{text} ({_('borrowed')})" if item.borrowed else text
    if len(item.parts) <= _MOST_ROWS_SPELLED_OUT:
        return "; ".join(f"{name}: {item.shown(cell)}" for name, cell in item.parts)
    dates = [row.date for row in item.value]
    span = _("{count} dates, {first} to {last}").format(
        count=format_number(len(dates)), first=format_date(min(dates)), last=format_date(max(dates))
    )
    total = sum(cell for _name, cell in item.parts if isinstance(cell, float))
    return f"{span} (Σ {format_number(total)})" if item.about.unit else span


def pinned_charts(pins: Pins) -> list[Chart]:
    if not pins:
        return []
    outcomes: tuple[Outcome, ...] = ("deaths", "admissions")
    return [_overlay(pins, outcome) for outcome in outcomes]


def _overlay(pins: Pins, outcome: Outcome) -> Chart:
    lines = []
    for index, (name, scenario) in enumerate(pins):
        by_age = getattr(advise(scenario).run.daily, f"{outcome}_by_age")
        daily = np.sum(by_age, axis=0).tolist()
        style = index % len(PALETTE)
        lines.append(Line(name, range(len(daily)), daily, PALETTE[style], DASHES[style]))
    start_dates = {scenario.start_date for _name, scenario in pins}
    start_date = start_dates.pop() if len(start_dates) == 1 else None
    days = range(max(len(line.y) for line in lines))
    y = Axis(decimals=decimals_for(max(max(line.y) for line in lines)))
    first_column, when = day_column(days, start_date)
    return Chart(
        f"pinned-{outcome}",
        _title(pins, outcome),
        for_outcome(outcome, _("Deaths a day."), _("Hospital admissions a day.")),
        _footnote(pins),
        line_figure(lines, time_axis(start_date, days[-1]), y),
        Table(
            [first_column, *(Column(line.label, y.decimals) for line in lines)],
            list(zip_longest(when, *(line.y for line in lines))),
        ),
        height_px=280,
    )


def _title(pins: Pins, outcome: Outcome) -> str:
    if len({(scenario.place.population, scenario.horizon_days) for _name, scenario in pins}) > 1:
        return _("These scenarios cover different populations or periods")
    totals = [(getattr(advise(scenario).run, outcome), name) for name, scenario in pins]
    (fewest, name), *others = sorted(totals)
    if not others or format_significant(others[0][0]) == format_significant(fewest):
        return _("No one scenario does best")
    return for_outcome(
        outcome, _("{name} has the fewest deaths"), _("{name} has the fewest admissions")
    ).format(name=name)


def _footnote(pins: Pins) -> str:
    """What all the scenarios share, then what sets each apart."""
    facts = [
        [
            *(text for key, text in key_facts(scenario).items() if key != "name"),
            format_interval(chosen_option(scenario)),
        ]
        for _name, scenario in pins
    ]
    shared = [text for text in facts[0] if all(text in own for own in facts)]
    sentences = ["; ".join(shared)] if shared else []
    for (name, _scenario), own in zip(pins, facts, strict=True):
        if apart := [text for text in own if text not in shared]:
            sentences.append(f"{name}: {'; '.join(apart)}")
    return ". ".join([*sentences, source_line()])
