"""The vectorised engine against the scalar oracle, on seeded random scenarios."""

import random

import numpy as np
import pytest

from tests.support import oracle
from tests.support.scenarios import run

START = 2026
GEOMETRIES = ("bands", "parallel", "grid", "distance", "none")
# Classes C and D have a profile, and so the most to go wrong.
CASES = [
    (cover, geometry, seed)
    for cover in "ABCDE"
    for geometry in GEOMETRIES
    for seed in range(12 if cover in "CD" else 3)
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
    )
    stratum |= sometimes(rng, 0.6, fire_probability=rng.uniform(0, 0.3))
    stratum |= sometimes(rng, 0.2, earlier_fires=rng.randint(1, 3))
    if cover == "E":
        stratum["crop"] = rng.choice(list(oracle.IPCC_CROP))
        stratum |= sometimes(rng, converted_from="cleared")
    # A key of lower rank may be given too, and must then be passed over.
    distance = rng.uniform(0, 3500)
    spacing = rng.choice([50, 600, 2600, 9000]) * rng.uniform(1, 2)
    if geometry == "distance":
        stratum["canal_distance_m"] = distance
    elif geometry == "bands":
        weights = [rng.random() for _ in range(rng.randint(1, 6))]
        stratum["distance_bands"] = [
            [rng.uniform(0, 60) ** 2, area * weight / sum(weights)] for weight in weights
        ]
        stratum |= sometimes(rng, canal_spacing_m=spacing, canal_distance_m=distance)
    elif geometry != "none":
        stratum |= {"canal_spacing_m": spacing, "canal_layout": geometry}
        stratum |= sometimes(rng, canal_distance_m=distance)
    return stratum


def random_scenario(rng, strata):
    project = sometimes(rng, 0.9, water_table_target_m=rng.uniform(0, 0.45)) | sometimes(
        rng,
        reach_m=rng.uniform(0, 1200),
        ramp_years=rng.randint(2, 12),
        fire_reduction=rng.random(),
    )
    return {
        "start_year": START,
        "years": rng.choice([1, 7, 30, 30, 45, 100]),
        "strata": strata,
        "project": project,
        "reference": sometimes(rng, canal_erosion_m_yr=rng.uniform(0, 0.02)),
    }


def expected(data, level):
    """t C, with the axes (oxidation or fire, year, reference or project)."""
    return sum(
        stratum["area_ha"]
        * np.stack([oracle.line(data, stratum, level, project) for project in (False, True)], -1)
        for stratum in data["strata"]
    )


def assert_agrees(data):
    projection = run(data).projection
    floor = 0.02 * sum(stratum["area_ha"] for stratum in data["strata"])
    for level in oracle.LEVELS:
        lines = projection.levels[level]
        want = expected(data, level)
        close = {"rel": 0.01 if level == "ipcc" else 0.003, "abs": floor}
        running = np.cumsum([lines.oxidation_tc, lines.fire_tc], axis=1)
        assert running == pytest.approx(want.cumsum(axis=1), **close), level
        reference, project = want.sum(axis=(0, 1))
        assert lines.avoided_tc == pytest.approx(reference - project, **close), level
        assert lines.strata_tc.sum(axis=0) == pytest.approx([reference, project], **close), level


@pytest.mark.parametrize(("cover", "geometry", "seed"), CASES)
def test_one_stratum_agrees_with_the_oracle(cover, geometry, seed):
    rng = random.Random(f"{cover} {geometry} {seed}")
    assert_agrees(random_scenario(rng, [random_stratum(rng, cover, geometry)]))


@pytest.mark.parametrize("seed", range(3))
def test_strata_computed_together_agree_with_the_oracle(seed):
    rng = random.Random(seed)
    kinds = [(cover, geometry) for cover in "ABCDE" for geometry in GEOMETRIES] * 2
    strata = [random_stratum(rng, *kind, name=f"Plot {n}") for n, kind in enumerate(kinds)]
    assert_agrees(random_scenario(rng, strata) | {"years": 15})
