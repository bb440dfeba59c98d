import numpy as np
import pytest

from peatdash.formats.decoding import Upload
from peatdash.inputs.map_layers import MapLayers
from peatdash.inputs.shared_files import SharedFile
from peatdash.ui.landscape.layers import build
from peatdash.ui.shell import PAGES
from peatdash.work import bundle, plan
from tests.support.dashboard import Dashboard, all_tabs
from tests.support.site import box, map_layers, raster
from tests.support.works import SHRUB, two_units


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


def test_canals_are_chosen_by_hand_until_there_is_a_budget():
    dashboard = built(two_units(), landscape_tab_en="3 · Maps and ranking")
    assert dashboard.click("block_none").visit.outcome.dams.figures().middle == 0
    dashboard.set("multiselect", "blocked", ["Parit 500"])
    assert dashboard.visit.work.mapped.chosen == {1}
    assert "5 dams on one canal" in dashboard.sentence
    dashboard.visit.do(plan.set_budget(dashboard.visit.work, 1e9).work)
    assert "block_none" not in [button.key for button in dashboard.run().app.button]


def test_a_depth_raster_is_asked_about_before_any_build():
    cells = np.tile(np.array([2, 2, 8, 8], "uint8"), (4, 1))
    depth = SharedFile.of(Upload("depth.tif", raster(cells, 1000)))
    dashboard = Dashboard("landscape")
    layers = map_layers(land_cover=[box(0, 4000, code=SHRUB)]).with_files("depth", [depth])
    dashboard.visit.do(dashboard.visit.work.with_layers(layers))
    assert "Its values: 2; 8." in dashboard.run().text
    assert dashboard.app.button(key="build").disabled
    dashboard.set("selectbox", "depth_unit", "Classes").set("selectbox", "depth_class_2", "1.5 m")
    assert dashboard.app.button(key="build").disabled
    dashboard.set("selectbox", "depth_class_8", "6 m").click("build")
    assert {each.peat_depth_m for each in dashboard.scenario.strata} - {None} == {1.5, 6}


def test_strata_are_told_apart_by_the_start_of_their_names(example):
    options = built(example).app.selectbox(key="stratum").options
    assert len({option[:20] for option in options[:20]}) == 20


@pytest.mark.parametrize("tab", ["1 · Layers", "3 · Maps and ranking"])
def test_older_work_moves_to_fine_bands_in_one_click(fixtures, tab):
    work = bundle.loads((fixtures / "format_2/work.peatdash").read_bytes()).restore().work
    dashboard = Dashboard("landscape", work, landscape_tab_en=tab)
    assert "measured this landscape's distances to canals in wide bands" in dashboard.text
    assert "now in 10 m bands" in dashboard.click("build_again").text
    assert "build_again" not in [button.key for button in dashboard.app.button]
    assert dashboard.visit.work.draft == work.draft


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
