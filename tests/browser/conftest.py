import os

import pytest

from tests.support import live
from tests.support.tab import Tab


@pytest.fixture(scope="session")
def browser():
    if not live.CHROMIUM:
        reason = "there is no chromium on PATH"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with live.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with live.serving(live.streamlit()) as running:
        yield running


@pytest.fixture
def open_tab(browser):
    """Opens a tab. A request that would leave this machine, or a dialog, fails the test."""
    tabs = []

    def opened(url, **options):
        tabs.append(Tab(browser, url, **options))
        return tabs[-1]

    yield opened
    for tab in tabs:
        tab.page.context.close()
    assert [each for tab in tabs for each in tab.unexpected] == []
