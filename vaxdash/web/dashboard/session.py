"""The scenario lives in the browser's URL, and each request brings it along."""

from functools import lru_cache

from vaxdash.loading.load import default_scenario, read_scenario
from vaxdash.scenario.link import unpack_link
from vaxdash.scenario.scenario import Scenario
from vaxdash.settings import settings

_LONGEST_KEPT_LETTERS = 5000


def _read(link: str) -> Scenario:
    return read_scenario(unpack_link(link))


# One move sends the same link with its answer, its tab, "How sure" and every poll.
_recently_read = lru_cache(maxsize=32)(_read)


def scenario_of(link: str | None) -> Scenario:
    """Only an empty link means the default scenario; a bad one raises `InputError`."""
    if link:
        return (_recently_read if len(link) <= _LONGEST_KEPT_LETTERS else _read)(str(link))
    path = settings().default_scenario
    return read_scenario(path.read_bytes()) if path else default_scenario()
