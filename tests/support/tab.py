import re
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


class Tab:
    """A visitor's tab, or another tab `beside` one of theirs.

    Outside requests are stopped before they are sent. They are recorded as `unexpected`, and so is
    any dialog of the browser's own, such as "Leave site?".
    """

    def __init__(self, browser, url, width=1366, locale="en-GB", beside=None, cookies=()):
        self.unexpected = []
        if beside:
            context = beside.page.context
        else:
            context = browser.new_context(viewport={"width": width, "height": 768}, locale=locale)
            context.set_default_timeout(60_000)
            context.route(re.compile(r"^https?://(?!127\.0\.0\.1[:/])"), self._stop)
            context.on("dialog", self._dismiss)
            context.add_init_script(path=Path(__file__).with_name("deaf.js"))
            context.add_cookies([cookie | {"url": url} for cookie in cookies])
        self.page = context.new_page()
        self.page.goto(url)
        self.settle()

    def _stop(self, route):
        self.unexpected.append(route.request.url)
        route.abort()

    def _dismiss(self, dialog):
        self.unexpected.append(f"a {dialog.type} dialog")
        dialog.accept()

    @contextmanager
    def deaf(self):
        """The server's answers wait until the block ends, as on a slow network."""
        self.page.evaluate("deafen()")
        yield
        self.page.evaluate("hear()")

    def refresh(self):
        self.page.reload()
        self.settle()

    def press(self, key):
        self.page.locator(f".st-key-{key} button").first.click()
        self.settle()

    def my_work(self):
        """Opens the list, and returns its entries."""
        self.press("my_work")
        self.page.get_by_role("dialog").wait_for()
        return self.page.locator("[class*=st-key-piece_]:has([class*=st-key-piece_words_])")

    def settle(self):
        self.page.wait_for_timeout(400)
        self.page.locator(".pd-footer").first.wait_for(state="attached")  # a redraw may show two
        self.page.locator("[data-test-script-state=notRunning]").wait_for()

    def go(self, title, group=None):
        if group:
            self.page.get_by_test_id("stHeader").get_by_text(group, exact=True).click()
        self.page.get_by_role("menuitem" if group else "link", name=title).click()
        self.settle()

    def open(self, key):
        self.page.locator(f".st-key-{key} summary").first.click()
        self.settle()

    def type(self, label, text):
        box = self.page.get_by_role("textbox", name=label)
        box.fill(text)
        box.press("Enter")
        self.settle()
        return box

    def choose(self, key, label):
        box = self.page.locator(f".st-key-{key} input")
        box.scroll_into_view_if_needed()
        self.settle()  # a list closes while the page scrolls
        box.click()
        self.page.get_by_role("option", name=label, exact=True).click()
        self.settle()

    def nudge(self, label):
        self.page.get_by_role("slider", name=label).press("ArrowRight")

    def download(self, key):
        self.settle()
        with self.page.expect_download() as started:
            self.page.locator(f".st-key-{key} button").first.click()
        return started.value.path().read_bytes()

    @property
    def title(self):
        return self.page.locator(".pd-h1")

    @property
    def sentence(self):
        return self.page.locator(".pd-sentence").first

    @property
    def ceiling(self):
        """The answer's figure that names the target."""
        return self.page.locator(".pd-ceiling")

    @property
    def main(self):
        return self.page.get_by_test_id("stMain")

    @property
    def map(self):
        return self.page.frame_locator(".st-key-unit_map_box iframe")
