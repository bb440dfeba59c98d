"""From launching the server to the first chart, beside a bare app's first paint."""

import time
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from http.client import HTTPConnection
from statistics import median

from playwright.sync_api import Browser

from benchmarks.yardstick import bare_app
from tests.support import live

RUNS = 3


@dataclass(frozen=True)
class _Wait:
    from_launch_s: float
    from_request_s: float


def _wait(browser: Browser, serving: AbstractContextManager[live.Server], drawn: str) -> _Wait:
    """Until the selector `drawn` finds something. The browser's cache is empty."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    launched = time.perf_counter()
    with serving as server:
        _wait_until_ready(server)
        requested = time.perf_counter()
        page.goto(server.url, wait_until="commit")
        page.wait_for_function("drawn => document.querySelector(drawn)", arg=drawn)
        done = time.perf_counter()
    page.close()
    return _Wait(from_launch_s=done - launched, from_request_s=done - requested)


def _wait_until_ready(server: live.Server) -> None:
    """A port can be open before the server behind it has loaded."""
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=90)) as connection:
        connection.request("GET", "/_stcore/health")
        connection.getresponse()


def _report(since: str, app_s: list[float], bare_s: list[float]) -> None:
    taken = median(app_s)
    yardstick = median(bare_s)
    print(f"From {since}: {taken:.1f} s against {yardstick:.1f} s, {taken / yardstick:.1f} times")


def main() -> None:
    bare = []
    app = []
    with live.chromium() as browser:
        for _ in range(RUNS):
            bare.append(_wait(browser, bare_app(), "[data-testid=stSlider]"))
            app.append(_wait(browser, live.serving(live.streamlit()), ".scatterlayer .js-line"))
    _report("the launch", [run.from_launch_s for run in app], [run.from_launch_s for run in bare])
    _report(
        "the first request",
        [run.from_request_s for run in app],
        [run.from_request_s for run in bare],
    )


if __name__ == "__main__":
    main()
