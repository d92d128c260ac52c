"""The scenario lives in the browser's URL, and each request brings it along."""

from vaxdash.loading.load import default_scenario, read_scenario
from vaxdash.scenario.link import unpack_link
from vaxdash.scenario.scenario import Scenario
from vaxdash.settings import settings


def scenario_of(link: str | None) -> Scenario:
    """Only an empty link means the default scenario; a bad one raises `InputError`."""
    if link:
        return read_scenario(unpack_link(str(link)))
    path = settings().default_scenario
    return read_scenario(path.read_bytes()) if path else default_scenario()
