import pytest
from axe_playwright_python.sync_playwright import Axe

from peatdash.ui.shell import PAGES

# Streamlit's uploader has a fault of its own, a role that conflicts with its label.
OURS = {"exclude": [["[data-testid=stFileUploaderDropzone]"]]}


@pytest.mark.parametrize("page", PAGES)
def test_each_page_passes_axe(open_tab, server, page):
    tab = open_tab(f"{server.url}/{page.removeprefix('scenario')}?lang=id")
    found = Axe().run(tab.page, context=OURS).response
    assert found["violations"] == []
    assert tab.page.locator("h1").count() == 1
    assert tab.page.evaluate("document.documentElement.lang") == "id"
