"""The main page's answer, in sentences computed from the results."""

import numpy as np

from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN
from vaxdash.presets.vaccines import field_evidence
from vaxdash.questions.dose_interval.analysis.advice import advise, with_other_protection
from vaxdash.questions.dose_interval.analysis.compare import compare
from vaxdash.questions.dose_interval.analysis.results import Advice, Comparison, Run
from vaxdash.questions.dose_interval.report.assumptions import protection_departures
from vaxdash.questions.dose_interval.report.wording import (
    TOTAL_DIGITS,
    for_outcome,
    interval_range,
    interval_set,
)
from vaxdash.report.document import Answer, KeyFigure
from vaxdash.report.wording import borrowed_sentence
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_about,
    format_day,
    format_days,
    format_interval,
    format_percent,
    format_share,
    round_about,
)
from vaxdash.text.language import _

# If the advised intervals differ by more of the saving than this, only the best saves all of it.
_NOTICEABLE_SHARE = 0.1


def answer(scenario: Scenario) -> Answer:
    advice = advise(scenario)
    comparison = advice.comparison
    warnings = _warnings(scenario, advice)
    allowed = _allowed_days(comparison)
    if comparison.no_interval_matters == "no_epidemic":
        details = [_("There is almost no epidemic in this scenario.")]
    elif comparison.no_interval_matters == "no_doses":
        details = [_("No doses can be given in this scenario.")]
    elif len(allowed) == 1:
        headline = _("Only {interval} is allowed.").format(interval=format_interval(allowed[0]))
        return Answer(headline, [_("Widen the allowed range to compare intervals.")], warnings)
    elif comparison.no_interval_matters:
        details = [_all_equal_sentence(comparison), *tipping_sentences(advice)]
    else:
        headline = _("Wait {intervals} between doses.").format(intervals=advised(comparison))
        details = [*_saving(scenario, advice), *tipping_sentences(advice)]
        return Answer(headline, details, warnings)
    return Answer(_("The interval makes no difference here."), details, warnings)


def advised(comparison: Comparison) -> str:
    return interval_set(comparison.equally_good_days, _allowed_days(comparison))


def _allowed_days(comparison: Comparison) -> list[int]:
    return [outcome.interval_days for outcome in comparison.intervals]


def _all_equal_sentence(comparison: Comparison) -> str:
    return for_outcome(
        comparison.judged_by,
        _("Across {intervals}, deaths differ by at most {margin}."),
        _("Across {intervals}, admissions differ by at most {margin}."),
    ).format(intervals=advised(comparison), margin=format_share(EQUALLY_GOOD_MARGIN))


def _saving(scenario: Scenario, advice: Advice) -> list[str]:
    if advice.against_interval_days is None:
        return []
    if round_about(advice.saving) < 2:
        sentence = _("Against {interval}, the gain is about one person or less.")
    elif _spread_among_advised(advice.comparison) > _NOTICEABLE_SHARE * advice.saving:
        sentence = for_outcome(
            advice.comparison.judged_by,
            _("Up to about {count} fewer deaths than at {interval}, over {period}."),
            _("Up to about {count} fewer admissions than at {interval}, over {period}."),
        )
    else:
        sentence = for_outcome(
            advice.comparison.judged_by,
            _("About {count} fewer deaths than at {interval}, over {period}."),
            _("About {count} fewer admissions than at {interval}, over {period}."),
        )
    return [
        sentence.format(
            count=format_about(advice.saving),
            interval=format_interval(advice.against_interval_days),
            period=format_days(scenario.horizon_days),
        )
    ]


def _spread_among_advised(comparison: Comparison) -> float:
    outcomes: list[float] = [
        getattr(row, comparison.judged_by)
        for row in comparison.intervals
        if row.interval_days in comparison.equally_good_days
    ]
    return max(outcomes) - min(outcomes)


def tipping_sentences(advice: Advice) -> list[str]:
    """They say where the advice flips, since only part of an advised range may hold until then."""
    if near := advice.crossroads:
        sentence = _(
            "This is a tipping point: {first} is best if one dose gives {lower} of full "
            "protection, and {second} if it gives {higher}."
        )
        return [
            sentence.format(
                first=format_interval(near.lower_interval_days),
                lower=format_share(near.lower_efficacy),
                second=format_interval(near.higher_interval_days),
                higher=format_share(near.higher_efficacy),
            )
        ]
    if advice.comparison.no_interval_matters:
        return []
    below = _("The advice flips to {interval} if one dose gives under {share} of full protection.")
    above = _("The advice flips to {interval} if one dose gives over {share} of full protection.")
    return [
        sentence.format(
            share=format_share(point.relative_efficacy),
            interval=format_interval(point.best_interval_days_beyond),
        )
        + _preference_near(advice, point.relative_efficacy)
        for sentence, point in ((below, advice.holds_from), (above, advice.holds_to))
        if point
    ] or [_("No level of protection from one dose flips this advice.")]


def preferred_near(advice: Advice, share: float) -> int | None:
    """Intervals that are equally good today may be far apart by the tipping point."""
    outcome = {
        curve.interval_days: float(np.interp(share, advice.curves.relative_efficacy, curve.outcome))
        for curve in advice.curves.curves
        if curve.interval_days in advice.comparison.equally_good_days
    }
    best_days = min(outcome, key=outcome.__getitem__)
    return best_days if beats(outcome[best_days], max(outcome.values())) else None


def _preference_near(advice: Advice, share: float) -> str:
    best_days = preferred_near(advice, share)
    if best_days is None:
        return ""
    return " " + _("Near that point, prefer {interval}.").format(
        interval=format_interval(best_days)
    )


def beats(winner: float, loser: float) -> bool:
    return loser > winner * (1 + EQUALLY_GOOD_MARGIN)


def _warnings(scenario: Scenario, advice: Advice) -> list[str]:
    run, allowed = advice.run, _allowed_days(advice.comparison)
    warnings = [shortfall_sentence(scenario, run), _shortfall_if_followed(advice.comparison)]
    if not allowed[0] <= run.interval_days <= allowed[-1]:
        warnings.append(
            _("Your interval, {interval}, is outside the allowed {allowed}.").format(
                interval=format_interval(run.interval_days),
                allowed=interval_range(allowed[0], allowed[-1]),
            )
        )
    if run.doses_delivered_before_start >= 0.5:
        warnings.append(
            _(
                "About {count} doses delivered before the start date are not counted. "
                "Enter any that are left as stock."
            ).format(count=format_about(run.doses_delivered_before_start))
        )
    if run.doses_given_from_start >= 0.5:
        warnings.append(
            _("About {count} doses given on or after the start date are not counted.").format(
                count=format_about(run.doses_given_from_start)
            )
        )
    if scenario.method.second_dose_flow == "published":
        warnings.append(
            _("This uses the published equation, which can give negative numbers of people.")
        )
    return [warning for warning in [*warnings, borrowed_sentence(scenario)] if warning]


def shortfall_sentence(scenario: Scenario, run: Run) -> str:
    shortfall = run.shortfall
    if shortfall is None:
        return ""
    if shortfall.missing_doses >= 0.5:
        problem = _("At {interval}, about {missing} second doses are missing from {day}.")
    else:
        problem = _(
            "At {interval}, up to {late} people wait for an overdue second dose from {day}."
        )
    if shortfall.from_day >= scenario.horizon_days:
        outlook = _("That is after the scenario's last day.")
    elif shortfall.cleared_day is None:
        outlook = _("Some still wait at the end.")
    else:
        cleared = format_day(shortfall.cleared_day, scenario.start_date)
        outlook = _("The plan catches up by {day}.").format(day=cleared)
    facts = problem.format(
        interval=format_interval(run.interval_days),
        missing=format_about(shortfall.missing_doses),
        late=format_about(shortfall.late_people),
        day=format_day(shortfall.from_day, scenario.start_date),
    )
    return f"{facts} {outlook}"


def _shortfall_if_followed(comparison: Comparison) -> str:
    """The advised interval can be short of doses where the chosen one is not."""
    good = [
        row for row in comparison.intervals if row.interval_days in comparison.equally_good_days
    ]
    worst = max(good, key=lambda row: row.missing_second_doses)
    if worst.missing_second_doses < 0.5 or comparison.chosen.missing_second_doses >= 0.5:
        return ""
    return _("At {interval}, about {missing} second doses would be missing when due.").format(
        interval=format_interval(worst.interval_days),
        missing=format_about(worst.missing_second_doses),
    )


def key_figures(scenario: Scenario) -> list[KeyFigure]:
    """At the chosen interval, which need not be the advised one."""
    run = advise(scenario).run

    def about(count: float) -> str:
        return format_about(count, TOTAL_DIGITS)

    wait = _("with a wait of {interval}").format(interval=format_interval(run.interval_days))
    period = _("over {period}").format(period=format_days(scenario.horizon_days))
    if run.campaign_under_way:
        baseline = _("of {count} with no further doses")
    else:
        baseline = _("of {count} with no vaccine")
    return [
        KeyFigure(_("Deaths"), about(run.deaths), wait),
        KeyFigure(
            _("Deaths averted"),
            about(run.deaths_without_vaccine - run.deaths),
            baseline.format(count=about(run.deaths_without_vaccine)),
        ),
        KeyFigure(_("Admissions"), about(run.admissions), period),
        KeyFigure(
            _("Fully vaccinated"),
            format_percent(run.fully_vaccinated_share),
            _("{count} people").format(count=about(run.fully_vaccinated)),
        ),
    ]


def evidence_sentence(scenario: Scenario) -> str:
    """What the switch between the paper's assumptions and field evidence does to the advice."""
    if not field_evidence(scenario.vaccine.preset):
        if protection_departures(scenario):
            return _(
                "We have no field evidence for this vaccine, so check its protection settings."
            )
        return _("We have no field evidence for this vaccine, so none is applied.")
    switched = with_other_protection(scenario)
    other, to_paper = compare(switched), switched.protection.preset == "paper"
    if other.no_interval_matters and to_paper:
        return _("With the paper's assumptions, the interval makes no difference.")
    if other.no_interval_matters:
        return _("With field evidence, the interval makes no difference.")
    if to_paper:
        sentence = _(
            "With the paper's assumptions, and one dose at {share} of full protection, "
            "the advice is {intervals}."
        )
    else:
        sentence = _(
            "With field evidence, where one dose gives {share} of full protection, "
            "the advice is {intervals}."
        )
    return sentence.format(
        share=format_percent(switched.first_dose_share), intervals=advised(other)
    )
