"""Kernels can be compiled so that they run on other processors too.

numba compiles for the exact processor, so an image would compile again on any other. An install may
instead hold kernels for standard levels of the instruction set. A start then takes the highest that
its own processor has.
"""

import platform
from pathlib import Path

from llvmlite import binding
from numba.core import config

# What each level adds to the one before (x86-64 psABI, "Micro-architecture levels"), as LLVM
# spells it.
_X86_LEVELS = {
    "x86-64-v2": "cx16 popcnt sahf sse3 sse4.1 sse4.2 ssse3",
    "x86-64-v3": "avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave",
    "x86-64-v4": "avx512bw avx512cd avx512dq avx512f avx512vl",
}
_MARKS = Path(__file__).with_name("__pycache__")


def levels_with(features: set[str]) -> list[str]:
    """List the x86 levels that a processor with these features can run, lowest first."""
    levels = []
    for level, added in _X86_LEVELS.items():
        if not features.issuperset(added.split()):
            break
        levels.append(level)
    return levels


def host_levels() -> list[str]:
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return ["generic"]
    return levels_with({name for name, has in binding.get_host_cpu_features().items() if has})


def mark_as_compiled(level: str) -> None:
    _MARKS.mkdir(exist_ok=True)
    (_MARKS / f"{level}.compiled").touch()


def choose_level() -> str | None:
    """Set numba's target before it compiles anything, and return it. None means this processor."""
    if config.CPU_NAME is None:  # NUMBA_CPU_NAME comes first
        compiled = {mark.stem for mark in _MARKS.glob("*.compiled")}
        if compiled and (usable := [level for level in host_levels() if level in compiled]):
            config.CPU_NAME, config.CPU_FEATURES = usable[-1], ""
    level: str | None = config.CPU_NAME
    return level
