"""A scenario's vaccine and protection, as the engine's `Vaccine`."""

import numpy as np

from vaxdash.calibration.campaign import share_within
from vaxdash.calibration.groups import cells_of
from vaxdash.compute.arrays import Floats
from vaxdash.engine.draws import Draws
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.efficacy import Severity, conflict
from vaxdash.engine.vaccine import Vaccine
from vaxdash.errors import InputError
from vaxdash.scenario.ages import OLDER_FROM_AGE
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import ByOutcome
from vaxdash.text.formats import format_percent
from vaxdash.text.language import _

_ONE_DOSE, _TWO_DOSES = list(at.ONE_DOSE_LEVELS), list(at.FULL_LEVELS)


def _efficacy_left_by_age(scenario: Scenario) -> Floats:
    """Return shares by level and age. A band that a range cuts loses in proportion."""
    protection = scenario.protection
    older = protection.older_efficacy_share
    rows = [(x.ages, x.one_dose_share, x.two_dose_share) for x in protection.efficacy_by_age]
    left = np.ones((at.ALL_LEVELS, len(cells_of(scenario).people)))
    for ages, one_dose, two_doses in [*rows, (f"{OLDER_FROM_AGE}+", older, older)]:
        if min(one_dose, two_doses) < 1:
            inside = share_within(scenario, ages)
            left[_ONE_DOSE] *= 1 - inside * (1 - one_dose)
            left[_TWO_DOSES] *= 1 - inside * (1 - two_doses)
    return left


def vaccine_of(scenario: Scenario) -> Vaccine:
    protection, two_doses = scenario.protection, scenario.vaccine.efficacy
    shares = {0.0, 1.0}
    if protection.first_dose_by_outcome:
        shares.add(min(protection.first_dose_efficacy.share_of(two_doses), 1))
    infectivity = np.ones(at.ALL_LEVELS)
    infectivity[_ONE_DOSE] -= protection.first_dose_transmission_cut
    infectivity[_TWO_DOSES] -= protection.second_dose_transmission_cut
    left_after_waning = np.ones((at.ALL_LEVELS, len(two_doses.as_tuple())))
    if protection.first_dose_wanes:
        left_after_waning[_ONE_DOSE] = protection.waned_share.as_tuple()
    if protection.second_dose_wanes:
        left_after_waning[_TWO_DOSES] = protection.waned_share.as_tuple()
    return Vaccine(
        two_dose_efficacy=np.array(two_doses.as_tuple()),
        first_dose_share=scenario.first_dose_share,
        one_dose_shares=np.array(sorted(shares)),
        one_dose_efficacies=np.array([scenario.first_dose_efficacy(x) for x in sorted(shares)]),
        left_in_group=_efficacy_left_by_age(scenario),
        left_after_waning=left_after_waning,
        infectivity=infectivity,
        short_and_long_wait_days=(protection.short_interval_days, protection.long_interval_days),
        short_wait_share=protection.short_interval_share,
    )


def check_efficacies(vaccine: Vaccine, severity: Severity) -> None:
    """Refuse two efficacies that together imply a probability over 1, and name them."""
    table = vaccine.efficacies(
        Draws.varying(vaccine.first_dose_share), 1, vaccine.short_wait_share
    )[0]
    for level, field in (
        (at.TWO_DOSES, "vaccine.efficacy.{outcome}"),
        (at.ONE_DOSE, "protection.first_dose_efficacy.{outcome}"),
        (at.EARLIER, "protection.short_interval_share"),
        (at.ONE_WANED, "protection.waned_share.{outcome}"),
        (at.TWO_WANED, "protection.waned_share.{outcome}"),
        (at.EARLIER_WANED, "protection.waned_share.{outcome}"),
    ):
        if pair := conflict(table[level] * vaccine.left_in_group[level, :, None], severity):
            names = (_("infection"), _("symptoms"), _("admission"), _("death"))
            milder, worse = pair
            raise InputError(
                _(
                    "An efficacy of {first_value} against {first} and one of {second_value} "
                    "against {second} cannot both hold: they imply a probability above 100%. "
                    "Lower the first or raise the second."
                ).format(
                    first=names[milder],
                    first_value=format_percent(table[level, milder], 1),
                    second=names[worse],
                    second_value=format_percent(table[level, worse], 1),
                ),
                field.format(outcome=list(ByOutcome.model_fields)[worse]),
            )
