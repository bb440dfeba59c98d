"""The middle line of a long, narrow shape, such as a channel that was drawn by its outline."""

import numpy as np
import shapely
from shapely import Geometry

from peatdash.arrays import Array, Mask
from peatdash.formats.gis.shapes import MaybeShape, as_array
from peatdash.formats.gis.values import Shapes

WIDEST_M = 60
_LEAST_LENGTHS = 4  # a shape shorter than this many widths is a pond, and not a channel
_FINEST_M = 2.0
_M_PER_DEGREE = 111_000


def of_polygons(polygons: Shapes) -> Shapes:
    """In longitude and latitude, as they come. None for one that is not long and narrow."""
    return as_array([None if polygon is None else _middle(polygon) for polygon in polygons])


def of_outlines(lines: Shapes) -> tuple[Shapes, Mask]:
    """The lines, with any that is a narrow closed outline as its middle; and which those were."""
    lines, replaced = lines.copy(), np.full(len(lines), False)
    for index in np.flatnonzero(shapely.is_ring(lines)):
        middle = _middle(shapely.polygons(shapely.get_coordinates(lines[index])))
        if middle is not None:
            lines[index], replaced[index] = middle, True
    return lines, replaced


def _middle(polygon: Geometry) -> MaybeShape:
    origin = shapely.get_coordinates(polygon)[0]
    metres: Array = _M_PER_DEGREE * np.array([np.cos(np.radians(origin[1])), 1])
    flat = shapely.transform(polygon, lambda points: (points - origin) * metres)
    width_m, length_m = 2 * flat.area / flat.length, flat.length / 2
    if not 0 < width_m <= WIDEST_M or length_m < _LEAST_LENGTHS * width_m:
        return None
    import pygeoops  # it loads geopandas, which takes a second

    # Its own defaults leave out much of a very long shape.
    middle = pygeoops.centerline(
        flat,
        densify_distance=max(width_m, _FINEST_M),
        min_branch_length=2 * width_m,
        simplifytolerance=width_m / 4,
        extend=True,
    )
    if not isinstance(middle, shapely.LineString | shapely.MultiLineString) or middle.is_empty:
        return None
    return shapely.transform(middle, lambda points: points / metres + origin)
