"""numba and threads, set up to be safe under forks and in a read-only install.

numba's own thread pools do not survive a fork, so kernels release the GIL and run on plain
threads that live for one call.
"""

import ast
import contextlib
import hashlib
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


_ROOT = Path(__file__).parents[2]


@cache
def _imported_by(path: Path) -> frozenset[Path]:
    """Our own modules that a file imports. A name after `from` may be one too."""
    names: list[str] = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}", *(f"{node.module}.{alias.name}" for alias in node.names)]
    ours = (name for name in names if name.startswith("vaxdash."))
    return frozenset(
        filter(Path.is_file, (_ROOT / f"{name.replace('.', '/')}.py" for name in ours))
    )


@cache
def _source_digest(kernel_file: Path) -> str:
    """Of a kernel's file and all that it imports, wherever that lives."""
    reached, unread = {kernel_file}, [kernel_file]
    while unread:
        found = _imported_by(unread.pop()) - reached
        reached |= found
        unread += found
    return hashlib.sha256(b"".join(sorted(map(Path.read_bytes, reached)))).hexdigest()


class _BesideSource(caching.InTreeCacheLocator):  # type: ignore[misc]
    """Machine code lives with the install, never in the folder of cached results."""

    def ensure_cache_path(self) -> None:
        # numba refuses a folder that it cannot write to, even just to read from it.
        with contextlib.suppress(OSError):
            os.makedirs(self.get_cache_path(), exist_ok=True)

    def get_source_stamp(self) -> str:
        # numba looks at the kernel's own file only, and would miss a change to what it calls.
        return _source_digest(Path(self._py_file))


class _CacheImplementation(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_BesideSource,)


class _OptionalCache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _CacheImplementation

    def save_overload(self, signature: Any, compiled_code: Any) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(signature, compiled_code)


def compiled(function: Function, *, release_gil: bool = True) -> Function:
    """Compile on first call, and keep the machine code where that is possible."""
    dispatcher = numba.njit(nogil=release_gil, error_model="numpy")(function)
    dispatcher._cache = _OptionalCache(function)
    return cast(Function, dispatcher)


def compiled_holding_gil(function: Function) -> Function:
    """For a kernel of microseconds, which would wait far longer to get the GIL back."""
    return compiled(function, release_gil=False)


def inlined(function: Function) -> Function:
    """For the parts of a kernel: each is compiled into its caller."""
    return cast(Function, numba.njit(nogil=True, error_model="numpy", forceinline=True)(function))


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_on_threads(
    function: Callable[[Item], Outcome], items: Iterable[Item], threads: int | None = None
) -> list[Outcome]:
    with ThreadPoolExecutor(threads or core_count()) as pool:
        return list(pool.map(function, items))
