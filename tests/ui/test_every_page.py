import re

import pytest

from peatdash.model import units
from peatdash.ui.shell import PAGES
from tests.support.dashboard import ALL_LEVERS, Dashboard, all_tabs


def check(page, scenario, language):
    dashboard = Dashboard(page, scenario, language, **ALL_LEVERS)
    for _ in all_tabs(dashboard, page):
        text = dashboard.text
        assert dashboard.visit.say(f"page.{page}") in text or scenario.name in text
        assert not re.search(r"\bnan\b|\binf\b|\bNone\b|[{}]", text)
        exhibits = dashboard.html.count('class="pd-title"')
        assert len(dashboard.figures) <= exhibits <= len(dashboard.app.get("download_button"))


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("key", units.bundled())
def test_every_page_draws_every_unit(page, key):
    check(page, units.bundled()[key].scenario(), "en")


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("cover", "ABCDE")
def test_every_page_draws_every_class_in_indonesian(page, cover):
    scenario = units.bundled()[units.OPENING].scenario("id")
    check(page, scenario.with_stratum(0, land_cover=cover, fire_probability=0.1), "id")
