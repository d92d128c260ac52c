"""A scenario's assumptions in plain words: one line under a chart, or a list in the briefing."""

from collections.abc import Collection

from vaxdash.presets.places import place_name
from vaxdash.report.inputs import choice_label
from vaxdash.report.wording import format_rt
from vaxdash.scenario.campaign import Schedule
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import Protection
from vaxdash.text.formats import (
    format_date,
    format_days,
    format_list,
    format_number,
    format_percent,
    format_share,
    format_significant,
)
from vaxdash.text.language import _


def source_line() -> str:
    return _("Source: vaxdash, after Ferreira et al. 2021.")


def vaccine_name(scenario: Scenario) -> str:
    return choice_label(scenario.vaccine, "preset")


def footnote(scenario: Scenario, varied: Collection[str] = ()) -> str:
    """The key assumptions and the source, but for the inputs that the chart itself varies."""
    shown = "; ".join(text for name, text in key_facts(scenario).items() if name not in varied)
    return f"{shown}. {source_line()}"


def key_facts(scenario: Scenario) -> dict[str, str]:
    supply, campaign, dropout = scenario.supply, scenario.campaign, scenario.schedule.dropout
    period = _("over {period}").format(period=format_days(scenario.horizon_days))
    if scenario.start_date:
        period = _("{period} from {date}").format(
            period=format_days(scenario.horizon_days), date=format_date(scenario.start_date)
        )
    late_start = _("starting after {days}").format(days=format_days(supply.production_start_day))
    wastage = _("{share} wasted").format(share=format_share(supply.wastage))
    lost = _("{share} dropout").format(share=format_share(dropout))
    is_open_to_all = min(*campaign.eligible_share, *campaign.willing_share) == 1
    is_oldest_first = campaign.priority == "60+,20-59,0-19" or campaign.priority == "oldest-first"
    facts = {
        "name": scenario.name,
        "place": place_name(scenario.place),
        "period": period,
        "vaccine": vaccine_name(scenario),
        "efficacy": _("one dose gives {share} of full protection").format(
            share=format_share(scenario.first_dose_share)
        ),
        "rt": format_rt(scenario.epidemic.rt),
        "rt_changes": _("Rt changes later") if scenario.epidemic.rt_changes else "",
        "stock": _("{doses} doses in stock").format(doses=format_number(supply.initial_stock)),
        "production": _("{doses} new a day").format(doses=format_number(supply.production_per_day)),
        "production_start": late_start if supply.production_start_day else "",
        "deliveries": _("dated deliveries") if supply.deliveries else "",
        "capacity": _("up to {doses} given a day").format(
            doses=format_number(supply.capacity_per_day)
        ),
        "wastage": wastage if supply.wastage else "",
        "dropout": lost if dropout != Schedule.model_fields["dropout"].default else "",
        "uptake": "" if is_open_to_all else _("not all eligible or willing"),
        "priority": "" if is_oldest_first else choice_label(campaign, "priority"),
        "campaign": _("campaign under way") if _is_under_way(scenario) else "",
        "protection": _("protection differs from the paper's")
        if protection_departures(scenario)
        else "",
        "borrowed": _("some figures borrowed from São Paulo") if scenario.place.borrowed else "",
    }
    return {name: text for name, text in facts.items() if text}


def assumption_sentences(scenario: Scenario) -> list[str]:
    return [
        " ".join(_epidemic(scenario)),
        " ".join(
            [_vaccine(scenario), *(protection_departures(scenario) or [_constant_protection()])]
        ),
        " ".join(_supply(scenario)),
        " ".join(_campaign(scenario)),
    ]


def main_limits() -> list[str]:
    """The limits that a briefing carries, as well as the Method page."""
    return [
        _("Totals depend strongly on how the epidemic goes. Use them to compare intervals."),
        _(
            "The model has three ages, one vaccine and one strain, and no regions, reinfection "
            "or limit on hospital beds. Behaviour changes only where you say so."
        ),
        _("Everyone is taken to wait exactly the chosen interval, if supply allows."),
    ]


def _constant_protection() -> str:
    return _("Protection starts at once and never fades.")


def _is_under_way(scenario: Scenario) -> bool:
    return bool(scenario.campaign.doses_given or scenario.campaign.totals)


def _epidemic(scenario: Scenario) -> list[str]:
    place = scenario.place
    people = sum(place.population)
    immune = sum(a * b for a, b in zip(place.population, place.recovered_share, strict=True))
    sentences = [
        _("{place}: {people} people. At the start each case infects {rt} others.").format(
            place=place_name(place),
            people=format_number(people),
            rt=format_number(scenario.epidemic.rt, 2, trim=True),
        )
    ]
    if scenario.epidemic.rt_changes:
        sentences.append(_("That changes on the dates given."))
    if scenario.epidemic.state is None:
        sentences.append(
            _("{immune} are already immune, and {admissions} a day enter hospital.").format(
                immune=format_percent(immune / people),
                admissions=format_significant(place.admissions_per_day, 3),
            )
        )
    if scenario.start_date:
        sentences.append(
            _("The first day is {date}.").format(date=format_date(scenario.start_date))
        )
    return sentences


def _vaccine(scenario: Scenario) -> str:
    return _(
        "{vaccine}: two doses prevent {infection} of infections and {death} of deaths. "
        "One dose gives {share} of full protection."
    ).format(
        vaccine=vaccine_name(scenario),
        infection=format_share(scenario.vaccine.efficacy.infection),
        death=format_share(scenario.vaccine.efficacy.death),
        share=format_share(scenario.first_dose_share),
    )


def protection_departures(scenario: Scenario) -> list[str]:
    """How protection departs from the paper's; nothing, if it does not."""
    given: Protection = scenario.protection
    delays = _("Dose 1 protects after {first}, dose 2 after {second}.").format(
        first=format_days(given.first_dose_delay_days),
        second=format_days(given.second_dose_delay_days),
    )
    departures = {
        delays: given.first_dose_delay_days or given.second_dose_delay_days,
        _("Protection fades with time."): given.first_dose_wanes or given.second_dose_wanes,
        _("A short interval weakens dose 2."): given.short_interval_share < 1,
        _("One dose has its own efficacy for each outcome."): given.first_dose_by_outcome,
        _("Older people are less well protected."): given.older_efficacy_share < 1,
        _("Vaccinated cases are less infectious."): given.first_dose_transmission_cut
        or given.second_dose_transmission_cut,
    }
    return [sentence for sentence, applies in departures.items() if applies]


def _supply(scenario: Scenario) -> list[str]:
    supply = scenario.supply
    sentences = [
        _(
            "{stock} doses are in stock, {production} more come each day, "
            "and up to {capacity} can be given a day."
        ).format(
            stock=format_number(supply.initial_stock),
            production=format_number(supply.production_per_day),
            capacity=format_number(supply.capacity_per_day),
        )
    ]
    if supply.production_start_day:
        wait = format_days(supply.production_start_day)
        sentences.append(_("Steady supply starts after {days}.").format(days=wait))
    days = range(scenario.horizon_days)
    to_come = sum(row.doses for row in supply.deliveries if scenario.day_of(row.date) in days)
    if to_come:
        sentences.append(
            _("Dated deliveries add {doses} doses.").format(doses=format_number(to_come))
        )
    if supply.wastage:
        sentences.append(_("{share} are wasted.").format(share=format_share(supply.wastage)))
    return sentences


def _campaign(scenario: Scenario) -> list[str]:
    campaign = scenario.campaign
    sentences = [
        _("Order of ages: {order}. {dropout} never return for dose 2.").format(
            order=choice_label(campaign, "priority"),
            dropout=format_share(scenario.schedule.dropout),
        )
    ]
    uptake = [a * b for a, b in zip(campaign.eligible_share, campaign.willing_share, strict=True)]
    if min(uptake) < 1:
        sentences.append(
            _("Eligible and willing, from youngest to oldest: {shares}.").format(
                shares=format_list([format_share(share) for share in uptake])
            )
        )
    if _is_under_way(scenario):
        sentences.append(_("The campaign is already under way."))
    return sentences
