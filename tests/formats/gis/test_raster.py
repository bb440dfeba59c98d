import tracemalloc

import numpy as np
import pytest
from rasterio import Affine

from peatdash.formats.decoding import Upload
from peatdash.formats.gis import read_raster
from tests.support.gis_files import DAM, geotiff, key, notes, projected, refusal


@pytest.mark.parametrize("options", [{}, {"BIGTIFF": "YES"}, {"ENDIANNESS": "BIG"}])
def test_no_data_scale_offset_and_points_outside(options):
    cells = np.array([[100, 200], [-1, 400]], "int16")
    raster = read_raster(geotiff(cells, nodata=-1, scale=0.01, offset=0.5, **options))
    lon = np.array([114.05, 114.15, 114.05, 113.99, 114.21, np.nan])
    lat = np.array([-2.05, -2.15, -2.15, -2.05, -2.05, -2.05])
    assert raster.sample(lon, lat) == pytest.approx([1.5, 4.5, *[np.nan] * 4], nan_ok=True)
    assert raster.sample(lon[:0], lat[:0]).shape == (0,)
    assert list(notes(raster)) == ["scaled"]


def test_a_projection_is_read_or_asked_about():
    at = projected(DAM)
    grid = Affine(100, 0, at.x - 150, 0, -100, at.y + 50)
    bare = geotiff([[1.0, 2.0]], None, grid)
    assert "EPSG:32750" in refusal(bare, read=read_raster).choices
    stated = geotiff([[1.0, 2.0]], "EPSG:32750", grid)
    for raster in (read_raster(stated), read_raster(bare, crs="EPSG:32750")):
        assert raster.sample(np.array([DAM.x]), np.array([DAM.y])) == [2]


@pytest.mark.parametrize("tiled", [True, False])
def test_every_window_gives_its_own_cells(tiled):
    cells = np.arange(1500 * 1300, dtype="int32").reshape(1500, 1300)
    raster = read_raster(geotiff(cells, grid=Affine(1e-3, 0, 114, 0, -1e-3, 0), tiled=tiled))
    row, column = np.random.default_rng(1).integers(0, cells.shape, (50, 40, 2)).T
    found = raster.sample(114 + (column + 0.5) / 1000, -(row + 0.5) / 1000)
    assert (found == cells[row, column]).all()


def test_a_national_raster_is_never_held_whole():
    size = {"width": 170_000, "height": 63_000, "tiled": True, "sparse_ok": True, "nodata": 0}
    grid = Affine(0.00027, 0, 95, 0, -0.00027, 6)
    raster = read_raster(geotiff(np.full((1, 1), 7, "uint8"), grid=grid, **size))
    tracemalloc.start()
    found = raster.sample(np.array([95.0001, 140]), np.array([5.9999, -10]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == pytest.approx([7, np.nan], nan_ok=True)
    assert peak < 20e6


@pytest.mark.parametrize(
    ("file", "problem"),
    [
        (geotiff([[1.0]], None, None), "not_placed"),
        (Upload("depth.tif", b"\x89PNG"), "not_geotiff"),
        (Upload("depth.tif", geotiff(np.ones((50, 50))).content[:900]), "damaged"),
    ],
)
def test_an_unusable_raster_is_named(file, problem):
    error = refusal(file, read=read_raster)
    assert key(error) == problem
    assert str(error).startswith("depth.tif: ")
