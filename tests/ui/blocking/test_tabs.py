from peatdash.inputs import scenario_file
from tests.support.dashboard import Dashboard


def tab(label):
    return Dashboard("canal_blocking", canal_blocking_tab_en=label)


def test_closed_tabs_compute_nothing():
    outcome = Dashboard("canal_blocking").visit.outcome
    assert not {"dams_doubt", "century", "dams_curve"} & set(vars(outcome))
    assert "dams_doubt" in vars(tab("Uncertainty").visit.outcome)


def test_the_gas_switch_changes_the_headline_and_names_its_gwp():
    dashboard = tab("All gases")
    before = dashboard.sentence
    dashboard.set("toggle", "tab.accounting.all_gases", True)
    dashboard.set("selectbox", "tab.accounting.gwp", "AR6")
    assert "t CO₂e" in dashboard.sentence
    assert dashboard.sentence.replace("CO₂e", "CO₂") != before
    assert "potentials of AR6 (CH₄ 27, N₂O 273)" in dashboard.text


def test_the_suggested_chance_is_one_click():
    dashboard = tab("Fire risk").click("tabsuggested_chance")
    assert dashboard.visit.stratum.fire_probability == 0.097
    assert "Less burnt" in dashboard.text


def test_a_wanted_reduction_gets_a_target_or_a_plain_no():
    dashboard = tab("Where it pays").set("text_input", "goal.avoided_tco2", "200.000,0")
    assert "the dams need a target of 15 cm" in dashboard.text
    assert "No target avoids" in dashboard.set("text_input", "goal.avoided_tco2", "9e7").text


def test_prices_are_illustrative_until_they_are_given():
    dashboard = tab("Plan and cost")
    assert "enter your own: building one dam;" in dashboard.text
    assert "building one dam;" not in dashboard.set("text_input", "costs.dam_cost", "5000").text


def test_alternatives_are_kept_compared_saved_and_limited_to_six():
    dashboard = tab("Alternatives")

    def keep(name):
        dashboard.app.text_input(key="version_name").set_value(name)
        return dashboard.click("keep_version_submit")

    keep("Wet").set("select_slider", "project.water_table_target_m", "30 cm")
    compared = keep("Damp").text.split("The versions compared")[1]
    assert "Wet 286 Rp 22.88 billion Rp 50 billion 310,000 t CO₂" in compared
    assert "Water-table target, below the surface (30 cm, against 10 cm)" in compared
    assert "Canal spacing" not in compared
    assert "used twice" in keep("Wet").text
    for name in "abcde":
        keep(name)
    assert "6 versions are kept already" in dashboard.text
    scenario = dashboard.click("reset").click("restore_1").scenario
    assert (len(scenario.alternatives), scenario.project.water_table_target_m) == (6, 0.3)
    assert scenario_file.loads(scenario_file.dumps(scenario).encode()).scenario == scenario


def test_a_local_value_needs_a_source_and_is_marked_where_it_counts():
    dashboard = Dashboard("ipcc_vs_kfcp").set("selectbox", "local_factor", "kfcp.depth_slope.D")
    before = dashboard.visit.outcome.dams.figures()
    dashboard.app.text_input(key="local_value").set_value("12,5")
    assert "Give both" in dashboard.click("local_submit").text
    dashboard.app.text_input(key="local_source").set_value("Own survey")
    assert dashboard.click("local_submit").visit.outcome.dams.figures() != before
    assert "12.5 t C/ha/yr/m, not the published 9.32. Source: Own survey" in dashboard.text
    assert "Own survey" in dashboard.go("canal_blocking").text
    assert "Replaced in this scenario by 12.5" in dashboard.go("methods").text


def test_the_national_factor_joins_where_there_is_a_klhk_class():
    dashboard = Dashboard("ipcc_vs_kfcp").set(
        "selectbox", "stratum.klhk_code", "20071 · Swamp shrub"
    )
    assert "Indonesia's FRL 2022 1.6 million" in dashboard.text


def test_a_price_stays_with_its_currency():
    dashboard = tab("Plan and cost").set("text_input", "costs.dam_cost", "100,000,000")
    assert (
        dashboard.set("selectbox", "costs.currency", "US dollars (US$)").scenario.costs.dam_cost
        is None
    )
    assert (
        dashboard.set("selectbox", "costs.currency", "Rupiah (Rp)").scenario.costs.dam_cost == 1e8
    )


def test_a_language_switch_keeps_the_tab_and_invents_no_difference():
    dashboard = tab("Alternatives")
    dashboard.app.text_input(key="version_name").set_value("Wet")
    dashboard.click("keep_version_submit").set(
        "select_slider", "project.water_table_target_m", "30 cm"
    )
    dashboard.set("segmented_control", "language", "Indonesia")
    differing = dashboard.text.split("berbeda dari")[1].split(".")[0]
    assert "(30 cm, dibanding 10 cm)" in differing
    assert "Luas" not in differing
