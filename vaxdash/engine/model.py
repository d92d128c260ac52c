"""Everything about an epidemic that does not depend on how the doses are used."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from vaxdash.compute.arrays import Floats, Integers, running_total
from vaxdash.engine import initial_state
from vaxdash.engine.course import Course
from vaxdash.engine.draws import Draws
from vaxdash.engine.epidemic import batch as packing
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.batch import Batch
from vaxdash.engine.epidemic.transmission import Linearised
from vaxdash.engine.history import DoseHistory
from vaxdash.engine.initial_state import InitialState
from vaxdash.engine.population import Population
from vaxdash.engine.rollout.program import Rollout, Stage
from vaxdash.engine.strategy import Strategy
from vaxdash.engine.vaccine import Vaccine, severity_in

# Infections per person, were everyone infected once. Past it, staying uninfected is so unlikely
# that the chance no longer fits in a float.
_MOST_EXPOSURES = 400
# A small group at very high risk could pass that alone, so among groups each day's is limited too.
_MOST_HAZARD_PER_DAY = 0.5


class Start(NamedTuple):
    """Day 0 of each draw."""

    risks_by_strain: list[Floats]
    risks: Floats  # of the strains as they mix on that day
    compartments: Floats
    linearised: Linearised
    has_enough_people: bool  # for today's count, before it was cut back to those there are


@dataclass(frozen=True, eq=False)
class Model:
    population: Population
    natural_history: at.NaturalHistory
    course: Course
    initial_state: InitialState
    vaccine: Vaccine
    history: DoseHistory
    returning_share: float  # of those with a first dose, who come back for the second
    conserves_people: bool  # False for eq. 2h as printed

    @property
    def days(self) -> int:
        return self.course.days

    def vary(self, **changes: Any) -> Draws:
        """Return draws that have the model's own values, except for `changes`."""
        changes.setdefault("first_dose_share", self.vaccine.first_dose_share)
        return Draws.varying(**changes)

    @cached_property
    def own_draw(self) -> Draws:
        return self.vary()

    @cached_property
    def levels(self) -> int:
        """A model has only as many levels of protection as its delays and waning need."""
        timing = self.history.timing
        if self.vaccine.short_wait_share < 1 and self.history.second_doses_by_group.any():
            return at.ALL_LEVELS
        if any(timing.waning_per_day):
            return at.WANING_LEVELS
        return at.DELAY_LEVELS if timing.first_dose_delay_days else at.PAPER_LEVELS

    def _in_own_levels(self, by_level: Floats) -> Floats:
        """Move people from the levels that this model does not use to those that it does."""
        folded = np.zeros((at.ALL_LEVELS, *by_level.shape[1:]))
        folded[: len(by_level)] = by_level
        moves = [(at.TWO_DOSES, at.EARLIER), (at.TWO_WANED, at.EARLIER_WANED)]
        if self.levels < at.ALL_LEVELS:
            moves = [(target, source) for source, target in moves]
        if not self.history.timing.first_dose_delay_days:
            moves.append((at.AWAITING, at.ONE_DOSE))
        if self.levels < at.WANING_LEVELS:
            moves += [(at.ONE_WANED, at.ONE_DOSE), (at.TWO_WANED, at.TWO_DOSES)]
        for source, target in moves:
            folded[target] += folded[source]
            folded[source] = 0
        return folded[: self.levels]

    @cached_property
    def _people_by_level(self) -> Floats:
        if self.initial_state.living is not None:
            return self._in_own_levels(self.initial_state.living.sum(axis=-1))
        people = self._in_own_levels(self.history.vaccinated())
        people[at.UNVACCINATED] = (self.population.people - people.sum(axis=0)).clip(0)
        return people

    @cached_property
    def vaccinated_before(self) -> Floats:
        vaccinated: Floats = self._people_by_level[at.ONE_DOSE :].sum(axis=0)
        return np.minimum(vaccinated, self.population.people)

    def reachable(self, strategy: Strategy) -> Floats:
        """Return the people of each group to whom a strategy can still give a first dose."""
        people = (strategy.priority.sum(axis=0) - self.vaccinated_before).clip(0)
        return np.asarray(people * strategy.offered(1))

    def _stages(self, strategy: Strategy) -> tuple[Stage, ...]:
        """Join the tiers that follow one another and are offered the same number of doses."""
        if strategy.doses_by_group is None or not strategy.wait_days:
            return ()
        left = (running_total(strategy.priority) - self.vaccinated_before).clip(0)
        tiers = [tier for tier in np.diff(left, axis=0) * strategy.offered(1) if tier.any()]
        runs = groupby(tiers, lambda tier: bool(tier @ strategy.offered(2) > 0))
        return tuple(
            Stage(float(np.sum(list(run))), is_called_back) for is_called_back, run in runs
        )

    def rollout(self, strategy: Strategy) -> Rollout:
        wait_days, queue = strategy.wait_days or 0, self.history.queue
        if strategy.doses_by_group is not None:
            queue = replace(queue, first_doses=self.history.first_doses @ strategy.offered(2))
        return Rollout(
            supply=strategy.supply.available(self.days + wait_days, strategy.first_day),
            capacity_per_day=strategy.supply.capacity_per_day,
            wait_days=wait_days,
            returning_share=self.returning_share if wait_days else 0.0,
            reachable_people=float(self.reachable(strategy).sum()),
            queue=queue,
            stages=self._stages(strategy),
            hold_back=strategy.hold_back,
            expiring=strategy.supply.expiring(self.days + wait_days).from_day(strategy.first_day),
        )

    def risks_by_strain(
        self, draws: Draws, wait_share: float = 1.0, efficacy_factor: float = 1.0
    ) -> list[Floats]:
        """Return, for each strain, the risks as (draw, level, group, kind of risk)."""
        vaccine, usual = self.vaccine, self.population.severity
        # Those vaccinated before day 0 share their levels with those vaccinated after it.
        assert efficacy_factor == 1 or not self.vaccinated_before.any(), (
            "it would weaken past doses"
        )
        efficacies = efficacy_factor * vaccine.efficacies(draws, wait_share, self._earlier_share)
        return [
            vaccine.risks(efficacies, severity_in(draws, usual, strain), strain, self.levels)
            for strain in self.course.strains
        ]

    @cached_property
    def _earlier_share(self) -> float:
        return self.vaccine.wait_share(self.history.mean_wait_days)

    @cached_property
    def start(self) -> Start:
        return self.start_of(self.own_draw)

    def start_of(self, draws: Draws) -> Start:
        """Work out day 0. A draw can be wild, so what is impossible is cut back, not refused."""
        state, stages = self.initial_state, self.natural_history
        by_strain = self.risks_by_strain(draws)
        risks = self.course.blend(by_strain)
        contacts = self.population.contacts_per_person(draws.contacts)
        if draws.risk_factor is not None:
            contacts = contacts * draws.risk_factor[..., None]
        if state.living is None:
            people = self._people_by_level
            compartments = initial_state.estimated(state, draws, people, risks, contacts, stages)
        else:
            compartments = initial_state.exact(self._in_own_levels(state.living), draws)
        smallest = compartments.min()
        if state.fitted_first_dose_share is not None:
            as_fitted = Draws.varying(state.fitted_first_dose_share)
            fitted = self.course.blend(self.risks_by_strain(as_fitted))
            initial_state.rescale(state, draws, compartments, risks, fitted, stages)
            # A level that the fit has all but emptied may come up a little short.
            smallest = compartments[..., at.S].sum(axis=1).min()
        initial_state.remove_deficit(compartments)
        linearised = Linearised(compartments[..., at.S], risks, contacts, stages)
        return Start(by_strain, risks, compartments, linearised, bool(smallest >= -1e-6))

    @cached_property
    def highest_beta(self) -> float:
        people, risk = self.population.people, self.population.relative_risk
        mean_risk = (risk * people).sum() / people.sum()
        contacts = (self.population.contacts_per_person() @ people / risk).max() * mean_risk
        infectious_days = max(self.start.linearised.infectious_days.max(), 1e-9)
        spread = self.course.strain_spread[:-1].max()
        return float(_MOST_EXPOSURES / (infectious_days * contacts * spread))

    def batch(
        self, strategies: Sequence[Strategy], draws: Draws, start: Start | None = None
    ) -> tuple[Batch, Integers]:
        """Return the batch for strategies with one priority order, and each one's protection.

        A protection is an index into `batch.parameters`.
        """
        start = start or (self.start if draws is self.own_draw else self.start_of(draws))
        history, course, susceptible = self.history, self.course, start.compartments[..., at.S]
        rt = course.rt + draws.rt_shift[:, None] if draws.rt is None else draws.rt
        most_beta_per_rt = self.highest_beta / np.maximum(rt.max(axis=1), 1e-6)
        doses = [(self.vaccine.wait_share(x.wait_days), x.efficacy_factor) for x in strategies]
        risks = {
            dose: start.risks_by_strain if dose == (1, 1) else self.risks_by_strain(draws, *dose)
            for dose in set(doses)
        }
        offers = (None if x.doses_by_group is None else tuple(x.doses_by_group) for x in strategies)
        kinds = list(zip(doses, offers, strict=True))
        protections = dict(zip(kinds, strategies, strict=True))
        drawn_risk = 1.0 if draws.risk_factor is None else draws.risk_factor
        risks_differ = np.ptp(self.population.relative_risk) or np.any(drawn_risk != 1)
        parameters = np.array(
            [
                packing.pack_parameters(
                    beta_per_rt=np.minimum(start.linearised.beta_per_rt, most_beta_per_rt),
                    reachable=self.reachable(strategy),
                    at_risk=susceptible.sum(axis=1),
                    called_back=strategy.offered(2),
                    drawn_risk=drawn_risk,
                    risks_by_strain=risks[dose],
                )
                for (dose, _offer), strategy in protections.items()
            ]
        )
        delayed_rows, past = history.delayed_rows(susceptible)
        batch = Batch(
            structure=at.Structure(
                groups=len(self.population.people),
                levels=self.levels,
                parameter_rows=parameters.shape[-1],
                first_dose_delay_days=history.timing.first_dose_delay_days,
                second_dose_delay_days=history.timing.second_dose_delay_days,
                past_days=history.days,
                doses_differ=any(one.doses_by_group is not None for one in strategies),
            ),
            state=packing.pack_state(start.compartments, delayed_rows),
            rt=np.maximum(rt, 0) * course.strain_spread[:-1],
            parameters=parameters,
            constants=packing.pack_constants(
                natural_history=self.natural_history,
                returning_share=self.returning_share,
                conserving=self.conserves_people,
                waning_per_day=history.timing.waning_per_day,
                most_hazard_per_day=_MOST_HAZARD_PER_DAY if risks_differ else 0.0,
                contacts_per_person=self.population.contacts_per_person(draws.contacts),
            ),
            past=past,
            calendar=packing.pack_calendar(
                course.strain_position, course.outside_hazard, strategies[0].priority
            ),
            generation_days=self.start.linearised.generation_days,
        )
        return batch, np.array([list(protections).index(kind) for kind in kinds])
