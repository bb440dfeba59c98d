"""The invented example, and real public files where they are at hand."""

import json

import numpy as np
import pytest
import shapely
from pyproj import Geod

from peatdash.formats.gis import files_at, read_layer, read_raster
from peatdash.paths import DATA_DIR
from tests.support.gis_files import hectares, notes, projected

EXAMPLE = DATA_DIR / "examples" / "landscape"


def example(name, kind="polygon"):
    path = EXAMPLE / f"{name}.geojson"
    assert "Invented" in json.loads(path.read_bytes())["description"]
    layer = read_layer(files_at(path), kind)
    assert not layer.notes
    return projected(layer.shapes), layer.fields


@pytest.fixture
def sample(samples):
    return lambda name, kind="polygon": read_layer(files_at(samples / name), kind)


def test_the_example_hangs_together():
    assert sum(file.stat().st_size for file in EXAMPLE.iterdir()) < 150_000
    land = shapely.union_all(example("units")[0])
    cover, fields = example("land_cover")
    codes = np.array(fields["klhk_code"])
    canals = shapely.union_all(example("canals", "line")[0])
    assert land.area / 1e4 == pytest.approx(25_000, rel=0.05)
    assert shapely.area(cover).sum() == pytest.approx(land.area, rel=1e-4)
    assert land.contains(shapely.union_all(example("peat")[0]))
    assert shapely.distance(example("dams", "point")[0], canals).max() < 2
    assert (shapely.union_all(cover[codes == 20051]) - canals.buffer(1500)).area > 1e7
    open_land = shapely.union_all(cover[np.isin(codes, (2014, 20071))])
    assert shapely.within(example("burns")[0], open_land).all()


def test_siak(sample, samples):
    cover = sample("siak/LC_2018_clip.shp")
    assert hectares(cover.shapes) == pytest.approx(115_131, abs=1)
    timber = np.array(cover.fields["PL_18_ID"]) == 2006
    assert hectares(cover.shapes[timber]) == pytest.approx(27_633, abs=1)
    canals = sample("siak/Canal_Riau_clip.shp", "line").shapes
    assert sum(map(Geod(ellps="WGS84").geometry_length, canals)) == pytest.approx(1593e3, abs=1e3)
    dams = sample("siak/Canal_block.shp", "point")
    assert (len(dams.shapes), list(notes(dams))) == (57, ["taken_as_degrees"])
    depth = read_raster(files_at(samples / "siak" / "Peattypedepth_clip.tif")[0])
    classes = depth.sample(*shapely.get_coordinates(canals).T)
    assert np.isin(classes, range(2, 9)).mean() > 0.9


def test_national_layers(sample):
    peat = sample("national/Indonesia_peat_lands.json")
    assert (len(peat.shapes), notes(peat)) == (1524, {"repaired": 61})
    assert hectares(peat.shapes) == pytest.approx(14.96e6, rel=1e-3)
    assert len(sample("national/khg.geojson").shapes) == 108
    assert len(sample("national/riau_geoboundaries_adm2.geojson").shapes) == 12
