"""A reverse proxy may add a sub-path, and only a trusted one's forwarded headers are believed."""

from collections.abc import Iterable
from ipaddress import ip_address
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.utils import redirect

from vaxdash.settings import Settings


def behind_proxy(application: WSGIApplication, settings: Settings) -> WSGIApplication:
    """Wrap the application so that its routes answer with the sub-path and without it."""
    forwarded = ProxyFix(application, x_for=1, x_proto=1)
    prefix = settings.sub_path.rstrip("/")

    def is_trusted(peer: str) -> bool:
        try:
            return any(ip_address(peer) in network for network in settings.trusted_proxy)
        except ValueError:  # a Unix socket has no address
            return False

    def route(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if prefix and path == prefix:
            return redirect(settings.sub_path, 308)(environ, start_response)
        if prefix and path.startswith(settings.sub_path):
            environ.update(SCRIPT_NAME=prefix, PATH_INFO=path.removeprefix(prefix))
        trusted = is_trusted(environ.get("REMOTE_ADDR", ""))
        return (forwarded if trusted else application)(environ, start_response)

    return route
