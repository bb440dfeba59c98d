"""Small layers drawn in metres, on a site whose areas and distances can be worked by hand."""

import json

import shapely
from pyproj import Proj

from peatdash.formats.decoding import Upload
from peatdash.inputs.map_layers import MapLayers
from peatdash.model.landscape.choices import WHOLE, Choices
from peatdash.model.scenario import Scenario
from tests.support.scenarios import hectare

SETTINGS = Scenario.check(hectare("D", water_table_target_m=0.1))


def geojson(*features, latitude=-2):
    proj = Proj(proj="laea", lon_0=114, lat_0=latitude, ellps="WGS84")

    def feature(shape, fields):
        placed = shapely.transform(shape, lambda x, y: proj(x, y, inverse=True), interleaved=False)
        return {"type": "Feature", "geometry": placed.__geo_interface__, "properties": fields}

    listed = [feature(*each) for each in features]
    return json.dumps({"type": "FeatureCollection", "features": listed}).encode()


def box(west, east, **fields):
    """A strip 2 km from south to north, so each 1,000 m of width is 200 ha."""
    return shapely.box(west, 0, east, 2000), fields


def canal(x, **fields):
    return shapely.LineString([(x, -500), (x, 2500)]), fields


def map_layers(choices=None, latitude=-2, **layers):
    files = {
        role: [Upload(f"{role}.geojson", geojson(*features, latitude=latitude))]
        for role, features in layers.items()
    }
    return MapLayers.of(files, Choices.check(choices or {}))


def scenario(choices=None, **layers):
    return map_layers(choices, **layers).landscape().scenario(WHOLE, SETTINGS)


def areas(parts):
    return {part.name: round(part.area_ha) for part in parts}
