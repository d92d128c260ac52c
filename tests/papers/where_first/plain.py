"""Slow references for the map model. They share no code with it."""

import math
from collections import defaultdict
from dataclasses import dataclass


def one_cell(course, rates, days, corrected):
    """Eq. S1-S6 term by term, in a cell with rho = 1 that mixes every day. Rows: S E I Q R V.

    As printed, each exponent is one short; `corrected` adds it, and lets births follow the living.
    """
    beta, eps, sigma, omega, p, alpha, survival, mu, eta, delta = course
    k = int(corrected)
    m = 1 - mu
    G, vS = defaultdict(float), defaultdict(float)
    G[-2 - eps] = eta / m ** (1 + eps + k)  # the infections that put eta into I on day 0
    rows = [(1 - eta, 0.0, eta, 0.0, 0.0, 0.0)]
    for t in range(days):
        S, E, I, Q, R, V = rows[-1]  # noqa: E741
        N = sum(rows[-1]) if corrected else 1
        # Between waves I falls below what doubles resolve, and the sign of the rest is chance.
        G[t] = S * (1 - math.exp(-beta * I)) if I > 1e-13 else 0
        vS[t] = rates[t] * S
        onset = m ** (eps + k) * G[t - 1 - eps]
        isolation = m ** (eps + alpha + k) * G[t - 1 - eps - alpha]
        recovery = m ** (eps + sigma + k) * G[t - 1 - eps - sigma]
        waning = m ** (eps + sigma + omega + k) * G[t - 1 - eps - sigma - omega]
        lapse = m ** (delta - 1 + k) * vS[t - delta]
        rows.append(
            (
                m * (S - G[t] + survival * waning + lapse - vS[t]) + mu * N,
                m * (E + G[t] - onset),
                m * (I + onset - (1 - p) * recovery - p * isolation),
                m * (Q + p * isolation - p * waning),
                m * (R + (1 - p) * recovery - (1 - p) * waning),
                m * (V + vS[t] - lapse),
            )
        )
    return rows


def split_mix(state, index):
    z = (state + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


def draw(seed, *counters):
    for counter in (0, *counters):
        seed = split_mix(seed, counter)
    return (seed >> 11) / 2**53


@dataclass
class Town:
    """Follows each day's infected and vaccinated as groups, instead of delayed differences."""

    index: int
    place: tuple[int, int]
    people: float
    rho: float
    infected: list  # [first infectious day, share]
    vaccinated: list  # [day, share]
    susceptible: float = 1.0
    reached: bool = False

    def infectious(self, course, day):
        return sum(
            share * (1 if day - onset < course.isolation_delay_days else 1 - course.isolated_share)
            for onset, share in self.infected
            if 0 <= day - onset < course.infectious_days
        )

    def pass_night(self, course, day):
        living = self.susceptible + sum(share for _day, share in self.infected + self.vaccinated)
        last_day = course.infectious_days + course.immunity_days - 1
        for groups, age, returning in (
            (self.infected, last_day, course.survival),
            (self.vaccinated, course.vaccine_immunity_days, 1),
        ):
            self.susceptible += returning * sum(s for start, s in groups if day - start == age)
            groups[:] = [
                [start, share * (1 - course.turnover_per_day)]
                for start, share in groups
                if day - start < age
            ]
        self.susceptible += course.turnover_per_day * (living - self.susceptible)


def whole_map(people_by_place, course, mobility, noise, long_trips, campaign, seed, run):
    """Daily infections and vaccinations. Places are (column, row), numbered in sorted order."""
    largest = max(people_by_place.values())
    towns = [
        Town(index, place, people, people / largest, [], [])
        for index, (place, people) in enumerate(sorted(people_by_place.items()))
    ]
    eta, stock, infections, vaccinations = course.outbreak_share, 0.0, [], []
    for day, (nu, kt) in enumerate(zip(mobility, noise, strict=True)):
        sources = [town for town in towns if town.infectious(course, day) >= eta]
        new, caught = 0.0, {}
        for town in towns:
            mixing, chance, neighbour, trip = (
                draw(seed, run, day, n, town.index) for n in range(4)
            )
            is_seeded = (day == 0 and town.rho == 1) or (kt > 0 and chance < math.exp(-1 / kt))
            if not town.reached:
                distances = [(math.dist(town.place, other.place), other) for other in sources]
                is_seeded |= neighbour < nu and any(distance == 1 for distance, _other in distances)
                if long_trips and town.rho >= 0.1:
                    far = [other for distance, other in distances if distance > 7]
                    misses = [1 - nu * town.rho * other.rho for other in far if other.rho >= 0.1]
                    is_seeded |= trip < 1 - math.prod(misses)
            if is_seeded:
                town.reached = True
                added = max(0, min(eta - town.infectious(course, day), town.susceptible))
                town.susceptible -= added
                town.infected.append([day, added])
                new += added * town.people
            force = -math.expm1(-course.transmission_per_day * town.infectious(course, day))
            caught[town.index] = (mixing < nu) * town.rho * town.susceptible * force

        stock += campaign.arrivals[day]
        dense = [town for town in towns if town.rho >= campaign.dense_threshold]
        rest = [] if campaign.dense_only else [town for town in towns if town not in dense]
        waiting = [sum(town.people * town.susceptible for town in part) for part in (dense, rest)]
        left = min(stock, campaign.capacity_per_day, campaign.pace[day] * sum(waiting))
        given = 0.0
        for part, people in zip((dense, rest), waiting, strict=True):
            served = min(left, people)
            left -= served
            for town in part if served > 0 else ():
                share = min(
                    town.susceptible * served / people, town.susceptible - caught[town.index]
                )
                town.vaccinated.append([day, share])
                town.susceptible -= share
                given += share * town.people
        stock -= given

        for town in towns:
            town.susceptible -= caught[town.index]
            town.infected.append([day + 2 + course.latent_days, caught[town.index]])
            new += caught[town.index] * town.people
            town.pass_night(course, day)
        infections.append(new)
        vaccinations.append(given)
    return infections, vaccinations
