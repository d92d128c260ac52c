"""The vaccine, as the risks that people face at each level of protection."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.engine.course import Strain
from vaxdash.engine.draws import Draws
from vaxdash.engine.epidemic import efficacy
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.efficacy import INFECTION, SYMPTOMS, Severity

_WANED_FROM = {
    at.ONE_WANED: at.ONE_DOSE,
    at.TWO_WANED: at.TWO_DOSES,
    at.EARLIER_WANED: at.EARLIER,
}


@dataclass(frozen=True, eq=False)
class Vaccine:
    """Efficacies are against infection, symptoms, admission and death, in that order."""

    two_dose_efficacy: Floats
    first_dose_share: float  # of full protection
    # One dose's efficacies at a few shares of full protection, with straight lines between them.
    one_dose_shares: Floats
    one_dose_efficacies: Floats  # (share, outcome)
    left_in_group: Floats  # (level, group): the share of each efficacy that its ages keep
    left_after_waning: Floats  # (level, outcome)
    infectivity: Floats  # by level, against the unvaccinated
    # Two doses give their whole efficacy at the longer of these waits, and less at the shorter.
    short_and_long_wait_days: tuple[int, int]
    short_wait_share: float

    def wait_share(self, wait_days: float | None) -> float:
        """Return what a wait leaves of two doses' efficacy against infection and symptoms."""
        if wait_days is None:
            return 1.0
        shares = (self.short_wait_share, 1)
        return float(np.interp(wait_days, self.short_and_long_wait_days, shares))

    def efficacies(self, draws: Draws, wait_share: float, earlier_wait_share: float) -> Floats:
        """Return efficacies as (draw, level, outcome). The earlier wait is that before day 0."""
        given, two_doses = self.two_dose_efficacy, self._shifted_two_doses(draws)
        shares, knots = draws.first_dose_share, self.one_dose_shares
        one_dose = np.array([np.interp(shares, knots, x) for x in self.one_dose_efficacies.T]).T
        # One dose is relative to two, so it moves with them.
        one_dose *= np.divide(two_doses, given, out=np.ones_like(two_doses), where=given > 0)

        table = np.zeros((len(draws), at.ALL_LEVELS, len(given)))
        table[:, at.ONE_DOSE] = one_dose.clip(0, 1)
        for level, share in ((at.TWO_DOSES, wait_share), (at.EARLIER, earlier_wait_share)):
            table[:, level] = two_doses
            table[:, level, [INFECTION, SYMPTOMS]] *= share
        for waned, level in _WANED_FROM.items():
            table[:, waned] = table[:, level] * self.left_after_waning[waned]
        return table

    def _shifted_two_doses(self, draws: Draws) -> Floats:
        """Shift the efficacy against symptoms, by raising every remaining risk to one power.

        That keeps each efficacy within 0..1, and keeps their order.
        """
        left, shift = 1 - self.two_dose_efficacy[SYMPTOMS], draws.second_dose_shift
        if not 0 < left < 1 or not shift.any():
            return np.tile(self.two_dose_efficacy, (len(draws), 1))
        power = np.log(np.clip(left - shift, 1e-6, 1 - 1e-6)) / np.log(left)
        return np.asarray(1 - (1 - self.two_dose_efficacy) ** power[:, None])

    def risks(self, efficacies: Floats, severity: Severity, strain: Strain, levels: int) -> Floats:
        """Return the risks from one strain as (draw, level, group, kind of risk)."""
        left = np.ones(efficacies.shape[1:])
        left[list(at.ONE_DOSE_LEVELS)] = strain.one_dose_share
        left[list(at.FULL_LEVELS)] = strain.two_dose_share
        by_group = (efficacies * left)[:, :levels, None] * self.left_in_group[:levels, :, None]
        return efficacy.risks(by_group, self.infectivity[:levels, None], severity)


def severity_in(draws: Draws, usual: Severity, strain: Strain) -> Severity:
    """Scale severity for a strain, and split each draw's factor between admission and death."""
    factor = np.sqrt(draws.severity_factor)[:, None, None]
    admitted = usual.admitted_share * strain.admission_risk
    fatal = usual.deaths_per_admission * (strain.death_risk / strain.admission_risk)
    fatal = fatal * draws.fatality_factor[:, None, None]
    return Severity(
        usual.asymptomatic_share, np.clip(factor * admitted, 1e-9, 1), np.minimum(factor * fatal, 1)
    )
