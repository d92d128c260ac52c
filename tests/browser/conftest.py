"""One Chromium and one real server for the session. Without a browser, tests fail; none skips."""

import contextlib

import pytest
from playwright.sync_api import Error as PlaywrightError
from playwright.sync_api import expect

from tests.browser.driver import Dashboard, ReusedDashboard, chromium

expect.set_options(timeout=20_000)  # in CI the installs share the same two cores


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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """A failure that does not come again can be explained only by what was said at the time."""
    report = yield
    fixtures = getattr(item, "funcargs", {})
    if report.failed and call.when == "call":
        if server := fixtures.get("live_server"):
            report.sections.append(("The end of the server's log", server.log()[-3000:]))
        if dashboard := fixtures.get("dashboard"):
            with contextlib.suppress(PlaywrightError):
                said = dashboard.page.locator(".lead, .status, .notice").all_inner_texts()
                report.sections.append(("The page", "\n".join([*said, *dashboard.errors])))
    return report
