from peatdash.model import units
from tests.support.dashboard import ALL_LEVERS, Dashboard

BLOK_A = units.bundled()["kfcp_blok_a"].scenario()
TARGET = "project.water_table_target_m"


def test_closer_dams_are_more_and_avoid_more():
    dashboard = Dashboard("canal_blocking", canal_blocking_tab_en="Dams and water")
    assert "286 dams would avoid about 310,000" in dashboard.sentence
    dashboard.set("select_slider", "tab.costs.head_per_dam_m", "10 cm")
    assert "856 dams would avoid about 550,000" in dashboard.sentence
    assert "Dammed canal, 15 cm down" in dashboard.text


def test_on_land_that_is_all_cropped_the_main_lever_moves_its_own_target():
    dashboard = Dashboard(scenario=units.bundled()["riau_acacia"].scenario())
    project = dashboard.set("select_slider", TARGET, "50 cm").scenario.project
    assert (project.cropland_target_m, project.water_table_target_m) == (0.5, 0.4)
    assert "water at 50 cm" in dashboard.sentence
    assert "With no action" in dashboard.set("select_slider", TARGET, "no target").sentence


def test_a_new_project_does_not_flood_cropped_land():
    dashboard = Dashboard(scenario=BLOK_A.with_stratum(1, land_cover="E").changed(project={}))
    assert dashboard.set("select_slider", TARGET, "10 cm").scenario.project.cropland_target_m == 0.4


def test_a_measured_depth_does_not_take_the_date_of_the_estimate_but_a_typed_date_stays():
    dashboard = Dashboard(**ALL_LEVERS)
    assert "Mean 18 cm in 2012; 8 cm in 2027, modelled." in dashboard.text
    dashboard.set("select_slider", "stratum.water_table_depth_m", "40 cm")
    assert dashboard.visit.stratum.water_table_year is None
    dashboard.set("text_input", "stratum.water_table_year", "2020")
    dashboard.set("select_slider", "stratum.water_table_depth_m", "41 cm")
    assert dashboard.visit.stratum.water_table_year == 2020


def test_a_date_after_the_start_is_refused_and_nothing_is_lost():
    dashboard = Dashboard(**ALL_LEVERS).set("text_input", "stratum.water_table_year", "2030")
    assert "2030 is after the first projected year, 2027" in dashboard.text
    assert dashboard.scenario == BLOK_A


def test_an_undated_estimate_is_dated_with_one_click():
    dashboard = Dashboard(scenario=BLOK_A.with_stratum(0, water_table_year=None))
    assert dashboard.click("date_estimates").visit.stratum.water_table_year == 2011
    assert "date_estimates" not in [button.key for button in dashboard.app.button]


def test_an_older_reach_is_named_and_can_be_cleared():
    dashboard = Dashboard(scenario=BLOK_A.with_project(reach_m=600), **ALL_LEVERS)
    assert "sets a reach of 600 m" in dashboard.text
    assert dashboard.click("clear_reach").scenario == BLOK_A
