import pytest

from peatdash.model import units
from peatdash.model.presets import PRESETS
from tests.support.dashboard import ALL_LEVERS, Dashboard


@pytest.fixture
def dashboard():
    return Dashboard(**ALL_LEVERS)


def test_it_opens_on_blok_a_with_an_answer(dashboard):
    assert "KFCP Blok A North-West 44,500 ha" in dashboard.text
    assert dashboard.sentence.startswith("Over 30 years, 286 dams would avoid about")
    assert len(dashboard.figures) == 4


def test_a_lever_changes_the_answer_and_survives_a_page_change(dashboard):
    before = dashboard.sentence
    after = dashboard.set("select_slider", "project.water_table_target_m", "25 cm").sentence
    assert after != before
    assert dashboard.go("methods").go("canal_blocking").sentence == after
    assert dashboard.app.select_slider(key="project.water_table_target_m").value == "25 cm"


def test_a_decimal_comma_is_read_and_written_back(dashboard):
    dashboard.set("text_input", "stratum.peat_depth_m", "0,4")
    assert dashboard.visit.stratum.peat_depth_m == 0.4
    assert dashboard.app.text_input(key="stratum.peat_depth_m").value == "0.4"


@pytest.mark.parametrize(
    ("key", "typed", "repair"),
    [
        ("stratum.area_ha", "1.200", "Type 1200 for the whole number"),
        ("stratum.area_ha", "", "Fill it in"),
        ("stratum.area_ha", "-5", "Give more than 0"),
        ("stratum.peat_depth_m", "deep", "is not a number"),
        ("stratum.drained_year", "2090", "Give 2027 or earlier"),
        ("stratum.fire_years", "97, 2002", "four-digit years"),
        ("stratum.name", "Forest", "used twice"),
    ],
)
def test_a_bad_entry_is_explained_and_loses_nothing(dashboard, key, typed, repair):
    before = dashboard.scenario
    dashboard.set("text_input", key, typed)
    assert repair in dashboard.text
    assert dashboard.scenario == before
    assert dashboard.app.text_input(key=key).value == typed
    assert repair not in dashboard.click("reset").text


def test_strata_are_added_and_removed(dashboard):
    assert dashboard.click("add").visit.stratum.name == "Stratum 3"
    dashboard.click("remove").click("remove")
    assert [stratum.name for stratum in dashboard.scenario.strata] == ["Forest"]
    assert dashboard.app.button(key="remove").disabled


def test_edits_come_back_with_their_unit_until_it_is_reset(dashboard):
    opening = dashboard.scenario
    edited = dashboard.set("select_slider", "stratum.canal_spacing_m", "1,500 m").scenario
    dashboard.set("selectbox", "unit", units.bundled()["berbak"].name["en"])
    assert dashboard.scenario.unit == "berbak"
    assert dashboard.set("selectbox", "unit", opening.name).scenario == edited != opening
    assert dashboard.click("reset").scenario == opening


@pytest.mark.parametrize("key", PRESETS)
def test_each_preset_changes_the_scenario(key):
    start = units.bundled()[units.OPENING].scenario().with_project(water_table_target_m=0.3)
    dashboard = Dashboard(scenario=start)
    dashboard.app.menu_button(key="preset").click(dashboard.visit.say(f"preset.{key}"))
    assert dashboard.run().scenario == PRESETS[key](start) != start


def test_a_lever_that_does_not_apply_says_why(dashboard):
    dashboard.set("selectbox", "stratum.land_cover", "E · Plantation or cropland")
    assert "drains are so dense that distance makes no difference" in dashboard.text
    assert dashboard.app.selectbox(key="stratum.canal_layout").disabled


def test_language_and_species_belong_to_one_visitor(dashboard):
    dashboard.set("segmented_control", "language", "Indonesia")
    dashboard.set("segmented_control", "species", "t C")
    assert "44.500 ha" in dashboard.text
    assert "sekitar 85.000 t C" in dashboard.sentence
    assert "CO₂" not in dashboard.text
    assert "310,000 t CO₂" in Dashboard().sentence


def test_a_name_stays_text(dashboard):
    name = "<img src=x> **b** :smile:"
    dashboard.set("text_input", "stratum.name", name)
    assert name in dashboard.text
    assert "<img" not in dashboard.html


def test_a_reset_can_be_undone(dashboard):
    edited = dashboard.set("text_input", "stratum.area_ha", "1,200").scenario
    assert edited.strata[0].area_ha == 1200
    assert dashboard.click("reset").click("undo").scenario == edited
    assert dashboard.click("redo").scenario.strata[0].area_ha != 1200


def test_work_that_cannot_be_saved_says_so_and_carries_on(monkeypatch, tmp_path):
    (tmp_path / "a_file").touch()
    monkeypatch.setenv("PEATDASH_HOME", str(tmp_path / "a_file"))
    dashboard = Dashboard().set("select_slider", "project.water_table_target_m", "25 cm")
    assert "are not saved on this computer" in dashboard.text
    assert "the 25 cm target" in dashboard.text
    assert "are not saved on this computer" in dashboard.go("methods").text
    (tmp_path / "a_file").unlink()
    assert "are not saved" not in dashboard.run().text
    assert [card.target_m for card in dashboard.visit.desk.shelf.cards()] == [0.25]


def test_work_past_the_quota_is_named_as_unsaved_even_after_it_is_left(monkeypatch):
    monkeypatch.setenv("PEATDASH_QUOTA_MB", "0.001")
    dashboard = Dashboard().set("select_slider", "project.water_table_target_m", "25 cm")
    text = dashboard.set("selectbox", "unit", "Berbak").click("my_work").text
    assert "changes to “KFCP Blok A North-West” are not saved" in text
    assert "is kept under My work" not in text
    assert text.count("Not saved on this computer") == 1
