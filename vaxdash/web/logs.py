"""The log has one line for each request. It never holds a body, a query or an exception's
message, any of which could quote a scenario."""

import logging
import time
import traceback
from urllib.parse import quote

from flask import Flask, Response, g, request

log = logging.getLogger("vaxdash")

MAX_LOGGED_PATH = 200


def log_failure(error: BaseException) -> None:
    frames = reversed(traceback.extract_tb(error.__traceback__)[-8:])
    places = " < ".join(f"{frame.filename}:{frame.lineno}" for frame in frames)
    log.error("%s at %s", type(error).__name__, places)


def log_as_a_server() -> None:
    handler = logging.StreamHandler()
    line = "[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s"  # as gunicorn writes
    handler.setFormatter(logging.Formatter(line, "%Y-%m-%d %H:%M:%S %z"))
    log.handlers = [handler]
    log.setLevel(logging.INFO)
    log.propagate = False  # a library's root handler would write each line again


def log_requests(server: Flask) -> None:
    if not log.handlers:
        log_as_a_server()

    @server.before_request
    def start_clock() -> None:
        g.started = time.perf_counter()

    @server.after_request
    def write_line(response: Response) -> Response:
        log.info(
            "%s %s %s %d %.0f ms",
            quote(request.remote_addr or "-", safe=":"),
            request.method,
            quote(request.script_root + request.path)[:MAX_LOGGED_PATH],
            response.status_code,
            1000 * (time.perf_counter() - g.get("started", time.perf_counter())),
        )
        return response
