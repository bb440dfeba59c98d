import pytest

from peatdash.inputs.map_layers import MapLayers
from peatdash.ui.landscape.layers import build
from peatdash.ui.shell import PAGES
from tests.support.dashboard import Dashboard, all_tabs
from tests.support.site import box, map_layers


@pytest.fixture(scope="module")
def example():
    return MapLayers.example("en")


def built(example, **opened):
    dashboard = Dashboard("landscape", **opened)
    build(dashboard.visit, example)
    return dashboard.run()


@pytest.mark.parametrize("page", PAGES)
def test_every_page_works_on_the_example(example, page):
    dashboard = built(example).go(page)
    texts = [each.text for each in all_tabs(dashboard, page)]
    assert page in ("methods", "field_data", "plantation_check") or all(
        "Illustrative: not a real place" in text for text in texts
    )


def test_an_unknown_legend_is_mapped_in_a_table_and_meanwhile_nothing_changes():
    dashboard = Dashboard("landscape")
    before = dashboard.scenario
    layers = map_layers(land_cover=[box(0, 1000, kind="<b>Gelam</b>")])
    dashboard.visit.do(dashboard.visit.work.with_layers(layers))
    assert "Give each a class: <b>Gelam</b>" in dashboard.run().click("build").text
    assert dashboard.scenario == before
    dashboard.set("selectbox", "class_<b>Gelam</b>", "D · Burnt land with large canals")
    assert dashboard.click("build").visit.stratum.name == "<b>Gelam</b> (D)"
    dashboard.visit.open_unit(before.unit)
    assert dashboard.run().scenario == before
    assert not dashboard.visit.work.layers.files


def test_blocking_only_the_best_canals_lowers_the_answer(example):
    dashboard = built(example, landscape_tab_en="3 · Maps and ranking")
    everything = dashboard.visit.outcome.projection.kfcp_avoided_tc[0]
    dashboard.set("selectbox", "block_best", "3")
    assert len(dashboard.visit.work.mapped.chosen) == 3
    assert 0 < dashboard.visit.outcome.projection.kfcp_avoided_tc[0] < everything / 2
    assert "avoids no peat loss" in dashboard.click("block_none").sentence


def test_a_unit_keeps_the_plan_and_its_own_edits(example):
    dashboard = built(example).set("select_slider", "project.water_table_target_m", "30 cm")
    dashboard.set("selectbox", "unit", "KHG Contoh Timur")
    assert dashboard.scenario.project.water_table_target_m == 0.3
    assert dashboard.scenario.area_ha == pytest.approx(5980, rel=0.01)


def test_hotspots_change_nothing_until_they_are_taken_up(example):
    dashboard = built(example, landscape_tab_en="Hotspots")
    before = dashboard.scenario
    assert "Hotspots suggest fires in" in dashboard.click("hotspots_example").text
    assert dashboard.scenario == before
    dashboard.click("use_hotspot_chance")
    assert dashboard.visit.stratum.sources["fire_probability"] == "hotspots"
    assert "weaker evidence than burn scars" in dashboard.go("scenario").text
