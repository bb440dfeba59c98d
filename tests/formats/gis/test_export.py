import json
from datetime import date, datetime

import numpy as np
import pyogrio
import pytest
import shapely

from peatdash.formats.decoding import Upload
from peatdash.formats.gis import read_layer, write_geojson, write_geopackage
from tests.support.gis_files import CANAL, OTHER_PLOT, PLOT, layer_of

FIELDS = {
    "name": ["007", None],
    "year": [None, 2019],
    "loss": [np.float64(1.5), 2],
    "blocked": [True, None],
    "nothing": [None, None],
    "fid": ["a", "a"],
    "geom": ["Kapuas – Barito", "1.200"],
}


def test_a_geopackage_keeps_layers_types_and_gaps(tmp_path):
    fields = {**FIELDS, "day": [date(2019, 9, 1), None], "seen": [None, datetime(2019, 9, 1, 6)]}
    units = layer_of("Unit", "polygon", PLOT, shapely.MultiPolygon([OTHER_PLOT]), **fields)
    canals = layer_of("unit", "line", CANAL, a=[1], A=[2])
    content = write_geopackage([units, canals, layer_of("dams", "point", name=[])])
    (tmp_path / "a.gpkg").write_bytes(content)
    assert dict(pyogrio.list_layers(tmp_path / "a.gpkg")) == {
        "Unit": "MultiPolygon",
        "unit_2": "LineString",
        "dams": "Point",
    }
    back = read_layer([Upload("a.gpkg", content)], "polygon")
    assert shapely.equals(back.shapes, units.shapes).all()
    assert back.fields == fields
    assert read_layer([Upload("a.gpkg", content)], "line").fields == {"a": [1], "A_2": [2]}


def test_geojson_is_strict_json_with_rings_wound_as_the_standard_asks():
    fields = {**FIELDS, "gap": [float("nan"), np.int64(1)], "day": [date(2019, 9, 1), None]}
    content = write_geojson(layer_of("Unit", "polygon", PLOT.reverse(), OTHER_PLOT, **fields))
    assert json.loads(content, parse_constant=pytest.fail)["name"] == "Unit"
    back = read_layer([Upload("a.geojson", content)], "polygon")
    assert back.shapes[0].exterior.is_ccw
    assert back.fields == {**FIELDS, "gap": [None, 1], "day": ["2019-09-01", None]}
