"""Builds the engine's `Model` from a scenario's figures as they stand, with no fit."""

import numpy as np

from vaxdash.calibration.campaign import history_of
from vaxdash.calibration.course import course_of
from vaxdash.calibration.vaccine import check_efficacies, vaccine_of
from vaxdash.engine.epidemic.efficacy import Severity
from vaxdash.engine.epidemic.layout import NaturalHistory
from vaxdash.engine.history import DoseHistory
from vaxdash.engine.initial_state import InitialState
from vaxdash.engine.model import Model
from vaxdash.engine.population import Population
from vaxdash.errors import InputError
from vaxdash.scenario.place import TODAYS_COUNTS, Infected, Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

COMPARTMENT_NAMES = ("susceptible", *Infected.model_fields, "recovered")


def population_of(place: Place) -> Population:
    severity = (place.asymptomatic_share, place.admitted_share, place.deaths_per_admission)
    contacts = np.array(place.contacts)
    return Population(
        people=np.array(place.population),
        first_age_years=np.array(place.age_groups),
        contacts=np.ones_like(contacts) if place.mixing == "even" else contacts,
        severity=Severity(*np.array(severity)),
        life_years_per_death=np.array(place.life_years_per_death),
    )


def _initial_state_of(scenario: Scenario) -> InitialState:
    place, epidemic, living = scenario.place, scenario.epidemic, None
    if epidemic.state:
        by_name = [[getattr(level, name) for name in COMPARTMENT_NAMES] for level in epidemic.state]
        living = np.transpose(by_name, (0, 2, 1))
        if (living.sum(axis=(0, 2)) > np.add(place.population, 1)).any():
            raise InputError(_("This state has more people than the place."), "epidemic.state")
    # After a restart, today's count is not the state's, and the fit's share is unset.
    state_is_fitted = epidemic.state and epidemic.fit.wrote_state
    return InitialState(
        rt=epidemic.rt,
        count_per_day=place.admissions_per_day if place.daily_cases is None else place.daily_cases,
        measure="admissions" if place.daily_cases is None else "cases",
        recovered_share=np.array(place.recovered_share),
        infected_shape=np.transpose([x for _name, x in place.infected]) if place.infected else None,
        living=living,
        fitted_first_dose_share=epidemic.fit.first_dose_share if state_is_fitted else None,
    )


def build_model(scenario: Scenario, history: DoseHistory | None = None) -> Model:
    """Build a model, and refuse one that is impossible. `history` replaces the scenario's own."""
    history, population = history or history_of(scenario), population_of(scenario.place)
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
        initial_state=_initial_state_of(scenario),
        vaccine=vaccine,
        history=history,
        returning_share=1 - scenario.schedule.dropout,
        conserves_people=scenario.method.second_dose_flow == "conserving",
    )
    if not model.start.has_enough_people:
        raise _too_many_infected(scenario.place)
    if model.start.linearised.beta_per_rt[0] * model.course.rt.max() > model.highest_beta:
        message = _("So high an Rt is not possible with so many people immune.")
        raise InputError(message, "epidemic.rt")
    return model


def _too_many_infected(place: Place) -> InputError:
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
