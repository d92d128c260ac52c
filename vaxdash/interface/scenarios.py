"""Making and changing scenarios from Python. Whatever comes in is checked before it goes on."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from pydantic_core import PydanticSerializationError

from vaxdash.errors import InputError
from vaxdash.interface.values import plain
from vaxdash.loading import load
from vaxdash.loading.edit import edit_scenario
from vaxdash.scenario.scenario import Scenario

MAX_FILE_MB = 16

# A scenario; a dictionary like a scenario file; or such a file's path.
ScenarioLike = Scenario | Mapping[str, Any] | str | os.PathLike[str]


def load_scenario(document: Mapping[str, Any]) -> Scenario:
    """Check a dictionary and fill in its presets. Raises `InputError`, naming the field."""
    return load.load_scenario(plain(document))


def read_scenario(content: bytes | str | os.PathLike[str] | IO[bytes] | IO[str]) -> Scenario:
    """Load a scenario from a JSON file: its path, the open file, or its contents."""
    if isinstance(content, os.PathLike) or (isinstance(content, str) and _is_path(content)):
        try:
            with Path(content).expanduser().open("rb") as file:
                return read_scenario(file)
        except OSError as error:
            raise InputError(f"{error.strerror}. Give the path of a scenario file.") from None
    if isinstance(content, str | bytes | bytearray):
        return load.read_scenario(content)
    if not hasattr(content, "read"):
        raise InputError("Give a scenario file's path or contents, or use load_scenario.")
    read = content.read(MAX_FILE_MB * 2**20 + 1)
    if len(read) > MAX_FILE_MB * 2**20:
        raise InputError(f"This is over {MAX_FILE_MB} MB, too large to be a scenario file.")
    return load.read_scenario(read)


def _is_path(text: str) -> bool:
    is_one_line = bool(text.strip()) and text.isprintable()
    return is_one_line and not text.lstrip().startswith(("{", "["))


def checked(scenario: ScenarioLike) -> Scenario:
    """A `Scenario` is checked again too, since pydantic's `model_copy` lets any value in."""
    if isinstance(scenario, str | os.PathLike):
        return read_scenario(scenario)
    if not isinstance(scenario, Scenario):
        return load_scenario(scenario)
    rebuilt = load.resolve(plain(scenario)).scenario
    # The original also knows which fields its file wrote. Equality alone passes a NumPy integer.
    with suppress(PydanticSerializationError):
        if rebuilt == scenario and scenario.model_dump(mode="json", warnings="error"):
            return scenario
    return rebuilt


def change(scenario: ScenarioLike, changes: Mapping[str, Any]) -> Scenario:
    """Return a checked copy with new values, keyed by dotted path: `{"epidemic.rt": 1.3}`.

    As on the page, a new preset brings its own figures, and sets aside entries that it makes wrong.
    """
    if not hasattr(changes, "items"):
        raise InputError('Give the changes as a dictionary, such as {"epidemic.rt": 1.3}.')
    return edit_scenario(checked(scenario), plain(dict(changes.items())))
