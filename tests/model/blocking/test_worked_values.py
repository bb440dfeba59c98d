"""Worked values, closed forms and single rules of the canal-blocking model, in t C/ha."""

import math

import numpy as np
import pytest
from pytest import approx

from peatdash.science.rewetting import KFCP_LEVELS, LEVELS
from tests.support import oracle
from tests.support.scenarios import hectare, levels, run

RISKS = {
    "fire_probability": 0.1,
    "fire_reduction": 0.5,
    "ramp_years": 3,
    "canal_erosion_m_yr": 0.005,
}
DATED = {"water_table_year": 2011}  # 15 years before the start
NO_EROSION = RISKS | {"erosion_reduction": 1}
# Class, target, years and other keys; then (reference, avoided) under each level in turn.
WORKED = [
    ("D", 0.2, 30, {}, [(114.3, 8.1), (80.8, 6.2), (88.9, 6.2), (159, 49.7)]),
    ("D", 0.1, 30, {}, [(114.3, 23.1), (80.8, 29.8), (88.9, 16.6), (159, 135.3)]),
    ("D", 0.1, 30, {"reach_m": 600}, [(114.3, 12.2), (80.8, 9.8), (88.9, 9.4), (159, 73.4)]),
    ("C", 0.4, 30, {}, [(229.9, 20.2), (165.5, 14.5), (165.5, 14.5), (159, 0)]),
    ("C", 0.1, 100, {}, [(766.5, 366.4), (209.1, 157.5), (370.4, 81.7), (530, 530)]),
    ("D", 0.1, 30, DATED, [(114.3, 23.1), (41.0, 8.6), (72.4, 4.2), (159, 135.3)]),
    ("C", 0.1, 30, RISKS, [(401.4, 157.2), (328.8, 111.0), (328.8, 111.0), (650.4, 399.4)]),
    ("C", 0.1, 30, NO_EROSION, [(401.4, 157.2), (328.8, 169.5), (328.8, 113.1), (650.4, 399.4)]),
]


@pytest.mark.parametrize(("cover", "target", "years", "keys", "values"), WORKED)
def test_worked_values_at_2600_m(cover, target, years, keys, values):
    data = hectare(cover, years=years, water_table_target_m=target, canal_spacing_m=2600, **keys)
    found = run(data).projection.levels
    for level, pair in zip(LEVELS, values, strict=True):
        printed = approx(pair, abs=0.06)
        assert (found[level].reference_tc, found[level].avoided_tc) == printed, level
        lines = [oracle.line(data, data["strata"][0], level, line) for line in (False, True)]
        reference, project = (sum(year.oxidation + year.fire for year in each) for each in lines)
        assert (reference, reference - project) == printed, level


def test_worked_value_of_avoided_fire():
    found = levels("C", water_table_target_m=0.1, canal_spacing_m=2600, **RISKS)
    assert [found[level].avoided_fire_tc for level in KFCP_LEVELS] == approx([73.5] * 3, abs=0.05)


@pytest.mark.parametrize(("cover", "depth", "years"), [("D", 0.26, 42.2), ("C", 0.43, 44.9)])
def test_closed_forms_of_equilibrium(cover, depth, years):
    a, b = oracle.DEPTH_LINE[cover]
    exact = 516.2 / a * math.log1p(a * depth / b)  # the years that the surface takes to sink
    assert exact == approx(years, abs=0.05)
    found = levels(cover, years=100, water_table_depth_m=depth)
    assert np.count_nonzero(found["adjusting"].yearly_tc[:, 0]) == math.ceil(years)
    assert found["adjusting"].reference_tc == approx(516.2 * depth)
    assert found["adjusting_residual"].reference_tc == approx(516.2 * depth + b * (100 - exact))


@pytest.mark.parametrize("cover", "CD")
def test_a_lift_made_at_once_avoids_the_carbon_in_the_lift(cover):
    data = hectare(cover, years=100, canal_spacing_m=2600, water_table_target_m=0.15)
    places = oracle.spread(data["strata"][0], 1000)
    lift = sum(share * max(0, oracle.depth_at(cover, x) - 0.15) for x, share in places)
    projection = run(data).projection
    assert projection.mean_lift_m[0] == approx(lift, rel=1e-4)
    assert projection.levels["adjusting"].avoided_tc == approx(516.2 * lift, rel=1e-4)


def test_a_given_depth_sets_the_mean_of_the_profile():
    for keys in ({"canal_spacing_m": 2600}, {"canal_distance_m": 200}, {"canal_distance_m": 9000}):
        found = levels("D", water_table_depth_m=0.5, **keys)
        assert found["held"].reference_tc == approx(30 * (9.32 * 0.5 + 2.12), rel=1e-5)


def test_standing_water_projects_as_water_at_the_surface():
    found = levels("D", water_table_depth_m=-0.2, canal_spacing_m=2600, water_table_target_m=0)
    assert [found[level].project_tc for level in LEVELS] == approx([63.6, 0, 63.6, 159])


def test_class_e_is_held_under_every_kfcp_level():
    found = levels("E", water_table_target_m=0.1, canal_erosion_m_yr=0.01, reach_m=100)
    for level in KFCP_LEVELS:
        assert found[level].reference_tc == approx(30 * 54 * 12 / 44)
        assert found[level].project_tc == approx(30 * (9.32 * 0.1 + 2.12))


def test_rewetting_class_b_earns_nothing_except_under_tier_1():
    found = levels("B", water_table_target_m=0.1)
    assert [found[level].project_tc for level in LEVELS] == approx([118.5] * 3 + [0])
    assert [found[level].avoided_tc for level in LEVELS] == approx([0, 0, 0, 159])


def test_class_a_loses_nothing_and_never_burns():
    found = levels("A", fire_probability=1, water_table_depth_m=0.5, water_table_target_m=0)
    assert [(each.reference_tc, each.project_tc) for each in found.values()] == [(0, 0)] * 4


@pytest.mark.parametrize(("target", "avoided"), [(0.3, 5.3 * 28.5), (0.301, 0)])
def test_tier_1_rewets_in_steps_and_only_to_30_cm(target, avoided):
    found = levels("C", water_table_target_m=target, ramp_years=4)
    assert found["ipcc"].avoided_tc == approx(avoided)


@pytest.mark.parametrize(("cover", "peak"), oracle.PEAK.items())
def test_nothing_is_claimed_in_the_first_five_years(cover, peak):
    found = levels(cover, drained_year=2024, water_table_target_m=0.1, **RISKS)
    for level in KFCP_LEVELS:
        assert found[level].yearly_tc[:3].tolist() == [[peak, peak]] * 3
        assert found[level].fire_tc[3, 0] > found[level].fire_tc[3, 1] > 0


def test_a_fire_every_year_runs_through_the_fire_numbers_and_turns_forest_to_burnt_land():
    held = levels("C", years=4, fire_probability=1, water_table_depth_m=0.5)["held"]
    assert held.fire_tc[:, 0] == approx([120, 73, 27, 27])
    assert held.oxidation_tc[:, 0] == approx([8.805, 6.78, 6.78, 6.78])


def test_saved_forest_shows_as_negative_avoided_oxidation():
    held = levels("C", fire_probability=0.1, fire_reduction=1)["held"]
    assert held.avoided_oxidation_tc < 0 < held.avoided_fire_tc


def test_the_last_peat_goes_to_oxidation_first():
    held = levels("B", years=3, peat_depth_m=0.25, fire_probability=1)["held"]
    assert held.oxidation_tc[:, 0] == approx([3.95, 4.5, 0])
    assert held.fire_tc[:, 0] == approx([120, 0.25 * 516.2 - 128.45, 0])
    assert held.depleted_year.tolist() == [[2027, 2027]]


def test_variants_leave_out_fire_prevention_and_set_the_reach():
    outcome = run(
        hectare(
            "D",
            canal_spacing_m=2600,
            water_table_target_m=0.1,
            reach_m=10,
            fire_probability=0.1,
            fire_reduction=1,
        )
    )
    variants = (outcome.water_alone, outcome.within_usual_reach)
    avoided = [variant.levels["held"].avoided_tc for variant in variants]
    assert avoided == approx([0, 12.2], abs=0.05)
    assert outcome.dams.avoided_tc("held", "ceiling") == approx(23.1, abs=0.05)
    assert outcome.projection.levels["held"].avoided_fire_tc > 0
