"""Named scenarios side by side."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from vaxdash.loading.all_ages import MEAN_PATHS, for_all_ages
from vaxdash.presets.diseases import disease_name
from vaxdash.questions.dose_interval.analysis.compare import chosen_option, comparison_of
from vaxdash.questions.dose_interval.analysis.results import OUTCOMES
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.assumptions import key_facts, source_line
from vaxdash.questions.dose_interval.report.rollout import people_reached
from vaxdash.questions.dose_interval.report.sourced_inputs import sourced_inputs
from vaxdash.questions.dose_interval.report.wording import (
    TOTAL_DIGITS,
    averted_name,
    capitalised,
    option_name,
    option_phrase,
    outcome_name,
    outcome_noun,
    shown_outcomes,
)
from vaxdash.report.axes import Axis, decimals_for, time_axis
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, line_figure
from vaxdash.report.inputs import Input
from vaxdash.report.style import DASHES, PALETTE
from vaxdash.report.table import Cell, Column, Table, day_column, text_table
from vaxdash.scenario.scenario import Outcome, Scenario
from vaxdash.text.formats import (
    format_clauses,
    format_date,
    format_labelled,
    format_number,
    round_about,
)
from vaxdash.text.language import _

Pins = Sequence[tuple[str, Scenario]]
_MOST_ROWS_SPELLED_OUT = 3
_MOST_AGES_SPELLED_OUT = 5

# A longer name is cut short beside its line, and numbered in case two then read alike.
_LONGEST_LABEL = 22


def outcomes_table(pins: Pins) -> Table:
    judged = list(dict.fromkeys(scenario.method.judge_by for _name, scenario in pins))
    columns = [
        *map(Column, (_("Scenario"), _("Disease"), _("Advice"), _("Plan shown"))),
        *(Column(outcome_name(outcome)) for outcome in OUTCOMES),
        *(Column(averted_name(outcome)) for outcome in judged),
        Column(_("At least one dose"), percent=True),
        Column(_("Fully vaccinated"), percent=True),
    ]
    rows: list[list[Cell]] = []
    for name, scenario in pins:
        comparison = comparison_of(scenario)
        counts = {outcome: getattr(comparison.chosen, outcome) for outcome in OUTCOMES}
        averted = [comparison.without_vaccine(outcome) - counts[outcome] for outcome in judged]
        rows.append(
            [
                name,
                disease_name(scenario.disease),
                option_name(comparison.advised_interval_days),
                option_name(comparison.chosen.interval_days),
                *counts.values(),
                *averted,
                people_reached(scenario, run(scenario)) / sum(scenario.place.population),
                run(scenario).fully_vaccinated_share,
            ]
        )
    return Table(columns, rows).rounded_to(TOTAL_DIGITS)


def differences_table(pins: Pins) -> Table:
    """List the inputs that differ. The table has no rows if none does."""
    listed = [{item.path: item for item, _source in sourced_inputs(one)} for _name, one in pins]
    every_input = {path: item for inputs in listed for path, item in inputs.items()}
    rows: list[list[Cell]] = []
    for path, example in every_input.items():
        items = [inputs.get(path) for inputs in listed]
        if len({item.value if item else None for item in items}) > 1:
            in_full = [_summary(item) for item in items]
            brief = [
                _summary(item, _for_all_ages(scenario, item))
                for item, (_name, scenario) in zip(items, pins, strict=True)
            ]
            hides_a_difference = len(set(brief)) < len(set(in_full))
            rows.append([example.heading, *(in_full if hides_a_difference else brief)])
    return text_table([_("Input"), *(name for name, _scenario in pins)], rows)


def _for_all_ages(scenario: Scenario, item: Input | None) -> str:
    """Give a long list by age as one figure, and any other input as nothing."""
    place = scenario.place
    if item is None or len(place.age_groups) <= _MOST_AGES_SPELLED_OUT:
        return ""
    if item.path == "place.population":
        return format_number(sum(place.population))
    if item.path == "place.contacts":
        mean = float(np.average(np.sum(place.contacts, axis=1), weights=place.population))
    elif item.path in MEAN_PATHS:
        mean = for_all_ages(scenario, item.path)
    else:
        return ""
    if len(set(item.value)) == 1 and item.is_list_by_age:
        return item.shown(item.value[0])
    return _("{value} on average").format(value=item.shown(float(f"{mean:.{TOTAL_DIGITS}g}")))


def _summary(item: Input | None, in_brief: str = "") -> str:
    if item is None or not item.parts:
        return "–"
    if not item.is_dated:
        text = in_brief or item.summary()
        return f"{text} ({_('borrowed')})" if item.borrowed else text
    if len(item.parts) <= _MOST_ROWS_SPELLED_OUT:
        return format_clauses(format_labelled(name, item.shown(cell)) for name, cell in item.parts)
    dates = [row.date for row in item.value]
    span = _("{count} dates, {first} to {last}").format(
        count=format_number(len(dates)), first=format_date(min(dates)), last=format_date(max(dates))
    )
    total = sum(cell for _name, cell in item.parts if isinstance(cell, float))
    return f"{span} (Σ {format_number(total)})" if item.about.unit else span


def pinned_charts(pins: Pins) -> list[Chart]:
    if not pins:
        return []
    return [_overlay(pins, outcome) for outcome in shown_outcomes(pins[0][1])]


def _each_day(scenario: Scenario, outcome: Outcome) -> list[float]:
    daily = run(scenario).daily
    if outcome == "life_years":
        totals = np.dot(scenario.place.life_years_per_death, daily.deaths_by_age)
    else:
        totals = np.sum(getattr(daily, f"{outcome}_by_age"), axis=0)
    return [float(total) for total in totals]


def _overlay(pins: Pins, outcome: Outcome) -> Chart:
    lines = []
    for index, (name, scenario) in enumerate(pins):
        daily = _each_day(scenario, outcome)
        style = index % len(PALETTE)
        label = (
            name
            if len(name) <= _LONGEST_LABEL
            else f"{index + 1}. {name[: _LONGEST_LABEL - 4].rstrip()}…"
        )
        lines.append(Line(label, range(len(daily)), daily, PALETTE[style], DASHES[style]))
    start_dates = {scenario.start_date for _name, scenario in pins}
    start_date = start_dates.pop() if len(start_dates) == 1 else None
    days = range(max(len(line.y) for line in lines))
    y = Axis(decimals=decimals_for(max(max(line.y) for line in lines)))
    first_column, when = day_column(days, start_date)
    return Chart(
        f"pinned-{outcome}",
        _title(pins, outcome),
        _("{outcome} a day.").format(outcome=outcome_name(outcome)),
        _footnote(pins),
        line_figure(lines, time_axis(start_date, days[-1]), y),
        Table(
            [first_column, *(Column(name, y.decimals) for name, _scenario in pins)],
            list(zip_longest(when, *(line.y for line in lines))),
        ),
        height_px=280,
    )


def _title(pins: Pins, outcome: Outcome) -> str:
    if len({(scenario.place.population, scenario.horizon_days) for _name, scenario in pins}) > 1:
        return _("These scenarios cover different populations or periods")
    if len({scenario.disease.preset for _name, scenario in pins}) > 1:
        return _("These scenarios are of different diseases")
    totals = [
        (round_about(getattr(comparison_of(scenario).chosen, outcome), TOTAL_DIGITS), name)
        for name, scenario in pins
    ]
    (fewest, name), *others = sorted(totals)
    if not others or others[0][0] == fewest:
        return _("No one scenario does best")
    title = _("Fewest {outcome}: {options}")
    return capitalised(title.format(outcome=outcome_noun(outcome), options=name))


def _footnote(pins: Pins) -> str:
    """Say what all the scenarios share, then what sets each apart."""
    facts = [
        [
            *(text for key, text in key_facts(scenario).items() if key != "name"),
            option_phrase(chosen_option(scenario)),
        ]
        for _name, scenario in pins
    ]
    shared = [text for text in facts[0] if all(text in own for own in facts)]
    sentences = [capitalised(format_clauses(shared))] if shared else []
    for (name, _scenario), own in zip(pins, facts, strict=True):
        if apart := [text for text in own if text not in shared]:
            sentences.append(format_labelled(name, format_clauses(apart)))
    return ". ".join([*sentences, source_line()])
