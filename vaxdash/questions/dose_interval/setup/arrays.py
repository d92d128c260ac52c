"""From a scenario to the batch of epidemics that the solvers take."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers
from vaxdash.errors import InputError, SolverError
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.batch import (
    Batch,
    Timetable,
    pack_calendar,
    pack_constants,
    pack_parameters,
    pack_state,
)
from vaxdash.questions.dose_interval.model.integration import (
    IntegrationError,
    Trajectory,
    integrate,
)
from vaxdash.questions.dose_interval.model.past import Past
from vaxdash.questions.dose_interval.model.transmission import Linearised
from vaxdash.questions.dose_interval.setup import day_zero
from vaxdash.questions.dose_interval.setup.by_day import rt_by_day
from vaxdash.questions.dose_interval.setup.campaign import campaign_so_far, priority_tiers
from vaxdash.questions.dose_interval.setup.input_sets import InputSets, vary
from vaxdash.questions.dose_interval.setup.levels import Levels
from vaxdash.questions.dose_interval.setup.strains import Strains
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

# Infections per person, were everyone infected once. Past it, staying uninfected is so unlikely
# that the chance no longer fits in a float.
_MOST_EXPOSURES = 400


@dataclass(frozen=True)
class Epidemics:
    batch: Batch
    rows: Integers  # the batch's row for each option and input set


@dataclass(frozen=True)
class Start:
    """Day 0, for each input set."""

    risks_by_strain: list[Floats]
    risks: Floats  # of the strains as they mix on that day
    compartments: Floats
    linearised: Linearised


class Arrays:
    """A scenario as the model's arrays, checked to be possible. It reads no reported counts."""

    def __init__(self, scenario: Scenario, past: Past | None = None) -> None:
        """`past` replaces the scenario's campaign so far."""
        place = scenario.place
        self.scenario, self.own = scenario, vary(scenario)
        self.population = np.array(place.population)
        self.course, self.strains = day_zero.course_of(scenario), Strains(scenario)
        tiers = priority_tiers(scenario)
        self.past = past or campaign_so_far(scenario, tiers)
        self.levels = Levels(scenario, self.past)
        contacts = np.array(place.contacts)
        if place.mixing == "even":
            contacts = np.ones_like(contacts)
        self.contacts_per_person = contacts / self.population.sum()
        by_day = np.zeros((scenario.horizon_days, 3))
        by_day[:, at.DAY_RT] = rt_by_day(scenario)
        by_day[:, at.DAY_SPREAD] = self.strains.spread[:-1]
        by_day[:, at.DAY_STRAIN] = self.strains.position[:-1]
        self._highest_rt, self._highest_spread = by_day[:, [at.DAY_RT, at.DAY_SPREAD]].max(axis=0)
        self._people = day_zero.fold(self.past.vaccinated(), self.levels.count, self.past.timing)
        self._people[at.UNVACCINATED] = (self.population - self._people.sum(axis=0)).clip(0)

        self.start = self._start(self.own)
        self.linearised = self.start.linearised
        if self.linearised.beta_per_rt[0] * self._highest_rt > self.highest_beta:
            raise InputError(
                _("So high an Rt is not possible with so many people immune."), "epidemic.rt"
            )
        vaccinated = self.start.compartments[0, at.ONE_DOSE :].sum(axis=(0, 2))
        self.vaccinated_before = np.minimum(vaccinated, self.population)
        self.still_reachable = (tiers.sum(axis=0) - self.vaccinated_before).clip(0)
        self._calendar = pack_calendar(by_day, tiers)
        self._constants = pack_constants(
            course=self.course,
            returning_share=1 - scenario.schedule.dropout,
            conserving=scenario.method.second_dose_flow == "conserving",
            waning_per_day=self.past.timing.waning_per_day,
            contacts_per_person=self.contacts_per_person,
        )

    @property
    def highest_beta(self) -> float:
        contacts = (self.contacts_per_person @ self.population).max()
        infectious_days = max(self.linearised.infectious_days.max(), 1e-9)
        return float(_MOST_EXPOSURES / (infectious_days * contacts * self._highest_spread))

    def follow(self, batch: Batch, timetable: Timetable) -> Trajectory:
        """The batch's first epidemic in full, by `solve_ivp`."""
        try:
            return integrate(batch, timetable, self.past.first_doses)
        except IntegrationError as error:
            raise SolverError(_("The epidemic could not be computed for these inputs.")) from error

    def risks_by_strain(self, input_sets: InputSets, interval_share: float = 1.0) -> list[Floats]:
        return [self.levels.risks(input_sets, interval_share, x) for x in self.strains.circulating]

    def _start(self, input_sets: InputSets) -> Start:
        """Other input sets are cut back to what is possible, as a draw can be wild."""
        scenario, by_strain = self.scenario, self.risks_by_strain(input_sets)
        risks, fit = self.strains.blend(by_strain), scenario.epidemic.fit
        if scenario.epidemic.state:
            compartments = day_zero.exact(scenario, input_sets, self.levels.count, self.past.timing)
        else:
            compartments = day_zero.estimated(
                scenario, input_sets, self._people, risks, self.contacts_per_person
            )
        # After a restart, today's count is not the state's, and the share is unset.
        if scenario.epidemic.state and fit.wrote_state and fit.first_dose_share is not None:
            as_fitted = vary(scenario, first_dose_share=fit.first_dose_share)
            fitted = self.strains.blend(self.risks_by_strain(as_fitted))
            compartments = day_zero.rescaled(scenario, compartments, risks, fitted)
            # A level that the fit has all but emptied may come up a little short.
            shortfall = compartments[..., at.S].sum(axis=1).min()
        else:
            shortfall = compartments.min()
        if input_sets is self.own and shortfall < -1e-6:
            raise day_zero.too_many_infected(scenario.place)
        susceptible = day_zero.without_deficit(compartments)[..., at.S]
        linearised = Linearised(susceptible, risks, self.contacts_per_person, self.course)
        return Start(by_strain, risks, compartments, linearised)

    def epidemics(self, input_sets: InputSets, options: Sequence[Option]) -> Epidemics:
        """Pass `self.own` for the scenario's own inputs, which are already worked out."""
        past = self.past
        start = self.start if input_sets is self.own else self._start(input_sets)
        susceptible = start.compartments[..., at.S]
        beta_per_rt = np.minimum(
            start.linearised.beta_per_rt,
            self.highest_beta / np.maximum(self._highest_rt + input_sets.rt_shift, 1e-6),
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
                risks_by_strain=(
                    start.risks_by_strain if share == 1 else self.risks_by_strain(input_sets, share)
                ),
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
