import re

import pytest

from peatdash.inputs.estate_table import example
from peatdash.messages import InputError
from peatdash.model import units
from peatdash.text import Say
from peatdash.ui.estate.blocks import with_typed
from tests.support.dashboard import Dashboard, all_tabs
from tests.support.grids import typed_over

PAGE = "plantation_check"


def test_the_example_enters_the_scenario_only_when_edited():
    page = Dashboard(PAGE)
    assert "Illustrative" in page.text
    assert "not PalmGHG" in page.text
    assert page.scenario.estate is None
    page.set("selectbox", "estate.water_table_target_m", "40 cm")
    page.set("multiselect", "estate.rewet", ["B1"])
    assert "water raised to 40 cm, 640 ha rewetted" in page.text
    page.set("multiselect", "estate.set_aside", ["B1"])
    assert page.scenario.estate.planned("rewet") == []
    assert page.scenario.estate.illustrative


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("bare", [False, True])
def test_every_tab(language, bare):
    blocks = [{"name": "<b>x</b>", "area_ha": 5, "plan": "rewet"}] if bare else example().blocks
    scenario = (
        units.bundled()[units.OPENING].scenario().changed(estate=example().changed(blocks=blocks))
    )
    page = Dashboard(PAGE, scenario, language, estate_base=True, estate_after=True)
    for _ in all_tabs(page, PAGE):
        assert not re.search(r"\bnan\b|\binf\b|\bNone\b|[{}]", page.text)
        assert "<b>x" not in page.html
        assert len(page.figures) <= len(page.app.get("download_button"))


def test_blocks_and_strata_change_places():
    scenario = units.bundled()["riau_oil_palm"].scenario()
    page = Dashboard(PAGE, scenario, plantation_check_tab_en="Your blocks")
    page.click("estate_take")
    assert "5,000 ha" in page.sentence
    page.click("estate_clear").click("estate_give")
    assert [each.name for each in page.scenario.strata] == [b.name for b in example().blocks]


def with_edits(estate, edits, say):
    return with_typed(estate, typed_over(estate.blocks, edits), say)


def test_typed_cells():
    edits = {"edited_rows": {0: {"water_table_depth_m": "42,5", "yield_t_ha_yr": ""}}}
    edited = with_edits(example(), edits, Say("id"))
    assert (edited.blocks[0].water_table_depth_m, edited.blocks[0].yield_t_ha_yr) == (0.425, None)
    assert edited.illustrative
    own = {"deleted_rows": list(range(6)), "added_rows": [{"name": "Mine", "area_ha": "12"}]}
    assert not with_edits(example(), own, Say()).illustrative
    with pytest.raises(InputError, match=r"Row 2, Area \(ha\)"):
        with_edits(example(), {"edited_rows": {1: {"area_ha": "-1"}}}, Say())
