"""From a scenario to the batch of epidemics that the solvers take."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.errors import InputError
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import (
    Batch,
    pack_calendar,
    pack_constants,
    pack_parameters,
    pack_state,
)
from vaxdash.questions.dose_interval.model.layout import Course
from vaxdash.questions.dose_interval.model.transmission import Linearised, day_zero
from vaxdash.questions.dose_interval.setup.by_day import rt_by_day
from vaxdash.questions.dose_interval.setup.campaign import campaign_so_far, priority_tiers
from vaxdash.questions.dose_interval.setup.input_sets import InputSets, vary
from vaxdash.questions.dose_interval.setup.levels import Levels
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.place import TODAYS_COUNTS, Infected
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
    rows: Integers  # the batch's row for each option and input set


@dataclass(frozen=True)
class _DayZero:
    """For each input set."""

    risks: Floats
    compartments: Floats
    linearised: Linearised


class Setup:
    """A scenario as the model's arrays, made once and checked to be possible."""

    def __init__(self, scenario: Scenario) -> None:
        place = scenario.place
        self.scenario, self.own = scenario, vary(scenario)
        self.population = np.array(place.population)
        self.course = Course(*(getattr(scenario.disease, name) for name in Course._fields))
        tiers = priority_tiers(scenario)
        self.past = campaign_so_far(scenario, tiers)
        self.levels = Levels(scenario, self.past)
        contacts = np.array(place.contacts)
        if place.mixing == "even":
            contacts = np.ones_like(contacts)
        self._contacts_per_person = contacts / self.population.sum()
        self._rt_by_day = rt_by_day(scenario)
        self._people = self._fold(self.past.vaccinated())
        self._people[at.UNVACCINATED] = (self.population - self._people.sum(axis=0)).clip(0)

        self._own_day_zero = self._day_zero(self.own)
        self.linearised = self._own_day_zero.linearised
        if self.linearised.beta_per_rt[0] * self._rt_by_day.max() > self._highest_beta:
            raise InputError(
                _("So high an Rt is not possible with so many people immune."), "epidemic.rt"
            )
        vaccinated = self._own_day_zero.compartments[0, at.ONE_DOSE :].sum(axis=(0, 2))
        self.vaccinated_before = np.minimum(vaccinated, self.population)
        self.still_reachable = (tiers.sum(axis=0) - self.vaccinated_before).clip(0)
        by_day = np.zeros((scenario.horizon_days, 3))
        by_day[:, at.DAY_RT], by_day[:, at.DAY_SPREAD] = self._rt_by_day, 1
        self._calendar = pack_calendar(by_day, tiers)
        self._constants = pack_constants(
            course=self.course,
            returning_share=1 - scenario.schedule.dropout,
            conserving=scenario.method.second_dose_flow == "conserving",
            waning_per_day=self.past.timing.waning_per_day,
            contacts_per_person=self._contacts_per_person,
        )

    @property
    def _highest_beta(self) -> float:
        contacts = (self._contacts_per_person @ self.population).max()
        infectious_days = max(self.linearised.infectious_days.max(), 1e-9)
        return float(_MOST_EXPOSURES / (infectious_days * contacts))

    def _fold(self, by_level: Floats) -> Floats:
        """Move people from the levels that this scenario does not use to those that it does."""
        count, folded = self.levels.count, np.zeros((at.ALL_LEVELS, *by_level.shape[1:]))
        folded[: len(by_level)] = by_level
        moves = [(at.TWO_DOSES, at.EARLIER), (at.TWO_WANED, at.EARLIER_WANED)]
        if count < at.ALL_LEVELS:
            moves = [(target, source) for source, target in moves]
        if not self.past.timing.first_dose_delay_days:
            moves.append((at.AWAITING, at.ONE_DOSE))
        if count < at.WANING_LEVELS:
            moves += [(at.ONE_WANED, at.ONE_DOSE), (at.TWO_WANED, at.TWO_DOSES)]
        for source, target in moves:
            folded[target] += folded[source]
            folded[source] = 0
        return folded[:count]

    def _day_zero(self, input_sets: InputSets) -> _DayZero:
        """Other input sets are cut back to what is possible, as a draw can be wild."""
        risks = self.levels.risks(input_sets)
        if self.scenario.epidemic.state:
            compartments = self._exact_compartments(input_sets)
        else:
            compartments = self._estimated_compartments(input_sets, risks)
        if input_sets is self.own and compartments.min() < -1e-6:
            raise self._too_many_infected()
        susceptible = _without_deficit(compartments)[..., at.S]
        linearised = Linearised(susceptible, risks, self._contacts_per_person, self.course)
        return _DayZero(risks, compartments, linearised)

    def _too_many_infected(self) -> InputError:
        place = self.scenario.place
        message = _(
            "So many admissions imply more infected people than the place can have. "
            "Check the admissions, the share admitted and the prior immunity."
        )
        if place.daily_cases is not None:
            message = _(
                "So many cases imply more infected people than the place can have. "
                "Check the cases, the population and the prior immunity."
            )
        given = [name for name in TODAYS_COUNTS if getattr(place, name)]
        return InputError(message, f"place.{given[-1]}")

    def _estimated_compartments(self, input_sets: InputSets, risks: Floats) -> Floats:
        place = self.scenario.place
        infected, cases = place.infected, place.daily_cases
        recovered = input_sets.immunity_factor[:, None] * place.recovered_share
        return day_zero(
            people=self._people,
            recovered_share=np.minimum(recovered, _HIGHEST_IMMUNITY),
            risks=risks,
            contacts_per_person=self._contacts_per_person,
            course=self.course,
            rt=self.scenario.epidemic.rt + input_sets.rt_shift,
            counted_per_day=place.admissions_per_day if cases is None else cases,
            counts_cases=cases is not None,
            known_shape=np.transpose(list(infected.model_dump().values())) if infected else None,
        )

    def _exact_compartments(self, input_sets: InputSets) -> Floats:
        levels = self.scenario.epidemic.state or ()
        living = np.array(
            [[getattr(level, name) for name in COMPARTMENT_NAMES] for level in levels]
        )
        if (living.sum(axis=(0, 1)) > self.population + 1).any():
            raise InputError(_("This state has more people than the place."), "epidemic.state")
        compartments = np.zeros((len(input_sets), *self._people.shape, at.COMPARTMENTS))
        compartments[..., : at.D] = self._fold(living.transpose(0, 2, 1))
        newly_immune = np.minimum(
            (input_sets.immunity_factor[:, None, None] - 1) * compartments[..., at.R],
            _HIGHEST_IMMUNITY * compartments[..., at.S],
        )
        compartments[..., at.R] += newly_immune
        compartments[..., at.S] -= newly_immune
        return compartments

    def epidemics(self, input_sets: InputSets, options: Sequence[Option]) -> Epidemics:
        """Pass `self.own` for the scenario's own inputs, which are already worked out."""
        past = self.past
        start = self._own_day_zero if input_sets is self.own else self._day_zero(input_sets)
        susceptible = start.compartments[..., at.S]
        beta_per_rt = np.minimum(
            start.linearised.beta_per_rt,
            self._highest_beta / np.maximum(self._rt_by_day.max() + input_sets.rt_shift, 1e-6),
        )
        entered, past_shares = past.history(susceptible)
        shares, share_of_option = np.unique(
            [self.levels.interval_share(option) for option in options], return_inverse=True
        )
        parameters = [
            pack_parameters(
                beta_per_rt=beta_per_rt,
                rt_shift=input_sets.rt_shift,
                reachable=self.still_reachable,
                at_risk=susceptible.sum(axis=1),
                risks_by_strain=[
                    start.risks if share == 1 else self.levels.risks(input_sets, share)
                ],
            )
            for share in shares
        ]
        batch = Batch(
            structure=at.Structure(
                ages=len(self.population),
                levels=self.levels.count,
                parameter_rows=parameters[0].shape[-1],
                first_dose_delay_days=past.timing.first_dose_delay_days,
                second_dose_delay_days=past.timing.second_dose_delay_days,
                past_days=past.days,
            ),
            state=np.tile(pack_state(start.compartments, entered), (len(shares), 1, 1)),
            parameters=np.concatenate(parameters),
            constants=self._constants,
            past=past_shares,
            calendar=self._calendar,
            generation_days=self.linearised.generation_days,
            life_years_per_death=np.array(self.scenario.place.life_years_per_death),
        )
        return Epidemics(
            batch, share_of_option[:, None] * len(input_sets) + np.arange(len(input_sets))
        )


def _without_deficit(compartments: Floats) -> Floats:
    """Where today's count asks for more infections than there are people, infect all there are."""
    infected = compartments[..., at.E : at.H + 1]
    deficit = np.minimum(compartments[..., at.S], 0)
    infected *= (1 + deficit / np.maximum(infected.sum(axis=-1), 1e-300)).clip(0)[..., None]
    compartments[..., at.S] -= deficit
    return compartments
