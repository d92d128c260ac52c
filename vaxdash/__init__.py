"""How long to wait between two vaccine doses when supply is short.

The names in `__all__` are the public Python interface; everything else is private.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from vaxdash.errors import InputError, SolverError, VaxdashError
    from vaxdash.loading.load import load_scenario, read_scenario
    from vaxdash.questions.dose_interval.analysis.compare import compare
    from vaxdash.questions.dose_interval.analysis.interval_map import interval_map
    from vaxdash.questions.dose_interval.analysis.restart import restart
    from vaxdash.questions.dose_interval.analysis.run import run
    from vaxdash.questions.dose_interval.analysis.shock import supply_shock
    from vaxdash.questions.dose_interval.analysis.uncertainty import uncertainty

__all__ = [
    "InputError",
    "SolverError",
    "VaxdashError",
    "compare",
    "interval_map",
    "load_scenario",
    "read_scenario",
    "restart",
    "run",
    "supply_shock",
    "uncertainty",
]

# Searched in order on first use, so that a command imports only the numerics that it needs.
_HOMES = (
    "errors",
    "loading.load",
    "questions.dose_interval.analysis.run",
    "questions.dose_interval.analysis.compare",
    "questions.dose_interval.analysis.interval_map",
    "questions.dose_interval.analysis.restart",
    "questions.dose_interval.analysis.shock",
    "questions.dose_interval.analysis.uncertainty",
)


def __getattr__(name: str) -> Any:
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := importlib.import_module(f"{__name__}.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
