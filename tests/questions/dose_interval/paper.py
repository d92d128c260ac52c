"""The paper's algebra as printed, for the references. It shares no code with the product."""

import numpy as np

GAMMA, NU_I, NU_S = 5.8, 9.0, 8.4
INFECTIOUSNESS = np.array([1.0, 1.0, 0.9, 0.1])  # E, A, I, H


def epsilons(efficacy, alpha, sigma):
    """Eq. 2, 10, 4 and 6."""
    beta, symptoms, admission, death = efficacy
    numerator = (1 - symptoms) * (sigma + (1 - sigma) * (1 - alpha)) - (1 - admission) * sigma
    denominator = (1 - beta) * (1 - (1 - admission) / (1 - beta) * sigma) * (1 - alpha)
    return (
        beta,
        1 - numerator / denominator,
        1 - (1 - admission) / (1 - beta),
        1 - (1 - death) / (1 - admission),
    )


def level_parameters(place, efficacies):
    """Eq. 1: susceptibility, alpha, sigma and mu, each by level and age."""
    alpha, sigma, mu = map(
        np.array, (place.asymptomatic_share, place.admitted_share, place.deaths_per_admission)
    )
    levels = []
    for efficacy in efficacies:
        on_beta, on_alpha, on_sigma, on_mu = epsilons(efficacy, alpha, sigma)
        levels.append(
            [
                np.ones(3) - on_beta,
                1 - (1 - on_alpha) * (1 - alpha),
                (1 - on_sigma) * sigma,
                (1 - on_mu) * mu,
            ]
        )
    return np.swapaxes(levels, 0, 1)


def start(place):
    """S, E, A, I, H, R, D by age."""
    infected = np.array(list(place.infected.model_dump().values()))
    recovered = np.multiply(place.recovered_share, place.population)
    susceptible = place.population - infected.sum(axis=0) - recovered
    return np.vstack([susceptible, infected, recovered, np.zeros(3)])


def f_and_g(place, susceptible):
    """Eq. 14-16 with beta = 1."""
    alpha, sigma = np.array(place.asymptomatic_share), np.array(place.admitted_share)
    f = np.zeros((12, 12))
    f[:3] = np.kron(INFECTIOUSNESS, np.diag(susceptible) @ place.contacts) / sum(place.population)
    g = np.diag(np.repeat([1 / GAMMA, 1 / NU_I, 1 / NU_I, 1 / NU_S], 3))
    for stage, share in enumerate([alpha * (1 - sigma), (1 - alpha) * (1 - sigma), sigma], 1):
        g[3 * stage : 3 * stage + 3, :3] = -np.diag(share) / GAMMA
    return f, g


def beta_for(rt, place, susceptible):
    f, g = f_and_g(place, susceptible)
    return rt / np.abs(np.linalg.eigvals(f @ np.linalg.inv(g))).max()


def progression(infections, e, a, i, h, alpha, sigma, mu):
    """The changes in E, A, I, H, R and D."""
    return [
        infections - e / GAMMA,
        alpha * (1 - sigma) * e / GAMMA - a / NU_I,
        (1 - alpha) * (1 - sigma) * e / GAMMA - i / NU_I,
        sigma * e / GAMMA - h / NU_S,
        (a + i) / NU_I + (1 - mu) * h / NU_S,
        mu * h / NU_S,
    ]


def by_priority(doses, room, order=(2, 1, 0)):
    given = np.zeros(3)
    for age in order:
        given[age] = min(doses - given.sum(), max(room[age], 0))
    return given
