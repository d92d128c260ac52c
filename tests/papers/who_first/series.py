"""Scenarios that hold a series of deaths."""

import csv

import numpy as np

from vaxdash.loading.load import load_scenario

REFERENCE_COUNTRIES = {"Brazil": "BRA", "Portugal": "PRT"}


def with_deaths(daily, preset="PRT", first_date="2020-03-01", **others):
    series = {"first_date": first_date, "daily": list(daily)}
    return load_scenario(
        {"version": 1, "place": {"preset": preset}, "who_first": {"deaths": series}, **others}
    )


def reference_scenario(folder, country):
    with (folder / "cases_deaths_5_countries.csv").open(encoding="utf-8") as file:
        daily = [
            int(row["new_deaths"]) for row in csv.DictReader(file) if row["country"] == country
        ]
    return with_deaths(daily, REFERENCE_COUNTRIES[country])


def made_up_deaths(days):
    """Waves that no model made, with weekend dips, noise, a backlog and a correction."""
    day = np.arange(days)
    waves = sum(
        height * np.exp(-(((day - centre) / width) ** 2))
        for height, centre, width in ((40, 45, 20), (90, 150, 35), (250, 320, 25), (30, 480, 50))
    )
    weekdays = np.array([1.1, 1.2, 1.1, 1.1, 1.0, 0.8, 0.7])[day % 7]
    daily = np.random.default_rng(1).poisson((waves + 2) * weekdays)
    daily[70] += 60
    daily[85] = -12
    return daily.tolist()
