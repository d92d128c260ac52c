"""The answer to "Who first?", in words."""

from vaxdash.questions.who_first.analysis.strategies import WhoFirstResult
from vaxdash.report.companions import (
    companion_footnote,
    different_model_sentence,
    format_about_range,
    supply_facts,
)
from vaxdash.report.document import Answer, KeyFigure
from vaxdash.report.wording import borrowed_sentence, format_rt
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_about,
    format_date,
    format_day,
    format_days,
    format_percent,
    format_share,
)
from vaxdash.text.language import N_, _

STRATEGY_NAMES = {
    "no_vaccine": N_("No vaccine"),
    "oldest_first": N_("Oldest first"),
    "high_contact_first": N_("High-contact group first"),
}
# The place's other figures belong to the dose-interval model.
_USED_WITHOUT_A_FIT = ("contacts", "recovered_share", "admissions_per_day")


def source_line() -> str:
    return _("Source: vaxdash, after Rocha Filho et al. 2021.")


def answer(scenario: Scenario, result: WhoFirstResult) -> Answer:
    headline, reason = _advice(scenario, result)
    return Answer(
        headline,
        [reason, _group_sentence(scenario, result), different_model_sentence()],
        _warnings(scenario, result),
    )


def _advice(scenario: Scenario, result: WhoFirstResult) -> tuple[str, str]:
    period = format_days(scenario.who_first.horizon_days)
    winners = set(result.better) - {"neither"}
    if not result.oldest_first.people_vaccinated:
        return _("The order makes little difference."), _("No doses are given in this period.")
    if not winners:
        reason = _("Both orders give about the same number of deaths over {period}.")
        return _("The order makes little difference."), reason.format(period=period)
    if len(winners) == 2:
        reason = _(
            "Putting the high-contact group first saves up to about {saved} lives over {period}, "
            "or costs up to about {lost}."
        )
        return _("It depends on how many contacts the group has."), reason.format(
            saved=format_about(max(result.deaths_saved)),
            lost=format_about(-min(result.deaths_saved)),
            period=period,
        )
    if winners == {"oldest_first"}:
        headline, sign = _("Vaccinate the oldest first."), -1
        reason = _(
            "About {count} fewer deaths than with the high-contact group first, over {period}."
        )
    else:
        headline, sign = _("Vaccinate the high-contact group along with the oldest."), 1
        reason = _("About {count} fewer deaths than with the oldest first, over {period}.")
    # A loss within the margin of a tie is shown as no gain.
    count = format_about_range(*(max(sign * saved, 0) for saved in result.deaths_saved))
    return headline, reason.format(count=count, period=period)


def _group_sentence(scenario: Scenario, result: WhoFirstResult) -> str:
    inputs = scenario.who_first
    if inputs.distancing_end_day >= inputs.horizon_days:
        return _("Distancing lasts throughout, so the group has no more contacts than others.")
    return _(
        "The group is about {count} people aged 30 to 39, who have 3 to 10 times their usual "
        "contacts from {day}."
    ).format(
        count=format_about(result.group_size),
        day=format_day(inputs.distancing_end_day, result.start_date),
    )


def _warnings(scenario: Scenario, result: WhoFirstResult) -> list[str]:
    series, warnings = scenario.who_first.deaths, []
    if result.fit and series:
        if not result.fit.is_good:
            warnings.append(_("The model fits these deaths poorly. Look at the fit first."))
        warnings.append(
            _("After {date}, transmission stays at its last fitted level.").format(
                date=format_date(series.last_date)
            )
        )
        if result.fit.begins_mid_epidemic and not scenario.who_first.immune_before_series:
            warnings.append(
                _(
                    "These deaths begin in mid-epidemic. Enter the share immune by then, "
                    "under “{group}”."
                ).format(group=_("More assumptions"))
            )
        if scenario.start_date not in (None, result.start_date):
            warnings.append(
                _("The start date is outside the reported deaths, so day 0 is the day after them.")
            )
    used = ("contacts",) if result.fit else _USED_WITHOUT_A_FIT
    borrowed = tuple(name for name in scenario.place.borrowed if name in used)
    place = scenario.place.model_copy(update={"borrowed": borrowed})
    warnings.append(borrowed_sentence(scenario.model_copy(update={"place": place})))
    return list(filter(None, warnings))


def key_figures(scenario: Scenario, result: WhoFirstResult) -> list[KeyFigure]:
    vaccinated = result.high_contact_first.people_vaccinated
    return [
        *(
            KeyFigure(
                _(label), format_about_range(*getattr(result, name).deaths.totals), _("deaths")
            )
            for name, label in STRATEGY_NAMES.items()
        ),
        KeyFigure(
            _("Fully vaccinated"),
            format_percent(min(vaccinated / sum(scenario.place.population), 1)),
            _("{count} people").format(count=format_about(vaccinated)),
        ),
    ]


def footnote(scenario: Scenario, result: WhoFirstResult) -> str:
    inputs = scenario.who_first
    campaign = _(
        "efficacy {efficacy}; group: {share} of ages 30-39; vaccination from {start}; "
        "distancing until {end}"
    ).format(
        efficacy=format_share(inputs.efficacy),
        share=format_share(inputs.group_share),
        start=format_day(inputs.vaccination_start_day, result.start_date),
        end=format_day(inputs.distancing_end_day, result.start_date),
    )
    epidemic = [
        format_rt(scenario.epidemic.rt),
        _("Rt changes later") if scenario.epidemic.rt_changes else "",
        _("some figures borrowed from São Paulo")
        if set(scenario.place.borrowed) & set(_USED_WITHOUT_A_FIT)
        else "",
    ]
    if result.fit and inputs.deaths:
        fitted = _("fitted to deaths until {date}")
        epidemic = [
            fitted.format(date=format_date(inputs.deaths.last_date)),
            "" if result.fit.is_good else _("poor fit"),
        ]
    return companion_footnote(
        scenario, [*epidemic, campaign, *supply_facts(scenario)], source_line()
    )


def limits() -> list[str]:
    return [
        _(
            "The high-contact group is an assumption: real ones are hard to find and to reach. "
            "The ranges cover its contacts only, and no other uncertainty."
        ),
        _(
            "Everyone accepts the vaccine. Two doses protect at once and for good, as does "
            "recovery. Severity is that of 2020."
        ),
    ]
