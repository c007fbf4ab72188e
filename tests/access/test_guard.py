"""The guard, on a real server of these tests' own, on loopback."""

import http.client
import os
import socket
from contextlib import closing
from functools import cache
from itertools import count
from urllib.parse import urlencode

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from pfsoas.access import passwords
from pfsoas.access.passwords import Hashed, Role
from pfsoas.language import phrase
from pfsoas.language.catalogues import LANGUAGE
from tests.test_process import COMMAND, PATIENCE, free_port, running

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the server is started as in test_process.py")

PLANNERS, READ_ONLY = "for planners", "只读 read only"
FOR_PLANNERS = ["/orders", "/scenarios", "/_stcore/metrics", "/component/x", "/app/static/x", "/media/0.csv"]
FOR_BOTH = ["/", "/shop_floor", "/favicon.png", "/_stcore/health", "/_stcore/host-config"]
hashed = cache(Hashed.of)
visitors = count(1)


class Visitor:
    """Each has an address of its own, as a proxy would report it, so that wrong tries do not add up."""

    def __init__(self, port, site=None):
        self.port, self.site = port, site or f"http://127.0.0.1:{port}"
        self.headers = {"Origin": self.site, "X-Forwarded-For": f"127.0.1.{next(visitors)}"}

    def asks(self, path, method="GET", body=None, **headers):
        sent = self.headers | {"Host": self.site.split("//")[1]} | {k.replace("_", "-"): v for k, v in headers.items()}
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request(method, path, body, {name: value for name, value in sent.items() if value})
            answer = connection.getresponse()
            answer.text = answer.read().decode(errors="replace")
        return answer

    def tries(self, password, query="", **headers):
        return self.asks(f"/sign-in{query}", "POST", urlencode({"password": password}), **headers)

    def signs_in(self, password):
        self.headers["Cookie"] = self.tries(password).headers["Set-Cookie"].split(";")[0]
        return self

    def socket(self, **headers):
        address, link = f"ws://{self.site.split('//')[1]}/_stcore/stream", socket.socket()
        link.connect(("127.0.0.1", self.port))
        return connect(address, sock=link, additional_headers=self.headers | headers, open_timeout=PATIENCE)

    def gets_socket(self, **headers):
        try:
            with self.socket(**headers):
                return True
        except InvalidStatus:
            return False


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("guarded"), free_port()
    with running(folder, COMMAND, "dashboard", "--no-browser", "--port", port, PFSOAS_HOME=str(folder)) as process:
        process.says("URL: ")
        yield folder, port


@pytest.fixture
def port(server, monkeypatch):
    """The passwords are set while the server runs."""
    monkeypatch.setenv("PFSOAS_HOME", str(server[0]))
    passwords.write({Role.PLANNER: hashed(PLANNERS), Role.SHOP_FLOOR: hashed(READ_ONLY)})
    return server[1]


def test_every_route_needs_a_session(port):
    visitor = Visitor(port)
    visitor.headers |= {"Cookie": f"pfsoas_{port}=made-up", "X-Pfsoas-Session": "made-up"}
    for path in [*FOR_BOTH, *FOR_PLANNERS, "/static/js/x.js", "/sign-in/../orders", "/_stcore/upload_file/a/b"]:
        assert {visitor.asks(path, method).status for method in ("GET", "HEAD", "PUT", "POST", "OPTIONS")} == {401}
    assert not visitor.gets_socket()
    visitor.signs_in(PLANNERS)
    assert {visitor.asks(path).status for path in [*FOR_BOTH, "/orders"]} == {200} and visitor.gets_socket()


def test_the_read_only_password_opens_only_its_own_routes(port):
    visitor = Visitor(port).signs_in(READ_ONLY)
    assert {visitor.asks(path).status for path in FOR_BOTH} == {200} and visitor.gets_socket()
    others = [*FOR_PLANNERS, "/media/0.xlsx", "/static/../_stcore/metrics", "/_stcore/agent/openapi.json"]
    assert {visitor.asks(path).status for path in others} == {403}
    assert {visitor.asks("/_stcore/upload_file/a/b", method).status for method in ("PUT", "DELETE")} == {403}
    assert visitor.asks("/orders?tab=x", Accept="text/html").headers["Location"] == "/"


def test_signing_in_leads_back_to_the_page_but_never_to_another_site(port):
    visitor = Visitor(port)
    form = visitor.asks("/orders?tab=a-1", Accept="text/html").headers["Location"]
    assert visitor.tries(PLANNERS, form.removeprefix("/sign-in")).headers["Location"] == "/orders?tab=a-1"
    for other in ("//plant.invalid", "/\\plant.invalid", "https://plant.invalid"):
        assert visitor.tries(PLANNERS, "?" + urlencode({"next": other})).headers["Location"] == "/"


def test_the_form_is_in_the_browsers_language(port):
    with LANGUAGE.using("zh"):
        button = f"<button>{phrase('Sign in')}<"
    for page in (Visitor(port).asks("/sign-in?lang=zh"), Visitor(port).asks("/sign-in", Accept_Language="zh-CN,en")):
        assert 'lang="zh"' in page.text and button in page.text
    assert 'lang="en"' in Visitor(port).asks("/sign-in", Accept_Language="de").text


def test_the_cookie_is_hidden_from_scripts_and_is_secure_behind_a_proxy_with_tls(port):
    plain = Visitor(port).tries(PLANNERS).headers["Set-Cookie"].split("; ")
    assert set(plain[1:]) == {"HttpOnly", "Max-Age=43200", "Path=/", "SameSite=lax"}
    proxied = Visitor(port, "https://plant.invalid")
    assert "Secure" in proxied.tries(PLANNERS).headers["Set-Cookie"].split("; ")
    assert proxied.signs_in(PLANNERS).asks("/").status == 200 and proxied.gets_socket()
    passwords.write({})
    assert proxied.asks("/").status == 400 and not proxied.gets_socket()


@pytest.mark.parametrize("origin", ["http://plant.invalid", "http://127.0.0.1:1", "null", ""])
def test_another_site_can_neither_send_the_forms_nor_open_the_websocket(port, origin):
    visitor = Visitor(port).signs_in(PLANNERS)
    assert visitor.tries(PLANNERS, Origin=origin).status == 403
    assert visitor.asks("/sign-out", "POST", Origin=origin).status == 403
    assert not visitor.gets_socket(Origin=origin)
    visitor.asks("/sign-out")
    assert visitor.asks("/").status == 200


def test_wrong_passwords_are_refused_and_then_slowed(port):
    visitor = Visitor(port)
    answers = [visitor.tries(password) for password in ("", "wrong", PLANNERS + " ", "x" * 5000)]
    assert [(each.status, each.headers["Set-Cookie"]) for each in answers] == [(403, None)] * 4
    while (answer := visitor.tries("wrong")).status == 403:  # A slow machine may have sat out the first wait.
        pass
    assert answer.status == 429 and f"Try again in {answer.headers['Retry-After']} second" in answer.text


@pytest.mark.parametrize("how", ["signing out", "a new password"])
def test_a_session_ends_on_the_server_with_its_open_websockets(port, how):
    planner, shop_floor = Visitor(port).signs_in(PLANNERS), Visitor(port).signs_in(READ_ONLY)
    with planner.socket() as link:
        if how == "signing out":
            assert "Max-Age=0" in planner.asks("/sign-out", "POST").headers["Set-Cookie"]
        else:
            passwords.write(passwords.read() | {Role.PLANNER: hashed("another one")})
        with pytest.raises(ConnectionClosed, match="1008"):
            link.recv(PATIENCE)
    assert planner.asks("/").status == 401 and not planner.gets_socket()
    assert shop_floor.asks("/").status == 200


def test_the_first_password_closes_the_websockets_that_were_open(port):
    passwords.write({})
    with Visitor(port).socket() as link:
        passwords.write({Role.PLANNER: hashed(PLANNERS)})
        with pytest.raises(ConnectionClosed, match="1008"):
            link.recv(PATIENCE)


def test_a_damaged_password_file_lets_nobody_in(port):
    visitor = Visitor(port).signs_in(PLANNERS)
    passwords.path().write_text("")
    assert visitor.asks("/").status == visitor.tries(PLANNERS).status == 503 and not visitor.gets_socket()
