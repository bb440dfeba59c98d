"""Mapped bands against exact geometry: parallel canals 2,600 m apart."""

import numpy as np
import pytest
import shapely
from shapely import affinity

from peatdash.model.landscape.sampling import nearest_line
from peatdash.model.outcome import Outcome
from peatdash.science.rewetting import KFCP_LEVELS
from tests.support.site import box, canal, scenario

SPACING_M, LENGTH_M = 2600, 12_000
# t C/ha that the dams avoid in 30 years: low, middle and high, under each of `KFCP_LEVELS`.
WORKED = {
    "D": [1.13, 4.52, 16.60, 0.87, 3.50, 19.27, 0.87, 3.49, 12.28],
    "C": [4.04, 16.15, 62.10, 2.91, 11.63, 47.24, 2.91, 11.63, 44.60],
}


def between_canals(degrees, offset_m, **choices):
    """Two spacings of land, which begin `offset_m` past a canal, on a 30 m grid."""

    def turned(shape):
        return affinity.rotate(shape, degrees, origin=(0, 0)), {}

    land = shapely.box(offset_m, 0, offset_m + 2 * SPACING_M, LENGTH_M)
    places = [n * SPACING_M for n in range(4)]
    canals = [shapely.LineString([(x, -500), (x, LENGTH_M + 500)]) for x in places]
    choices = {"land_cover": "D", "cell_m": 30} | choices
    return scenario(choices, boundary=[turned(land)], canals=list(map(turned, canals)))


def dams_tc_ha(unit):
    dams = Outcome(unit).dams
    lines = [(level, line) for level in KFCP_LEVELS for line in ("low", "middle", "high")]
    return [dams.avoided_tc(*each) / unit.area_ha for each in lines]


@pytest.mark.parametrize(
    ("degrees", "offset_m"), [(0, 0), (90, 0), (0, 707), (90, 15), (1, 0), (30, 1300), (45, 0)]
)
def test_mapped_canals_give_the_dams_worked_values(degrees, offset_m):
    unit = between_canals(degrees, offset_m)
    for cover, worked in WORKED.items():
        assert dams_tc_ha(unit.with_stratum(0, land_cover=cover)) == pytest.approx(worked, rel=0.02)


@pytest.mark.parametrize("degrees", [0, 90])
def test_each_near_band_has_its_true_distance_and_share_where_the_land_ends_at_a_canal(degrees):
    (stratum,) = between_canals(degrees, 0).strata
    distances, areas = np.array([band for band in stratum.distance_bands if band[0] <= 200]).T
    assert distances == pytest.approx(np.arange(5, 200, 10), abs=0.6)
    assert areas == pytest.approx(stratum.area_ha * 10 / (SPACING_M / 2), rel=0.1)


def test_a_stratum_keeps_its_own_bank_where_a_burn_scar_ends_at_a_canal():
    """The canal is 14 m past the centres of a column of cells, so the scar covers those whole."""
    unit = scenario(
        {"cell_m": 30},
        land_cover=[box(0, 1000, code=20071)],
        burns=[box(-100, 496, year=2015)],
        canals=[canal(496)],
    )
    for stratum in unit.strata:
        bank_ha = sum(area for distance, area in stratum.distance_bands if distance <= 30)
        assert bank_ha == pytest.approx(6, rel=0.15)


def test_narrow_bands_leave_the_loss_with_no_action_as_it_was():
    fine, wide = (Outcome(between_canals(30, 707, wide_bands=each)) for each in (False, True))
    for level in KFCP_LEVELS:
        lost = wide.projection.levels[level].reference_tc
        assert fine.projection.levels[level].reference_tc == pytest.approx(lost, rel=2e-4)
    assert "coarse_bands" in [note.code for note in wide.notes]
    assert "coarse_bands" not in [note.code for note in fine.notes]


def test_a_short_piece_of_canal_does_not_hide_the_long_one_beside_it():
    line = shapely.LineString([(0, 0), (0, 30), (0, 31)])
    distance, _ = nearest_line(np.array([[2.0, 24.0]]), np.array([line]), 30)
    assert distance == pytest.approx([2])
