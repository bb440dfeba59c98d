import pytest

from peatdash.model import units
from peatdash.model.pathways import land_use
from tests.support.dashboard import Dashboard


@pytest.mark.parametrize("key", land_use.PRESETS)
def test_each_preset_gives_an_answer(key):
    cover = land_use.PRESETS[key].covers[0]
    scenario = units.bundled()["own"].scenario().with_stratum(0, land_cover=cover)
    dashboard = Dashboard("land_use_change", scenario)
    dashboard.set("selectbox", "pathway_preset", dashboard.visit.say(f"pathway.preset.{key}"))
    assert len(dashboard.scenario.pathways) == 2
    # A plantation of no named crop has no vegetation figure.
    counted = "peat alone" if cover == "E" else "peat and vegetation"
    assert f"more from {counted} than" in dashboard.sentence


def test_a_preset_finds_its_stratum_or_says_that_there_is_none():
    dashboard = Dashboard("land_use_change").set("selectbox", "pathway_preset", "Forest to acacia")
    assert dashboard.visit.stratum.name == "Forest"
    assert (
        "needs a stratum of class A, B"
        in dashboard.set("selectbox", "pathway_preset", "Protect or drain").text
    )


def test_an_impossible_event_is_explained_and_can_be_mended():
    dashboard = Dashboard("land_use_change").set("selectbox", "event_0_0_action", "Log")
    assert "needs class A, but the land is class D" in dashboard.text
    assert "more from peat" in dashboard.click("event_0_0_remove").click("add_event_0").sentence


def test_pathways_follow_their_stratum_through_a_language_switch():
    dashboard = Dashboard("land_use_change").click("add_event_0")
    dashboard.set("segmented_control", "language", "Indonesia")
    assert [pathway.stratum for pathway in dashboard.scenario.pathways] == ["Terbakar"] * 2
    assert dashboard.click("remove").scenario.pathways == ()
