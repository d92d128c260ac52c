"""Reads a field's type, limits and texts from the scenario's own declaration."""

import datetime
from dataclasses import dataclass, replace
from functools import lru_cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from vaxdash.scenario.ages import BY_AGE
from vaxdash.scenario.fields import About
from vaxdash.scenario.scenario import Scenario

Kind = Literal["number", "date", "text", "switch", "choice", "group", "rows"]
_PLAIN_KINDS: dict[Any, Kind] = {
    int: "number",
    float: "number",
    datetime.date: "date",
    str: "text",
    bool: "switch",
}
# Only doses and people have limits this high.
_LEAST_LIMIT_OF_A_COUNT = 10_000_000


@dataclass(frozen=True)
class Declaration:
    annotation: Any
    about: About  # for an item of a list, the list's
    lowest: Any = None
    highest: Any = None
    optional: bool = False
    by_age: bool = False

    @property
    def parts(self) -> dict[str, tuple[Any, ...]]:
        """Return the annotation and metadata of each field of a section, or item of a tuple."""
        if isinstance(self.annotation, type) and issubclass(self.annotation, BaseModel):
            fields = self.annotation.model_fields.items()
            return {name: (field.annotation, *field.metadata) for name, field in fields}
        items = get_args(self.annotation) if get_origin(self.annotation) is tuple else ()
        return {} if ... in items else {str(index): (item,) for index, item in enumerate(items)}

    @property
    def item(self) -> "Declaration":
        """Return the declaration of one age group's value, in a list by age."""
        return _refined(Declaration(get_args(self.annotation)[0], self.about), [])

    @property
    def is_count(self) -> bool:
        return self.kind == "number" and (self.highest or 0) >= _LEAST_LIMIT_OF_A_COUNT

    @property
    def kind(self) -> Kind:
        if self.about.choices:
            return "choice"
        return "group" if self.parts else _PLAIN_KINDS.get(self.annotation, "rows")


@lru_cache(maxsize=1024)
def declaration_of(path: str, root: type[BaseModel] = Scenario) -> Declaration | None:
    declared = Declaration(root, About("", ""))
    for name in path.split("."):
        if declared.by_age and name.isdecimal():
            declared = declared.item
            continue
        if name not in declared.parts:
            return None
        annotation, *metadata = declared.parts[name]
        declared = _refined(Declaration(annotation, declared.about), metadata)
    return declared


def _refined(declared: Declaration, metadata: list[Any]) -> Declaration:
    for item in metadata:
        if isinstance(item, About):
            declared = replace(declared, about=item)
        if item is BY_AGE:
            declared = replace(declared, by_age=True)
        for limit in item.metadata if isinstance(item, FieldInfo) else [item]:
            lowest = getattr(limit, "ge", declared.lowest)
            declared = replace(
                declared, lowest=lowest, highest=getattr(limit, "le", declared.highest)
            )
    origin, arguments = get_origin(declared.annotation), get_args(declared.annotation)
    if origin is Annotated:
        return _refined(replace(declared, annotation=arguments[0]), list(arguments[1:]))
    if origin in (Union, UnionType) and NoneType in arguments:
        return _refined(replace(declared, annotation=arguments[0], optional=True), [])
    return declared


def value_at(scenario: Scenario, path: str) -> Any:
    value: Any = scenario
    for name in path.split("."):
        if value is not None:
            value = value[int(name)] if isinstance(value, tuple) else getattr(value, name)
    return value
