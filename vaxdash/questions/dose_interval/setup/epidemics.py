"""From a scenario to the batch of epidemics that the solvers take."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.errors import InputError
from vaxdash.presets import disease
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import Batch, pack_parameters, pack_state
from vaxdash.questions.dose_interval.model.past import Past
from vaxdash.questions.dose_interval.model.transmission import Linearised, day_zero
from vaxdash.questions.dose_interval.setup.by_day import rt_by_day
from vaxdash.questions.dose_interval.setup.campaign import (
    campaign_so_far,
    priority_order,
    reachable_by_age,
)
from vaxdash.questions.dose_interval.setup.input_sets import InputSets, vary
from vaxdash.questions.dose_interval.setup.levels import (
    check_efficacies,
    interval_share,
    level_count,
    risks_by_level,
)
from vaxdash.scenario.place import Infected
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

COMPARTMENT_NAMES = ("susceptible", *Infected.model_fields, "recovered")
# Infections per person, were everyone infected once. Past it, staying uninfected is so unlikely
# that the chance no longer fits in a float.
_MOST_EXPOSURES = 400
_HIGHEST_IMMUNITY = 0.98


@dataclass(frozen=True)
class Epidemics:
    batch: Batch
    rows: Integers  # the batch's row for each interval and input set


class Setup:
    """A scenario whose epidemic has been checked to be possible."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.past: Past = campaign_so_far(scenario)
        self.levels = level_count(scenario, self.past)
        self.population = np.array(scenario.place.population)
        self._contacts_per_person = np.array(scenario.place.contacts) / self.population.sum()
        self._rt_by_day = rt_by_day(scenario)
        self._people = self._fold(self.past.vaccinated())
        self._people[at.UNVACCINATED] = (self.population - self._people.sum(axis=0)).clip(0)

        check_efficacies(scenario)
        own = vary(scenario)
        risks = risks_by_level(scenario, own, self.past, 1.0)
        compartments = self._day_zero(own, risks)
        if compartments.min() < -1e-6:
            raise InputError(
                _(
                    "So many admissions imply more infected people than the place can have. "
                    "Check the admissions, the share admitted and the prior immunity."
                ),
                "place.admissions_per_day",
            )
        self.linearised = Linearised(compartments[..., at.S], risks, self._contacts_per_person)
        if self.linearised.beta_per_rt[0] * self._rt_by_day.max() > self._highest_beta:
            raise InputError(
                _("So high an Rt is not possible with so many people immune."), "epidemic.rt"
            )
        vaccinated = compartments[0, at.ONE_DOSE :].sum(axis=(0, 2))
        self.vaccinated_before = np.minimum(vaccinated, self.population)
        self.still_reachable = (reachable_by_age(scenario) - self.vaccinated_before).clip(0)

    @property
    def _highest_beta(self) -> float:
        infectious_days = disease.INCUBATION_DAYS + disease.MILD_ILLNESS_DAYS
        contacts = (self._contacts_per_person @ self.population).max()
        return float(_MOST_EXPOSURES / (infectious_days * contacts))

    def _fold(self, by_level: Floats) -> Floats:
        """Move people from the levels that this scenario does not use to those that it does."""
        folded = np.zeros((at.ALL_LEVELS, *by_level.shape[1:]))
        folded[: len(by_level)] = by_level
        moves = [(at.TWO_DOSES, at.EARLIER), (at.TWO_WANED, at.EARLIER_WANED)]
        if self.levels < at.ALL_LEVELS:
            moves = [(target, source) for source, target in moves]
        if not self.past.timing.first_dose_delay_days:
            moves.append((at.AWAITING, at.ONE_DOSE))
        if self.levels < at.TIMED_LEVELS:
            moves += [(at.ONE_WANED, at.ONE_DOSE), (at.TWO_WANED, at.TWO_DOSES)]
        for source, target in moves:
            folded[target] += folded[source]
            folded[source] = 0
        return folded[: self.levels]

    def _day_zero(self, input_sets: InputSets, risks: Floats) -> Floats:
        place = self.scenario.place
        if self.scenario.epidemic.state:
            return self._exact_day_zero(input_sets)
        infected = place.infected
        shape = np.transpose(list(infected.model_dump().values())) if infected else None
        recovered = input_sets.immunity_factor[:, None] * place.recovered_share
        return day_zero(
            people=self._people,
            recovered_share=np.minimum(recovered, _HIGHEST_IMMUNITY),
            risks=risks,
            contacts_per_person=self._contacts_per_person,
            rt=self.scenario.epidemic.rt + input_sets.rt_shift,
            admissions_per_day=place.admissions_per_day,
            known_shape=shape,
        )

    def _exact_day_zero(self, input_sets: InputSets) -> Floats:
        levels = self.scenario.epidemic.state or ()
        living = np.array(
            [[getattr(level, name) for name in COMPARTMENT_NAMES] for level in levels]
        )
        if (living.sum(axis=(0, 1)) > self.population + 1).any():
            raise InputError(_("This state has more people than the place."), "epidemic.state")
        compartments = np.zeros((len(input_sets), self.levels, at.AGES, at.COMPARTMENTS))
        compartments[..., : at.D] = self._fold(living.transpose(0, 2, 1))
        newly_immune = np.minimum(
            (input_sets.immunity_factor[:, None, None] - 1) * compartments[..., at.R],
            _HIGHEST_IMMUNITY * compartments[..., at.S],
        )
        compartments[..., at.R] += newly_immune
        compartments[..., at.S] -= newly_immune
        return compartments

    def epidemics(self, input_sets: InputSets, intervals_days: Sequence[int]) -> Epidemics:
        """InputSets are cut back to what is possible rather than refused, as a draw can be wild."""
        scenario, past = self.scenario, self.past
        risks = risks_by_level(scenario, input_sets, past, 1.0)
        compartments = _without_deficit(self._day_zero(input_sets, risks))
        susceptible = compartments[..., at.S]
        beta_per_rt = np.minimum(
            Linearised(susceptible, risks, self._contacts_per_person).beta_per_rt,
            self._highest_beta / np.maximum(self._rt_by_day.max() + input_sets.rt_shift, 1e-6),
        )
        entered, past_shares = past.history(susceptible)

        shares, share_of_interval = np.unique(
            [interval_share(scenario, days) for days in intervals_days], return_inverse=True
        )
        parameters = [
            pack_parameters(
                contact_rates=beta_per_rt[:, None, None] * self._contacts_per_person,
                risks=risks if share == 1 else risks_by_level(scenario, input_sets, past, share),
                rt_shift=input_sets.rt_shift,
                returning_share=1 - scenario.schedule.dropout,
                conserving=scenario.method.second_dose_flow == "conserving",
                waning_per_day=past.timing.waning_per_day,
                reachable=self.still_reachable,
                at_risk=susceptible.sum(axis=1),
            )
            for share in shares
        ]
        batch = Batch(
            structure=at.Structure(
                self.levels,
                past.timing.first_dose_delay_days,
                past.timing.second_dose_delay_days,
                past.days,
                priority_order(scenario),
            ),
            state=np.tile(pack_state(compartments, entered), (len(shares), 1)),
            parameters=np.vstack(parameters),
            past=past_shares,
            rt_by_day=self._rt_by_day,
        )
        return Epidemics(
            batch, share_of_interval[:, None] * len(input_sets) + np.arange(len(input_sets))
        )


def _without_deficit(compartments: Floats) -> Floats:
    """Where the admissions ask for more infections than there are people, infect all there are."""
    infected = compartments[..., at.E : at.H + 1]
    deficit = np.minimum(compartments[..., at.S], 0)
    infected *= (1 + deficit / np.maximum(infected.sum(axis=-1), 1e-300)).clip(0)[..., None]
    compartments[..., at.S] -= deficit
    return compartments
