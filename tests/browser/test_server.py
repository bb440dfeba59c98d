import pytest
from playwright.sync_api import Error, expect

from peatdash.ui.server.cookie import NAME
from tests.support import live

SHOWS_ITS_COOKIE = """
import streamlit as st
from peatdash.ui.server import cookie, startup

if __name__ == "__main__":
    st.html(f'<p class="pd-footer">{st.context.cookies.get(cookie.NAME)}</p>')
else:
    app = st.App(__file__, lifespan=startup.lifespan, middleware=[cookie.MIDDLEWARE])
"""


def secret(tab):
    (held,) = (each for each in tab.page.context.cookies() if each["name"] == NAME)
    assert held["httpOnly"]
    return held["value"]


def test_the_first_websocket_of_a_new_browser_carries_its_secret(open_tab, tmp_path):
    script = tmp_path / "shows_its_cookie.py"
    script.write_text(SHOWS_ITS_COOKIE)
    with live.serving(live.streamlit(script)) as server:
        tab = open_tab(server.url)
        expect(tab.page.locator(".pd-footer")).to_have_text(secret(tab))


def test_a_link_from_another_site_keeps_the_secret_and_the_work(open_tab, server):
    tab = open_tab(server.url)
    before = secret(tab)
    tab.nudge("Water-table target")
    expect(tab.ceiling).to_contain_text("the 11 cm target")
    tab.settle()
    chat = f"http://localhost:{server.port}/chat"  # another site than 127.0.0.1, and a mock
    link = f'<a href="{server.url}/report">Look</a>'
    tab.page.route(chat, lambda route: route.fulfill(body=link, content_type="text/html"))
    tab.page.goto(chat)
    tab.page.get_by_role("link").click()
    expect(tab.ceiling).to_contain_text("the 11 cm target")
    assert secret(tab) == before


def test_the_browser_resolves_no_name_but_loopback(browser, server):
    """Chromium would take any name under `localhost` to this machine, without asking anyone."""
    page = browser.new_page()
    assert page.goto(f"http://localhost:{server.port}/_stcore/health").ok
    with pytest.raises(Error, match="ERR_NAME_NOT_RESOLVED"):
        page.goto(f"http://other.localhost:{server.port}/_stcore/health")
    page.close()
