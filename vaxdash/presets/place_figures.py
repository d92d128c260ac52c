"""A place's figures by age: their defaults, and the same figures in other age groups."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.presets import ages
from vaxdash.presets.countries import BAND_YEARS, countries, population_by_band
from vaxdash.presets.diseases import disease_preset
from vaxdash.presets.places import SAO_PAULO_FIGURES, Context
from vaxdash.presets.severity import SALJE_ADMITTED
from vaxdash.scenario.ages import PAPER_AGE_GROUPS
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.place import CUSTOM, HIGHEST_ADMITTED_SHARE, SAO_PAULO, Place

Figures = dict[str, Any]
ByYear = dict[str, Floats]

_HIGHEST = {"admitted_share": HIGHEST_ADMITTED_SHARE, "life_years_per_death": 120}
# In the order in which each is weighted by those before it.
_MEANS = (
    "admitted_share",
    "asymptomatic_share",
    "deaths_per_admission",
    "life_years_per_death",
    "recovered_share",
)


def weights_of(name: str, figures: ByYear) -> Floats:
    """Return the people of whom a figure is a share, so that its mean keeps the totals."""
    people = figures["population"]
    if name == "asymptomatic_share":
        return people * (1 - figures["admitted_share"])
    if name == "deaths_per_admission":
        return people * figures["admitted_share"]
    if name == "life_years_per_death":
        return weights_of("deaths_per_admission", figures) * figures["deaths_per_admission"]
    return people


def _pattern(context: Context, people: Floats) -> ByYear:
    """Return the country's and the disease's own curves by year of age."""
    immune = SAO_PAULO_FIGURES["recovered_share"] if context.disease == COVID else (0, 0, 0)
    return vars(disease_preset(context.disease, context.version).severity) | {
        "population": people,
        "contacts": context.demography.contacts,
        "life_years_per_death": context.demography.years_left,
        "recovered_share": ages.by_year(immune, PAPER_AGE_GROUPS),
    }


def _grouped(figures: ByYear, age_groups: Sequence[int]) -> Figures:
    people = figures["population"]
    return {
        "population": ages.rounded_people(ages.total(people, age_groups)),
        "contacts": ages.rounded(ages.group_contacts(figures["contacts"], people, age_groups)),
        **{
            name: ages.rounded(ages.mean(figures[name], weights_of(name, figures), age_groups))
            for name in _MEANS
        },
    }


def by_year(context: Context, figures: Mapping[str, Any], age_groups: Sequence[int]) -> ByYear:
    """Spread grouped figures over single years, in the shape of their country and disease."""
    people = ages.spread(figures["population"], age_groups, context.demography.people)
    yearly = _pattern(context, people)
    for name in _MEANS:
        pattern = np.ones_like(people) if name == "recovered_share" else yearly[name]
        highest, weights = _HIGHEST.get(name, 1), weights_of(name, yearly)
        yearly[name] = ages.shaped(figures[name], age_groups, pattern, weights, highest)
    contacts, group = yearly["contacts"] + 1e-12, ages.group_of_year(age_groups)
    scale = np.array(figures["contacts"]) / ages.group_contacts(contacts, people, age_groups)
    return yearly | {"contacts": contacts * scale[np.ix_(group, group)]}


def regrouped(
    context: Context, figures: Mapping[str, Any], old: Sequence[int], new: Sequence[int]
) -> Figures:
    """Regroup figures, keeping people, contacts, and admissions and deaths if all were infected."""
    return _grouped(by_year(context, figures, old), new)


def is_a_mean(context: Context, place: Place, name: str) -> bool:
    """Tell whether a figure could be its default curve's mean, for some mix of ages."""
    if name not in _MEANS:
        return False
    curve, values = _pattern(context, context.people())[name], np.array(getattr(place, name))
    # Regrouping spreads immunity evenly, so it can cross from one age to another.
    groups = (0,) if name == "recovered_share" else place.age_groups
    lowest, highest = np.minimum.reduceat(curve, groups), np.maximum.reduceat(curve, groups)
    return bool(np.allclose(values, values.clip(lowest, highest), rtol=1e-4, atol=0))


def _format_1_figures(context: Context) -> Figures:
    """Format 1 has only local ages, contacts and share admitted. Its rounding is part of it."""
    if context.preset in (SAO_PAULO, CUSTOM) and not context.country:
        return SAO_PAULO_FIGURES
    people, groups = context.people(), PAPER_AGE_GROUPS
    contacts = ages.group_contacts(context.demography.contacts, people, groups)
    counted = ages.total(people, groups)
    if context.preset in countries():
        # Added band by band, since the order decides which way half a person is rounded.
        bands = population_by_band(context.preset, context.year)
        counted = ages.total(bands, [age // BAND_YEARS for age in groups])
    return SAO_PAULO_FIGURES | {
        "population": counted.round().tolist(),
        "contacts": contacts.round(6).tolist(),
        "admitted_share": ages.mean(SALJE_ADMITTED, people, groups).round(7).tolist(),
        "life_years_per_death": _grouped(_pattern(context, people), groups)["life_years_per_death"],
    }


@lru_cache(maxsize=256)
def default_figures(
    context: Context, age_groups: tuple[int, ...], population: tuple[float, ...] | None = None
) -> Mapping[str, Any]:
    """Means over wide groups follow `population`, where the user gives it."""
    if context.follows_the_paper:
        figures = _format_1_figures(context)
        if age_groups == PAPER_AGE_GROUPS:
            return figures
        return regrouped(context, figures, PAPER_AGE_GROUPS, age_groups)
    people = context.people()
    if population is not None:
        people = ages.spread(population, age_groups, people)
    return _grouped(_pattern(context, people), age_groups)
