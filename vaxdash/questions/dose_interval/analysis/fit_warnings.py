"""What a reader must know before trusting a fit."""

from vaxdash.calibration.fit.reported import reported_of
from vaxdash.calibration.fit.result import PastFit
from vaxdash.calibration.fit.trend import WEEK_DAYS
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_date,
    format_days,
    format_list,
    format_number,
    format_percent,
)
from vaxdash.text.language import _

# Our assumptions. A fit is good if it misses by no more than this, beyond what chance would give.
GOOD_MISS_SHARE = 0.1
_GOOD_DEATHS_MISS_SHARE = 0.25
_EXHAUSTED_SHARE = 0.8  # of people infected
_ONE_WEEKS_SHARE = 0.3  # of the miss


def is_good(fit: PastFit) -> bool:
    return fit.miss_share <= GOOD_MISS_SHARE + fit.chance_miss_share


def _too_few_people(scenario: Scenario, fit: PastFit) -> str:
    needs = _("These counts need {share} of people to have been infected.").format(
        share=format_percent(fit.infected_share)
    )
    cause = _(
        "The place may be larger, the disease more severe than assumed, or people infected "
        "twice, which the model leaves out."
    )
    if reported_of(scenario).measure == "cases":
        cause = _(
            "The place may be larger, more of the cases reported than assumed, or people "
            "infected twice, which the model leaves out."
        )
    return f"{needs} {cause}"


def _likely_cause(scenario: Scenario, fit: PastFit) -> str:
    if fit.infected_share > _EXHAUSTED_SHARE:
        return _too_few_people(scenario, fit)
    if fit.method == "growth":
        return _(
            "One rate of growth cannot follow these counts. A longer series would allow steps."
        )
    if fit.worst_week_share > _ONE_WEEKS_SHARE:
        return _(
            "The largest miss is in the week to {date}: look for a backlog or an error there."
        ).format(date=format_date(fit.worst_week_ends))
    return _(
        "The counts swing faster than this disease can. Reporting may have changed, or they may "
        "add up separate outbreaks."
    )


def doubts(scenario: Scenario, fit: PastFit) -> dict[str, str]:
    """Return, by their codes, the warnings that bear on the advice itself."""
    found, settings = {}, scenario.epidemic.fit
    if not is_good(fit):
        poor = _("The fit is poor: it misses the weekly counts by {miss}.")
        found["fit_is_poor"] = (
            f"{poor.format(miss=format_percent(fit.miss_share))} {_likely_cause(scenario, fit)}"
        )
    elif fit.infected_share > _EXHAUSTED_SHARE:
        found["fit_needs_most_people"] = _too_few_people(scenario, fit)
    if (fit.last_count_used - reported_of(scenario).first_date).days + 1 < 2 * WEEK_DAYS:
        found["fit_under_two_weeks"] = _(
            "Under two weeks of counts can hardly tell growth from weekdays. Add earlier ones."
        )
    if fit.begins_mid_epidemic and settings.sets_immunity and not settings.immune_before:
        found["fit_begins_mid_epidemic"] = _(
            "The counts begin in the middle of an epidemic, yet nobody is taken to be immune "
            "before {date}. Enter that share, or add earlier counts."
        ).format(date=format_date(reported_of(scenario).first_date))
    if reported_of(scenario).measure == "cases" and settings.share_of_cases_reported == 1:
        found["fit_takes_all_cases_as_reported"] = _(
            "Every illness is taken to be reported. Enter the share that really is."
        )
    return found


def notes(scenario: Scenario, fit: PastFit) -> dict[str, str]:
    """Return, by their codes, the warnings that belong beside the fit."""
    found, reported = {}, reported_of(scenario)
    if scenario.epidemic.follows_real_outbreaks:
        found["fit_not_used"] = _("The scenario follows real outbreaks, and does not use this fit.")
    if fit.incomplete_days:
        found["last_counts_incomplete"] = _(
            "The last counts look incomplete, so the fit ends on {date}, {days} earlier."
        ).format(date=format_date(fit.last_count_used), days=format_days(fit.incomplete_days))
    if fit.backlog_dates:
        dates = format_list([format_date(date) for date in fit.backlog_dates])
        found["backlog_left_out"] = _(
            "Left out, as a backlog far above the days around it: {dates}."
        ).format(dates=dates)
    if scenario.day_of(reported.last_date) >= 0:
        found["counts_after_start"] = _("Counts from the start date on are not fitted.")
    if (fit.deaths_miss_share or 0) > _GOOD_DEATHS_MISS_SHARE:
        found["deaths_fit_is_poor"] = _(
            "Even when scaled, weekly deaths miss by {miss}. Deaths per admission may have "
            "changed, or the deaths may be too few to show a pattern."
        ).format(miss=format_percent(fit.deaths_miss_share or 0))
    if fit.method == "growth" and scenario.epidemic.reported_deaths:
        found["deaths_not_scaled"] = _("So short a series cannot scale deaths per admission.")
    if fit.method == "growth" and scenario.epidemic.fit.immune_before:
        found["immunity_not_fitted"] = _(
            "So short a series leaves immunity as it is. Enter it as prior immunity."
        )
    if not scenario.epidemic.fit.sets_rt:
        found["own_rt_replaces_fit"] = _(
            "The scenario uses your Rt of {own}, not the fit's {fitted}."
        ).format(own=format_number(scenario.epidemic.rt, 2), fitted=format_number(fit.rt, 2))
    campaign, past_share = scenario.campaign, scenario.past_first_dose_share
    if (
        fit.steps
        and (campaign.totals or campaign.doses_given)
        and past_share != scenario.first_dose_share
    ):
        found["first_dose_differs_from_fit"] = _(
            "The fit and the look back take one dose to give {past} of full protection, "
            "but the time ahead takes {ahead}."
        ).format(past=format_percent(past_share), ahead=format_percent(scenario.first_dose_share))
    return found
