"""Every reply goes through these guards. The starting page uses them, so they import no model."""

from contextlib import ExitStack

from flask import Flask, g, request

from vaxdash.settings import Settings
from vaxdash.text.language import best_language, use_language
from vaxdash.web.logs import log_requests
from vaxdash.web.refusals import handle_errors
from vaxdash.web.server.password import require_password
from vaxdash.web.server.proxy import behind_proxy


def _follow_browser_language(server: Flask) -> None:
    """Word the API's replies and all refusals by Accept-Language. Pages choose their own."""

    @server.before_request
    def enter() -> None:
        g.language = ExitStack()
        tags = (tag for tag, quality in request.accept_languages if quality > 0)
        g.language.enter_context(use_language(best_language(tags)))

    @server.teardown_request
    def leave(error: BaseException | None) -> None:
        g.pop("language", ExitStack()).close()


def guarded_server(chosen: Settings) -> Flask:
    """Return a server with the log, the language, the password and no routes yet."""
    server = Flask(__name__, static_folder=None)
    server.config.update(DEBUG=False, PROPAGATE_EXCEPTIONS=False)  # whatever FLASK_DEBUG says
    log_requests(server)
    _follow_browser_language(server)
    if (password := chosen.read_password()) is not None:
        require_password(server, password, chosen.sub_path)
    handle_errors(server)
    server.wsgi_app = behind_proxy(server.wsgi_app, chosen)  # type: ignore[method-assign,assignment]
    return server
