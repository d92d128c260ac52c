"""The JSON Schema of a scenario file, generated from the types."""

from typing import Any

from vaxdash.scenario.place import MOST_PEOPLE
from vaxdash.scenario.scenario import Scenario

# Presets fill these sections, so a file may leave out what the resolved type requires.
_FILLED_BY_PRESETS = (
    "Disease",
    "Place",
    "Epidemic",
    "Schedule",
    "Campaign",
    "Method",
    "Vaccine",
    "Protection",
    "ByOutcome",
    "Supply",
    "Uncertainty",
    "ShareRange",
    "RtRange",
)


def scenario_schema() -> dict[str, Any]:
    schema = Scenario.model_json_schema()
    schema["required"] = ["version"]
    for name in _FILLED_BY_PRESETS:
        schema["$defs"][name].pop("required", None)
    population = schema["$defs"]["Place"]["properties"]["population"]
    by_age = {key: population.pop(key) for key in ("type", "items", "x-by-age")}
    population["anyOf"] = [by_age, {"type": "number", "minimum": 1, "maximum": MOST_PEOPLE}]
    return schema
