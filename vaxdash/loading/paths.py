"""The values of a scenario's document, by their dotted paths."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from pydantic_core import to_jsonable_python

from vaxdash.errors import InputError
from vaxdash.loading.defaults import Document
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def paths_of(document: Document) -> Iterator[str]:
    """Each field of each section, and each top-level value."""
    for key, value in document.items():
        yield from (f"{key}.{name}" for name in value) if isinstance(value, dict) else [key]


def value_in(document: Any, path: str, default: Any = None) -> Any:
    for name in path.split("."):
        if not isinstance(document, Mapping) or name not in document:
            return default
        document = document[name]
    return document


@lru_cache(maxsize=256)
def declared_default(path: str) -> Any:
    section, _dot, name = path.rpartition(".")
    model: Any = Scenario.model_fields[section].annotation if section else Scenario
    field = model.model_fields[name]
    return ... if field.is_required() else to_jsonable_python(field.default)


def set_value(document: dict[str, Any], path: str, value: Any) -> None:
    *parents, last = str(path).split(".")
    group: Any = document
    try:
        for part in parents:
            key = int(part) if isinstance(group, list) else part
            if group[key] is None:
                group[key] = {}
            group = group[key]
        group[int(last) if isinstance(group, list) else last] = value
    except (LookupError, TypeError, ValueError):
        raise InputError(
            _("There is no such field. Remove it, or check its spelling."), str(path)
        ) from None
