"""Who gives way to whom: jobs to ordinary requests, and longer jobs to shorter ones.

The system's priorities cannot do this. A job low enough to leave requests alone also starves
beside any other program on the host. So jobs keep their priority, and are paused instead.
"""

import math
from bisect import bisect_left

# A lane takes the jobs expected to last up to this long, and has slots and a queue of its own.
LANE_SECONDS = (0.25, 2, 30, math.inf)
CORES_PER_REQUEST = 2  # an answer plans and sweeps on several threads

# However busy the server, jobs run for this share of the time, in stretches of this length.
LEAST_SHARE = 0.1
STRETCH_SECONDS = 0.1
LONGEST_PAUSE_SECONDS = 1.0
# A server is crowded while it has been answering requests for over this share of recent time.
CROWDED_SHARE = 0.55
RECENT_SECONDS = 5.0


def lane_for(expected_seconds: float) -> int:
    return bisect_left(LANE_SECONDS, expected_seconds)


def has_outgrown(lane: int, run_seconds: float) -> bool:
    """Lenient, since a host that is slow or busy does not make a job a long one."""
    return run_seconds > 5 + 4 * LANE_SECONDS[lane]


class Turns:
    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._owed_seconds = 0.0
        self._running_until_owed = math.inf
        self._busy_share, self._requests = 0.0, 0

    @property
    def is_crowded(self) -> bool:
        return self._busy_share > CROWDED_SHARE

    def count(self, seconds: float, requests: int, *, was_any_paused: bool) -> None:
        """`seconds` have passed since the last count; `requests` are being answered now."""
        forgotten = 1 - math.exp(-seconds / RECENT_SECONDS)
        self._busy_share += forgotten * (bool(self._requests) - self._busy_share)
        self._requests = requests
        repayment = (1 - LEAST_SHARE) / LEAST_SHARE
        change = seconds if was_any_paused else -repayment * seconds
        self._owed_seconds = max(self._owed_seconds + change, 0)
        if self._owed_seconds >= LONGEST_PAUSE_SECONDS:
            self._running_until_owed = LONGEST_PAUSE_SECONDS - repayment * STRETCH_SECONDS
        elif self._owed_seconds <= self._running_until_owed:
            self._running_until_owed = math.inf

    def must_pause(self, lane: int, requests: int, lanes_at_work: set[int]) -> bool:
        """The first lane's jobs are no longer than a request, and count as requests."""
        if lane == 0 or self._owed_seconds > self._running_until_owed:
            return False
        wanted_cores = CORES_PER_REQUEST * (requests + (0 in lanes_at_work))
        return wanted_cores >= self._cores or any(0 < other < lane for other in lanes_at_work)
