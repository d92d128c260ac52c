"""These charts show the outcomes of "Who first?" over time and by contacts, and its fit."""

from vaxdash.papers.disease import PAPERS_DISEASE
from vaxdash.papers.who_first.analysis.deaths_fit import DeathsFit
from vaxdash.papers.who_first.analysis.strategies import (
    MIDDLE,
    Count,
    WhoFirstResult,
    better_order,
)
from vaxdash.papers.who_first.model.fit import WINDOW_DAYS
from vaxdash.papers.who_first.report.answer import (
    RIVAL,
    all_factors,
    factors_won,
    footnote,
    source_line,
    strategy_names,
)
from vaxdash.papers.wording import companion_footnote
from vaxdash.report.axes import Axis, time_axis
from vaxdash.report.bars import Bar, bar_figure
from vaxdash.report.chart import Chart
from vaxdash.report.figures import Line, Marker, Panel, line_figure, lines_table
from vaxdash.report.style import BLUE, GREEN, MUTED, ORANGE
from vaxdash.report.table import Column, Table, day_column, table_of
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_about, format_days, format_number, format_percent
from vaxdash.text.language import N_, _

_STYLES = {
    "no_vaccine": (MUTED, "dot"),
    "oldest_first": (ORANGE, "dash"),
    "high_contact_first": (BLUE, "solid"),
}
# The subtitle; then the title if one order is better, and if neither is.
_TEXTS = {
    "deaths": (
        N_("Total deaths. Line: {middle} times the contacts; band: {all} times."),
        N_("{strategy}: about {count} fewer deaths than “{rival}”"),
        N_("Both orders give about the same number of deaths"),
    ),
    "symptomatic_cases": (
        N_("Total cases with symptoms. Line: {middle} times the contacts; band: {all} times."),
        N_("{strategy}: about {count} fewer cases than “{rival}”"),
        N_("Both orders give about the same number of cases"),
    ),
}


def _finding(result: WhoFirstResult, outcome: str) -> str:
    _subtitle, fewer, same = _TEXTS[outcome]
    oldest, group, no_vaccine = (
        getattr(each, outcome).totals[MIDDLE]
        for each in (result.oldest_first, result.high_contact_first, result.no_vaccine)
    )
    better = better_order(oldest, group, no_vaccine)
    if better == "neither":
        return _(same)
    return _(fewer).format(
        strategy=strategy_names(result)[better],
        rival=strategy_names(result)[RIVAL[better]],
        count=format_about(abs(oldest - group)),
    )


def _contacts_finding(result: WhoFirstResult) -> str:
    for order in (result.advised, RIVAL[result.advised]):
        factors, saved = factors_won(result, order)
        if saved:
            title = _("“{strategy}” is better at {factors} times the usual contacts")
            return title.format(strategy=strategy_names(result)[order], factors=factors)
    return _("Neither order is better at any level of contacts")


def outcome_chart(scenario: Scenario, result: WhoFirstResult, outcome: str) -> Chart:
    """Chart each strategy's running total of "deaths" or of "symptomatic_cases"."""
    inputs = scenario.who_first
    days = range(inputs.horizon_days + 1)
    lines = []
    for name, label in strategy_names(result).items():
        count: Count = getattr(getattr(result, name), outcome)
        band = (count.lowest, count.highest)
        lines.append(Line(label, days, count.middle, *_STYLES[name], band=band))
    ending = [Marker(_("Distancing ends"), inputs.distancing_end_day)]
    return Chart(
        f"who-first-{outcome.replace('_', '-')}",
        _finding(result, outcome),
        _(_TEXTS[outcome][0]).format(middle=result.middle_contact_factor, all=all_factors()),
        footnote(scenario, result),
        line_figure(
            lines,
            time_axis(result.start_date, inputs.horizon_days),
            Axis(),
            ending if inputs.distancing_end_day < inputs.horizon_days else [],
        ),
        lines_table(day_column(days, result.start_date), [Panel(lines, Axis())]),
    )


def contacts_chart(scenario: Scenario, result: WhoFirstResult) -> Chart:
    names = strategy_names(result)
    bars = [
        Bar(
            _("{factor} times").format(factor=factor),
            saved,
            format_about(saved),
            _STYLES.get(better, _STYLES["no_vaccine"])[0],
        )
        for factor, saved, better in zip(
            result.contact_factors, result.deaths_saved, result.better, strict=True
        )
    ]
    return Chart(
        "who-first-by-contacts",
        _contacts_finding(result),
        _("Lives saved by “{strategy}”, against “{rival}”.").format(
            strategy=names["high_contact_first"], rival=names["oldest_first"]
        ),
        footnote(scenario, result),
        bar_figure(bars, Axis()),
        table_of(
            (Column(_("Times the usual contacts")), result.contact_factors),
            (Column(_("Lives saved")), result.deaths_saved),
        ),
    )


def totals_table(result: WhoFirstResult) -> Table:
    return table_of(
        (Column(_("Times the usual contacts")), result.contact_factors),
        *(
            (Column(label), getattr(result, name).deaths.totals)
            for name, label in strategy_names(result).items()
        ),
    )


def fit_charts(scenario: Scenario, fit: DeathsFit) -> list[Chart]:
    """Chart the fitted deaths against the reported ones, and the fitted steps of transmission."""
    first_date = fit.steps[0].first_date
    days = range(WINDOW_DAYS - 1, WINDOW_DAYS - 1 + len(fit.fitted_7_day_deaths))
    reported = {
        day: deaths
        for day, deaths in zip(days, fit.reported_7_day_deaths, strict=True)
        if deaths is not None
    }
    note = companion_footnote(
        scenario, PAPERS_DISEASE, [_("fitted to reported deaths")], source_line()
    )
    axis = time_axis(first_date, days[-1])
    against_data = Chart(
        "who-first-fit",
        _("The fit gives {fitted} deaths, against {reported} reported").format(
            fitted=format_number(fit.fitted_deaths), reported=format_number(fit.reported_deaths)
        ),
        _("Deaths in the last {period}. The typical (RMS) error is {error} of the peak.").format(
            period=format_days(WINDOW_DAYS), error=format_percent(fit.rms_error_share_of_peak, 1)
        ),
        note,
        line_figure(
            [
                Line(_("Reported"), list(reported), list(reported.values()), ORANGE, dots=True),
                Line(_("Fitted"), days, fit.fitted_7_day_deaths, BLUE),
            ],
            axis,
            Axis(),
        ),
        table_of(
            day_column(days, first_date),
            (Column(_("Reported")), fit.reported_7_day_deaths),
            (Column(_("Fitted")), fit.fitted_7_day_deaths),
        ),
    )
    first_days = [(step.first_date - first_date).days for step in fit.steps]
    levels = [step.reproduction_number for step in fit.steps]
    line = Line(_("Fitted"), [*first_days, days[-1]], [*levels, levels[-1]], GREEN, steps=True)
    steps = Chart(
        "who-first-transmission",
        _("Transmission ends at {level}, and is held there").format(
            level=format_number(levels[-1], 2)
        ),
        _("People whom one case would infect if nobody were immune."),
        note,
        line_figure([line], axis, Axis(decimals=2)),
        table_of(
            day_column(first_days, first_date),
            (Column(_("Fitted"), 2), levels),
            (Column("P", 5), [step.transmission for step in fit.steps]),
        ),
    )
    return [against_data, steps]
