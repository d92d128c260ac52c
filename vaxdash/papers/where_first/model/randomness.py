"""The map model's random numbers are counter-based.

A draw depends on its seed, run, day, purpose and cell, never on the draws before it. So the order
of the work does not matter, and two strategies meet the same luck however far they drift apart.
"""

import numpy as np

from vaxdash.compute.compiling import compiled

MIXING, NOISE, NEIGHBOUR, LONG_TRIP = range(4)


@compiled
def _split_mix(key: np.uint64, counter: int) -> np.uint64:
    """Return number `counter` of the SplitMix64 sequence that starts at `key`."""
    bits = np.uint64(key) + np.uint64(counter + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@compiled
def stream(seed: int, run: int, day: int, purpose: int) -> np.uint64:
    return _split_mix(_split_mix(_split_mix(_split_mix(np.uint64(seed), 0), run), day), purpose)


@compiled
def uniform(key: np.uint64, cell: int) -> float:
    """Return the cell's random number in [0, 1) from the `stream` that has this key."""
    return float(np.int64(_split_mix(key, cell) >> np.uint64(11))) * 2.0**-53
