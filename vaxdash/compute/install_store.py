"""Bundled data that is slow to read, stored with the install as compiled kernels are.

Unlike a cached result, it never depends on a user's input, and an image can be built with it.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import uuid
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import TypeVar

Value = TypeVar("Value")

_PACKAGE = Path(__file__).parents[1]
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def is_install_writable() -> bool:
    return os.access(_PACKAGE, os.W_OK)


def read_from_install(name: str, stamp: str) -> bytes | None:
    """Return what was stored, or None if it is missing, damaged or has another `stamp`."""
    with contextlib.suppress(OSError):
        stored = (_PACKAGE / "__pycache__" / "bundled-data" / name).read_bytes()
        content = stored[_CHECKSUM_BYTES:]
        if stored[:_CHECKSUM_BYTES] == hashlib.sha256(stamp.encode() + content).digest():
            return content
    return None


def write_to_install(name: str, stamp: str, content: bytes = b"") -> None:
    folder = _PACKAGE / "__pycache__" / "bundled-data"
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        unfinished = folder / uuid.uuid4().hex
        unfinished.write_bytes(hashlib.sha256(stamp.encode() + content).digest() + content)
        unfinished.replace(folder / name)


def stored_with_install(library: str) -> Callable[[Callable[[str], Value]], Callable[[str], Value]]:
    """Store a function of a country's code that depends only on its own file and `library`."""

    def decorate(function: Callable[[str], Value]) -> Callable[[str], Value]:
        source = hashlib.sha256(Path(function.__code__.co_filename).read_bytes()).hexdigest()

        @functools.cache
        def stamp() -> str:
            return f"{source} {metadata.version(library)} {metadata.version('numpy')}"

        @functools.cache
        @functools.wraps(function)
        def lookup(code: str) -> Value:
            name = f"{function.__name__}-{code.encode().hex()}"
            if (content := read_from_install(name, stamp())) is None:
                content = pickle.dumps(function(code), protocol=5)  # read-only arrays stay so
                write_to_install(name, stamp(), content)
            value: Value = pickle.loads(content)
            return value

        return lookup

    return decorate
