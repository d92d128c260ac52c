"""A list by age as one figure for everyone and back, or in other age groups."""

from collections.abc import Collection, Sequence
from typing import Any, TypeGuard

import numpy as np
from pydantic import TypeAdapter

from vaxdash.compute.arrays import Floats
from vaxdash.loading.defaults import Document
from vaxdash.presets import ages
from vaxdash.presets.place_figures import regrouped, weights_of
from vaxdash.presets.places import Context, people_by_year
from vaxdash.scenario.ages import BY_AGE, OLDEST_AGE
from vaxdash.scenario.campaign import Campaign
from vaxdash.scenario.place import Place
from vaxdash.scenario.scenario import Scenario

_POPULATION = "place.population"
_SAME_SHARE = 0.02  # a share that was rounded, or worked out for another year
# These lists have a mean.
_LISTS = {
    f"{section}.{name}": field
    for section, model in (("place", Place), ("campaign", Campaign))
    for name, field in model.model_fields.items()
    if BY_AGE in field.metadata and name not in ("population", "contacts")
}
# In this order, each is weighted only by those before it.
MEAN_PATHS = tuple(sorted(_LISTS, key=lambda path: path != "place.admitted_share"))
ALL_AGES_PATHS = (_POPULATION, *MEAN_PATHS)
BY_AGE_PATHS = (*ALL_AGES_PATHS, "place.contacts")


def is_number(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300


def _values_and_weights(scenario: Scenario, path: str) -> tuple[Floats, Floats]:
    section, name = path.split(".")
    place = scenario.place
    weighing = ("population", "admitted_share", "deaths_per_admission")
    weights = weights_of(name, {one: np.array(getattr(place, one)) for one in weighing})
    if name == "willing_share":
        weights = weights * scenario.campaign.eligible_share
    return np.array(getattr(getattr(scenario, section), name)), weights + 1e-30


def for_all_ages(scenario: Scenario, path: str) -> float:
    """Return the population's total, or a share's mean among those whom it is a share of."""
    if path == _POPULATION:
        return sum(scenario.place.population)
    values, weights = _values_and_weights(scenario, path)
    return float(np.average(values, weights=weights))


def with_mean(scenario: Scenario, path: str, mean: float) -> Any:
    """Scale the list to this mean or total. Its pattern is flattened only to stay within limits."""
    if path == _POPULATION:
        people = np.array(scenario.place.population)
        return ages.rounded_people(people * mean / people.sum()) if mean >= 1 else mean
    values, weights = _values_and_weights(scenario, path)
    annotation: Any = _LISTS[path].annotation
    highest = TypeAdapter(annotation).json_schema()["items"]["maximum"]
    if not 0 < mean < highest or not values @ weights > 1e-20:
        return [mean] * len(values)  # which loading checks
    scaled = values * mean / np.average(values, weights=weights)
    kept = min((highest - mean) / max(scaled.max() - mean, 1e-30), 1)
    return ages.rounded((mean + kept * (scaled - mean)).clip(0, highest))


def youngest_age(scenario: Scenario) -> float | None:
    """Return the age from which everyone is eligible, if the eligible shares follow one."""
    campaign, groups = scenario.campaign, scenario.place.age_groups
    if min(campaign.eligible_share) == 1:
        return 0
    people, stated = people_by_year(scenario), campaign.youngest_age_years
    for tried in ([stated] if stated else [], np.arange(0, OLDEST_AGE, 0.5).tolist()):
        errors = {
            age: np.abs(1 - ages.share_younger(age, groups, people) - campaign.eligible_share).max()
            for age in tried
        }
        if errors and min(errors.values()) < _SAME_SHARE:
            return min(errors, key=errors.__getitem__)
    return None


def in_groups(scenario: Scenario, groups: Sequence[int], entered: Collection[str]) -> Document:
    """Regroup the entered lists. The place's go all together, so that they add up as before."""
    place, campaign = scenario.place, {}
    for name, values in scenario.campaign:
        if f"campaign.{name}" in entered:
            yearly = ages.by_year(values, place.age_groups)
            if name == "eligible_share" and (youngest := youngest_age(scenario)):
                yearly = 1 - np.clip(youngest - ages.YEARS, 0, 1)
            campaign[name] = ages.rounded(ages.mean(yearly, people_by_year(scenario), groups))
    if len(campaign) == len(entered):
        return {"campaign": campaign}
    figures = regrouped(Context.of(scenario), place.model_dump(), place.age_groups, groups)
    return {"place": figures, "campaign": campaign}
