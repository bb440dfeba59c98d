"""A real server on the loopback address and a real browser, for benchmarks and browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
GUARD = Path(__file__).with_name("guard")  # on PYTHONPATH, it keeps a server to this machine
_HOME = tempfile.TemporaryDirectory()  # for the visitors' saved work
_LOOPBACK_ONLY = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    "--no-proxy-server",  # a proxy would resolve names for it
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
]


@dataclass(frozen=True)
class Server:
    port: int
    pid: int

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"


def streamlit(script: Path = ROOT / "app.py") -> list[str]:
    return [sys.executable, "-m", "streamlit", "run", str(script)]


@contextmanager
def serving(
    command: Sequence[str],
    cwd: Path = ROOT,
    port: int = 0,
    env: Mapping[str, str] | None = None,
    *,
    headless: bool = True,
    output: IO[bytes] | int = subprocess.DEVNULL,
) -> Iterator[Server]:
    """Run `command`, on a free port unless one is named, until the block ends."""
    if not port:
        port = _free_port()
    flags = ["--server.port", str(port), "--server.headless", str(headless)]
    environment = {**os.environ, "PEATDASH_HOME": _HOME.name, **(env or {})}
    process = subprocess.Popen([*command, *flags], cwd=cwd, stdout=output, env=environment)
    try:
        deadline = time.monotonic() + 90
        while not _listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{command} did not start")
            time.sleep(0.02)
        yield Server(port, process.pid)
    finally:
        process.kill()
        process.wait()


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_LOOPBACK_ONLY)
        yield browser
        browser.close()
