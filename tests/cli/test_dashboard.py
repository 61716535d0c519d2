import signal
import socket

import pytest

from tests.support.commands import wasteplan
from tests.support.offline_server import OfflineServer


def test_a_port_that_is_taken_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in wasteplan("--port", port, status=2)


def test_a_workspace_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    assert "cannot be the workspace" in wasteplan("--workspace", tmp_path / "file" / "plans", status=2)


@pytest.mark.parametrize("name", ["https://plans.example/", "*", "one.example,two.example", "a..b", ""])
def test_what_is_not_a_host_name_is_refused(name):
    assert "--allow-host takes one name" in wasteplan("--allow-host", name, status=2)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_stopping_the_server_is_a_normal_end(tmp_path, stop):
    server = OfflineServer(tmp_path)
    server.start("--no-browser")
    server.process.send_signal(stop)
    assert server.process.wait() == 0
    assert server.calls == [] and "Traceback" not in server.log.read_text()
