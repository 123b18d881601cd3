"""Who may reach the dashboard. It wraps the whole WSGI app, so no route can be left out."""

import hmac
import ipaddress
import logging
import socket
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import quote, urlencode, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug import Request, Response
from werkzeug.utils import redirect

from rlnet.errors import InputError
from rlnet.runs import limits

log = logging.getLogger(__name__)

COOKIE_SECONDS = 30 * 86_400
LONGEST_SIGN_IN = 4096
PROXY_HEADERS = (
    "Forwarded",
    "X-Forwarded-For",
    "X-Forwarded-Host",
    "X-Forwarded-Proto",
    "X-Real-Ip",
)
SAFETY_HEADERS = [
    ("X-Frame-Options", "DENY"),
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "same-origin"),
]
UNKNOWN_HOST = (
    "This server does not answer to that host name. Use its IP address, or have whoever runs it "
    "add the name to --allowed-hosts, or to the variable RLNET_ALLOWED_HOSTS."
)
SIGN_IN_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Sign in to rlnet</title><link rel="icon" href="data:,">
<main style="font: 16px/1.5 system-ui, sans-serif; max-width: 26rem; margin: 20vh auto">
<h1>rlnet</h1>
<p>{reason} Whoever runs the server has it. All who share this server share its runs.</p>
<form method="post">
<label>Token <input name="token" type="password" required autofocus style="font: inherit"></label>
<button style="font: inherit">Sign in</button>
</form></main></html>
"""


class Guard:
    """Checks the Host, the Origin, the token and the size of every request.

    The token is waived, unless `always` is set, for a request that comes straight from this
    machine to a server that says that it listens on loopback.
    """

    def __init__(
        self, app: WSGIApplication, token: str, *, always: bool, hosts: Iterable[str] = ()
    ) -> None:
        self._app, self._token, self._always = app, token, always
        self._given_hosts = {_host_name(host.strip()) for host in hosts} - {""}
        machine = socket.gethostname().lower()
        self._hosts = self._given_hosts | {machine, f"{machine}.local"}
        # Cookies ignore the port, so two servers on one machine need two names.
        self._cookie = "rlnet-" + self._sign("name")[:8]

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        def start_safely(status: str, headers: list[Any], *error: Any) -> Callable[[bytes], Any]:
            return start_response(status, [*headers, *SAFETY_HEADERS], *error)

        request = Request(environ, populate_request=False)
        answer = self._foreign(request) or self._unknown_visitor(request) or _oversized(request)
        return (answer or self._app)(environ, start_safely)

    def _foreign(self, request: Request) -> Response | None:
        """Another site's page can send requests here, or point a name of its own at this server."""
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        name = _host_name(host)
        if not (is_loopback(name) or _address(name) or name in self._hosts):
            return _refuse(request, 403, UNKNOWN_HOST)
        elsewhere = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        link = request.method == "GET" and request.headers.get("Sec-Fetch-Dest") == "document"
        if (elsewhere and not link) or (origin is not None and not self._own(origin, host)):
            return _refuse(request, 403, "Requests from other sites are refused.")
        return None

    def _own(self, origin: str, host: str) -> bool:
        place, name = origin.partition("://")[2].lower(), _host_name(origin)
        # A proxy may put its own address in Host, or drop the port from it.
        proxied = name in self._given_hosts and not host.lower().startswith(f"{name}:")
        return proxied or place == host.lower()

    def _unknown_visitor(self, request: Request) -> Response | None:
        if not self._always and _from_this_machine(request):
            return None
        in_link = request.args.get("token") if request.method == "GET" else None
        if in_link is not None and _same(in_link, self._token):
            return self._admit(request)
        if _same(request.cookies.get(self._cookie), self._sign("session")):
            return None
        sent = request.authorization
        in_header = (sent.token or sent.password) if sent else None
        if _same(in_header, self._token):
            return None
        in_form = _typed_token(request)
        if _same(in_form, self._token):
            return self._admit(request)
        if wrong := any((in_link, in_header, in_form)):
            log.warning("a wrong token came from %s", request.remote_addr)
        reason = "That token is wrong." if wrong else "This server asks for a token."
        page = SIGN_IN_PAGE.format(reason=reason)
        return Response(page, 401, {"WWW-Authenticate": "Bearer"}, mimetype="text/html")

    def _admit(self, request: Request) -> Response:
        """Swap the token for a cookie, which also takes it out of the address bar."""
        query = urlencode([pair for pair in request.args.items(multi=True) if pair[0] != "token"])
        path = "/" + quote((request.root_path + request.path).lstrip("/"))
        response = redirect(f"{path}?{query}" if query else path, 303)
        secure = request.is_secure or request.headers.get("X-Forwarded-Proto") == "https"
        response.set_cookie(
            self._cookie, self._sign("session"), COOKIE_SECONDS,
            secure=secure, httponly=True, samesite="Lax",
        )  # fmt: skip
        return response

    def _sign(self, purpose: str) -> str:
        return hmac.new(self._token.encode(), purpose.encode(), "sha256").hexdigest()


def is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name == "localhost"


def _from_this_machine(request: Request) -> bool:
    ends = (request.environ.get("SERVER_NAME"), request.remote_addr, _host_name(request.host))
    relayed = any(header in request.headers for header in PROXY_HEADERS)
    return not relayed and all(is_loopback(end or "") for end in ends)


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name.strip("[]"))
    except ValueError:
        return None


def _host_name(host: str) -> str:
    try:
        return urlsplit(host if "://" in host else f"//{host}").hostname or ""
    except ValueError:
        return ""


def _same(given: str | None, secret: str) -> bool:
    return hmac.compare_digest((given or "").encode(errors="replace"), secret.encode())


def _typed_token(request: Request) -> str | None:
    is_form = request.mimetype == "application/x-www-form-urlencoded"
    if is_form and 0 < (request.content_length or 0) <= LONGEST_SIGN_IN:
        return request.form.get("token", "").strip()
    return None


def _oversized(request: Request) -> Response | None:
    try:
        limits.REQUEST.check(request.content_length or 0)
    except InputError as error:
        return _refuse(request, 413, str(error))
    return None


def _refuse(request: Request, status: int, reason: str) -> Response:
    host = request.headers.get("Host")
    log.warning("refused a request from %s for %.80r: %s", request.remote_addr, host, reason)
    return Response(reason + "\n", status, mimetype="text/plain")
