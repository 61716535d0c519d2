"""Foreign names appear only in headers: every request goes to 127.0.0.1."""

import asyncio
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection

import pytest
from starlette.responses import Response

from dashboard.hosts import HostCheck, browser_host
from tests.support.offline_server import OfflineServer

STREAM = "/_stcore/stream"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}
# What each answers a caller who is let in. There is no such download.
PATHS = {"/": 200, "/compare": 200, "/_stcore/health": 200, "/media/none.pdf": 404, STREAM: 101}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = OfflineServer(tmp_path_factory.mktemp("hosts"))
    server.start("--allow-host", "Plans.example", "--allow-host", "müll.example:8443")
    yield server
    server.kill()


def ask(server, path, host, origin=None, method="GET"):
    headers = {"Host": host} | ({"Origin": origin} if origin else {}) | (UPGRADE if path == STREAM else {})
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        connection.request(method, path, headers=headers)
        answer = connection.getresponse()
        return answer.status, answer.read()


@pytest.mark.parametrize("host", ["127.0.0.1:8501", "localhost:9", "plans.example", "xn--mll-hoa.example"])
def test_its_own_and_the_allowed_names_are_served(server, host):
    assert {path: ask(server, path, host, f"https://{host}")[0] for path in PATHS} == PATHS


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "192.0.2.7", "[", ""])
def test_another_name_gets_nothing(server, host):
    for path in (*PATHS, "/app/static/none.js"):
        assert ask(server, path, host, f"http://{host}")[0] == ask(server, path, host)[0] == 403
    status, words = ask(server, "/_stcore/upload_file/session/file", host, method="PUT")
    assert status == 403 and b"--allow-host" in words


@pytest.mark.parametrize("origin", ["https://other.example", "http://localhost:3000", "null", "http://["])
def test_another_site_s_page_is_refused_without_an_outward_call(server, origin):
    assert {ask(server, path, "localhost:8501", origin)[0] for path in PATHS} == {403}
    assert [call for call in server.calls if call.startswith("socket")] == []


def test_a_proxy_need_not_pass_its_name_on(server):
    assert ask(server, STREAM, "127.0.0.1:8501", "https://plans.example")[0] == 101
    assert [call for call in server.calls if call.startswith("socket")] == []


def test_the_address_is_shown_and_opened(server):
    assert f"Wasteplan is at {server.url}/" in server.log.read_text()
    assert "URL:" not in server.log.read_text()  # Streamlit's welcome, which can look up the public address
    assert f"browser {server.url}/" in server.calls
    assert [browser_host(one) for one in ("0.0.0.0", "::", "::1")] == ["localhost", "localhost", "[::1]"]


@pytest.mark.parametrize(
    ("address", "host", "status"),
    [
        *(("0.0.0.0", host, 200) for host in ("desk", "DESK.local", "desk.town.example.", "localhost")),
        ("0.0.0.0", "192.0.2.7:8501", 200),
        ("::", "[2001:db8::7]:8501", 200),
        ("Planning.example", "planning.example:8501", 200),
        ("0.0.0.0", "desk.other.example", 403),
        ("127.0.0.1", "desk", 403),
    ],
)
def test_a_server_on_the_network_answers_to_the_computer_s_names(monkeypatch, address, host, status):
    monkeypatch.setattr(socket, "gethostname", lambda: "Desk")
    monkeypatch.setattr(socket, "getfqdn", lambda: "desk.town.example")
    sent = []

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "headers": [(b"host", host.encode())]}
    with ThreadPoolExecutor(1) as thread:  # after a browser test, this one has Playwright's event loop
        thread.submit(asyncio.run, HostCheck(Response(), address, ())(scope, None, send)).result()
    assert sent[0]["status"] == status
