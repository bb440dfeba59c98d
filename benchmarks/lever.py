"""From a lever's key press to the redrawn Scenario page, beside a bare app in the same run."""

from pathlib import Path
from statistics import median

from playwright.sync_api import Browser

from benchmarks.yardstick import bare_app
from tests.support import live

MOVES = 15
CLOCK = Path(__file__).with_name("lever_clock.js")


def redraw_ms(browser: Browser, url: str, label: str) -> float:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url)
    slider = page.get_by_role("slider", name=label).first
    slider.wait_for()
    page.locator("[data-test-script-state=notRunning]").wait_for()
    page.wait_for_timeout(3000)
    page.add_script_tag(path=CLOCK)
    slider.focus()
    times = []
    for _ in range(MOVES):
        page.keyboard.press("ArrowRight")
        page.wait_for_function("leverClock.isSettled()", polling=100)
        times.append(page.evaluate("leverClock.takenMs()"))
    page.close()
    return float(median(times[2:]))  # the first two warm the caches


def main() -> None:
    with live.chromium() as browser:
        with bare_app() as bare:
            yardstick = redraw_ms(browser, bare.url, "Lever")
        print(f"Bare app: {yardstick:.0f} ms")
        with bare_app("--runner.postScriptGC", "false") as bare:
            taken = redraw_ms(browser, bare.url, "Lever")
        print(f"Bare app, collecting no garbage: {taken:.0f} ms")
        with live.serving(live.streamlit()) as app:
            for label in ("Water-table target", "Present water table", "Canal spacing"):
                taken = redraw_ms(browser, app.url, label)
                print(f"{label}: {taken:.0f} ms, {taken / yardstick:.1f} times the bare app")


if __name__ == "__main__":
    main()
