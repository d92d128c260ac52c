"""Run this module to compile the kernels of an install that will move to other processors."""

import os
import subprocess
import sys

from vaxdash.compute.compiling import map_on_threads
from vaxdash.compute.processor_levels import host_levels, mark_as_compiled
from vaxdash.presets.countries import keep_every_country

_WARM_UP = "from vaxdash.registry import warm_up; warm_up()"


def _compile_for(level: str) -> None:
    processor = {"NUMBA_CPU_NAME": level, "NUMBA_CPU_FEATURES": ""}
    subprocess.run([sys.executable, "-P", "-c", _WARM_UP], env=os.environ | processor, check=True)
    mark_as_compiled(level)


if __name__ == "__main__":
    # Kernels are compiled by running them, so none can be above this processor's own level.
    map_on_threads(_compile_for, host_levels(), threads=len(host_levels()) or 1)
    keep_every_country()
