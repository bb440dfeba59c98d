"""From a lever's key press to the redrawn Scenario page, beside a bare app in the same run."""

from statistics import median

from playwright.sync_api import Browser

from benchmarks.yardstick import bare_app
from tests.support import live

MOVES = 15
# The clock stops at the frame after the last change to the page or to the map's frame. Charts
# that are out of view wait until the levers rest or they are scrolled to, and are not counted.
_WATCH = """() => {
  const seen = ({target}) => (target.parentElement?.closest('.pd-plot') ?? target).inView !== false;
  const frame = () => requestAnimationFrame(() => { window.drawn = performance.now(); });
  const stamp = changes => changes.some(seen) && frame();
  const main = document.querySelector('[data-testid=stMainBlockContainer]');
  const frames = [...main.querySelectorAll('iframe')].map(frame => frame.contentDocument.body);
  const changes = {subtree: true, childList: true, characterData: true, attributeFilter: ["d"]};
  for (const root of [main, ...frames]) new MutationObserver(stamp).observe(root, changes);
  const start = () => { window.pressed = performance.now(); window.drawn = 0; };
  addEventListener('keydown', start, true);
}"""
_SETTLED = """() => window.drawn && performance.now() - window.drawn > 700
  && document.querySelector('[data-test-script-state=notRunning]')"""


def redraw_ms(browser: Browser, url: str, label: str) -> float:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url)
    slider = page.get_by_role("slider", name=label).first
    slider.wait_for()
    page.locator("[data-test-script-state=notRunning]").wait_for()
    page.wait_for_timeout(3000)
    page.evaluate(_WATCH)
    slider.focus()
    times = []
    for _ in range(MOVES):
        page.keyboard.press("ArrowRight")
        page.wait_for_function(_SETTLED, polling=100)
        times.append(page.evaluate("window.drawn - window.pressed"))
    page.close()
    return float(median(times[2:]))


def main() -> None:
    with live.chromium() as browser:
        with bare_app() as bare:
            yardstick = redraw_ms(browser, bare.url, "Lever")
        print(f"Bare app: {yardstick:.0f} ms")
        with bare_app("--runner.postScriptGC", "false") as bare:
            print(
                f"Bare app, collecting no garbage: {redraw_ms(browser, bare.url, 'Lever'):.0f} ms"
            )
        with live.serving(live.streamlit()) as app:
            for label in ("Water-table target", "Present water table", "Canal spacing"):
                taken = redraw_ms(browser, app.url, label)
                print(f"{label}: {taken:.0f} ms, {taken / yardstick:.1f} times the bare app")


if __name__ == "__main__":
    main()
