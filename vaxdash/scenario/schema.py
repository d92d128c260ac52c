"""The JSON Schema of a scenario file, generated from the types."""

from typing import Any

from vaxdash.scenario.scenario import Scenario

# Presets fill these sections, so a file may leave out what the resolved type requires.
_FILLED_BY_PRESETS = (
    "Place",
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
    return schema
