"""Cholera campaigns whose districts report up to the start date."""

import datetime

import numpy as np

START = datetime.date(2024, 3, 4)


def district(name, population, weekly):
    first_date = str(START - datetime.timedelta(weeks=len(weekly)))
    return {"name": name, "population": population, "first_date": first_date, "weekly": weekly}


def random_districts(count, seed):
    random = np.random.default_rng(seed)
    rates = random.lognormal(-8.5, 1.2, (count, 1)) * random.lognormal(0, 0.4, (count, 8))
    people = random.lognormal(12, 0.7, count).astype(int).tolist()
    return [
        district(f"D{index}", size, (1 + random.poisson(size * rate)).tolist())
        for index, (size, rate) in enumerate(zip(people, rates, strict=True))
    ]


def campaign(districts, stock, supply=None, **sections):
    return {
        "version": 3,
        "start_date": str(START),
        "disease": {"preset": "cholera"},
        "place": {"preset": "MWI"},
        "supply": {"initial_stock": stock, "capacity_per_day": 50_000, **(supply or {})},
        "districts": districts,
        **sections,
    }
