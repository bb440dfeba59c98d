"""A budget with no canal map."""

import pytest

import peatdash
from peatdash.inputs import scenario_file
from peatdash.present.answer import answer
from peatdash.text import Say
from peatdash.work import bundle, plan
from tests.support.works import blok_a, edit, planned

# t C/ha with canals 2,600 m apart: the worked values of the dams' rule.
FOREST_TC_HA, BURNT_TC_HA = 11.63, 3.49


def run(budget, *, costs=None, **burnt):
    """Each stratum has 6 km of canal, which takes 10 dams."""
    land = {"area_ha": 1560, "canal_spacing_m": 2600}
    strata = [
        {"name": "Burnt", "land_cover": "D"} | land | burnt,
        {"name": "Forest", "land_cover": "C"} | land,
        {"name": "Palm", "land_cover": "E", "area_ha": 100},
    ]
    tables = {"plan": {"budget": budget}, "costs": {"dam_cost": 100, **(costs or {})}}
    project = {"water_table_target_m": 0.1}
    return peatdash.run({"start_year": 2027, "strata": strata, "project": project, **tables})


@pytest.mark.parametrize(
    ("budget", "forest", "burnt"), [(499, 4, 0), (1000, 10, 0), (1300, 10, 3), (1e9, 10, 10)]
)
def test_the_strata_fill_in_order_of_benefit_for_each_dam(budget, forest, burnt):
    found = run(budget).to_dict()
    rows = [(row["stratum"], row["new_dams"]) for row in found["plan"]["by_stratum"]]
    assert rows == [row for row in (("Forest", forest), ("Burnt", burnt)) if row[1]]
    assert found["dams"]["count"] == forest + burnt
    assert found["plan"]["length_km"] == pytest.approx(0.6 * (forest + burnt))
    expected = 156 * (forest * FOREST_TC_HA + burnt * BURNT_TC_HA)
    assert found["dams"]["avoided_tc"] == pytest.approx(expected, rel=0.01)
    assert found["cropland"]["served_ha"] == 100


def test_the_units_own_length_of_canal_is_shared_among_the_strata():
    found = run(1000, costs={"canal_length_km": 24}).to_dict()
    assert (found["dams"]["count"], found["plan"]["by_stratum"][0]["blocked_share"]) == (10, 0.5)


def test_a_stratum_with_no_spacing_is_asked_about_and_earns_nothing():
    result = run(1e9, canal_spacing_m=None)
    assert result.to_dict()["dams"]["avoided_tc"] == pytest.approx(1560 * FOREST_TC_HA, rel=0.01)
    assert any("How far apart are the canals in Burnt?" in note for note in result.notes)


def test_too_little_for_one_dam():
    assert run(99).to_dict()["headline"].endswith("too small for one dam, which would cost Rp 100.")


def test_blok_a():
    whole, work = blok_a(), planned(blok_a(), 62)
    assert "62 dams on 37.2 km of canal, built for Rp 6,200" in answer(work.outcome, Say()).sentence
    unlimited = planned(whole, 9999).outcome.dams
    assert unlimited.count == 286
    assert unlimited.figures() == pytest.approx(whole.outcome.dams.figures())
    assert plan.without_budget(work).scenario.strata == whole.scenario.strata
    assert bundle.loads(bundle.dumps(work)).restore().work == work
    assert peatdash.load(scenario_file.loads(scenario_file.dumps(work.scenario).encode())[0]) == (
        work.scenario
    )
    left_out = edit(work, 1, blocked=False).outcome
    assert ([row.stratum for row in left_out.strata_plan.filled], left_out.dams.count) == ([0], 62)
