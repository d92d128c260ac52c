"""A place in ten-year age groups: its country's pattern, scaled to the place's own figures."""

import numpy as np

from vaxdash.compute.result import Result
from vaxdash.presets import ages
from vaxdash.presets.place_figures import by_year
from vaxdash.presets.places import Context
from vaxdash.scenario.ages import DECADES
from vaxdash.scenario.scenario import Scenario


class Decades(Result):
    """0-9 up to 80+."""

    population: list[float]
    contacts: list[list[float]]  # of one person (row) in a day
    recovered_share: list[float]


def decades_of(scenario: Scenario) -> Decades:
    place = scenario.place
    yearly = by_year(Context.of(scenario), dict(place), place.age_groups)
    people = yearly["population"]
    population = ages.total(people, DECADES)
    contacts = ages.group_contacts(yearly["contacts"], people, DECADES)
    if place.mixing == "even":
        contacts = np.tile(population / population.sum(), (len(DECADES), 1))
    return Decades(
        population=population.tolist(),
        contacts=contacts.tolist(),
        recovered_share=ages.mean(yearly["recovered_share"], people, DECADES).tolist(),
    )
