"""A block follows the rules of a class E stratum of the same land."""

import random

import pytest
from pytest import approx

from peatdash.model.estate.check import EstateCheck
from peatdash.model.estate.strata import as_strata
from peatdash.model.outcome import Outcome
from peatdash.model.scenario import Scenario
from peatdash.present.estate import overview
from peatdash.science.gases import GWP_SETS, LAND_SOURCES
from peatdash.science.ipcc import CROPS
from peatdash.science.plantation import PEAT_RELATIONS
from peatdash.text import Say


def check(target=None, *, relation="couwenberg", gwp="AR5", **keys):
    block = {"name": "Plot", "area_ha": 1, "crop": "oil_palm"} | keys
    scenario = Scenario.check(
        {
            "start_year": 2026,
            "years": 1,
            "strata": [{"name": "Forest", "area_ha": 1, "land_cover": "C"}],
            "project": {"water_table_target_m": target},
            "accounting": {"gwp": gwp},
            "estate": {"blocks": [block], "water_table_target_m": target, "relation": relation},
        }
    )
    return EstateCheck(scenario, scenario.estate)


def answer(estate):
    return " ".join(overview.headline(estate, Say()).lines)


def assert_earns_nothing(estate):
    (now,), (after,) = estate.now, estate.after
    assert after.depth_m < now.depth_m
    assert after.loss_tc == now.loss_tc
    assert "avoids no peat loss. The notes say why" in answer(estate)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("crop", CROPS)
def test_a_stratum_and_a_block_of_the_same_land_have_the_same_gases(crop, seed):
    rng = random.Random(f"{crop} {seed}")
    estate = check(
        rng.uniform(0, 0.5),
        gwp=rng.choice(GWP_SETS),
        crop=crop,
        water_table_depth_m=rng.choice([rng.uniform(-0.1, 0.35), rng.uniform(0.35, 1.2)]),
        peat_depth_m=rng.choice([None, rng.uniform(0.15, 0.6), 5]),
        drained_year=rng.choice([None, 2000, 2021, 2022]),
        planted_year=rng.choice([None, 2005, 2024]),
    )
    stratum = Outcome(as_strata(estate.scenario, estate.estate, "Same land")).projection
    for line, (block,) in enumerate((estate.now, estate.after)):
        expected = {source: stratum.sources_tco2e["held"][source][line] for source in LAND_SOURCES}
        assert block.gases_tco2e == approx(expected)


def test_oil_palm_at_10_cm_has_the_same_gases_whether_it_is_there_or_is_raised_to_it():
    there = check(water_table_depth_m=0.1).now[0]
    raised = check(0.1, water_table_depth_m=0.6).after[0]
    assert there.gases_tco2e == approx(raised.gases_tco2e)
    assert there.peat_tco2e == approx(15.3, abs=0.05)


@pytest.mark.parametrize("relation", PEAT_RELATIONS)
def test_methane_follows_depth_with_no_step(relation):
    def methane(target):
        estate = check(target, relation=relation, water_table_depth_m=0.35)
        return estate.after[0].gases_tco2e["ch4_land"]

    rewetted = 0.041 * 16 / 12 * 0.98 * 28
    expected = [0, 0, rewetted / 2, rewetted, rewetted]
    assert [methane(target) for target in (0.31, 0.3, 0.2, 0.1, 0)] == approx(expected)


def test_water_that_rises_beneath_the_peat_earns_nothing():
    estate = check(0.6, water_table_depth_m=0.9, peat_depth_m=0.5)
    assert_earns_nothing(estate)
    assert estate.now[0].loss_tc["couwenberg"] * 44 / 12 == approx(45)
    assert estate.sinking_after[0].peat_years == estate.sinking[0].peat_years
    assert "The water table lies beneath the peat in Plot" in answer(estate)


@pytest.mark.parametrize(("crop", "factor"), [("sago", 1.5), ("rice", 9.4)])
def test_a_crop_grown_wet_takes_its_own_factor_and_earns_nothing(crop, factor):
    estate = check(0.1, crop=crop, water_table_depth_m=0.6)
    assert_earns_nothing(estate)
    assert [estate.now[0].loss_tc[relation] for relation in PEAT_RELATIONS] == [factor] * 4
    assert "Sago or rice: Plot" in answer(estate)
    assert "extrapolated" not in str(overview.exhibits(estate.scenario, Say()))


def test_nothing_is_claimed_just_after_drainage_but_replanting_is_no_bar():
    new = check(0.4, water_table_depth_m=0.6, drained_year=2024)
    assert_earns_nothing(new)
    assert "Drained in the last five years: Plot" in answer(new)
    replanted = check(0.4, water_table_depth_m=0.6, drained_year=2000, planted_year=2024)
    assert replanted.after[0].loss_tc["couwenberg"] * 44 / 12 == approx(36)


@pytest.mark.parametrize(("depth", "loss"), [(0.05, 11), (0.6, 0), (None, 0)])
def test_tier_1_credits_rewetting_unless_the_water_is_known_not_to_rise(depth, loss):
    assert check(water_table_depth_m=depth, plan="rewet").after[0].loss_tc["ipcc"] == loss
