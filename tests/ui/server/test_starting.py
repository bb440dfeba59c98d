import os
import subprocess
import sys

import pytest

from tests.support import live

LAUNCHER = [sys.executable, "-m", "peatdash"]
STARTS = {
    "streamlit run": live.streamlit(),
    "streamlit run on every network": [*live.streamlit(), "--server.address", "0.0.0.0"],
    "peatdash": LAUNCHER,
    "peatdash --room": [*LAUNCHER, "--room"],
}
FOREIGN_WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Key": "A" * 22 + "==",
    "Sec-WebSocket-Version": "13",
    "Origin": "http://elsewhere.invalid",
}


@pytest.mark.parametrize(
    ("event", "arguments"),
    [
        ("socket.getaddrinfo", "'elsewhere.invalid', 80"),
        ("socket.connect", "None, ('elsewhere.invalid', 80)"),
        ("socket.bind", "None, ('elsewhere.invalid', 80)"),
    ],
)
def test_the_guard_records_and_refuses(tmp_path, event, arguments):
    """The event is only announced to the guard. No socket is made."""
    log = tmp_path / "refused"
    env = {"PYTHONPATH": str(live.GUARD), "PEATDASH_GUARD_LOG": str(log)}
    command = [sys.executable, "-c", f"import sys; sys.audit({event!r}, {arguments})"]
    done = subprocess.run(command, env=os.environ | env, capture_output=True, text=True)
    assert "PermissionError" in done.stderr
    assert log.read_text() == f"{event} elsewhere.invalid\n"


@pytest.mark.parametrize("start", STARTS)
def test_a_foreign_origin_is_refused_without_an_outside_look_up(guarded, start):
    with guarded(STARTS[start]) as server:
        assert server.request("/_stcore/stream", FOREIGN_WEBSOCKET).status == 403
        assert server.refused() == []
        assert server.opened(wait_s=0.3) == []


@pytest.mark.parametrize("start", STARTS)
def test_every_start_opens_and_prints_the_same_address(guarded, start):
    with guarded(STARTS[start], headless=False) as server:
        address = f"http://127.0.0.1:{server.port}"
        assert server.opened() == [address]
        assert server.printed().count(address) == 1
        assert "localhost" not in server.printed()


def test_streamlits_flags_choose_the_address_and_can_hide_it(guarded):
    flags = ["--browser.serverAddress", "localhost", "--server.baseUrlPath", "peat"]
    flags += ["--logger.hideWelcomeMessage", "true"]
    with guarded([*LAUNCHER, *flags], headless=False) as server:
        assert server.opened() == [f"http://localhost:{server.port}/peat"]
        assert "http" not in server.printed()
        assert server.request("/peat/", {"Accept": "text/html"}).getheader("Set-Cookie")
