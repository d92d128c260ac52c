"""Puts the server together: guards, the API and the dashboard, ready before the first request."""

import gc
from contextlib import ExitStack
from functools import partial

from flask import Flask, g, request
from flask_compress import Compress
from threadpoolctl import threadpool_limits

from vaxdash.errors import InputError
from vaxdash.loading.load import read_scenario
from vaxdash.questions.registry import warm_up
from vaxdash.settings import PREFIX, Settings, SettingsError, settings
from vaxdash.text.language import best_language, use_language
from vaxdash.version import MODEL_VERSION
from vaxdash.web.api.routes import add_api
from vaxdash.web.dashboard.application import create_dashboard
from vaxdash.web.jobs import start_job_runner
from vaxdash.web.logs import log_as_a_server, log_requests
from vaxdash.web.refusals import handle_errors
from vaxdash.web.server import limits, security
from vaxdash.web.server.proxy import behind_proxy


def _check_default_scenario(chosen: Settings) -> None:
    if (path := chosen.default_scenario) is not None:
        try:
            read_scenario(path.read_bytes())
        except (InputError, OSError) as error:
            raise SettingsError(f"{PREFIX}DEFAULT_SCENARIO={str(path)!r}: {error}") from None


def _follow_browser_language(server: Flask) -> None:
    """For the API and for refusals. Pages choose their own language."""

    @server.before_request
    def enter() -> None:
        g.language = ExitStack()
        tags = (tag for tag, quality in request.accept_languages if quality > 0)
        g.language.enter_context(use_language(best_language(tags)))

    @server.teardown_request
    def leave(error: BaseException | None) -> None:
        g.pop("language", ExitStack()).close()


def build_server(chosen: Settings) -> Flask:
    """Routes and guards only. Hooks run in the order in which they are added here."""
    server = Flask(__name__, static_folder=None)
    server.config.update(DEBUG=False, PROPAGATE_EXCEPTIONS=False)  # whatever FLASK_DEBUG says
    log_requests(server)
    _follow_browser_language(server)
    if (password := chosen.read_password()) is not None:
        security.require_password(server, password)
    server.before_request(limits.check_body)
    handle_errors(server)
    Compress(server)

    @server.get("/healthz")
    def healthz() -> dict[str, str]:
        return {"status": "ok", "model_version": MODEL_VERSION}

    add_api(server)
    dashboard = create_dashboard(server)
    server.before_request(partial(limits.check_callback, dashboard))
    security.add_headers(server, dashboard.csp_hashes())
    server.wsgi_app = behind_proxy(server.wsgi_app, chosen)  # type: ignore[method-assign,assignment]
    return server


def create_server() -> Flask:
    """Call this before the process has threads: it forks the job runner."""
    log_as_a_server()
    chosen = settings()
    _check_default_scenario(chosen)
    warm_up()
    threadpool_limits(1)  # our matrices are small, and idle BLAS threads spin on others' cores
    server = build_server(chosen)
    # The collector would otherwise walk, and so copy, these objects in every forked process.
    gc.collect()
    gc.freeze()
    start_job_runner()
    return server
