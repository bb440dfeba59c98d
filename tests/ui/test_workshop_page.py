import pytest

from peatdash.present.exercises import EXERCISES
from peatdash.ui.server import launch, room
from tests.support.dashboard import Dashboard


def test_the_projector_has_three_levers_and_one_chart():
    dashboard = Dashboard("workshop")
    assert (len(dashboard.app.select_slider), len(dashboard.figures)) == (3, 1)
    dashboard.set("select_slider", "large.fire", "10%")
    assert [stratum.fire_probability for stratum in dashboard.scenario.strata] == [0.1, 0.1]


@pytest.mark.parametrize(
    ("key", "choice", "words"),
    [
        ("water", "a", "or 2.3% of what"),
        ("fire", "a", "99 t CO₂/ha, against 440"),
        ("canal", "c", "gives 88%"),
    ],
)
def test_an_exercise_asks_before_it_answers_and_keeps_ones_own_work(key, choice, words):
    assert key in EXERCISES
    dashboard = Dashboard().set("select_slider", "project.water_table_target_m", "33 cm")
    dashboard.opened["workshop_tab_en"] = "Exercises"
    own = dashboard.scenario
    assert words not in dashboard.go("workshop").click(f"exercise_{key}").text
    assert dashboard.scenario.unit == "exercise"
    text = dashboard.click(f"guess_{choice}").text
    assert "✓ Yes" in text
    assert words in text
    assert "The answer is" in dashboard.click(f"exercise_{key}").click("guess_b").text
    assert dashboard.set("selectbox", "unit", own.name).scenario == own


def test_the_room_stays_closed_until_it_is_asked_for(monkeypatch, capsys):
    assert "this computer alone" in Dashboard("workshop", workshop_tab_en="Join from a phone").text
    monkeypatch.setattr(room, "addresses", lambda: ["laptop.test"])
    flags = launch.open_to_room(["--room", "--server.port=8600", "--server.headless", "true"])
    assert flags[:4] == ["--server.address", "0.0.0.0", "--server.port", "8600"]
    assert flags[-2:] == ["--server.headless", "true"]
    printed = capsys.readouterr().out
    assert "http://laptop.test:8600" in printed
    assert "█" in printed
