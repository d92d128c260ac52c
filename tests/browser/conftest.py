"""One Chromium and one real server for the session. Without a browser, tests fail; none skips."""

import pytest

from tests.browser.driver import Dashboard, ReusedDashboard, chromium


@pytest.fixture(scope="session")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def new_dashboard(browser, live_server):
    """Opens a fresh browser profile. Every test also proves that its pages stay on our host."""
    opened = []

    def new(url=live_server.url, **options):
        opened.append(Dashboard(browser, url, **options))
        return opened[-1]

    yield new
    for one in opened:
        one.close()
    assert [one.errors for one in opened] == [[]] * len(opened)
    assert [one.foreign_requests for one in opened] == [[]] * len(opened)


@pytest.fixture(scope="session")
def reused_dashboard(browser, live_server):
    return ReusedDashboard(browser, live_server.url)


@pytest.fixture
def dashboard(reused_dashboard):
    """Checked like `new_dashboard`, but spared the seconds that Plotly takes to load."""
    reused_dashboard.start_afresh()
    yield reused_dashboard
    assert reused_dashboard.errors == []
    assert reused_dashboard.foreign_requests == []
