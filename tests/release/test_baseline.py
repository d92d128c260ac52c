import pytest

from tests.release.pinning import VERSION_FILE, moved, pinned_results, results_of
from tests.release.scenarios import PINNED
from tests.web.running import ROOT
from vaxdash.version import MODEL_VERSION


@pytest.mark.parametrize("name", PINNED)
def test_results_are_as_pinned(name):
    pinned = pinned_results(name)
    assert pinned, "run make baseline"
    assert moved(pinned, results_of(name)) == {}


def test_a_moved_or_lost_result_is_noticed():
    pinned = {"deaths": [1000.0], "days": [21, 28], "stock": [5.0]}
    assert set(moved(pinned, {"deaths": [1000.1], "days": [21], "new": [1]})) == set(pinned)


def test_the_upgrade_notes_explain_this_baseline():
    assert VERSION_FILE.read_text().strip() == MODEL_VERSION
    assert f"| {MODEL_VERSION} |" in (ROOT / "docs/upgrading.md").read_text("utf-8")
