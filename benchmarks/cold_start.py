"""From launching the server to the first chart, beside a bare app's first paint."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from statistics import median

from playwright.sync_api import Browser

from benchmarks.yardstick import bare_app
from tests.support import live

RUNS = 3


def _seconds(
    browser: Browser, start: Callable[[], AbstractContextManager[live.Server]], drawn: str
) -> tuple[float, float]:
    """From the launch, and from the server's first answer. The browser's cache is empty."""
    page, launched = browser.new_page(viewport={"width": 1366, "height": 768}), time.perf_counter()
    with start() as server:
        listening = time.perf_counter()
        page.goto(server.url, wait_until="commit")
        page.wait_for_function(f"document.querySelector('{drawn}')")
        done = time.perf_counter()
    page.close()
    return done - launched, done - listening


def main() -> None:
    bare, app = [], []
    with live.chromium() as browser:
        for _ in range(RUNS):
            bare.append(_seconds(browser, bare_app, "[data-testid=stSlider]"))
            app.append(
                _seconds(browser, lambda: live.serving(live.streamlit()), ".scatterlayer .js-line")
            )
    for index, since in enumerate(("the launch", "the first request")):
        yardstick, taken = (median(run[index] for run in runs) for runs in (bare, app))
        print(
            f"From {since}: {taken:.1f} s against {yardstick:.1f} s, {taken / yardstick:.1f} times"
        )


if __name__ == "__main__":
    main()
