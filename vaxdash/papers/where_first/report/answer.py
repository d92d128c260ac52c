"""This module words the answer to "Where first?", and its key figures."""

from datetime import date, timedelta

from vaxdash.papers.where_first.analysis.decision import FEWEST_CONCLUSIVE_RUNS
from vaxdash.papers.where_first.analysis.results import (
    BAND_SHARE,
    StrategyOutcome,
    WhereFirstResult,
)
from vaxdash.papers.where_first.report.assumptions import warnings
from vaxdash.papers.wording import Lines, companion_answer, format_about_range, format_gain
from vaxdash.report.document import Answer, KeyFigure
from vaxdash.report.wording import doses_text
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_about,
    format_day,
    format_days,
    format_number,
    format_percent,
    format_significant,
    round_about,
)
from vaxdash.text.language import N_, _, ngettext

_TIE_REASONS = {
    "undecided": N_("These runs cannot separate the two strategies."),
    "no_doses": N_("No doses are given in this period."),
    "all_dense": N_("Every cell counts as dense, so the strategies are the same."),
    "no_epidemic": N_("There is almost no epidemic by the time the doses arrive."),
    "about_as_good": N_("Both strategies give about the same number of infections."),
}


def first_case_date(scenario: Scenario) -> date | None:
    """Count back to the first case from the scenario's start date, on which vaccination starts."""
    days = timedelta(days=scenario.where_first.vaccination_start_day)
    return scenario.start_date and scenario.start_date - days


def strategy_names(scenario: Scenario) -> tuple[str, str]:
    dense = _("Dense areas only") if scenario.where_first.dense_only else _("Dense areas first")
    return _("By people not immune"), dense


def strategies(scenario: Scenario, result: WhereFirstResult) -> list[tuple[str, StrategyOutcome]]:
    return list(zip(strategy_names(scenario), (result.even, result.dense_first), strict=True))


def has_gain(result: WhereFirstResult) -> bool:
    return result.finding == result.advised


def gain_share(result: WhereFirstResult) -> str:
    """Format the infections averted as a share of the rival strategy's, from the first dose on."""
    rival = result.even if result.advised == "dense_first" else result.dense_first
    return format_gain(abs(result.infections_averted.mean) / rival.infections_from_first_dose.mean)


def answer(scenario: Scenario, result: WhereFirstResult) -> Answer:
    headline, lines = _advice(scenario, result) if has_gain(result) else _tie(scenario, result)
    notes = []
    if result.past_doses_counted:
        past = _("Both strategies count the campaign so far ({doses}), spread evenly.")
        notes.append(past.format(doses=doses_text(result.past_doses_counted)))
    return companion_answer(
        scenario, result.disease, headline, lines, warnings(scenario, result), notes
    )


def _advice(scenario: Scenario, result: WhereFirstResult) -> tuple[str, Lines]:
    even, dense = strategy_names(scenario)
    if result.advised == "even":
        headline, rival = _("Share doses by the people who are not immune."), dense
    elif scenario.where_first.dense_only:
        headline, rival = _("Send doses to dense areas only."), even
    else:
        headline, rival = _("Send doses to dense areas first."), even
    gain = _("About {count} fewer infections in {period} than with “{rival}” ({share}).").format(
        count=format_about(abs(result.infections_averted.mean)),
        period=format_days(scenario.where_first.days - (result.first_dose_day or 0)),
        rival=rival,
        share=gain_share(result),
    )
    condition = _("This assumes that spread is in proportion to density, which spares rural areas.")
    wins = _wins_sentence(scenario, result, result.advised == "dense_first")
    return headline, {_("Gain"): [gain], _("Condition"): [condition], _("How sure"): [wins]}


def _wins_sentence(scenario: Scenario, result: WhereFirstResult, of_dense: bool) -> str:
    return ngettext(
        "“{strategy}” did better in {wins} of {runs} run.",
        "“{strategy}” did better in {wins} of {runs} runs.",
        result.runs,
    ).format(
        strategy=strategy_names(scenario)[of_dense],
        wins=format_number(result.runs_dense_first_wins if of_dense else result.runs_even_wins),
        runs=format_number(result.runs),
    )


def tie_reason(result: WhereFirstResult) -> str:
    return _(_TIE_REASONS[result.finding])


def _tie(scenario: Scenario, result: WhereFirstResult) -> tuple[str, Lines]:
    count = round_about(abs(result.infections_averted.mean))
    difference = ngettext(
        "On average they differ by about {count} infection.",
        "On average they differ by about {count} infections.",
        count,
    ).format(count=format_number(count))
    lines = {_("Why"): [tie_reason(result), *([difference] if count else [])]}
    if result.finding == "undecided":
        wins = _wins_sentence(scenario, result, result.infections_averted.mean > 0)
        # So few runs may all favour dense areas, so they must not read as advice against that.
        is_too_few = result.runs < FEWEST_CONCLUSIVE_RUNS
        headline = _("Too few runs to advise.") if is_too_few else _("Favour no area for now.")
        return headline, lines | {_("How sure"): [wins]}
    return _("Favour no area: where the doses go makes little difference."), lines


def key_figures(scenario: Scenario, result: WhereFirstResult) -> list[KeyFigure]:
    grid, figures = result.grid, []
    for name, outcome in strategies(scenario, result) if result.first_dose_day is not None else []:
        infections = outcome.infections_from_first_dose.mean
        detail = ngettext("infection from {day}", "infections from {day}", round(infections))
        day = format_day(result.first_dose_day or 0, first_case_date(scenario))
        figures.append(KeyFigure(name, format_about(infections, 3), detail.format(day=day)))
    if has_gain(result):
        averted, sign = result.infections_averted, 1 if result.advised == "dense_first" else -1
        spread = _("{range} in the middle {share} of runs").format(
            range=format_about_range(sign * averted.low, sign * averted.high),
            share=format_percent(BAND_SHARE),
        )
        figures.append(
            KeyFigure(_("Infections averted"), format_about(sign * averted.mean), spread)
        )
    dense = KeyFigure(
        _("People in dense areas"),
        format_percent(grid.dense_people / grid.people),
        _("{count} or more per km², on this map").format(
            count=format_significant(grid.dense_from_per_km2, 2)
        ),
    )
    return [*figures, dense]


def band_sentence(result: WhereFirstResult) -> str:
    """Say what the bands hold, or return "" if there are too few runs to draw them."""
    if result.runs < FEWEST_CONCLUSIVE_RUNS:
        return ""
    return _("Bands hold the middle {share} of runs.").format(share=format_percent(BAND_SHARE))
