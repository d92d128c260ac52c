"""A list by age as one figure for everyone, and back."""

from typing import Any

import numpy as np
from pydantic import TypeAdapter

from vaxdash.compute.arrays import Floats
from vaxdash.presets import ages
from vaxdash.presets.place_figures import weights_of
from vaxdash.scenario.ages import BY_AGE
from vaxdash.scenario.campaign import Campaign
from vaxdash.scenario.place import Place
from vaxdash.scenario.scenario import Scenario

_POPULATION = "place.population"
# Those that have a mean.
_LISTS = {
    f"{section}.{name}": field
    for section, model in (("place", Place), ("campaign", Campaign))
    for name, field in model.model_fields.items()
    if BY_AGE in field.metadata and name not in ("population", "contacts")
}
MEAN_PATHS = frozenset(_LISTS)
ALL_AGES_PATHS = MEAN_PATHS | {_POPULATION}


def _values_and_weights(scenario: Scenario, path: str) -> tuple[Floats, Floats]:
    section, name = path.split(".")
    place = scenario.place
    weighing = ("population", "admitted_share", "deaths_per_admission")
    weights = weights_of(name, {one: np.array(getattr(place, one)) for one in weighing})
    if name == "willing_share":
        weights = weights * scenario.campaign.eligible_share
    return np.array(getattr(getattr(scenario, section), name)), weights + 1e-30


def for_all_ages(scenario: Scenario, path: str) -> float:
    """The population's total, or another list's mean among those whom it is a share of."""
    if path == _POPULATION:
        return sum(scenario.place.population)
    values, weights = _values_and_weights(scenario, path)
    return float(np.average(values, weights=weights))


def with_mean(scenario: Scenario, path: str, mean: float) -> Any:
    """The list, scaled to this mean. Its pattern by age is flattened only to stay within limits."""
    values, weights = _values_and_weights(scenario, path)
    annotation: Any = _LISTS[path].annotation
    highest = TypeAdapter(annotation).json_schema()["items"]["maximum"]
    if not 0 < mean < highest or not values @ weights > 1e-20:
        return [mean] * len(values)  # which loading checks
    scaled = values * mean / np.average(values, weights=weights)
    kept = min((highest - mean) / max(scaled.max() - mean, 1e-30), 1)
    return ages.rounded((mean + kept * (scaled - mean)).clip(0, highest))
