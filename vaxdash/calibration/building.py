"""Builds the engine's `Model` from a scenario's figures as they stand, with no fit."""

from dataclasses import replace

import numpy as np

from vaxdash.calibration.campaign import history_of
from vaxdash.calibration.course import course_of
from vaxdash.calibration.exact_state import living_by_cell, living_in
from vaxdash.calibration.group_risks import group_risks, todays_count_is_assumed
from vaxdash.calibration.groups import Cells, bands_of, cells_of
from vaxdash.calibration.vaccine import check_efficacies, vaccine_of
from vaxdash.engine.epidemic.efficacy import Severity
from vaxdash.engine.epidemic.layout import NaturalHistory
from vaxdash.engine.history import DoseHistory
from vaxdash.engine.initial_state import InitialState
from vaxdash.engine.model import Model
from vaxdash.engine.population import Population
from vaxdash.errors import InputError
from vaxdash.scenario.place import TODAYS_COUNTS, Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def population_of(place: Place, cells: Cells | None = None) -> Population:
    """Return the people in their age bands, or in these cells, all at the same risk."""
    cells = cells or bands_of(place)
    severity = (place.asymptomatic_share, place.admitted_share, place.deaths_per_admission)
    # Eq. 1 divides by everybody, so a cell keeps its band's whole column. Its share of the column
    # would count its small size twice.
    contacts = np.array(place.contacts)[np.ix_(cells.band, cells.band)]
    return Population(
        people=cells.people,
        first_age_years=np.array(place.age_groups)[cells.band],
        contacts=np.ones_like(contacts) if place.mixing == "even" else contacts,
        severity=Severity(*cells.of_band(severity)),
        life_years_per_death=cells.of_band(place.life_years_per_death),
    )


def _population_at_risk(scenario: Scenario) -> Population:
    cells = cells_of(scenario)
    population = population_of(scenario.place, cells)
    if not scenario.groups:
        return population
    spread = np.array([*(group.relative_spread for group in scenario.groups), 1])
    return replace(
        population,
        relative_risk=group_risks(scenario).typical[cells.group],
        relative_spread=spread[cells.group],
        risk_group=cells.group,
    )


def _initial_state_of(
    scenario: Scenario, population: Population, history: DoseHistory
) -> InitialState:
    place, epidemic, living = scenario.place, scenario.epidemic, None
    if epidemic.state:
        living = living_in(epidemic.state)
        if (living.sum(axis=(0, 2)) > np.add(place.population, 1)).any():
            raise InputError(_("This state has more people than the place."), "epidemic.state")
        living = living_by_cell(scenario, living, population, history)
    cells, shape = cells_of(scenario), None
    if place.infected:
        share = cells.share_of_band(cells.people * population.relative_risk)
        shape = (cells.of_band([people for _stage, people in place.infected]) * share).T
    # After a restart, today's count is not the state's, and the fit's share is unset.
    state_is_fitted = epidemic.state and epidemic.fit.wrote_state
    return InitialState(
        rt=epidemic.rt,
        count_per_day=place.admissions_per_day if place.daily_cases is None else place.daily_cases,
        measure="admissions" if place.daily_cases is None else "cases",
        recovered_share=cells.of_band(place.recovered_share),
        infected_shape=shape,
        living=living,
        fitted_first_dose_share=epidemic.fit.first_dose_share if state_is_fitted else None,
    )


def build_model(scenario: Scenario, history: DoseHistory | None = None) -> Model:
    """Build a model, and refuse one that is impossible. `history` replaces the scenario's own."""
    history, population = history or history_of(scenario), _population_at_risk(scenario)
    vaccine = vaccine_of(scenario)
    # Severity that a fit has scaled is cut back to what is possible instead.
    if not scenario.epidemic.fit.wrote_state:
        check_efficacies(vaccine, population.severity)
    model = Model(
        population=population,
        natural_history=NaturalHistory(
            *(getattr(scenario.disease, x) for x in NaturalHistory._fields)
        ),
        course=course_of(scenario),
        initial_state=_initial_state_of(scenario, population, history),
        vaccine=vaccine,
        history=history,
        returning_share=1 - scenario.schedule.dropout,
        conserves_people=scenario.method.second_dose_flow == "conserving",
    )
    # Our own count is cut back to the people whom a group has, and is never a reason to refuse.
    gives_way = scenario.groups and todays_count_is_assumed(scenario)
    if not model.start.has_enough_people and not gives_way:
        raise _too_many_infected(scenario)
    if model.start.linearised.beta_per_rt[0] * model.course.rt.max() > model.highest_beta:
        message = _("So high an Rt is not possible with so many people immune.")
        raise InputError(message, "epidemic.rt")
    return model


def _too_many_infected(scenario: Scenario) -> InputError:
    place = scenario.place
    message = _(
        "So many admissions imply more infected people than the place can have. "
        "Check the admissions, the share admitted and the prior immunity."
    )
    if place.daily_cases is not None:
        message = _(
            "So many cases imply more infected people than the place can have. "
            "Check the cases, the population and the prior immunity."
        )
    if (risks := group_risks(scenario).typical).max() > 1:
        message = _(
            "So large an outbreak would already have infected more people in “{name}” than it "
            "holds. Enter the place's own cases this week, and check that group's people and risk."
        ).format(name=scenario.groups[risks.argmax()].name)
    given = [name for name in TODAYS_COUNTS if getattr(place, name)]
    return InputError(message, f"place.{given[-1]}")
