"""Estates small enough to work on paper."""

import math

import pytest
from pytest import approx

from peatdash.model.scenario import Scenario
from peatdash.present.estate import overview as present
from peatdash.reports.run import estate_results
from peatdash.science import plantation
from peatdash.science.factors import PUBLISHED
from peatdash.science.plantation import Drainage
from peatdash.text import Say

CO2 = 44 / 12
PALM = {
    "name": "Palm",
    "area_ha": 100,
    "crop": "oil_palm",
    "planted_year": 2005,
    "water_table_depth_m": 0.6,
    "fertiliser_kg_n_ha_yr": 100,
    "yield_t_ha_yr": 20,
    "peat_depth_m": 3,
    "ground_level_m": 5,
    "outlet_level_m": 2,
    "outlet_distance_km": 2.5,
}
PULP = {"name": "Pulp", "area_ha": 300, "crop": "acacia", "water_table_depth_m": 0.8}


def scenario(*blocks, settings=None, **estate):
    strata = [{"name": "Forest", "area_ha": 1, "land_cover": "C"}]
    data = {"start_year": 2027, "strata": strata, "estate": {"blocks": blocks, **estate}}
    return Scenario.check(data | (settings or {}))


def result(*blocks, **more):
    return estate_results.as_dict(scenario(*blocks, **more))


def text(*blocks, **more):
    return " ".join(" ".join(estate_results.as_text(scenario(*blocks, **more), Say())).split())


def test_schrier_section_2_4():
    def co2(relation, depth):
        return plantation.loss_tc_ha_yr(PUBLISHED, relation, depth) * CO2

    assert co2("couwenberg", [0.6, 0.8]) == approx([54, 72])
    assert co2("jauhiainen", 1) == approx((953.35 + 309.07) * 0.0876)
    assert co2("jauhiainen_roots", 1) == approx((989.46 + 391.79) * 0.0876)
    assert plantation.subsidence_m_yr(PUBLISHED, "acacia", 0.7) == approx(0.04986)
    assert plantation.subsidence_m_yr(PUBLISHED, "forest", 0.5) == approx(0.0353)


def test_two_blocks_by_every_method():
    now = {name: sums["now"] for name, sums in result(PALM, PULP)["loss_tc_yr"].items()}
    assert now["couwenberg"] * CO2 == approx(100 * 54 + 300 * 72)
    assert now["kfcp_burnt"] == approx(100 * 7.712 + 300 * 9.576)
    assert now["kfcp_forest"] == approx(100 * 10.006 + 300 * 12.408)
    assert now["jauhiainen"] * CO2 == approx(35_883.85)
    assert (now["ipcc"], now["kfcp_factor"]) == (100 * 11 + 300 * 20, 400 * 15)
    assert "400 ha lose 13,000 to 36,000 t CO₂" in text(PALM, PULP)  # 40,000 with roots


def test_gases_and_fruit_by_ipcc():
    found = result(PALM, PULP, relation="ipcc")
    gases = found["blocks"][0]["now"]["gases_tco2e_ha_yr"]
    fertiliser = 1 * 44 / 28 * 0.265
    assert (gases["peat"], gases["ch4_ditch"]) == approx((45.105, 1.265), abs=1e-3)
    assert gases["fertiliser"] == approx(fertiliser)
    per_t = approx((45.105 + fertiliser) / 20, abs=1e-4)
    assert found["per_t_fruit"]["total_tco2e"] == {"amount": per_t, "area_ha": 100}
    high = result(PALM, high_fertiliser_n2o=True, settings={"accounting": {"gwp": "AR4"}})
    assert high["gases_tco2e_yr"]["fertiliser"]["now"] == approx(100 * 4 * 44 / 28 * 0.298)


def test_kfcp_counts_no_carbon_twice():
    gases = result(PALM, relation="kfcp_burnt")["blocks"][0]["now"]["gases_tco2e_ha_yr"]
    assert (gases["co2"], gases["doc"]) == approx(((7.712 - 2.259 * 0.02 * 0.75) * CO2, 0))


def test_an_immature_block_adds_emissions_and_no_fruit():
    found = result(PALM, PALM | {"name": "New", "yield_t_ha_yr": 0})
    assert found["per_t_fruit"]["loss_tc"]["couwenberg"]["amount"] * CO2 == approx(2 * 54 / 20)
    assert found["blocks"][1]["now"]["total_tco2e_per_t_fruit"] is None


def test_water_is_raised_and_never_lowered():
    wet = PULP | {"water_table_depth_m": 0.4}
    found = result(PALM, wet, water_table_target_m=0.5)
    assert found["loss_tc_yr"]["couwenberg"]["avoided"] * CO2 == approx(100 * 9)
    assert found["loss_tc_yr"]["ipcc"]["avoided"] == 0
    assert found["deeper_than_rule_ha"] == 100


def test_rewetting_adds_methane_and_setting_aside_saves_only_fertiliser():
    wet = result(PALM | {"plan": "rewet"})["gases_tco2e_yr"]
    # With its dissolved carbon, Couwenberg's line is still above its floor at 10 cm.
    assert (wet["co2"]["what_if"], wet["doc"]["what_if"]) == approx((100 * 9, 100 * 0.82 * CO2))
    assert wet["ch4_land"]["avoided"] == approx(-100 * 0.041 * 16 / 12 * 0.98 * 28)
    tier1 = result(PALM | {"plan": "rewet"}, relation="ipcc")["gases_tco2e_yr"]
    assert tier1["total"]["what_if"] == approx(340.1, abs=0.1)
    aside = result(PALM | {"plan": "set_aside"})["gases_tco2e_yr"]
    assert aside["peat"]["avoided"] == 0
    assert aside["total"]["avoided"] == approx(aside["fertiliser"]["now"])


@pytest.mark.parametrize(
    ("years", "planting_peak", "factor"),
    [
        ({"planted_year": 2023}, True, 49),
        ({"planted_year": 2022}, True, 15),
        ({"planted_year": 2030}, True, 49),
        ({"planted_year": 2025, "drained_year": 2000}, True, 49),
        ({"planted_year": 2025, "drained_year": 2000}, False, 15),
        ({"planted_year": 2025}, False, 49),
    ],
)
def test_the_first_five_years(years, planting_peak, factor):
    found = result(PALM | years, settings={"accounting": {"planting_peak": planting_peak}})
    assert found["loss_tc_yr"]["kfcp_factor"]["now"] == 100 * factor


def test_what_is_missing_has_no_estimate():
    bare = {"name": "Bare", "area_ha": 50}
    found = result(PALM, bare)
    block = found["blocks"][1]["now"]
    assert block["loss_tc_ha_yr"]["couwenberg"] is None
    assert block["years_of_peat"] is None
    assert block["screen"] == "no_estimate"
    assert [found["loss_tc_yr"][m]["area_ha"] for m in ("couwenberg", "ipcc")] == [100, 150]
    assert "The 100 ha with a known water table, of 150 ha" in text(PALM, bare)
    assert "Couwenberg (100 ha only)" in text(PALM, bare)
    assert "No block has a water table" in text(bare, water_table_target_m=0.4)


@pytest.mark.parametrize(
    ("changes", "rise", "years", "screen"),
    [
        ({}, 0, 2 / 0.04488, "beyond"),  # 5 − (2 + 2.5 × 0.2) − 0.5 = 2 m of room
        ({"subsidence_cm_yr": 5}, 0, 40, "within"),
        ({"subsidence_cm_yr": 4}, 10, 40, "within"),
        ({"subsidence_cm_yr": 5, "peat_depth_m": 1}, 0, None, "peat_first"),
        ({"subsidence_cm_yr": 5, "peat_depth_m": 1}, 10, 100, "peat_first"),
        ({"subsidence_cm_yr": 0}, 0, None, "beyond"),
        ({"ground_level_m": 2.9}, 0, 0, "reached"),
        ({"peat_depth_m": None}, 0, None, "no_estimate"),
    ],
)
def test_drainability(changes, rise, years, screen):
    block = result(PALM | changes, sea_level_rise_mm_yr=rise)["blocks"][0]["now"]
    assert (block["years_to_limit"], block["screen"]) == (approx(years), screen)


def test_a_surface_that_stops_sinking_never_meets_a_still_sea():
    site = Drainage(ground_m=5, outlet_m=2, distance_km=2.5, gradient_m_km=0.2, crop_depth_m=0.5)
    assert site.years_to_limit(peat_m=1, rate_m_yr=0.05) == math.inf


def test_a_local_value_is_used_and_marked():
    own = {"overrides": [{"factor": "couwenberg.slope", "value": 1, "source": "Our chambers"}]}
    assert result(PALM, settings=own)["loss_tc_yr"]["couwenberg"]["now"] * CO2 == approx(6000)
    assert "Our chambers" in text(PALM, settings=own)


def test_the_species_switch_leaves_co2e_alone():
    def exhibits(species):
        return {each.key: each for each in present.exhibits(scenario(PALM), Say("en", species))}

    c = exhibits("c")
    co2 = exhibits("co2")
    assert c["estate_gases"] == co2["estate_gases"]
    assert c["estate_totals"].rows[0][1] * CO2 == approx(co2["estate_totals"].rows[0][1])
