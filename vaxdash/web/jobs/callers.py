"""The request that is being answered: jobs give way to it, and stop if its client hangs up."""

import socket
from contextlib import ExitStack
from multiprocessing.connection import wait

from flask import Flask, g, has_request_context, request

from vaxdash.web.jobs.runner import Runner


def count_requests(server: Flask, runner: Runner) -> None:
    """Add this after the check of the body, so that a slow sender pauses nobody."""

    @server.before_request
    def enter() -> None:
        if request.method == "POST":
            g.ahead_of_jobs = ExitStack()
            g.ahead_of_jobs.enter_context(runner.ordinary_request())

    server.teardown_request(lambda error: let_jobs_pass())


def let_jobs_pass() -> None:
    if has_request_context():
        g.pop("ahead_of_jobs", ExitStack()).close()


def has_hung_up() -> bool:
    environ = request.environ if has_request_context() else {}
    connection = environ.get("gunicorn.socket") or environ.get("werkzeug.socket")
    try:
        return bool(connection and wait([connection], 0) and not _peek(connection))
    except OSError:
        return True


def _peek(connection: socket.socket) -> bytes:
    # The plain socket's method, since one with TLS cannot peek.
    return socket.socket.recv(connection, 1, socket.MSG_PEEK)
