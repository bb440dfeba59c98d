import pytest
from streamlit.testing.v1 import AppTest

from peatdash.formats import tables
from peatdash.messages import InputError
from peatdash.model.scenario import Scenario
from peatdash.text import Say
from peatdash.ui.landscape.strata_grid import with_typed
from peatdash.work.tables import Typed
from tests.support.dashboard import new_visit
from tests.support.grids import typed_over
from tests.support.works import blok_a

BURNT = {"name": "Burnt", "area_ha": 100, "land_cover": "D", "peat_depth_m": 1 / 3}
BURNT |= {"distance_bands": [[50, 100]], "sources": {"area_ha": "map", "peat_depth_m": "core"}}
FOREST = {"name": "Forest", "area_ha": 5, "land_cover": "C"}
SCENARIO = Scenario.check({"start_year": 2027, "strata": [FOREST, BURNT]})


def page():
    import streamlit as st

    from peatdash.ui.landscape.strata_grid import strata_grid
    from peatdash.ui.work.visit import visit

    if not st.session_state.get("away"):
        strata_grid(visit())


def run(app):
    app.session_state["strata_how"] = True
    assert not app.run().exception
    return " ".join(element.proto.body for element in app.get("html"))


def uploaded(text):
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state["visit"] = new_visit(blok_a())
    run(app)
    app.file_uploader[0].set_value(("estate.csv", text.encode(), "text/csv"))
    run(app)
    return app, app.session_state["visit"]


def test_a_question_is_answered_and_the_table_outlasts_a_page_switch(monkeypatch):
    app, visit = uploaded("Nama;Luas (ha);Kelas;Slope\n<b>A;1.200;D;3")
    before = visit.scenario
    app.button(key="strata_skip").click()
    assert "can be read two ways" in run(app)
    app.selectbox(key="strata_answer").set_value("Comma (1.200,5)")
    assert "&lt;b&gt;A" in run(app)
    monkeypatch.setattr(tables, "lay_out", None)
    for away in (True, False):
        app.session_state["away"] = away
        run(app)
    assert visit.scenario == before
    app.button(key="strata_use").click()
    assert "now uses this table" in run(app)
    assert (visit.scenario.area_ha, visit.scenario.project) == (1200, before.project)
    assert (visit.scenario.name, visit.scenario.unit) == ("estate", None)


def test_a_unit_is_corrected():
    app, _ = uploaded("name,area,class\nA,2,D")
    app.selectbox(key="strata_column").set_value("Area")
    run(app)
    app.selectbox(key="strata_units.area_ha").set_value("km²")
    assert "covering 200 ha" in run(app)


@pytest.mark.parametrize("text", ["name,area_ha,land_cover\nA,-5,D", "\0\0\1", "a\n1"])
def test_a_bad_table_cannot_be_used(text):
    app, _ = uploaded(text)
    assert "pd-problem" in run(app)
    assert "strata_use" not in [button.key for button in app.button]


def with_edits(scenario, edits, say):
    return with_typed(scenario, typed_over(scenario.strata, edits), say)


def test_edits_keep_what_the_grid_does_not_show():
    edits = {
        "edited_rows": {1: {"area_ha": "50,5", "water_table_depth_m": "35", "blocked": "tidak"}},
        "deleted_rows": [0],
        "added_rows": [{}, {"name": "Baru", "area_ha": "0,4", "land_cover": Say("id")("cover.E")}],
    }
    burnt, new = with_edits(SCENARIO, edits, Say("id")).strata
    assert (burnt.distance_bands, burnt.sources) == (((50, 50.5),), {"peat_depth_m": "core"})
    assert (burnt.peat_depth_m, burnt.water_table_depth_m, burnt.blocked) == (1 / 3, 0.35, False)
    assert (new.area_ha, new.land_cover) == (0.4, "E")


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({"edited_rows": {1: {"area_ha": "1.200"}}}, r"Row 2, Area \(ha\): .* two ways"),
        ({"edited_rows": {1: {"area_ha": None}}}, r"Row 2, Area \(ha\): this is empty"),
        ({"edited_rows": {1: {"name": "Forest"}}}, "Row 2, Name: .* used twice"),
        ({"added_rows": [{"name": "New"}]}, "Row 3, Land cover: this is missing"),
        ({"deleted_rows": [0, 1]}, "this is empty"),
    ],
)
def test_a_bad_edit_names_its_cell(edits, words):
    with pytest.raises(InputError, match=words):
        with_edits(SCENARIO, edits, Say())


def test_pathways_follow_a_stratum_that_is_renamed_in_the_grid():
    scenario = SCENARIO.changed(pathways=[{"name": "As it is", "stratum": SCENARIO.strata[1].name}])
    edits = {"edited_rows": {1: {"name": "Renamed"}}, "deleted_rows": [0]}
    assert with_edits(scenario, edits, Say()).pathways[0].stratum == "Renamed"


def grid_page(scenario):
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state["visit"] = new_visit(scenario)
    run(app)
    return app


def test_the_canals_level_has_a_column_on_request_or_once_it_is_given():
    def has_column(app):
        return "canal_water_depth_m" in app.session_state["strata_cells"].frame

    app = grid_page(SCENARIO)
    assert not has_column(app)
    app.toggle(key="strata_measured").set_value(True)
    run(app)
    assert has_column(app)
    assert has_column(grid_page(SCENARIO.with_stratum(0, canal_water_depth_m=0.5)))


def test_a_typed_canal_level_is_in_centimetres_and_not_above_its_bank():
    def typed(**cells):
        return with_typed(SCENARIO, Typed(edited={"Burnt": cells}), Say()).strata[1]

    assert typed(canal_water_depth_m="80").canal_water_depth_m == 0.8
    with pytest.raises(InputError, match=r"Row 2, Open canal.*above its bank"):
        typed(canal_water_depth_m="-20")
    with pytest.raises(InputError, match=r"Row 2, Year.*2031 is after"):
        typed(water_table_year="2031")


@pytest.mark.parametrize(("own", "expected"), [(None, 0.4), (0.55, 0.55)])
def test_an_imported_table_has_a_target_for_cropped_land(own, expected):
    app = grid_page(SCENARIO.with_project(cropland_target_m=own))
    app.file_uploader[0].set_value(("t.csv", b"name,area_ha,land_cover\nA,1,E", "text/csv"))
    run(app)
    app.button(key="strata_use").click()
    run(app)
    scenario = app.session_state["visit"].scenario
    assert (scenario.name, scenario.project.cropland_target_m) == ("t", expected)
