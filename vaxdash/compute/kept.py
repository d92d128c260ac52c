"""`@kept`: bundled data that is slow to read, kept with the install as kernels are."""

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


def can_keep() -> bool:
    return os.access(_PACKAGE, os.W_OK)


def read_kept(name: str, stamp: str) -> bytes | None:
    """None if it is missing or damaged, or was kept with another `stamp`."""
    with contextlib.suppress(OSError):
        stored = (_PACKAGE / "__pycache__" / "kept" / name).read_bytes()
        content = stored[_CHECKSUM_BYTES:]
        if stored[:_CHECKSUM_BYTES] == hashlib.sha256(stamp.encode() + content).digest():
            return content
    return None


def keep(name: str, stamp: str, content: bytes = b"") -> None:
    folder = _PACKAGE / "__pycache__" / "kept"
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        unfinished = folder / uuid.uuid4().hex
        unfinished.write_bytes(hashlib.sha256(stamp.encode() + content).digest() + content)
        unfinished.replace(folder / name)


def kept(library: str) -> Callable[[Callable[[str], Value]], Callable[[str], Value]]:
    """For a function of a code, whose result depends only on its own file and on `library`."""

    def decorate(function: Callable[[str], Value]) -> Callable[[str], Value]:
        source = hashlib.sha256(Path(function.__code__.co_filename).read_bytes()).hexdigest()

        @functools.cache
        def stamp() -> str:
            return f"{source} {metadata.version(library)} {metadata.version('numpy')}"

        @functools.cache
        @functools.wraps(function)
        def lookup(code: str) -> Value:
            name = f"{function.__name__}-{code.encode().hex()}"
            if (content := read_kept(name, stamp())) is None:
                content = pickle.dumps(function(code), protocol=5)  # read-only arrays stay so
                keep(name, stamp(), content)
            value: Value = pickle.loads(content)
            return value

        return lookup

    return decorate
