"""This module words the answer to "Who first?", with its key figures and limits."""

import math

from vaxdash.calibration.fitted import as_fitted
from vaxdash.papers.campaign import DOSES_PER_COURSE, reachable_people
from vaxdash.papers.who_first.analysis.strategies import MIDDLE, WhoFirstResult
from vaxdash.papers.who_first.model.parameters import (
    AGE_GROUP_YEARS,
    CONTACT_FACTORS,
    HOST_GROUP,
)
from vaxdash.papers.wording import (
    Lines,
    companion_answer,
    companion_footnote,
    deaths_apart_sentence,
    format_about_range,
    format_gain,
    unused_sentence,
)
from vaxdash.report.document import Answer, KeyFigure
from vaxdash.report.wording import borrowed_sentence, doses_text, format_rt, supply_facts
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_about,
    format_date,
    format_day,
    format_days,
    format_list,
    format_number,
    format_percent,
    format_share,
    round_about,
)
from vaxdash.text.language import _, ngettext

RIVAL = {"oldest_first": "high_contact_first", "high_contact_first": "oldest_first"}
GROUP_AGES = f"{HOST_GROUP * AGE_GROUP_YEARS}-{(HOST_GROUP + 1) * AGE_GROUP_YEARS - 1}"
# The place's other figures belong to the dose-interval model.
_USED_WITHOUT_A_FIT = ("contacts", "recovered_share", "admissions_per_day", "cases_per_week")


def source_line() -> str:
    return _("Source: vaxdash, after Rocha Filho et al. 2021.")


def strategy_names(result: WhoFirstResult) -> dict[str, str]:
    return {
        "no_vaccine": _("No further doses") if result.vaccinated_before else _("No vaccine"),
        "oldest_first": _("Oldest first"),
        "high_contact_first": _("High-contact group with the oldest"),
    }


def all_factors() -> str:
    return format_about_range(*CONTACT_FACTORS)


def answer(scenario: Scenario, result: WhoFirstResult) -> Answer:
    headline, lines = (_tie if result.better[MIDDLE] == "neither" else _advice)(scenario, result)
    notes = []
    if result.vaccinated_before:
        past = _("Both orders count the campaign so far ({doses}), given oldest first.")
        notes.append(past.format(doses=doses_text(DOSES_PER_COURSE * result.vaccinated_before)))
    return companion_answer(
        scenario, result.disease, headline, lines, _warnings(scenario, result), notes
    )


def _advice(scenario: Scenario, result: WhoFirstResult) -> tuple[str, Lines]:
    headline = (
        _("Vaccinate the oldest first.")
        if result.advised == "oldest_first"
        else _("Vaccinate the high-contact group with the oldest.")
    )
    rival, saved = RIVAL[result.advised], abs(result.deaths_saved[MIDDLE])
    gain = _("About {count} fewer deaths in {period} than with “{rival}” ({share}).").format(
        count=format_about(saved),
        period=format_days(scenario.who_first.horizon_days),
        rival=strategy_names(result)[rival],
        share=format_gain(saved / getattr(result, rival).deaths.totals[MIDDLE]),
    )
    return headline, {_("Gain"): [gain]} | _caveats(scenario, result)


def _tie(scenario: Scenario, result: WhoFirstResult) -> tuple[str, Lines]:
    headline = _("Keep to the oldest first: the order makes little difference.")
    if not result.oldest_first.people_vaccinated:
        return headline, {_("Why"): [_("No doses are given in this period.")]}
    reason = _("Both orders give about the same number of deaths over {period}.")
    reason = reason.format(period=format_days(scenario.who_first.horizon_days))
    if set(result.better) == {"neither"}:
        if max(result.no_vaccine.deaths.totals) < 1:
            reason = _("Nobody is expected to die, even with no more doses.")
        apart = deaths_apart_sentence(max(map(abs, result.deaths_saved)))
        return headline, {_("Why"): [reason, apart]}
    return _("Keep to the oldest first."), {_("Why"): [reason]} | _caveats(scenario, result)


def _caveats(scenario: Scenario, result: WhoFirstResult) -> Lines:
    return {
        _("Condition"): [_condition(scenario, result)],
        _("How sure"): _at_other_factors(scenario, result),
    }


def _has_more_contacts(scenario: Scenario) -> bool:
    return scenario.who_first.distancing_end_day < scenario.who_first.horizon_days


def _condition(scenario: Scenario, result: WhoFirstResult) -> str:
    if not _has_more_contacts(scenario):
        return _("Distancing lasts throughout, so the group has no more contacts than others.")
    size = round_about(result.group_size)
    return ngettext(
        "That is if the group, about {count} person aged {ages}, has {factor} times its usual "
        "contacts from {day}.",
        "That is if the group, about {count} people aged {ages}, has {factor} times its usual "
        "contacts from {day}.",
        size,
    ).format(
        count=format_number(size),
        ages=GROUP_AGES,
        factor=result.middle_contact_factor,
        day=format_day(scenario.who_first.distancing_end_day, result.start_date),
    )


def factors_won(result: WhoFirstResult, order: str) -> tuple[str, list[float]]:
    """Return the contact factors at which an order is better, in words, and its savings at each."""
    won = [index for index, better in enumerate(result.better) if better == order]
    factors = [result.contact_factors[index] for index in won]
    is_unbroken = factors and factors[-1] - factors[0] + 1 == len(factors)
    text = format_about_range(*factors) if is_unbroken else format_list(list(map(str, factors)))
    return text, [abs(result.deaths_saved[index]) for index in won]


def _at_other_factors(scenario: Scenario, result: WhoFirstResult) -> list[str]:
    sentences = []
    for order in (result.advised, RIVAL[result.advised]) if _has_more_contacts(scenario) else ():
        factors, saved = factors_won(result, order)
        if saved:
            sentence = _("At {factors} times, “{strategy}” saves about {count} lives.")
            name, count = strategy_names(result)[order], format_about_range(*saved)
            sentences.append(sentence.format(factors=factors, strategy=name, count=count))
    return sentences


def simulated_scenario(scenario: Scenario) -> Scenario:
    """Apply the main page's fit, unless this page's own deaths replace that epidemic."""
    return scenario if scenario.who_first.deaths else as_fitted(scenario)


def _vaccinated(result: WhoFirstResult) -> float:
    return result.vaccinated_before + float(getattr(result, result.advised).people_vaccinated)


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
        if not (scenario.campaign.doses_given or scenario.campaign.totals):
            warnings.append(
                _("The fit assumes that nobody was vaccinated. Enter any doses on the main page.")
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
    if _vaccinated(result) > max(reachable_people(scenario), result.vaccinated_before) + 1:
        message = _("This model vaccinates more than the {share} who are eligible and willing.")
        share = reachable_people(scenario) / sum(scenario.place.population)
        warnings.append(message.format(share=format_percent(share)))
    used = ("contacts",) if result.fit else _USED_WITHOUT_A_FIT
    borrowed = tuple(name for name in simulated_scenario(scenario).place.borrowed if name in used)
    place = scenario.place.model_copy(update={"borrowed": borrowed})
    warnings.append(borrowed_sentence(scenario.model_copy(update={"place": place})))
    warnings.append(unused_sentence(scenario, doses_each=DOSES_PER_COURSE))
    return warnings


def key_figures(scenario: Scenario, result: WhoFirstResult) -> list[KeyFigure]:
    figures = []
    for name, label in strategy_names(result).items():
        deaths = getattr(result, name).deaths.totals[MIDDLE]
        unit = ngettext("death in {period}", "deaths in {period}", round(deaths))
        unit = unit.format(period=format_days(scenario.who_first.horizon_days))
        figures.append(KeyFigure(label, format_about(deaths, 3), unit))
    people, vaccinated = sum(scenario.place.population), _vaccinated(result)
    # Rounded up, nearly everybody would be more than everybody.
    count = min(round_about(vaccinated), math.floor(people))
    detail = ngettext("{count} person", "{count} people", count).format(count=format_number(count))
    share = format_percent(min(vaccinated / people, 1))
    return [*figures, KeyFigure(_("Fully vaccinated"), share, detail)]


def footnote(scenario: Scenario, result: WhoFirstResult) -> str:
    inputs, today = scenario.who_first, simulated_scenario(scenario)
    campaign = _(
        "efficacy {efficacy}; group: {share} of ages {ages}; vaccination from {start}; "
        "distancing until {end}"
    ).format(
        ages=GROUP_AGES,
        efficacy=format_share(inputs.efficacy),
        share=format_share(inputs.group_share),
        start=format_day(inputs.vaccination_start_day, result.start_date),
        end=format_day(inputs.distancing_end_day, result.start_date),
    )
    epidemic = [
        format_rt(today.epidemic.rt),
        _("Rt changes later") if scenario.epidemic.rt_changes else "",
        _("some figures borrowed") if set(today.place.borrowed) & set(_USED_WITHOUT_A_FIT) else "",
    ]
    if result.fit and inputs.deaths:
        fitted = _("fitted to deaths until {date}")
        epidemic = [
            fitted.format(date=format_date(inputs.deaths.last_date)),
            "" if result.fit.is_good else _("poor fit"),
        ]
    past = _("past doses counted") if result.vaccinated_before else ""
    facts = [*epidemic, campaign, *supply_facts(scenario), past]
    return companion_footnote(scenario, result.disease, facts, source_line())


def limits() -> list[str]:
    return [
        _(
            "The high-contact group is an assumption: real ones are hard to find and to reach. "
            "The ranges cover its contacts only, and no other uncertainty."
        ),
        _(
            "Everyone accepts the vaccine. Two doses protect at once and for good, as does "
            "recovery. Each dose given so far counts as half a course. Severity is that of 2020."
        ),
    ]
