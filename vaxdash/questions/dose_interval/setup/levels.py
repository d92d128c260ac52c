"""The scenario's vaccine, as the risks that people face at each level of protection."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.questions.dose_interval.model import efficacy
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.efficacy import INFECTION, SYMPTOMS, Severity
from vaxdash.questions.dose_interval.model.past import Past
from vaxdash.questions.dose_interval.setup.input_sets import InputSets, vary
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import ByOutcome
from vaxdash.text.formats import format_percent
from vaxdash.text.language import _


def level_count(scenario: Scenario, past: Past) -> int:
    """The fewest levels that the scenario's options need."""
    if scenario.protection.short_interval_share < 1 and past.second_doses_by_age.any():
        return at.ALL_LEVELS
    is_timed = past.timing.first_dose_delay_days or any(past.timing.waning_per_day)
    return at.TIMED_LEVELS if is_timed else at.PAPER_LEVELS


def interval_share(scenario: Scenario, interval_days: float) -> float:
    """What an interval leaves of the efficacy of two doses, against infection and symptoms."""
    protection = scenario.protection
    knots = (protection.short_interval_days, protection.long_interval_days)
    return float(np.interp(interval_days, knots, (protection.short_interval_share, 1)))


def _two_doses(scenario: Scenario, input_sets: InputSets) -> Floats:
    """A shift against symptoms raises every outcome's remaining risk to one power.

    That keeps each efficacy within 0..1, and keeps their order.
    """
    given = np.array(scenario.vaccine.efficacy.as_tuple())
    left = 1 - given[SYMPTOMS]
    if not 0 < left < 1 or not input_sets.second_dose_shift.any():
        return np.tile(given, (len(input_sets), 1))
    power = np.log(np.clip(left - input_sets.second_dose_shift, 1e-6, 1 - 1e-6)) / np.log(left)
    return np.asarray(1 - (1 - given) ** power[:, None])


def _efficacies(scenario: Scenario, input_sets: InputSets, shares: tuple[float, float]) -> Floats:
    """(input set, level, age, outcome). `shares` are `interval_share` from now on, and before."""
    protection = scenario.protection
    given, two_doses = (
        np.array(scenario.vaccine.efficacy.as_tuple()),
        _two_doses(scenario, input_sets),
    )
    one_dose = np.array(
        [scenario.first_dose_efficacy(x) for x in input_sets.first_dose_share.tolist()]
    )
    # One dose is relative to two, so it moves with them.
    one_dose *= np.divide(two_doses, given, out=np.ones_like(two_doses), where=given > 0)

    table = np.zeros((len(input_sets), at.ALL_LEVELS, at.AGES, len(given)))
    table[:, at.ONE_DOSE] = one_dose.clip(0, 1)[:, None]
    for level, share in zip((at.TWO_DOSES, at.EARLIER), shares, strict=True):
        table[:, level] = two_doses[:, None]
        table[:, level, :, [INFECTION, SYMPTOMS]] *= share
    for level, waned, wanes in (
        (at.ONE_DOSE, at.ONE_WANED, protection.first_dose_wanes),
        (at.TWO_DOSES, at.TWO_WANED, protection.second_dose_wanes),
        (at.EARLIER, at.EARLIER_WANED, protection.second_dose_wanes),
    ):
        table[:, waned] = table[:, level] * (protection.waned_share.as_tuple() if wanes else 1)
    table[:, :, -1] *= protection.older_efficacy_share
    return table


def _severity(scenario: Scenario, input_sets: InputSets) -> Severity:
    """The factor on deaths per infection is split evenly between admission and death."""
    place, factor = scenario.place, np.sqrt(input_sets.severity_factor)[:, None, None]
    return Severity(
        np.array(place.asymptomatic_share),
        np.clip(factor * place.admitted_share, 1e-9, 1),
        np.minimum(factor * place.deaths_per_admission, 1),
    )


def risks_by_level(scenario: Scenario, input_sets: InputSets, past: Past, share: float) -> Floats:
    """(input set, level, age, kind of risk), for an interval with this `interval_share`."""
    protection, levels = scenario.protection, level_count(scenario, past)
    infectivity = np.full((at.ALL_LEVELS, 1), 1 - protection.second_dose_transmission_cut)
    infectivity[[at.ONE_DOSE, at.ONE_WANED]] = 1 - protection.first_dose_transmission_cut
    infectivity[[at.UNVACCINATED, at.AWAITING]] = 1
    table = _efficacies(
        scenario, input_sets, (share, interval_share(scenario, past.mean_interval_days))
    )
    return efficacy.risks(table[:, :levels], infectivity[:levels], _severity(scenario, input_sets))


def check_efficacies(scenario: Scenario) -> None:
    """Refuse efficacies that imply a probability outside 0..1, naming the two in conflict."""
    own, protection = vary(scenario), scenario.protection
    severity = _severity(scenario, own)
    full = _efficacies(scenario, own, (1, protection.short_interval_share))
    for levels, field in (
        ([at.TWO_DOSES], "vaccine.efficacy"),
        ([at.ONE_DOSE], "protection.first_dose_efficacy"),
        ([at.EARLIER], "protection.short_interval_share"),
        ([at.ONE_WANED, at.TWO_WANED, at.EARLIER_WANED], "protection.waned_share"),
    ):
        for level in levels:
            if pair := efficacy.conflict(full[:, [level]], severity):
                names = (_("infection"), _("symptoms"), _("admission"), _("death"))
                milder, worse = pair
                raise InputError(
                    _(
                        "An efficacy of {first_value} against {first} and one of {second_value} "
                        "against {second} cannot both hold: they imply a probability above 100%. "
                        "Lower the first or raise the second."
                    ).format(
                        first=names[milder],
                        first_value=format_percent(full[0, level, 0, milder], 1),
                        second=names[worse],
                        second_value=format_percent(full[0, level, 0, worse], 1),
                    ),
                    f"{field}.{list(ByOutcome.model_fields)[worse]}"
                    if level != at.EARLIER
                    else field,
                )
