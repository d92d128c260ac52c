"""Rewrites the table of fields in the manual: python -m tests.scenario.field_table"""

import json

from tests.web.running import ROOT
from vaxdash.interface.values import plain
from vaxdash.loading.load import default_scenario
from vaxdash.scenario.schema import scenario_schema

MANUAL = ROOT / "docs" / "scenario-and-api.md"
START = "<!-- Below: python -m tests.scenario.field_table -->\n"
SCHEMA = scenario_schema()
HEADER = "| Field | Values | Default | Meaning |\n|---|---|---|---|\n"
LONGEST_DEFAULT = 44
UNSET = object()


def _resolved(schema):
    if "$ref" in schema:
        target = SCHEMA["$defs"][schema["$ref"].rpartition("/")[2]]
        # A class's docstring is for programmers.
        return {"properties": target["properties"]} | {
            key: value for key, value in schema.items() if key != "$ref"
        }
    if "anyOf" in schema:
        kind, *others = (option for option in schema["anyOf"] if option.get("type") != "null")
        rest = {key: value for key, value in schema.items() if key != "anyOf"}
        is_optional = {"type": "null"} in schema["anyOf"]
        return _resolved(kind) | rest | {"or": [*map(_values, others), *["`null`"] * is_optional]}
    return schema


def _number(value):
    return f"{value:,.7f}".rstrip("0").rstrip(".")


def _values(schema):
    if "enum" in schema:
        return ", ".join(f"`{choice}`" for choice in schema["enum"])
    if "properties" in schema:
        return "object"
    if "prefixItems" in schema:
        return f"{len(schema['prefixItems'])} × {_values(_resolved(schema['prefixItems'][0]))}"
    if "items" in schema:
        most, least = schema.get("maxItems"), schema.get("minItems")
        count = "list of" if most is None else f"{'' if most == least else 'up to '}{most:,} ×"
        count = "by age:" if schema.get("x-by-age") else count
        return f"{count} {_values(_resolved(schema['items']))}"
    if "minimum" in schema:
        whole = ", whole" if schema["type"] == "integer" else ""
        return f"{_number(schema['minimum'])} to {_number(schema['maximum'])}{whole}"
    kind = schema.get("format", schema["type"])
    return {"boolean": "`true`, `false`", "string": "text"}.get(kind, kind)


def _default(value):
    if value is UNSET or isinstance(value, dict):
        return ""
    text = json.dumps(json.loads(json.dumps(value), parse_float=lambda n: round(float(n), 7)))
    text = text.replace(".0,", ",").replace(".0]", "]").removesuffix(".0")
    return f"`{text}`" if len(text) <= LONGEST_DEFAULT else "as saved"


def _rows(path, schema, default):
    schema = _resolved(schema)
    meaning = ""
    if "description" in schema:
        unit = f" ({schema['x-unit']})" if "x-unit" in schema else ""
        meaning = f"{schema['title']}{unit}. {schema['description']}"
    values = ", or ".join([_values(schema), *schema.get("or", ())])
    if meaning or "properties" not in schema:
        yield f"| `{path}` | {values} | {_default(default)} | {meaning} |\n"
    if "items" in schema:
        path, schema = f"{path}[]", _resolved(schema["items"])
    for name, part in schema.get("properties", {}).items():
        known = default[name] if isinstance(default, dict) else UNSET
        yield from _rows(f"{path}.{name}", part, known)


def field_tables():
    defaults = plain(default_scenario())
    tables = {"Top level": ""}
    for name, schema in SCHEMA["properties"].items():
        if name == "second_variant":
            tables[f"`{name}`"] = "| every field | as in `variant` | | A later variant. |\n"
        elif name == "entries":
            tables["Top level"] += "| `entries` | list | `[]` | See [Entries](#entries). |\n"
        elif isinstance(defaults[name], dict):
            tables[f"`{name}`"] = "".join(
                row
                for field, part in _resolved(schema)["properties"].items()
                for row in _rows(field, part, defaults[name][field])
            )
        else:
            tables["Top level"] += "".join(_rows(name, schema, defaults[name]))
    return "".join(f"\n### {title}\n\n{HEADER}{rows}" for title, rows in tables.items())


def updated_manual():
    return MANUAL.read_text(encoding="utf-8").partition(START)[0] + START + field_tables()


if __name__ == "__main__":
    MANUAL.write_text(updated_manual(), encoding="utf-8")
