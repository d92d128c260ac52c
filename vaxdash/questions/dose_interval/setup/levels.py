"""The scenario's vaccine, as the risks that people face at each level of protection."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.questions.dose_interval.model import efficacy
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.efficacy import INFECTION, SYMPTOMS, UnvaccinatedRisks
from vaxdash.questions.dose_interval.model.past import Past
from vaxdash.questions.dose_interval.setup.campaign import share_within
from vaxdash.questions.dose_interval.setup.input_sets import InputSets, vary
from vaxdash.questions.dose_interval.setup.strains import ORIGINAL
from vaxdash.scenario.ages import OLDER_FROM_AGE
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import ByOutcome
from vaxdash.scenario.variant import Variant
from vaxdash.text.formats import format_percent
from vaxdash.text.language import _

_ONE_DOSE_LEVELS = [at.ONE_DOSE, at.ONE_WANED]


def _level_count(scenario: Scenario, past: Past) -> int:
    """The fewest levels that the scenario's options need."""
    if scenario.protection.short_interval_share < 1 and past.second_doses_by_age.any():
        return at.ALL_LEVELS
    if any(past.timing.waning_per_day):
        return at.WANING_LEVELS
    return at.DELAY_LEVELS if past.timing.first_dose_delay_days else at.PAPER_LEVELS


def _efficacy_left_by_age(scenario: Scenario) -> Floats:
    """(level, age). A group that a range cuts through loses in proportion to those inside it."""
    protection = scenario.protection
    older = protection.older_efficacy_share
    rows = [
        (row.ages, row.one_dose_share, row.two_dose_share) for row in protection.efficacy_by_age
    ]
    left = np.ones((at.ALL_LEVELS, len(scenario.place.age_groups)))
    for ages, one_dose, two_doses in [*rows, (f"{OLDER_FROM_AGE}+", older, older)]:
        if min(one_dose, two_doses) < 1:
            inside = share_within(scenario, ages)
            left[_ONE_DOSE_LEVELS] *= 1 - inside * (1 - one_dose)
            left[list(at.FULL_LEVELS)] *= 1 - inside * (1 - two_doses)
    return left


class Levels:
    """Reads the vaccine and the severity once. Refuses efficacies that cannot both hold.

    A variant's severity, or one that a fit has scaled, is cut back to what is possible instead.
    """

    def __init__(self, scenario: Scenario, past: Past) -> None:
        place, protection = scenario.place, scenario.protection
        self.count = _level_count(scenario, past)
        self._protection, self._one_dose_efficacy = protection, scenario.first_dose_efficacy
        self._two_doses = np.array(scenario.vaccine.efficacy.as_tuple())
        self._left_by_age = _efficacy_left_by_age(scenario)[..., None]
        self._earlier_share = self.interval_share(past.mean_interval_days)
        self._severity = np.array(
            [place.asymptomatic_share, place.admitted_share, place.deaths_per_admission]
        )
        self._infectivity = np.ones((at.ALL_LEVELS, 1))
        self._infectivity[_ONE_DOSE_LEVELS] -= protection.first_dose_transmission_cut
        self._infectivity[list(at.FULL_LEVELS)] -= protection.second_dose_transmission_cut
        if not scenario.epidemic.fit.wrote_state:
            self._check(vary(scenario))

    def interval_share(self, interval_days: float | Option) -> float:
        """What an interval leaves of the efficacy of two doses, against infection and symptoms."""
        if interval_days is None:
            return 1.0
        protection = self._protection
        knots = (protection.short_interval_days, protection.long_interval_days)
        return float(np.interp(interval_days, knots, (protection.short_interval_share, 1)))

    def risks(
        self, input_sets: InputSets, interval_share: float = 1.0, strain: Variant = ORIGINAL
    ) -> Floats:
        """(input set, level, age, kind of risk)."""
        table = self._efficacies(input_sets, (interval_share, self._earlier_share))
        if strain is not ORIGINAL:
            table[:, _ONE_DOSE_LEVELS] *= strain.one_dose_share.as_tuple()
            table[:, list(at.FULL_LEVELS)] *= strain.two_dose_share.as_tuple()
        used = slice(self.count)
        by_age = table[:, used, None] * self._left_by_age[used]
        severity = self._severity_of(input_sets, strain)
        return efficacy.risks(by_age, self._infectivity[used], severity)

    def _shifted_two_doses(self, input_sets: InputSets) -> Floats:
        """A shift against symptoms raises every outcome's remaining risk to one power.

        That keeps each efficacy within 0..1, and keeps their order.
        """
        left, shift = 1 - self._two_doses[SYMPTOMS], input_sets.second_dose_shift
        if not 0 < left < 1 or not shift.any():
            return np.tile(self._two_doses, (len(input_sets), 1))
        power = np.log(np.clip(left - shift, 1e-6, 1 - 1e-6)) / np.log(left)
        return np.asarray(1 - (1 - self._two_doses) ** power[:, None])

    def _efficacies(self, input_sets: InputSets, shares: tuple[float, float]) -> Floats:
        """(input set, level, outcome). `shares` are `interval_share` from now on, and before."""
        protection, given = self._protection, self._two_doses
        two_doses = self._shifted_two_doses(input_sets)
        one_dose = np.array(
            list(map(self._one_dose_efficacy, input_sets.first_dose_share.tolist()))
        )
        # One dose is relative to two, so it moves with them.
        one_dose *= np.divide(two_doses, given, out=np.ones_like(two_doses), where=given > 0)

        table = np.zeros((len(input_sets), at.ALL_LEVELS, len(given)))
        table[:, at.ONE_DOSE] = one_dose.clip(0, 1)
        for level, share in zip((at.TWO_DOSES, at.EARLIER), shares, strict=True):
            table[:, level] = two_doses
            table[:, level, [INFECTION, SYMPTOMS]] *= share
        for level, waned, wanes in (
            (at.ONE_DOSE, at.ONE_WANED, protection.first_dose_wanes),
            (at.TWO_DOSES, at.TWO_WANED, protection.second_dose_wanes),
            (at.EARLIER, at.EARLIER_WANED, protection.second_dose_wanes),
        ):
            table[:, waned] = table[:, level] * (protection.waned_share.as_tuple() if wanes else 1)
        return table

    def _severity_of(self, input_sets: InputSets, strain: Variant = ORIGINAL) -> UnvaccinatedRisks:
        """The factor on deaths per infection is split evenly between admission and death."""
        factor = np.sqrt(input_sets.severity_factor)[:, None, None]
        asymptomatic, admitted, fatal = self._severity
        admitted = admitted * strain.admission_risk
        fatal = fatal * (strain.death_risk / strain.admission_risk)
        return UnvaccinatedRisks(
            asymptomatic, np.clip(factor * admitted, 1e-9, 1), np.minimum(factor * fatal, 1)
        )

    def _check(self, own: InputSets) -> None:
        """Names the two efficacies that imply a probability outside 0..1."""
        severity = self._severity_of(own)
        table = self._efficacies(own, (1, self._protection.short_interval_share))[0]
        for level, field in (
            (at.TWO_DOSES, "vaccine.efficacy.{outcome}"),
            (at.ONE_DOSE, "protection.first_dose_efficacy.{outcome}"),
            (at.EARLIER, "protection.short_interval_share"),
            (at.ONE_WANED, "protection.waned_share.{outcome}"),
            (at.TWO_WANED, "protection.waned_share.{outcome}"),
            (at.EARLIER_WANED, "protection.waned_share.{outcome}"),
        ):
            if pair := efficacy.conflict(table[level] * self._left_by_age[level], severity):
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
