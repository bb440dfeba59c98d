"""A rewetted year loses the class factor, times the share of oxidation that the lift leaves."""

import random

import numpy as np
import pytest
from pytest import approx

from peatdash.science.transitions import TRANSITIONS
from tests.support import oracle
from tests.support.scenarios import hectare, run

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def course(cover, *events, **keys):
    pathway = {"name": "Way", "stratum": "Plot", "events": list(events)}
    return run(hectare(cover, **keys) | {"pathways": [pathway]}).pathways[0]


def rewet(target_m=None, year=2026):
    return {"year": year, "action": "rewet", "target_m": target_m}


def event(action, year=2026):
    return {"year": year, "action": action}


def test_worked_value_on_a_profile():
    found = course("D", rewet(0.1, 2031), years=35, canal_spacing_m=2600)
    rewetted = 30 * 4.5 * (114.3 - 23.1) / 114.3
    assert found.totals == approx({"kfcp": 22.5 + rewetted, "ipcc": 26.5 + 159 - 135.3}, abs=0.1)
    assert found.is_ceiling


@pytest.mark.parametrize("level", oracle.LEVELS)
@pytest.mark.parametrize("cover", "BCDE")
def test_rewetting_to_the_present_depth_changes_nothing(cover, level):
    keys = {"water_table_depth_m": 0.25, "water_table_year": 2012, "level": level}
    found = course(cover, rewet(0.25), **keys)
    assert found.totals == approx(course(cover, **keys).totals)
    assert not found.is_ceiling


def test_raising_acacia_a_little_loses_less_than_leaving_it():
    found = course("E", rewet(0.7), crop="acacia", water_table_depth_m=0.9)
    assert found.kfcp == approx([15 * 0.7 / 0.9] * 30)


@pytest.mark.parametrize(
    ("own", "project", "depth"),
    [
        (0.5, {"water_table_target_m": 0.2, "cropland_target_m": 0.4}, 0.5),
        (None, {"water_table_target_m": 0.2, "cropland_target_m": 0.4}, 0.4),
        (None, {"cropland_target_m": 0.4}, 0.4),
        (None, {"water_table_target_m": 0.2}, 0.2),
    ],
)
def test_cropped_land_takes_the_events_target_then_its_own_then_the_main_one(own, project, depth):
    assert course("E", rewet(own), **project).kfcp[0] == approx(15 * depth / 0.6)


def test_a_retired_plantation_takes_the_main_target_and_burnt_lands_depth():
    keys = {"water_table_target_m": 0.1, "cropland_target_m": 0.4, "water_table_depth_m": 0.9}
    found = course("E", event("abandon"), rewet(), water_table_year=2012, **keys)
    assert found.kfcp[0] == approx(4.5 * (0.932 + 2.12) / (9.32 * 0.26 + 2.12))


def test_regrowth_does_not_turn_a_measured_depth_into_a_lift():
    found = course("D", rewet(0.1), event("regrow", 2027), water_table_depth_m=0.1, years=2)
    assert found.kfcp == approx([4.5, 7.9])


@pytest.mark.parametrize("crop", oracle.WET_CROPS)
def test_a_crop_grown_wet_earns_nothing_and_is_flagged(crop):
    found = course("E", rewet(0.1), crop=crop)
    assert found.kfcp == approx([15] * 30)
    assert "pathway.wet_crop" in [note.key for note in found.notes]


def test_a_factor_of_nothing_stays_nothing():
    assert course("B", rewet(0.1), own={"kfcp.oxidation.B": 0}).totals["kfcp"] == 0


def test_water_that_rises_beneath_the_peat_earns_nothing():
    found = course("C", rewet(0.6), water_table_depth_m=0.9, peat_depth_m=0.5, years=10)
    assert found.kfcp == approx([7.9] * 10)


def test_the_share_does_not_see_the_reference_running_out_of_peat():
    found = course("E", rewet(0.3), water_table_depth_m=0.6, peat_depth_m=0.6, years=40)
    assert found.kfcp == approx([7.5] * 40)


def test_a_second_wetter_target_does_not_start_the_ramp_again():
    once = course("C", rewet(0.2), ramp_years=5)
    twice = course("C", rewet(0.2), rewet(0.1, 2036), ramp_years=5)
    assert (twice.kfcp[10:] < once.kfcp[10:]).all()


@pytest.mark.parametrize("seed", range(30))
def test_a_wetter_target_is_never_worse(seed):
    rng = random.Random(seed)
    first = cover = rng.choice("BCDE")
    others = []
    for year in sorted(rng.sample(range(2027, 2056), rng.randint(0, 3))):
        actions = [name for name, moves in TRANSITIONS.items() if cover in moves]
        action = rng.choice([name for name in actions if name != "rewet"])
        cover = TRANSITIONS[action][cover]
        others.append(event(action, year))
    keys = {
        "water_table_depth_m": rng.choice([None, rng.uniform(0, 1.2)]),
        "canal_spacing_m": rng.choice([None, rng.uniform(200, 4000)]),
        "peat_depth_m": rng.choice([None, rng.uniform(0.3, 2)]),
        "drained_year": rng.choice([1996, 2024]),
        "ramp_years": rng.randint(1, 8),
        "canal_erosion_m_yr": rng.uniform(0, 0.02),
    }
    year = rng.randint(2026, 2035)
    targets = sorted((rng.uniform(0, 0.8) for _ in range(4)), reverse=True)
    courses = [course(first, *others, **keys)]
    courses += [course(first, rewet(target, year), *others, **keys) for target in targets]
    lost_so_far = np.cumsum([[each.kfcp, each.ipcc] for each in courses], axis=2)
    assert np.diff(lost_so_far, axis=0).max() <= 1e-9
