"""Small layers drawn in metres, on a site whose areas and distances can be worked by hand."""

import json

import numpy as np
import shapely
from pyproj import Proj
from rasterio import Affine
from rasterio.io import MemoryFile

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


def line(*points, **fields):
    return shapely.LineString(points), fields


def raster(cells, cell_m, west=0, north=3000, nodata=None):
    """A GeoTIFF in the site's own metres."""
    rows, columns = cells.shape
    shape = {"height": rows, "width": columns, "count": 1, "dtype": cells.dtype, "nodata": nodata}
    crs = "+proj=laea +lon_0=114 +lat_0=-2 +datum=WGS84"
    transform = Affine(cell_m, 0, west, 0, -cell_m, north)
    with MemoryFile() as file:
        with file.open(driver="GTiff", crs=crs, transform=transform, **shape) as image:
            image.write(cells, 1)
        return file.read()


def terrain(height_m):
    """From x and y in metres, in 10 m cells, with NaN for no data."""
    x, y = np.meshgrid(np.arange(-495.0, 4500, 10), np.arange(2995.0, -1000, -10))
    cells = np.nan_to_num(height_m(x, y) + 0 * x, nan=-9999).astype("float32")
    return raster(cells, 10, west=-500, nodata=-9999)


def map_layers(choices=None, latitude=-2, terrain=None, **layers):
    files = {
        role: [Upload(f"{role}.geojson", geojson(*features, latitude=latitude))]
        for role, features in layers.items()
    }
    if terrain:
        files["terrain"] = [Upload("terrain.tif", terrain)]
    return MapLayers.of(files, Choices.check(choices or {}))


def scenario(choices=None, **layers):
    return map_layers(choices, **layers).landscape().scenario(WHOLE, SETTINGS)


def areas(parts):
    return {part.name: round(part.area_ha) for part in parts}
