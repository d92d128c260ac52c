"""How long to wait between two vaccine doses when supply is short.

The names in `__all__` are the public Python interface; everything else is private.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from vaxdash.analysis.compare import compare
    from vaxdash.analysis.interval_map import interval_map
    from vaxdash.analysis.restart import restart
    from vaxdash.analysis.run import run
    from vaxdash.analysis.shock import supply_shock
    from vaxdash.analysis.uncertainty import uncertainty
    from vaxdash.data.loading import load_scenario, read_scenario
    from vaxdash.errors import InputError, SolverError, VaxdashError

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
    "data.loading",
    "analysis.run",
    "analysis.compare",
    "analysis.interval_map",
    "analysis.restart",
    "analysis.shock",
    "analysis.uncertainty",
)


def __getattr__(name: str) -> Any:
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := importlib.import_module(f"{__name__}.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
