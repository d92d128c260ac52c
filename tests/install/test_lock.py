"""The locks hold what pyproject.toml asks for, all that it needs in turn, and nothing else."""

import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.web.running import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def applies(requirement, extras=()):
    marker = requirement.marker
    return marker is None or any(marker.evaluate({"extra": extra}) for extra in ("", *extras))


def pins(path):
    """Parsing also refuses an index, a URL or a local path."""
    lines = [line for line in (ROOT / path).read_text().splitlines() if not line.startswith("#")]
    versions = {}
    for requirement in map(Requirement, lines):
        (pin,) = requirement.specifier
        assert pin.operator == "=="
        if applies(requirement):
            versions[canonicalize_name(requirement.name)] = pin.version
    return versions


@pytest.mark.parametrize(
    ("path", "more"),
    [("requirements.txt", []), ("tests/requirements.txt", PROJECT["optional-dependencies"]["dev"])],
    ids=["run", "dev"],
)
def test_lock_is_the_closure_of_the_dependencies(path, more):
    locked, reached = pins(path), set()
    pending = list(filter(applies, map(Requirement, PROJECT["dependencies"] + more)))
    while pending:
        wanted = pending.pop()
        name = canonicalize_name(wanted.name)
        assert name in locked and locked[name] in wanted.specifier, f"{wanted}: run `make lock`"
        if name not in reached or wanted.extras:
            reached.add(name)
            needs = map(Requirement, metadata.requires(name) or [])
            pending += [need for need in needs if applies(need, wanted.extras)]
    assert reached == set(locked)


def test_tests_run_on_the_versions_that_ship():
    assert pins("requirements.txt").items() <= pins("tests/requirements.txt").items()
