import os
import time
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

import pytest

from tests.support import live


@dataclass(frozen=True)
class Guarded:
    """A server that cannot reach past this machine, and whose browser only notes its address."""

    port: int
    folder: Path

    def request(self, path, headers, method="GET"):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=90)
        try:
            connection.request(method, path, headers=headers)
            return connection.getresponse()
        finally:
            connection.close()

    def refused(self):
        return (self.folder / "refused").read_text().splitlines()

    def printed(self):
        self.request("/_stcore/health", {})  # start-up is over once this is answered
        return (self.folder / "printed").read_text("utf-8")

    def opened(self, wait_s=30):
        file = self.folder / "opened"
        deadline = time.monotonic() + wait_s
        while not file.read_text() and time.monotonic() < deadline:
            time.sleep(0.05)
        return file.read_text().split()


def write_false_browser(folder):
    (folder / "opened").touch()
    for name in ("xdg-open", "open"):
        (folder / name).write_text(f'#!/bin/sh\necho "$1" >> "{folder / "opened"}"\n')
        (folder / name).chmod(0o755)


@pytest.fixture(scope="session")
def guarded(tmp_path_factory):
    @contextmanager
    def start(command, headless=True):
        folder = tmp_path_factory.mktemp("server")
        write_false_browser(folder)
        env = {
            "HOME": str(folder),
            "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}",
            "PEATDASH_GUARD_LOG": str(folder / "refused"),
            "PYTHONPATH": str(live.GUARD),
            "PYTHONUNBUFFERED": "1",
        }
        with (
            (folder / "printed").open("wb") as output,
            live.serving(command, env=env, headless=headless, output=output) as server,
        ):
            assert (folder / "refused").exists(), "the guard was not loaded"
            yield Guarded(server.port, folder)

    return start
