"""The dashboard as a guarded WSGI app, and serving it with waitress."""

import atexit
import errno
import logging
import mimetypes
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Iterable
from contextlib import closing
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIEnvironment

import waitress
from flask import Flask, Response

from rlnet.errors import InputError
from rlnet.roads import Osrm
from rlnet.runs import Runs, StoreError, limits
from rlnet.runs.hosting import Hosting
from rlnet.runs.logs import start_logging
from rlnet.web.app import create_app
from rlnet.web.places import roads
from rlnet.web.server.guard import Guard, is_loopback
from rlnet.web.server.token import stored_token

log = logging.getLogger(__name__)

THREADS = 8
CONNECTIONS = 500
"""A browser holds up to six open. On Windows, `select` takes 512 at most."""
CONTENT_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
"""Windows' registry may call these plain text, and a browser would then refuse them."""


def create_server() -> Flask:
    """The app for another WSGI server, set up from the RLNET_ variables."""
    start_logging()
    hosting = Hosting.from_environment()
    runs = Runs(hosting.folder)
    token = hosting.token or stored_token(runs.folder)
    atexit.register(runs.start(hosting.workers, hosting.broker).close)
    if not hosting.token:
        print(f"rlnet's token, for visitors who are asked: {token}", file=sys.stderr, flush=True)
    return guarded_app(runs, hosting, token)


def guarded_app(runs: Runs, hosting: Hosting, token: str) -> Flask:
    for suffix, content_type in CONTENT_TYPES.items():
        mimetypes.add_type(content_type, suffix)
    server = create_app(runs).server
    server.config[roads.SERVER] = hosting.osrm and Osrm(hosting.osrm)
    server.config["MAX_CONTENT_LENGTH"] = int(limits.REQUEST.most)
    hosts = hosting.allowed_hosts.split(",") + ([hosting.host] if _is_name(hosting.host) else [])
    guard = Guard(server.wsgi_app, token, always=_asks_token(hosting), hosts=hosts)

    def entrance(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        app = _health(runs) if environ.get("PATH_INFO") == "/health" else guard
        return app(environ, start_response)

    server.wsgi_app = entrance
    return server


def serve(hosting: Hosting, open_browser: bool = True) -> None:
    """Serve until Ctrl-C, or until the system asks the process to end."""
    start_logging()
    with closing(_listen(hosting.host, hosting.port)) as listener, Runs(hosting.folder) as runs:
        token = hosting.token or stored_token(runs.folder)
        runs.start(hosting.workers, hosting.broker)
        address, port = listener.getsockname()[:2]
        server = waitress.create_server(
            guarded_app(runs, hosting, token),
            sockets=[listener],
            server_name=address,
            threads=THREADS,
            connection_limit=CONNECTIONS,
            asyncore_use_poll=True,
            max_request_body_size=2 * int(limits.REQUEST.most),  # the guard refuses first, by name
            clear_untrusted_proxy_headers=False,  # the guard must see that a proxy was there
        )
        url = _url(address, port)
        signed_url = f"{url}?token={quote(token)}" if _asks_token(hosting) else url
        print(f"rlnet is at {url if hosting.token else signed_url}")
        if _asks_token(hosting):
            which = "the token that you set" if hosting.token else f"the token {token}"
            print(f"Visitors need {which}. All who share this server share its runs.")
        print(f"Runs are kept in {runs.folder}. Press Ctrl-C to stop.", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(signed_url,), daemon=True).start()
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGTERM, signal.default_int_handler)
        server.run()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host.strip("[]"), port), family=family)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"port {port} is in use. If rlnet is running already, open {_url(host, port)}; "
                "otherwise choose another with --port"
            ) from None
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot listen on {host} port {port}: {cause.split(' (')[0]}") from None


def _url(address: str, port: int) -> str:
    address = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
    return f"http://[{address}]:{port}/" if ":" in address else f"http://{address}:{port}/"


def _asks_token(hosting: Hosting) -> bool:
    return bool(hosting.token or hosting.allowed_hosts) or not is_loopback(hosting.host)


def _is_name(host: str) -> bool:
    return host != "localhost" and ":" not in host and not host.replace(".", "").isdigit()


def _health(runs: Runs) -> Response:
    """Open to all, for the sake of monitors, so it tells nothing but yes or no."""
    try:
        runs.check_health()
    except StoreError as error:
        log.warning("unhealthy: %s", error)
        return Response("failing\n", 503, mimetype="text/plain")
    return Response("ok\n", mimetype="text/plain")
