"""`vaxdash serve`: the dashboard under gunicorn, or under Werkzeug on Windows."""

import argparse
import logging
import os
import socket
import sys
from typing import TYPE_CHECKING, Any

from vaxdash.errors import InputError
from vaxdash.settings import settings

if TYPE_CHECKING:
    from flask import Flask

THREADS_PER_WORKER = 8
# Inside the ten seconds that Docker allows between SIGTERM and SIGKILL.
GRACEFUL_STOP_SECONDS = 7


def add_parser(subparsers: Any) -> None:
    summary = "Serve the dashboard and the JSON API"
    parser = subparsers.add_parser("serve", help=summary, description=summary)
    parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    parser.add_argument(
        "--port", type=int, default=8050, help="default: %(default)s; 0 takes any free port"
    )
    parser.set_defaults(handler=_serve)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError, TypeError) as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error}. Choose another --host or --port."
        ) from None


def _announce(host: str, port: int) -> None:
    shown_host = f"[{host}]" if ":" in host else host
    print(f"vaxdash is ready at http://{shown_host}:{port}{settings().sub_path}", flush=True)


def _serve(options: argparse.Namespace) -> int:
    host = options.host.strip("[]")
    _listen(host, options.port).close()  # to say so now, not after the kernels are compiled
    print("Preparing the models. The first start takes longest.", file=sys.stderr)
    from vaxdash.web.server.application import create_server

    run = _run_gunicorn if os.name == "posix" else _run_werkzeug
    run(create_server(), host, options.port)
    return 0


def _run_gunicorn(server: "Flask", host: str, port: int) -> None:
    from gunicorn.app.base import BaseApplication

    configuration = {
        "bind": f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
        "workers": settings().workers,
        "worker_class": "gthread",
        "threads": THREADS_PER_WORKER,
        "graceful_timeout": GRACEFUL_STOP_SECONDS,
        "keepalive": 75,  # longer than a proxy keeps an idle connection
        "control_socket_disable": True,
        "forwarded_allow_ips": "",  # VAXDASH_TRUSTED_PROXY decides
        "worker_tmp_dir": "/dev/shm" if os.access("/dev/shm", os.W_OK) else None,
        "when_ready": lambda arbiter: _announce(host, arbiter.LISTENERS[0].getsockname()[1]),
    }

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in configuration.items():
                self.cfg.set(name, value)

        def load(self) -> "Flask":
            return server

    Application().run()


def _run_werkzeug(server: "Flask", host: str, port: int) -> None:
    from werkzeug.serving import make_server

    logging.getLogger("werkzeug").setLevel(logging.WARNING)  # requests are logged once, by us
    http_server = make_server(host, port, server, threaded=True)
    _announce(host, http_server.port)
    http_server.serve_forever()
