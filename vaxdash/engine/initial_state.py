"""Who is in which compartment on day 0: estimated from today's count, or given exactly.

Compartments are (draw, level, group, compartment) throughout.
"""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.engine.draws import Draws
from vaxdash.engine.epidemic import layout as at
from vaxdash.engine.epidemic.layout import NaturalHistory
from vaxdash.engine.epidemic.transmission import STAGE_RISKS, Linearised

INFECTED = slice(at.E, at.H + 1)
_HIGHEST_IMMUNITY = 0.98
_TINY = 1e-200


@dataclass(frozen=True, eq=False)
class InitialState:
    rt: float  # sets the mix of stages and groups among the infected
    count_per_day: float
    measure: str  # "cases" or "admissions"
    recovered_share: Floats
    infected_shape: Floats | None = None  # (group, stage), in place of the mix that Rt gives
    living: Floats | None = None  # (level, group, compartment), in place of all the above
    # If `living` is a fit's, the protection from one dose that it assumed. It is then rescaled.
    fitted_first_dose_share: float | None = None


def _stage_chances(risks: Floats) -> Floats:
    """Return the chance that an exposure leads to each stage of infection."""
    infected = risks[..., [at.SUSCEPTIBILITY]]
    return np.concatenate([infected, infected * risks[..., STAGE_RISKS]], axis=-1)


def _with_vaccine(unvaccinated_shape: Floats, people: Floats, risks: Floats) -> Floats:
    """Spread a known mix of infections over the levels, by each one's risk of each stage."""
    chances = _stage_chances(risks)
    usual = chances[:, [at.UNVACCINATED]]
    relative = np.where(usual > 0, chances / np.maximum(usual, _TINY), chances[..., :1])
    return np.asarray(unvaccinated_shape * (people / people.sum(axis=0))[..., None] * relative)


def chance_per_infection(risks: Floats, measure: str) -> Floats:
    admitted = risks[..., at.TO_HOSPITAL]
    if measure == "deaths":
        return admitted * risks[..., at.TO_DEATH]
    return admitted + risks[..., at.TO_SYMPTOMATIC] if measure == "cases" else admitted


def flow_per_day(
    compartments: Floats, risks: Floats, natural_history: NaturalHistory, measure: str
) -> Floats:
    """Return each draw's cases, admissions or deaths a day, at this instant."""
    if measure == "deaths":
        flow = compartments[..., at.H] / natural_history.hospital_days * risks[..., at.TO_DEATH]
    else:
        onsets = compartments[..., at.E] / natural_history.latent_days
        flow = onsets * chance_per_infection(risks, measure)
    return np.asarray(flow.sum(axis=(-2, -1)))


def estimated(
    state: InitialState,
    draws: Draws,
    people: Floats,
    risks: Floats,
    contacts_per_person: Floats,
    natural_history: NaturalHistory,
) -> Floats:
    """Return compartments in steady growth that give today's count (appendix B).

    `people` is by level and group. The susceptible come out negative if the count implies more
    infections than there are people.
    """
    recovered = np.minimum(
        draws.immunity_factor[:, None] * state.recovered_share, _HIGHEST_IMMUNITY
    )
    compartments = np.zeros((*risks.shape[:-1], at.COMPARTMENTS))
    compartments[..., at.R] = people * recovered[:, None, :]
    not_immune = susceptible = people - compartments[..., at.R]
    wanted = state.count_per_day * draws.size_factor * natural_history.latent_days
    counted_share = chance_per_infection(risks, state.measure)

    # The shape depends a little on who is susceptible, and that on the shape: three rounds do.
    for _round in range(3 if state.infected_shape is None else 1):
        if state.infected_shape is None:
            model = Linearised(susceptible.clip(0), risks, contacts_per_person, natural_history)
            shape = model.infected_shape(state.rt + draws.rt_shift)
        else:
            shape = _with_vaccine(state.infected_shape, people, risks)
        scale = wanted / np.maximum((shape[..., 0] * counted_share).sum(axis=(1, 2)), 1e-100)
        infected = shape * (scale[:, None, None] * (people > 0))[..., None]
        susceptible = not_immune - infected.sum(axis=-1)
    compartments[..., at.S] = susceptible
    compartments[..., INFECTED] = infected
    return compartments


def exact(living: Floats, draws: Draws) -> Floats:
    """Return the given compartments, with each draw's immunity."""
    compartments = np.zeros((len(draws), *living.shape[:2], at.COMPARTMENTS))
    compartments[..., : at.D] = living
    newly_immune = np.minimum(
        (draws.immunity_factor[:, None, None] - 1) * compartments[..., at.R],
        _HIGHEST_IMMUNITY * compartments[..., at.S],
    )
    compartments[..., at.R] += newly_immune
    compartments[..., at.S] -= newly_immune
    return compartments


def rescale(
    state: InitialState,
    draws: Draws,
    compartments: Floats,
    risks: Floats,
    fitted_risks: Floats,
    natural_history: NaturalHistory,
) -> None:
    """Change a fit's infections to suit other `risks`, so that they still give today's count.

    So another efficacy or severity needs no new fit, and still starts from what was reported.
    """
    was, infected = _stage_chances(fitted_risks), compartments[..., INFECTED]
    not_immune = compartments[..., at.S] + infected.sum(axis=-1)
    infected *= np.where(was > 1e-9, _stage_chances(risks) / np.maximum(was, 1e-9), 1)
    count = flow_per_day(compartments, risks, natural_history, state.measure)
    infected *= (state.count_per_day * draws.size_factor / np.maximum(count, 1e-100))[
        :, None, None, None
    ]
    compartments[..., at.S] = not_immune - infected.sum(axis=-1)


def remove_deficit(compartments: Floats) -> None:
    """Where today's count asks for more infections than there are people, infect all there are."""
    infected = compartments[..., INFECTED]
    deficit = np.minimum(compartments[..., at.S], 0)
    infected *= (1 + deficit / np.maximum(infected.sum(axis=-1), 1e-300)).clip(0)[..., None]
    compartments[..., at.S] -= deficit
