"""A helper process that is told to stop before it is ready to hear."""

import os
import signal
import socket
import time

import pytest

from vaxdash.settings import Settings
from vaxdash.web.server import starting

PATIENCE_SECONDS = 30


@pytest.mark.usefixtures("inherited_handler")
def test_a_start_that_fails_at_once_still_ends_its_page(monkeypatch, tmp_path):
    serve, gave_up = starting._serve, tmp_path / "gave up"

    def give_up(number, frame):
        gave_up.touch()
        os._exit(1)

    def serve_late(*arguments):
        signal.signal(signal.SIGALRM, give_up)
        signal.alarm(PATIENCE_SECONDS)
        time.sleep(0.3)
        serve(*arguments)

    monkeypatch.setattr(starting, "_serve", serve_late)
    listener = socket.create_server(("127.0.0.1", 0))
    with listener, starting.starting_page(listener, Settings()):
        pass
    assert not gave_up.exists()
    assert signal.SIGTERM not in signal.pthread_sigmask(signal.SIG_BLOCK, [])
