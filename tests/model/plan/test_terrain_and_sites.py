"""One canal, 2.95 km long, runs north along x = 500."""

import numpy as np
import pytest
import shapely
from pyproj import Proj

from peatdash.model.plan.sites import sited_canals
from peatdash.present import caveats
from peatdash.text import Say
from tests.support.site import box, line, map_layers, terrain
from tests.support.works import SHRUB, on, planned

KM = 2.95


def work_on(height_m=None, **more):
    layers = map_layers(
        {"cell_m": 100},
        terrain=terrain(height_m) if height_m else None,
        land_cover=[box(0, 1000, code=SHRUB)],
        canals=[line((500, 0), (500, 1000 * KM))],
        **more,
    )
    return planned(on(layers), 1000)


def northings(work):
    (sited,) = sited_canals(work.drawn)
    x, y = Proj(proj="laea", lon_0=114, lat_0=-2, ellps="WGS84")(*sited.sites.T)
    assert x == pytest.approx(500, abs=1)
    return list(y)


def said(work):
    return " ".join(caveats.worded(work.outcome.notes, Say()))


def test_with_no_terrain_sites_are_evenly_spaced():
    assert northings(work_on()) == pytest.approx([295, 885, 1475, 2065, 2655], abs=1)


def test_a_standing_dam_takes_the_place_of_the_nearest_site():
    logged_twice = [(shapely.Point(520, 1400), {}), (shapely.Point(523, 1404), {})]
    dams = [*logged_twice, (shapely.Point(900, 300), {})]
    assert northings(work_on(dams=dams)) == pytest.approx([295, 885, 2065, 2655], abs=1)


@pytest.mark.parametrize(
    ("height_m", "slope", "dams"),
    [
        (lambda x, y: 5 - y / 1000, 1.0, 10),
        (lambda x, y: 5 + x / 100, 0.1, 1),  # across the slope, and so at the floor
        (lambda x, y: 5 - abs(y - 983) / 1000, 1.0, 10),  # over a dome
        (lambda x, y: 5 - abs(y - 1475) / 1000, 1.0, 10),  # its crest in the middle of a stretch
        (lambda x, y: 9 - y / 4000 + 0.15 * np.sin(y * 7.3), 0.25, 3),  # rough
    ],
)
def test_a_canal_takes_its_own_smoothed_slope(height_m, slope, dams):
    work = work_on(height_m)
    assert work.scenario.plan.canals[0].slope_m_km == pytest.approx(slope, rel=0.15)
    assert work.outcome.dams.count == dams
    assert "gaps" not in said(work)
    assert "shows as flat" in said(work)


def test_a_hummock_adds_no_dam():
    knots = ([0, 983, 1967, 2950], [5.0, 4.3, 4.5, 3.85])
    assert work_on(lambda x, y: np.interp(y, *knots)).outcome.dams.count == 4


def test_sites_stand_at_equal_steps_of_fall_from_the_top():
    knots = ([0, 983, 2950], [2.0, 3.75, 4.35])
    heights = np.interp(northings(work_on(lambda x, y: np.interp(y, *knots))), *knots)
    assert np.diff(heights) == pytest.approx([-2.35 / 8] * 7, abs=0.02)


@pytest.mark.parametrize("missing", [np.nan, -32768, 9999, 0])
def test_a_gap_takes_the_stated_slope_and_says_so(missing):
    work = work_on(lambda x, y: np.where(y < 983, 5 - y / 500, missing))
    assert work.outcome.dams.count == 10  # 1.97 m of fall where it is known, and 0.98 m after that
    assert "Those 1.97 km take the stated slope of 0.5 m/km" in said(work)


def test_a_model_of_another_place_changes_nothing_and_says_so():
    work = work_on(lambda x, y: np.where(x > 3000, 5.0, np.nan))
    assert work.outcome.dams.count == 5
    assert "terrain.tif: it covers no stretch of any canal" in said(work)


def test_a_model_in_centimetres_is_doubted():
    assert "Check that it is in metres" in said(work_on(lambda x, y: 500 - y / 40))


def test_a_seam_is_doubted():
    assert "steeper than 10 m/km" in said(work_on(lambda x, y: np.where(y < 500, 25, 5.0)))
