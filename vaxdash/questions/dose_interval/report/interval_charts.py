"""Every option at today's settings, as bars and as a table."""

from collections.abc import Sequence

from vaxdash.decision.ranking import NEGLIGIBLE
from vaxdash.questions.dose_interval.analysis.advice import decide
from vaxdash.questions.dose_interval.analysis.compare import comparison_of
from vaxdash.questions.dose_interval.analysis.results import OUTCOMES
from vaxdash.questions.dose_interval.analysis.run import run
from vaxdash.questions.dose_interval.report.assumptions import footnote
from vaxdash.questions.dose_interval.report.wording import (
    TOTAL_DIGITS,
    averted_name,
    baseline_sentence,
    capitalised,
    interval_set,
    leads_with_percentages,
    option_name,
    outcome_name,
    outcome_noun,
)
from vaxdash.report.axes import Axis
from vaxdash.report.bars import Bar, bar_figure, bars_height_px
from vaxdash.report.chart import Chart
from vaxdash.report.style import interval_colour
from vaxdash.report.table import Cell, Column, Table, table_of
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_days, format_percent, round_about
from vaxdash.text.language import _

_MOST_OPTIONS_IN_FULL = 12
_PARTS_OF_THE_RANGE = 5


def options_that_differ(scenario: Scenario) -> list[Option]:
    """Thin a long list of options to the main ones, and those whose outcome is unlike theirs."""
    comparison, decision, schedule = comparison_of(scenario), decide(scenario), scenario.schedule
    options = list(schedule.options)
    if len(options) <= _MOST_OPTIONS_IN_FULL:
        return options
    kept = {options[0], schedule.compared_days[-1], options[-1], decision.best_interval_days}
    kept |= {decision.interval_days, comparison.chosen.interval_days}
    least_gap = max(decision.margin, decision.largest_difference / _PARTS_OF_THE_RANGE)
    for option in options:
        if all(abs(comparison.judged(option) - comparison.judged(x)) > least_gap for x in kept):
            kept.add(option)
    return [option for option in options if option in kept]


def interval_chart(scenario: Scenario) -> Chart:
    comparison, decision, schedule = comparison_of(scenario), decide(scenario), scenario.schedule
    options, outcome = options_that_differ(scenario), decision.judged_by
    as_shares = leads_with_percentages(scenario)
    bars = []
    for option in options:
        count, is_good = comparison.judged(option), option in decision.about_as_good_days
        if as_shares:
            baseline = comparison.without_vaccine()
            value = (baseline - count) / max(baseline, NEGLIGIBLE)
            text = format_percent(value, 1)
        else:
            value, text = round_about(count, TOTAL_DIGITS), format_about(count, TOTAL_DIGITS)
            extra = count - comparison.judged(decision.interval_days)
            if not is_good and round_about(extra):
                text += f" (+{format_about(extra)})"
        if option == decision.interval_days:
            text += f"  ◂ {_('advised')}"
        bars.append(Bar(option_name(option), value, text, interval_colour(option), is_good))

    subtitle = [
        _("{outcome} over {period}.").format(
            outcome=averted_name(outcome) if as_shares else outcome_name(outcome),
            period=format_days(scenario.horizon_days),
        )
    ]
    if as_shares:
        subtitle.append(baseline_sentence(run(scenario).campaign_under_way))
    if decision.reason or len(schedule.options) == 1:
        title = _("No option is better than another")
    else:
        subtitle.append(_("In bold: about as good as the best."))
        if any("(+" in bar.text for bar in bars):
            subtitle.append(_("In brackets: against the advice."))
        title = _("Fewest {outcome}: {options}").format(
            outcome=outcome_noun(outcome),
            options=interval_set(decision.about_as_good_days, schedule.compared_days),
        )
    if len(options) < len(schedule.options):
        thinning = _("Of {count} options, those left out are close to one that is shown.")
        subtitle.append(thinning.format(count=len(schedule.options)))
    return Chart(
        "by-interval",
        capitalised(title),
        " ".join(subtitle),
        footnote(scenario),
        bar_figure(bars, Axis(decimals=1, percent=True) if as_shares else Axis()),
        interval_table(scenario),
        bars_height_px(bars),
    )


def interval_table(scenario: Scenario, options: Sequence[Option] = ()) -> Table:
    """List these options, or all. Rounded totals can hide a gap, so that has its own column."""
    comparison = comparison_of(scenario)
    rows = [comparison.row(option) for option in options] or comparison.intervals
    advised = comparison.judged(comparison.advised_interval_days)
    against = _("{outcome} against the advice").format(outcome=outcome_name(comparison.judged_by))
    verdicts = dict.fromkeys(comparison.equally_good_days, _("About as good"))
    verdicts[comparison.advised_interval_days] = capitalised(_("advised"))
    columns: list[tuple[Column, Sequence[Cell]]] = [
        (Column(_("Dose interval")), [option_name(row.interval_days) for row in rows]),
        *((Column(outcome_name(one)), [getattr(row, one) for row in rows]) for one in OUTCOMES),
        (Column(against), [comparison.judged(row.interval_days) - advised for row in rows]),
        (Column(_("First doses")), [row.first_doses for row in rows]),
        (Column(_("Advice")), [verdicts.get(row.interval_days) for row in rows]),
    ]
    missing = [row.missing_second_doses for row in rows]
    if max(missing) >= 0.5:
        columns.append((Column(_("Missing second doses")), missing))
    return table_of(*columns)
