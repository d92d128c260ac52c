"""Who is in which compartment on day 0: estimated from today's count, or given exactly."""

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.questions.dose_interval.model import layout as at
from vaxdash.questions.dose_interval.model.layout import Course
from vaxdash.questions.dose_interval.model.past import Timing
from vaxdash.questions.dose_interval.model.transmission import day_zero
from vaxdash.questions.dose_interval.setup.input_sets import InputSets
from vaxdash.scenario.place import TODAYS_COUNTS, Infected, Place
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

COMPARTMENT_NAMES = ("susceptible", *Infected.model_fields, "recovered")
INFECTED = slice(at.E, at.H + 1)
_HIGHEST_IMMUNITY = 0.98


def course_of(scenario: Scenario) -> Course:
    return Course(*(getattr(scenario.disease, name) for name in Course._fields))


def fold(by_level: Floats, count: int, timing: Timing) -> Floats:
    """Move people from the levels that a scenario does not use to the `count` that it does."""
    folded = np.zeros((at.ALL_LEVELS, *by_level.shape[1:]))
    folded[: len(by_level)] = by_level
    moves = [(at.TWO_DOSES, at.EARLIER), (at.TWO_WANED, at.EARLIER_WANED)]
    if count < at.ALL_LEVELS:
        moves = [(target, source) for source, target in moves]
    if not timing.first_dose_delay_days:
        moves.append((at.AWAITING, at.ONE_DOSE))
    if count < at.WANING_LEVELS:
        moves += [(at.ONE_WANED, at.ONE_DOSE), (at.TWO_WANED, at.TWO_DOSES)]
    for source, target in moves:
        folded[target] += folded[source]
        folded[source] = 0
    return folded[:count]


def _todays_count(place: Place) -> float:
    return place.admissions_per_day if place.daily_cases is None else place.daily_cases


def estimated(
    scenario: Scenario,
    input_sets: InputSets,
    people: Floats,
    risks: Floats,
    contacts_per_person: Floats,
) -> Floats:
    """(input set, level, age, compartment), in steady growth. `people` is by level and age."""
    place, infected = scenario.place, scenario.place.infected
    recovered = input_sets.immunity_factor[:, None] * place.recovered_share
    return day_zero(
        people=people,
        recovered_share=np.minimum(recovered, _HIGHEST_IMMUNITY),
        risks=risks,
        contacts_per_person=contacts_per_person,
        course=course_of(scenario),
        rt=scenario.epidemic.rt + input_sets.rt_shift,
        counted_per_day=_todays_count(place) * input_sets.size_factor,  # type: ignore[arg-type]
        counts_cases=place.daily_cases is not None,
        known_shape=np.transpose(list(infected.model_dump().values())) if infected else None,
    )


def exact(scenario: Scenario, input_sets: InputSets, level_count: int, timing: Timing) -> Floats:
    levels = scenario.epidemic.state or ()
    living = np.array([[getattr(level, name) for name in COMPARTMENT_NAMES] for level in levels])
    if (living.sum(axis=(0, 1)) > np.add(scenario.place.population, 1)).any():
        raise InputError(_("This state has more people than the place."), "epidemic.state")
    compartments = np.zeros((len(input_sets), level_count, living.shape[2], at.COMPARTMENTS))
    compartments[..., : at.D] = fold(living.transpose(0, 2, 1), level_count, timing)
    newly_immune = np.minimum(
        (input_sets.immunity_factor[:, None, None] - 1) * compartments[..., at.R],
        _HIGHEST_IMMUNITY * compartments[..., at.S],
    )
    compartments[..., at.R] += newly_immune
    compartments[..., at.S] -= newly_immune
    return compartments


def flows_per_day(compartments: Floats, risks: Floats, course: Course) -> dict[str, Floats]:
    """Admissions, deaths and cases at this instant, for each input set."""
    onsets = compartments[..., at.E] / course.latent_days
    flows = {
        "admissions": onsets * risks[..., at.TO_HOSPITAL],
        "deaths": compartments[..., at.H] / course.hospital_days * risks[..., at.TO_DEATH],
        "cases": onsets * (risks[..., at.TO_HOSPITAL] + risks[..., at.TO_SYMPTOMATIC]),
    }
    return {name: flow.sum(axis=(-2, -1)) for name, flow in flows.items()}


def _stage_chances(risks: Floats) -> Floats:
    infected = risks[..., [at.SUSCEPTIBILITY]]
    stages = risks[..., [at.TO_ASYMPTOMATIC, at.TO_SYMPTOMATIC, at.TO_HOSPITAL]]
    return np.concatenate([infected, infected * stages], axis=-1)


def rescaled(scenario: Scenario, compartments: Floats, risks: Floats, fitted: Floats) -> Floats:
    """A fit's infections, as they would be at other `risks` and still give today's count.

    So another efficacy or severity needs no new fit, and still starts from what was reported.
    """
    was, infected = _stage_chances(fitted), compartments[..., INFECTED]
    not_immune = compartments[..., at.S] + infected.sum(axis=-1)
    infected *= np.where(was > 1e-9, _stage_chances(risks) / np.maximum(was, 1e-9), 1)
    measure = "admissions" if scenario.place.daily_cases is None else "cases"
    count = flows_per_day(compartments, risks, course_of(scenario))[measure]
    infected *= (_todays_count(scenario.place) / np.maximum(count, 1e-100))[:, None, None, None]
    compartments[..., at.S] = not_immune - infected.sum(axis=-1)
    return compartments


def without_deficit(compartments: Floats) -> Floats:
    """Where today's count asks for more infections than there are people, infect all there are."""
    infected = compartments[..., INFECTED]
    deficit = np.minimum(compartments[..., at.S], 0)
    infected *= (1 + deficit / np.maximum(infected.sum(axis=-1), 1e-300)).clip(0)[..., None]
    compartments[..., at.S] -= deficit
    return compartments


def too_many_infected(place: Place) -> InputError:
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
