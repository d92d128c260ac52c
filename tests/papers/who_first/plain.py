"""The corrected eq. 1 as plain delay equations, by Heun's method. Shares nothing with vaxdash."""

import numpy as np
from scipy.linalg import expm

STEP = 0.05  # divides both delays
SIGMA, GAMMA, PSI, CHI, XI, TAU1, TAU2 = 1 / 5, 1 / 3.69, 1 / 17.5, 0.179, 0.55, 3.3, 16.8
ZETA = np.array([0, 0.408, 1.04, 3.43, 4.35, 8.16, 11.8, 16.6, 18.4, 3.43]) / 100
THETA = np.array([0, *np.array([0.2, 0.2, 0.2, 0.4, 1.3, 3.6, 8, 14.8, 0.2]) / 100 / ZETA[1:]])


def ageing_matrix(share):
    moves = np.zeros((10, 10))
    for age in range(8):
        moves[age, age], moves[age + 1, age] = -1, 1
    moves[3, 2], moves[9, 2], moves[9, 9], moves[4, 9] = 1 - share, share, -1, 1
    return moves / 3652.5


def contact_matrix(contacts, share, alpha):
    wide = np.zeros((10, 10))
    wide[:9, :9] = contacts
    wide[:9, 9] = alpha * contacts[:, 3]
    wide[9] = share * alpha * np.append(contacts[3], contacts[3, 3])
    wide[3] *= 1 - share
    return wide


def plain_run(
    susceptible, exposed, recovered, contacts, share, transmission, courses, efficacy, waves,
    distancing_end, alpha, births, other_deaths,
):  # fmt: skip
    """Total deaths, cases and admissions at the end of each day. `waves`: lists of groups."""
    ageing = ageing_matrix(share)
    matrices = contact_matrix(contacts, share, 1), contact_matrix(contacts, share, alpha)
    # S, E, mild, to be admitted, A, H to recover, H to die, R; unvaccinated and vaccinated.
    people = np.zeros((8, 2, 10))
    people[0, 0], people[1, 0], people[7, 0] = susceptible, exposed, recovered
    first_total = people.sum()
    lags = round(TAU1 / STEP), round((TAU2 - TAU1) / STEP)
    aged = expm(ageing * TAU1).T, expm(ageing * (TAU2 - TAU1)).T
    entered, hazard = ({}, {}), {0: 0.0}

    def leaving(queue, now, side):
        then = now - lags[queue]
        # Nobody entered before day 0, so the flow jumps when the first of them are due.
        if then < 0 or (side == "end" and now == sum(lags[: queue + 1])):
            return np.zeros((2, 10))
        return entered[queue][then] @ aged[queue] * np.exp(hazard[then] - hazard[now])

    def change(state, now, day, side):
        s, e, mild, severe, a, h, _dying, _r = state
        infectious = (mild + severe + XI * a).sum(axis=0)
        matrix = matrices[day >= distancing_end]
        force = transmission[day] * (matrix @ infectious) / state.sum(axis=(0, 1))
        cases = (1 - CHI) * SIGMA * e
        admitted, dead = leaving(0, now, side), leaving(1, now, side)
        entered[0][now], entered[1][now] = ZETA * cases, THETA * admitted
        flows = np.array(
            [
                -force * s,
                force * s - SIGMA * e,
                (1 - ZETA) * cases - GAMMA * mild,
                ZETA * cases - admitted,
                CHI * SIGMA * e - GAMMA * a,
                (1 - THETA) * admitted - PSI * h,
                THETA * admitted - dead,
                GAMMA * (mild + a) + PSI * h,
            ]
        )
        flows += state @ ageing.T - other_deaths * state.sum() / first_total * state
        flows[0, 0, 0] += births * state.sum()
        return flows, np.array([dead.sum(), cases.sum(), admitted.sum()])

    def vaccinate(left):
        for groups in waves:
            s, r = people[0, 0, groups], people[7, 0, groups]
            part = min(1, left / max(s.sum() + r.sum(), 1e-300))
            people[0, 0, groups], people[7, 0, groups] = (1 - part) * s, (1 - part) * r
            people[0, 1, groups] += part * (1 - efficacy) * s
            people[7, 1, groups] += part * (efficacy * s + r)
            if part < 1:
                return
            left -= s.sum() + r.sum()

    totals, by_day, per_day = np.zeros(3), [], round(1 / STEP)
    for now in range(len(transmission) * per_day):
        day = now // per_day
        vaccinate(courses[day] * STEP / 2)
        hazard[now + 1] = hazard[now] + STEP * other_deaths * people.sum() / first_total
        first, first_counts = change(people, now, day, "start")
        second, second_counts = change(people + STEP * first, now + 1, day, "end")
        people += STEP * (first + second) / 2
        totals = totals + STEP * (first_counts + second_counts) / 2
        vaccinate(courses[day] * STEP / 2)
        if (now + 1) % per_day == 0:
            by_day.append(totals)
    return np.array(by_day).T
