"""Cases in which a simpler rule would credit more than the water can earn. Each is one hectare."""

import pytest
from pytest import approx

from peatdash.model import units
from peatdash.model.outcome import Outcome
from peatdash.science.rewetting import KFCP_LEVELS
from tests.support.scenarios import hectare, levels, run

CO2 = 44 / 12


def test_blok_a_does_not_start_with_the_water_of_fifteen_years_before():
    scenario = units.bundled()["kfcp_blok_a"].scenario()
    residual = Outcome(scenario).projection.levels["adjusting_residual"]
    assert residual.avoided_tc * CO2 == approx(1.4e6, abs=0.05e6)


def test_a_few_dams_far_apart_do_not_reach_the_target():
    scenario = units.bundled()["kfcp_blok_a"].scenario()
    usual = Outcome(scenario).dams
    sparse = Outcome(scenario.changed(costs={"head_per_dam_m": 2})).dams
    assert sparse.count == 43
    assert sparse.figures().middle < usual.figures().middle / 4
    assert sparse.figures().ceiling_high == approx(usual.figures().ceiling_high)


def test_a_millimetre_of_lift_does_not_stop_the_canals_eroding():
    keys = {"water_table_depth_m": 0.4, "water_table_target_m": 0.399}
    for level in KFCP_LEVELS:
        eroding = levels("D", canal_erosion_m_yr=0.02, **keys)[level]
        assert eroding.avoided_tc * CO2 == approx(1, abs=0.25)


@pytest.mark.parametrize(("crop", "factor"), [("sago", 1.5), ("rice", 9.4)])
def test_a_crop_grown_wet_loses_its_own_factor_and_avoids_nothing(crop, factor):
    found = levels("E", crop=crop, water_table_target_m=0.1)
    for level in KFCP_LEVELS:
        assert (found[level].reference_tc, found[level].avoided_tc) == approx((30 * factor, 0))


@pytest.mark.parametrize("cover", "CDE")
def test_water_that_rises_beneath_the_peat_earns_nothing(cover):
    keys = {"water_table_depth_m": 0.9, "water_table_target_m": 0.6, "peat_depth_m": 0.5}
    outcome = run(hectare(cover, years=10, **keys))
    assert [lines.avoided_tc for lines in outcome.projection.levels.values()] == [0] * 4
    assert "depth_below_peat" in [note.code for note in outcome.notes]


def test_on_thin_peat_the_cap_takes_a_benefit_that_is_only_a_delay():
    keys = {"water_table_depth_m": 0.9, "water_table_target_m": 0.6, "peat_depth_m": 1.5}
    cropland = run(hectare("E", **keys)).cropland
    assert cropland.avoided_tc()[1] * CO2 == approx(810)
    # By the gentler burnt-land line, the last 3 t C of the peat outlast the century.
    assert cropland.avoided_tc(capped=True) == approx((0, 1.5 * 516.2 - 100 * 7.712), abs=1e-6)


def test_the_dams_are_capped_where_the_peat_runs_out_anyway_and_only_there():
    keys = {"water_table_depth_m": 0.9, "water_table_target_m": 0.6, "level": "held"}
    thin = run(hectare("C", peat_depth_m=1.5, **keys)).dams
    assert thin.figures().middle > 1
    assert thin.figures(capped=True).middle == approx(0, abs=1e-6)
    deep = run(hectare("C", peat_depth_m=7, **keys)).dams
    assert deep.figures(capped=True) == deep.figures()


@pytest.mark.parametrize("cover", "CDE")
def test_methane_takes_no_step_at_30_cm(cover):
    def avoided_tco2e(target):
        data = hectare(cover, water_table_depth_m=0.35, water_table_target_m=target)
        found = run(data).projection.gas_levels
        return [found[level].avoided_tc * CO2 for level in KFCP_LEVELS]

    assert avoided_tco2e(0.3) == approx(avoided_tco2e(0.3001), abs=0.5)


def test_dipwells_narrow_the_interval_and_a_guess_does_not():
    def width(**keys):
        data = hectare("D", water_table_depth_m=0.4, water_table_target_m=0.3, **keys)
        low, high = run(data).sample(400).interval("held", all_gases=False)
        return high - low

    assert width(water_table_error_m=0.01) < 0.5 * width()


def test_a_depth_far_past_those_measured_is_flagged():
    def codes(depth):
        return [note.code for note in run(hectare("C", water_table_depth_m=depth)).notes]

    assert "beyond_measured_depth" in codes(1.4)
    assert "beyond_measured_depth" not in codes(0.5)


def test_fire_prevention_stays_out_of_what_the_dams_avoid():
    keys = {"canal_spacing_m": 2600, "water_table_target_m": 0.1, "fire_probability": 0.1}
    prevented = run(hectare("D", fire_reduction=0.5, **keys))
    assert prevented.projection.levels["held"].avoided_fire_tc > 0
    assert prevented.dams.figures() == run(hectare("D", **keys)).dams.figures()


@pytest.mark.parametrize("year", [2012, 2026])
def test_water_beneath_thin_peat_is_still_deeper_than_the_legal_limit(year):
    thin = {"peat_depth_m": 0.3, "water_table_depth_m": 1.0, "water_table_year": year}
    assert run(hectare("C", **thin)).deeper_with_dams[0] == approx([1, 1])
