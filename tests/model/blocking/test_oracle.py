"""The vectorised engine against the scalar oracle, on seeded random scenarios."""

import random

import numpy as np
import pytest

from tests.support import oracle
from tests.support.scenarios import run

START = 2026
SEEDS = 6
STEPS = 120  # the oracle's cells between canal and mid-field
GEOMETRIES = ("bands", "parallel", "grid", "distance", "none")
# Classes C and D have a profile, and so the most to go wrong.
CASES = [
    (cover, geometry, seed)
    for cover in "ABCDE"
    for geometry in GEOMETRIES
    for seed in range(SEEDS if cover in "CD" else 2)
]


def sometimes(rng, chance=0.5, **keys):
    return {key: value for key, value in keys.items() if rng.random() < chance}


def random_stratum(rng, cover, geometry, name="Plot"):
    area = rng.uniform(1, 5000)
    stratum = {"name": name, "area_ha": area, "land_cover": cover} | sometimes(
        rng,
        peat_depth_m=rng.choice([rng.uniform(0.05, 0.6), rng.uniform(0.6, 8)]),
        drained_year=START - rng.choice([0, 1, 3, 4, 5, 30]),
        fire_years=rng.sample(range(1997, START), rng.randint(0, 2)),
        water_table_depth_m=rng.uniform(0, 0.9),
        water_table_year=START - rng.choice([0, 1, 8, 15, 28]),
    )
    stratum |= sometimes(rng, 0.3, canal_water_depth_m=rng.uniform(0, 1.5))
    stratum |= sometimes(rng, 0.05, blocked=False)
    stratum |= sometimes(rng, 0.6, fire_probability=rng.uniform(0, 0.3))
    stratum |= sometimes(rng, 0.2, earlier_fires=rng.randint(1, 3))
    if cover == "E":
        stratum["crop"] = rng.choice(list(oracle.IPCC_CROP))
        stratum |= sometimes(rng, converted_from="cleared")
    # A key of lower rank may be given too, and must then be passed over.
    distance = rng.uniform(0, 15) ** 3
    spacing = rng.choice([50, 600, 2600, 9000]) * rng.uniform(1, 2)
    if geometry == "distance":
        stratum["canal_distance_m"] = distance
    elif geometry == "bands":
        weights = [rng.random() for _ in range(rng.randint(1, 6))]
        stratum["distance_bands"] = [
            [rng.uniform(0, 15) ** 3, area * weight / sum(weights)] for weight in weights
        ]
        stratum |= sometimes(rng, canal_spacing_m=spacing, canal_distance_m=distance)
    elif geometry != "none":
        stratum |= {"canal_spacing_m": spacing, "canal_layout": geometry}
        stratum |= sometimes(rng, canal_distance_m=distance)
    if geometry == "bands" and rng.random() < 0.4:
        stratum["blocked_bands"] = [[x, ha * rng.random()] for x, ha in stratum["distance_bands"]]
    else:
        stratum |= sometimes(rng, 0.2, blocked_share=rng.random())
    return stratum


def random_scenario(rng, strata):
    project = sometimes(rng, 0.9, water_table_target_m=rng.uniform(0, 0.45)) | sometimes(
        rng,
        reach_m=rng.uniform(0, 1200),
        ramp_years=rng.randint(2, 12),
        fire_reduction=rng.random(),
        erosion_reduction=rng.random(),
        cropland_target_m=rng.uniform(0, 0.6),
        lift_length_m=rng.uniform(20, 500),
    )
    return {
        "start_year": START,
        "years": rng.choice([1, 7, 30, 30, 45, 100]),
        "strata": strata,
        "project": project,
        "reference": sometimes(rng, canal_erosion_m_yr=rng.uniform(0, 0.02)),
        "costs": sometimes(rng, head_per_dam_m=rng.uniform(0.05, 1)),
    }


def expected(data, level):
    """With the axes (oxidation, fire or all gases, year, reference or project)."""
    total = 0
    for stratum in data["strata"]:
        lines = [oracle.line(data, stratum, level, project, STEPS) for project in (False, True)]
        total += stratum["area_ha"] * np.transpose(lines)
    return total


def area_of(data):
    return sum(stratum["area_ha"] for stratum in data["strata"])


def assert_target_met_agrees(data):
    projection = run(data).projection
    for level in oracle.LEVELS:
        lines = projection.levels[level]
        want = expected(data, level)
        close = {"rel": 0.01 if level == "ipcc" else 0.003, "abs": 0.02 * area_of(data)}
        running = np.cumsum([lines.oxidation_tc, lines.fire_tc], axis=1)
        assert running == pytest.approx(want[:2].cumsum(axis=1), **close), level
        reference, project = want[:2].sum(axis=(0, 1))
        assert lines.avoided_tc == pytest.approx(reference - project, **close), level
        assert lines.strata_tc.sum(axis=0) == pytest.approx([reference, project], **close), level
        gases = projection.gas_levels[level].yearly_tc.cumsum(axis=0)
        assert gases == pytest.approx(want[2].cumsum(axis=0) * 12 / 44, **close), level


def assert_dams_agree(data):
    dams = run(data).dams
    lengths = (*oracle.lift_lengths(data["project"]), None)
    close = {"rel": 0.01, "abs": 0.02 * area_of(data)}
    for level in oracle.KFCP_LEVELS:
        for line, length in zip(("low", "middle", "high", "ceiling"), lengths, strict=True):
            carbon, co2e = sum(
                each["area_ha"]
                * np.array(oracle.avoided_by_water(data, each, level, length, STEPS))
                for each in data["strata"]
            )
            found = [dams.avoided_tc(level, line, all_gases) for all_gases in (False, True)]
            assert found == pytest.approx([carbon, co2e * 12 / 44], **close), (level, line)


@pytest.mark.parametrize(("cover", "geometry", "seed"), CASES)
def test_the_target_met_agrees_with_the_oracle(cover, geometry, seed):
    rng = random.Random(f"{cover} {geometry} {seed}")
    assert_target_met_agrees(random_scenario(rng, [random_stratum(rng, cover, geometry)]))


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("cover", "CD")
def test_dams_and_their_ceiling_agree_with_the_oracle(cover, geometry, seed):
    rng = random.Random(f"dams {cover} {geometry} {seed}")
    data = random_scenario(rng, [random_stratum(rng, cover, geometry)])
    data["project"]["water_table_target_m"] = rng.uniform(0, 0.25)  # wet enough to lift most land
    assert_dams_agree(data | {"years": min(data["years"], 30)})


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("crop", oracle.IPCC_CROP)
def test_cropped_land_agrees_with_the_oracle(crop, seed):
    rng = random.Random(f"{crop} {seed}")
    stratum = random_stratum(rng, "E", rng.choice(GEOMETRIES)) | {"crop": crop}
    data = random_scenario(rng, [stratum])
    assert_target_met_agrees(data)
    ends = [oracle.cropland(data, stratum, on_burnt_line) for on_burnt_line in (True, False)]
    carbon, co2e = stratum["area_ha"] * np.transpose(ends)
    cropland = run(data).cropland
    assert cropland.avoided_tc(False) == pytest.approx(sorted(carbon), abs=1e-4)
    assert cropland.avoided_tc(True) == pytest.approx(sorted(co2e * 12 / 44), abs=1e-4)


@pytest.mark.parametrize("seed", range(2))
def test_strata_computed_together_agree_with_the_oracle(seed):
    rng = random.Random(seed)
    kinds = [(cover, geometry) for cover in "ABCDE" for geometry in GEOMETRIES] * 2
    strata = [random_stratum(rng, *kind, name=f"Plot {n}") for n, kind in enumerate(kinds)]
    data = random_scenario(rng, strata) | {"years": 10}
    data["project"]["water_table_target_m"] = rng.uniform(0, 0.3)
    assert_target_met_agrees(data)
    assert_dams_agree(data)
