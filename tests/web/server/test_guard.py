"""Each guard, tried on servers that these tests start on this machine."""

import base64
import http.client
import re
import socket
from pathlib import Path

import pytest
from werkzeug import Response
from werkzeug.test import Client

from rlnet.cli import main
from rlnet.web.server.guard import Guard
from tests.support.server import Process, serving, wait_until

ROOT = Path(__file__).parents[3]
TOKEN = "open sesame ü"
CALLBACK = "/_dash-update-component"
EVERY_KIND_OF_ROUTE = [
    ("GET", "/"),
    ("GET", "/runs"),
    ("GET", "/_dash-layout"),
    ("GET", "/_dash-dependencies"),
    ("GET", "/assets/base.css"),
    ("GET", "/bootstrap/bootstrap.min.css"),
    ("GET", "/health/../_dash-layout"),
    ("POST", CALLBACK),
]


def ask(port, path="/", method="GET", body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
    response = connection.getresponse()
    response.text = response.read().decode(errors="replace")
    connection.close()
    return response


@pytest.fixture(scope="module")
def private(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("private")) as server:
        yield server


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    flags = ("--host", "0.0.0.0", "--allowed-hosts", "plans.test")
    with serving(tmp_path_factory.mktemp("shared"), *flags) as server:
        server.token = server.wait_for(r"the token (\S+)\.")[1]
        yield server


def test_on_loopback_no_token_is_asked_and_no_page_may_frame_it(private):
    for host in ("127.0.0.1", "localhost", "[::1]"):
        here = f"{host}:{private.port}"
        response = ask(private.port, Host=here, Origin=f"http://{here}")
        assert (response.status, response.headers["X-Frame-Options"]) == (200, "DENY")


@pytest.mark.parametrize("host", ["other.test", "localhost.other.test", "127.0.0.1.test", "["])
def test_a_foreign_host_is_refused(private, shared, host):
    refusal = ask(private.port, Host=host)
    assert (refusal.status, "RLNET_ALLOWED_HOSTS" in refusal.text) == (403, True)
    assert ask(shared.port, Host=host, Authorization=f"Bearer {shared.token}").status == 403


@pytest.mark.parametrize("origin", ["http://other.test", "http://127.0.0.1:1", "null", ""])
def test_a_foreign_origin_is_refused(private, shared, origin):
    signed = {"Authorization": f"Bearer {shared.token}"}
    assert ask(private.port, CALLBACK, "POST", Origin=origin).status == 403
    assert ask(shared.port, CALLBACK, "POST", Origin=origin, **signed).status == 403


def test_another_site_may_link_to_it_but_not_load_from_it(private):
    def status(use):
        return ask(private.port, Sec_Fetch_Site="cross-site", Sec_Fetch_Dest=use).status

    assert [status(use) for use in ("document", "script", "iframe")] == [200, 403, 403]


def test_a_proxy_in_front_of_loopback_brings_the_token_back(private):
    assert ask(private.port, X_Forwarded_For="192.0.2.1").status == 401
    assert ask(private.port, X_Forwarded_Proto="https").status == 401


@pytest.mark.parametrize(("method", "path"), EVERY_KIND_OF_ROUTE)
def test_a_shared_server_answers_nothing_without_the_token(shared, method, path):
    assert ask(shared.port, path, method).status == 401
    assert ask(shared.port, path, method, Authorization="Bearer wrong").status == 401
    assert ask(shared.port, f"{path}?token=wrong", method).status == 401
    assert ask(shared.port, f"{path}?token=", method).status == 401


def test_the_token_works_as_a_header_or_as_a_password(shared):
    password = base64.b64encode(f"anyone:{shared.token}".encode()).decode()
    for proof in (f"Bearer {shared.token}", f"Basic {password}"):
        assert ask(shared.port, "/_dash-layout", Authorization=proof).status == 200


def test_the_printed_link_leaves_a_cookie_and_no_token_behind(shared):
    assert f"/?token={shared.token}" in shared.log
    response = ask(shared.port, f"/?run=abc&token={shared.token}", Host="plans.test")
    assert (response.status, response.headers["Location"]) == (303, "/?run=abc")
    cookie, *traits = response.headers["Set-Cookie"].split("; ")
    assert {"HttpOnly", "SameSite=Lax"} <= set(traits)
    assert shared.token not in cookie
    assert ask(shared.port, Cookie=cookie).status == 200
    assert ask(shared.port, Cookie=cookie[:-1]).status == 401


def test_the_health_route_is_open_and_tells_nothing(shared):
    response = ask(shared.port, "/health", Host="any.test")
    assert (response.status, response.text) == (200, "ok\n")


@pytest.mark.parametrize("folder", ["/assets", "/bootstrap", "/_dash-component-suites/dash"])
@pytest.mark.parametrize("up", ["../", "%2e%2e%2f", "..%5c"])
def test_no_path_reaches_a_file_outside_the_assets(private, folder, up):
    token_file = (private.data_dir / "token").as_posix().lstrip("/")
    text = ask(private.port, f"{folder}/{up * 12}{token_file}").text
    assert (private.data_dir / "token").read_text().strip() not in text
    assert "Traceback" not in text


def test_a_port_in_use_gets_a_clear_message(private, tmp_path, capsys):
    assert main(["--port", str(private.port), "--data-dir", str(tmp_path), "--no-browser"]) == 2
    assert f"port {private.port} is in use" in capsys.readouterr().err


def test_under_another_wsgi_server_the_token_is_made_printed_and_required(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["-m", "waitress", f"--listen=127.0.0.1:{port}", "app:server"]
    server = Process(command, tmp_path / "log", {"RLNET_DATA_DIR": str(tmp_path)}, cwd=ROOT)
    try:
        token = server.wait_for(r"token.*: (\S+)")[1]
        wait_until(lambda: re.search("Serving on", server.log))
        assert ask(port).status == 401
        assert ask(port, Authorization=f"Bearer {token}").status == 200
    finally:
        server.stop()


def guarded(**how):
    return Client(Guard(Response("inside"), TOKEN, **{"always": True} | how))


def test_the_sign_in_form_admits_only_the_right_token():
    client = guarded()
    assert "That token is wrong" in client.post("/runs", data={"token": "guess"}).text
    assert client.post("/runs", data={"token": TOKEN}, follow_redirects=True).text == "inside"


def test_signing_in_never_leads_to_another_site():
    path = {"PATH_INFO": "//\\other.test/"}
    response = guarded().get(query_string={"token": TOKEN}, environ_overrides=path)
    assert response.location == "/%5Cother.test/"


@pytest.mark.parametrize(
    ("listens_on", "visitor", "status"),
    [
        ("127.0.0.1", "127.0.0.1", 200),
        ("0.0.0.0", "127.0.0.1", 401),
        ("localhost", "192.0.2.1", 401),
    ],
)
def test_the_token_is_waived_only_when_both_ends_are_loopback(listens_on, visitor, status):
    ends = {"SERVER_NAME": listens_on, "REMOTE_ADDR": visitor}
    assert guarded(always=False).get(environ_overrides=ends).status_code == status


@pytest.mark.parametrize(
    ("host", "status"), [("127.0.0.1:8050", 200), ("plans.test", 200), ("plans.test:8050", 403)]
)
def test_an_allowed_name_is_a_good_origin_only_through_a_proxy(host, status):
    headers = {"Host": host, "Origin": "https://plans.test:8443"}
    response = guarded(hosts=["Plans.test"]).post(headers=headers, auth=("", TOKEN))
    assert response.status_code == status


def test_an_oversized_request_is_refused_by_name():
    response = guarded().post(auth=("", TOKEN), environ_overrides={"CONTENT_LENGTH": "200000000"})
    assert response.status_code == 413
    assert "bytes in one request" in response.text
