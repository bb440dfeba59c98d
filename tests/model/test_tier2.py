"""Tier 2 by Hooijer et al. (2014). Tests named for a table or section pin its printed values."""

import math

import pytest
from pytest import approx

from peatdash.science import ipcc, kfcp
from peatdash.science.factors import PUBLISHED, factor_rows
from tests.support import oracle
from tests.support.scenarios import assessed


def route(name, cover, **keys):
    return assessed(cover, **keys).routes[name]


def fires(cover, **keys):
    return [
        (fire.fire_number, fire.fire, fire.fire_added) for fire in assessed(cover, **keys).fires
    ]


@pytest.mark.parametrize(
    ("cover", "later", "first", "tier1"),
    [
        ("A", 0, 0, 0),
        ("B", 3.95, 3.95, 5.3),
        ("C", 7.9, 26, 5.3),
        ("D", 4.5, 26, 5.3),
        ("E", 15, 49, 15),
    ],
)
def test_table_6_class_factors(cover, later, first, tier1):
    by_age = [route("class_factor", cover, drained_year=2026 - age) for age in range(7)]
    assert by_age == [first] * 5 + [later] * 2
    assert route("class_factor", cover) == later
    assert route("ipcc", cover, drained_year=2026) == tier1


@pytest.mark.parametrize(("crop", "factor"), oracle.IPCC_CROP.items())
def test_ipcc_table_2_1_crops_leave_the_kfcp_factor_alone(crop, factor):
    routes = assessed("E", crop=crop).routes
    assert (routes["ipcc"], routes["class_factor"]) == (factor, 15)


@pytest.mark.parametrize(("cover", "depth", "loss"), [("D", 0.26, 4.54), ("C", 0.43, 7.96)])
def test_equations_1_and_2_at_the_mean_depths_of_table_1(cover, depth, loss):
    assert route("water_table", cover, water_table_depth_m=depth) == approx(loss, abs=0.005)
    assert assessed(cover).present_tc_ha_yr == approx(loss, abs=0.005)


@pytest.mark.parametrize(("cover", "intercept"), [("D", 2.12), ("C", 2.80), ("E", 2.12)])
def test_standing_water_counts_as_water_at_the_surface(cover, intercept):
    assert route("water_table", cover, water_table_depth_m=-0.3) == approx(intercept)


@pytest.mark.parametrize(("cover", "at_200"), [("D", 4.64), ("C", 9.31)])
def test_equations_3_and_4(cover, at_200):
    constant, slope = oracle.DISTANCE_LINE[cover]
    assert route("canal_distance", cover, canal_distance_m=200) == approx(at_200, abs=0.005)
    for x in (30, 1300, 2500):
        loss = route("canal_distance", cover, canal_distance_m=x)
        assert loss == approx(constant - slope * math.log(x))


@pytest.mark.parametrize("cover", "CD")
def test_section_2_2_nearer_than_30_m_takes_the_value_at_30_m(cover):
    at_30 = route("canal_distance", cover, canal_distance_m=30)
    assert route("canal_distance", cover, canal_distance_m=0) == at_30
    assert route("canal_spacing", cover, canal_spacing_m=40) == approx(at_30)


@pytest.mark.parametrize(("cover", "intercept"), [("D", 2.12), ("C", 2.80)])
def test_far_from_a_canal_loss_stops_at_the_intercept(cover, intercept):
    assert route("canal_distance", cover, canal_distance_m=50_000) == approx(intercept)


@pytest.mark.parametrize(
    ("cover", "layout", "loss"),
    [("D", "parallel", 3.81), ("D", "grid", 4.25), ("C", "parallel", 7.66), ("C", "grid", 8.54)],
)
def test_canals_2600_m_apart(cover, layout, loss):
    found = route("canal_spacing", cover, canal_spacing_m=2600, canal_layout=layout)
    assert found == approx(loss, abs=0.005)


@pytest.mark.parametrize("spacing", [61, 400, 7000, 100_000])
@pytest.mark.parametrize("layout", ["parallel", "grid"])
@pytest.mark.parametrize("cover", "CD")
def test_the_closed_form_for_spacing_is_the_area_mean(cover, layout, spacing):
    keys = {"canal_spacing_m": spacing, "canal_layout": layout}
    pairs = oracle.spread({"land_cover": cover} | keys, 1000)
    a, b = oracle.DEPTH_LINE[cover]
    mean = sum(share * (a * oracle.depth_at(cover, x) + b) for x, share in pairs)
    assert route("canal_spacing", cover, **keys) == approx(mean, rel=1e-5)


def test_bands_are_weighted_by_area():
    loss = route("distance_bands", "D", distance_bands=[[50, 0.4], [300, 0.6]])
    assert loss == approx(9.57 - 0.93 * (0.4 * math.log(50) + 0.6 * math.log(300)))


def test_the_driving_route_is_the_best_input_given():
    keys = {}
    for key, value, driver in [
        ("peat_depth_m", 3, "mean_depth"),
        ("canal_distance_m", 200, "canal_distance"),
        ("canal_spacing_m", 2600, "canal_spacing"),
        ("distance_bands", [[100, 1]], "distance_bands"),
        ("water_table_depth_m", 0.0, "water_table"),
        ("drained_year", 2022, "class_factor"),
    ]:
        keys[key] = value
        assert assessed("D", **keys).driver == driver


@pytest.mark.parametrize(("cover", "extra"), [("A", set()), ("B", set()), ("E", {"water_table"})])
def test_routes_that_a_class_lacks_are_none(cover, extra):
    routes = assessed(
        cover, water_table_depth_m=0.4, canal_spacing_m=800, canal_distance_m=100
    ).routes
    given = {name for name, loss in routes.items() if loss is not None}
    assert given == {"class_factor", "ipcc"} | extra


@pytest.mark.parametrize(("depth", "co2"), [(0.6, 54), (0.8, 72)])
def test_schrier_2012_plantation_line(depth, co2):
    assert route("water_table", "E", water_table_depth_m=depth) * 44 / 12 == approx(co2)


def test_class_e_never_falls_below_class_d_and_starts_at_60_cm():
    assert route("water_table", "E", water_table_depth_m=0.1) == approx(9.32 * 0.1 + 2.12)
    assert assessed("E").present_tc_ha_yr == approx(54 * 12 / 44)


def test_table_1_loss_from_subsidence():
    assert kfcp.peat_carbon_tc_ha_m(PUBLISHED) == approx(516.2)
    assert 0.0087 * kfcp.peat_carbon_tc_ha_m(PUBLISHED) == approx(4.5, abs=0.05)
    assert 0.0153 * kfcp.peat_carbon_tc_ha_m(PUBLISHED) == approx(7.9, abs=0.05)


def test_section_3_3_peak_at_50_m_from_a_canal():
    forest, burnt = (kfcp.near_canal_peak(PUBLISHED, cover) for cover in "CD")
    assert [round(forest), round(burnt), round((forest + burnt) / 2)] == [62, 98, 80]


def test_section_7_2_averaged_factors_follow_from_their_neighbours():
    f = PUBLISHED
    assert f["kfcp.oxidation.B"] == (f["kfcp.oxidation.A"] + f["kfcp.oxidation.C"]) / 2
    assert f["kfcp.peak.E"] == round(178 * 12 / 44)
    assert f["kfcp.peak.C"] == int((f["kfcp.peak.E"] + f["kfcp.peak.B"]) / 2)


@pytest.mark.parametrize(
    ("cover", "factors"),
    [
        ("A", [0, 0, 0, 0]),
        ("B", [120, 73, 27, 27]),
        ("C", [120, 73, 27, 27]),
        ("D", [73, 73, 27, 27]),
        ("E", [73, 73, 73, 73]),
    ],
)
def test_table_7_next_fire_after_0_to_3_fires(cover, factors):
    assert [assessed(cover, earlier_fires=n).next_fire_tc_ha for n in range(4)] == factors


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"drained_year": 2022}, 120),
        ({"drained_year": 2021}, 73),
        ({"drained_year": 2022, "converted_from": "cleared"}, 73),
        ({"drained_year": 2022, "fire_years": [2023]}, 73),
    ],
)
def test_table_7_class_e_takes_120_only_when_clearing_forest(keys, factor):
    assert assessed("E", **keys).next_fire_tc_ha == factor


def test_table_5_formula_gives_the_printed_factors():
    assert kfcp.burnt_carbon_tc_ha_m(PUBLISHED) == approx(665.5)
    assert [round(PUBLISHED[f"kfcp.burn_depth.{n}"] * 665.5) for n in (1, 2, 3)] == [120, 73, 27]


@pytest.mark.parametrize(
    ("own", "factors"),
    [
        ({"kfcp.burn_depth.1": 0.3}, [0.3 * 665.5, 73, 27]),
        ({"kfcp.burn_density": 0.1}, [99, 60.5, 22]),
        ({"kfcp.burn_carbon_fraction": 0.5}, [108.9, 66.55, 24.2]),
        ({"kfcp.combustion": 0.5}, [59.895, 36.6025, 13.31]),
        ({"kfcp.fire.2": 50, "kfcp.burn_density": 0.1}, [99, 50, 22]),
    ],
)
def test_local_values_go_through_the_fire_formula(own, factors):
    found = fires("C", fire_years=[2000, 2005, 2010], own=own)
    assert [loss for _, loss, _ in found] == approx(factors)


@pytest.mark.parametrize(
    ("cover", "factors"), [("D", [120, 73, 29.04, 29.04]), ("E", [73, 73, 73, 73])]
)
def test_section_7_3_tier_3_density_is_for_third_and_later_fires(cover, factors):
    found = fires(cover, fire_years=[2000, 2005, 2010, 2015], tier3_fire_density=True)
    assert [loss for _, loss, _ in found] == approx(factors)


def test_ipcc_tables_2_6_and_2_7_fire():
    assert ipcc.fire(PUBLISHED) == approx(163.8, abs=0.05)
    assert ipcc.fire(PUBLISHED, prescribed=True) == approx(155 * 0.464)
    assert ipcc.fire_all_carbon(PUBLISHED) == approx(201, abs=0.5)


def test_section_7_1_rescaled_wildfire_is_context_only():
    row = factor_rows()["kfcp.ipcc_wildfire"]
    assert (row.value, row.low, row.high, row.role) == (235, 235 - 122, 235 + 122, "context")


def test_fires_are_numbered_in_order_after_the_undated_ones():
    assert fires("D", fire_years=[2015, 2002], earlier_fires=1) == [(2, 73, 73), (3, 27, 27)]


def test_section_7_3c_the_assumed_first_fire_is_not_charged():
    assert assessed("D", drained_year=2016).history_tc_ha["kfcp"] == 5 * 26 + 5 * 4.5


def test_ledger_does_not_count_a_fire_in_the_initial_peak_twice():
    keys = {"start_year": 2011, "drained_year": 1996, "fire_years": [1997, 2002, 2006, 2009]}
    assert assessed("D", **keys).history_tc_ha == approx({"kfcp": 302, "ipcc": 734.7}, abs=0.05)
    assert fires("D", **keys) == [(1, 120, 0), (2, 73, 73), (3, 27, 27), (4, 27, 27)]


def test_ledger_adds_what_early_fires_burn_beyond_the_peak():
    keys = {"start_year": 2011, "drained_year": 1996}
    assert assessed("D", fire_years=[1997, 1999], **keys).history_tc_ha["kfcp"] == 238
    found = fires("D", fire_years=[1997, 1999, 2000], **keys)
    assert found == [(1, 120, 0), (2, 73, 63), (3, 27, 27)]


def test_ledger_for_class_e_holds_five_times_49():
    found = fires("E", drained_year=2000, fire_years=[2000, 2001, 2002, 2010])
    assert found == [(1, 120, 0), (2, 73, 0), (3, 73, 21), (4, 73, 73)]


@pytest.mark.parametrize(("year", "added"), [(1995, 120), (1996, 0), (2000, 0), (2001, 120)])
def test_ledger_edges_of_the_first_five_years(year, added):
    assert fires("D", drained_year=1996, fire_years=[year]) == [(1, 120, added)]


def test_ledger_adds_class_b_fires_in_full():
    assert fires("B", drained_year=1996, fire_years=[1997]) == [(1, 120, 120)]


def test_ledger_class_d_was_forest_through_its_first_fire():
    keys = {"start_year": 2005, "drained_year": 1996, "fire_years": [2002]}
    history = assessed("D", **keys).history
    assert [entry.oxidation for entry in history] == [26] * 5 + [7.9] * 2 + [4.5] * 2
    assert {entry.cover for entry in assessed("D", earlier_fires=1, **keys).history} == {"D"}


def test_ledger_has_no_oxidation_before_drainage():
    history = assessed("D", start_year=1998, drained_year=1996, fire_years=[1994]).history
    assert [(entry.year, entry.oxidation, entry.ipcc_oxidation) for entry in history] == [
        (1994, 0, 0),
        (1995, 0, 0),
        (1996, 26, 5.3),
        (1997, 26, 5.3),
    ]


def test_ledger_without_a_drained_year_holds_the_dated_fires_only():
    totals = assessed("D", fire_years=[1997, 2002]).history_tc_ha
    assert totals == approx({"kfcp": 193, "ipcc": 327.6}, abs=0.05)
    assert assessed("D").history == assessed("D", drained_year=2026).history == []


def test_a_burnt_block_with_every_input():
    block = assessed(
        "D",
        area_ha=1000,
        peat_depth_m=6.92,
        drained_year=1996,
        fire_years=[1997, 2002],
        canal_spacing_m=2600,
        canal_distance_m=200,
        distance_bands=[[50, 400], [300, 600]],
        water_table_depth_m=0.26,
    )
    names = ("class_factor", "water_table", "canal_distance", "canal_spacing", "ipcc")
    assert [round(block.routes[name], 2) for name in names] == [4.5, 4.54, 4.64, 3.81, 5.3]
    first = block.fires[0]
    assert (first.year, first.fire_number, first.fire) == (1997, 1, 120)
    assert first.ipcc_fire == approx(163.8, abs=0.05)
    assert block.next_fire_tc_ha == 27
    assert block.history_tc_ha == approx({"kfcp": 315.5, "ipcc": 486.6}, abs=0.05)
