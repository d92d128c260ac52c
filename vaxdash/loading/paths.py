"""The values of a scenario's document, by their dotted paths."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from vaxdash.errors import InputError
from vaxdash.scenario.fields import Section
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _


def _fields(section: type[Section], prefix: str = "") -> Iterator[tuple[str, FieldInfo]]:
    for name, field in section.model_fields.items():
        yield prefix + name, field
        if isinstance(field.annotation, type) and issubclass(field.annotation, Section):
            yield from _fields(field.annotation, f"{prefix}{name}.")


FIELDS = dict(_fields(Scenario))
_GROUPS = {path.rpartition(".")[0] for path in FIELDS if "." in path}
NO_DEFAULT = object()  # a preset supplies the value
# The fields that an entry can hold, with their declared defaults. A list is entered whole, and so
# is a group that may be null.
DECLARED_DEFAULTS = {
    path: NO_DEFAULT if field.is_required() else to_jsonable_python(field.default)
    for path, field in FIELDS.items()
    if path not in _GROUPS and path != "entries"
}


def is_within(path: str, *groups: str) -> bool:
    """Tell whether `path` is one of `groups`, or a part of one."""
    return path.startswith(groups) and any(f"{path}.".startswith(f"{x}.") for x in groups)


def field_by_field(changes: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Split groups, so that `{"epidemic": {"rt": 1.3}}` changes one field and leaves the rest."""
    for name, value in changes.items():
        if (path := f"{prefix}{name}") not in _GROUPS:
            yield path, value
        elif isinstance(value, Mapping):
            yield from field_by_field(value, f"{path}.")
        else:
            raise InputError(_("Enter a group of fields, in curly brackets."), path)


def value_in(document: Any, path: str, default: Any = None) -> Any:
    for name in path.split("."):
        if isinstance(document, list):
            document = {str(index): item for index, item in enumerate(document)}
        if not isinstance(document, dict | Mapping) or name not in document:
            return default
        document = document[name]
    return document


def set_value(document: dict[str, Any], path: str, value: Any) -> None:
    """Set a field or an item of a list, and make the groups that lead to it."""
    *parents, last = str(path).split(".")
    group: Any = document
    try:
        for part in parents:
            if isinstance(group, dict) and group.get(part) is None:
                group[part] = {}
            group = group[int(part) if isinstance(group, list) else part]
        group[int(last) if isinstance(group, list) else last] = value
    except (LookupError, TypeError, ValueError):
        raise InputError(
            _("There is no such field. Remove it, or check its spelling."), str(path)
        ) from None
