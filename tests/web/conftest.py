import signal

import pytest

from vaxdash.settings import Settings
from vaxdash.web.logs import log
from vaxdash.web.server.application import build_server


@pytest.fixture
def caplog(caplog, monkeypatch):
    """Our logger does not pass its lines up to the root, where pytest listens."""
    monkeypatch.setattr(log, "handlers", [caplog.handler])
    monkeypatch.setattr(log, "propagate", False)
    caplog.set_level("INFO", log.name)
    return caplog


@pytest.fixture
def inherited_handler():
    before = signal.signal(signal.SIGTERM, lambda number, frame: None)  # as Dash installs
    yield
    signal.signal(signal.SIGTERM, before)


@pytest.fixture
def make_client():
    """The real routes and guards, in this process. Keywords are settings."""
    return lambda **settings: build_server(Settings(**settings)).test_client()


@pytest.fixture
def client(make_client):
    return make_client()
