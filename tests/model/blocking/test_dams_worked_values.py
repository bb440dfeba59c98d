"""Worked values of the dam rule, in t C/ha over 30 years, and the bundled Blok A."""

import numpy as np
import pytest
from pytest import approx

from peatdash.model import units
from peatdash.model.outcome import Outcome
from peatdash.science.rewetting import KFCP_LEVELS
from tests.support import oracle
from tests.support.scenarios import hectare, run

SPACED = {"canal_spacing_m": 2600}
SURVEYED = {
    "canal_spacing_m": 600,
    "water_table_depth_m": 0.6,
    "canal_water_depth_m": 0.8,
    "lift_length_m": 200,
}
# Class and keys; then (low, middle, high) under each KFCP level in turn.
WORKED = [
    ("D", SPACED, [(1.13, 4.52, 16.60), (0.87, 3.50, 19.27), (0.87, 3.49, 12.28)]),
    ("C", SPACED, [(4.04, 16.15, 62.10), (2.91, 11.63, 47.24), (2.91, 11.63, 44.60)]),
    (
        "C",
        SPACED | {"water_table_target_m": 0.4},
        [(1.96, 7.79, 17.15), (1.41, 5.60, 12.35), (1.41, 5.60, 12.35)],
    ),
    (
        "C",
        SPACED | {"water_table_year": 2011},
        [(4.04, 16.15, 62.10), (1.34, 5.46, 33.05), (1.34, 5.36, 18.62)],
    ),
    ("D", {}, [(0.61, 2.42, 9.32), (0.47, 1.90, 7.31), (0.47, 1.87, 7.19)]),
    ("D", SURVEYED, [(48.71, 79.64, 108.19), (37.61, 61.49, 83.53), (37.61, 61.49, 83.53)]),
]


@pytest.mark.parametrize(("cover", "keys", "values"), WORKED)
def test_worked_values_of_the_dams(cover, keys, values):
    data = hectare(cover, **({"water_table_target_m": 0.1} | keys))
    dams = run(data).dams
    lengths = oracle.lift_lengths(data["project"])
    for level, cases in zip(KFCP_LEVELS, values, strict=True):
        printed = approx(cases, rel=0.01, abs=0.005)  # or as far as the figures were rounded
        assert [dams.avoided_tc(level, line) for line in ("low", "middle", "high")] == printed
        by_oracle = [oracle.avoided_by_water(data, data["strata"][0], level, m) for m in lengths]
        assert [carbon for carbon, _ in by_oracle] == printed
    figures = dams.figures()
    answer = [values[2][1], np.min(values), np.max(values)]
    assert [figures.middle, figures.low, figures.high] == approx(answer, rel=0.01)


def test_blok_a_in_million_tonnes_of_co2():
    outcome = Outcome(units.bundled()["kfcp_blok_a"].scenario())
    middle, low, high, *ceiling = np.array(outcome.dams.figures()) * 44 / 12 / 1e6
    assert (middle, low) == approx((0.31, 0.08), abs=0.005)
    assert [high, *ceiling] == approx([4.2, 1.4, 6.6], abs=0.05)
    assert outcome.dams.count == 286
    burnt = outcome.strata[0]
    assert burnt.next_fire_tc_ha * burnt.stratum.area_ha * 44 / 12 / 1e6 == approx(3.5, abs=0.05)


def test_tier_1_leaves_the_answer_to_the_default_level():
    keys = SPACED | {"water_table_target_m": 0.1}
    assert run(hectare("D", level="ipcc", **keys)).dams.figures().middle == approx(3.49, rel=0.01)
    assert run(hectare("D", level="held", **keys)).dams.figures().middle == approx(4.52, rel=0.01)
