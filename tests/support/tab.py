import re

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


class Tab:
    """One visitor. Outside requests are recorded and stopped before they are sent."""

    def __init__(self, browser, url, width=1366, locale="en-GB"):
        context = browser.new_context(viewport={"width": width, "height": 768}, locale=locale)
        context.set_default_timeout(60_000)
        self.outside = []
        context.route(re.compile(r"^https?://(?!127\.0\.0\.1[:/])"), self._stop)
        self.page = context.new_page()
        self.page.goto(url)
        self.settle()

    def _stop(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def settle(self):
        self.page.wait_for_timeout(400)
        self.page.locator(".pd-footer").wait_for(state="attached")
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
    def main(self):
        return self.page.get_by_test_id("stMain")

    @property
    def map(self):
        return self.page.frame_locator(".st-key-unit_map_box iframe")
