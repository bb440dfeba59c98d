"""A unit drawn to its area: an outline cut into strata, with canals and a picture of the loss.

Shapes are laid out in metres on an equal-area plane, and handed over as longitude and latitude.
"""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from PIL import Image, ImageDraw
from shapely import Geometry, Polygon

from peatdash.arrays import Array
from peatdash.model.units import Place
from peatdash.present.maps.bands import STEPS, Band
from peatdash.present.maps.legend import LEVELS, OXIDATION

NOWHERE = Place(0.0, 0.0, ((-3, -2), (3, -2), (3, 2), (-3, 2)), {}, (0, 0))
DRAWABLE_HA = (0.01, 1e9)
_RADIUS_M = 6_356_752  # of the sphere whose areas match the WGS 84 ellipsoid's near the equator
_M2_PER_HA = 10_000
_LONGEST_EDGE_M = 50_000  # longer straight edges would bend visibly between projections
_PIXELS = 640  # along the picture's longer side
_MAX_CANALS = 80  # across the outline; more would run together on the screen


@dataclass(frozen=True)
class Schematic:
    outline: Polygon
    parts: tuple[Geometry, ...]  # one for each band, from south to north
    canals: Geometry
    png: bytes  # covers the outline's bounds, in Web Mercator
    notes: tuple[str, ...]  # what could not be drawn, as keys of `map.note`


def draw(place: Place, bands: Sequence[Band]) -> Schematic:
    areas = np.array([band.area_ha for band in bands])
    plan = _plan(place, float(areas.sum()))
    west, south, east, north = plan.bounds
    cuts = _cuts(plan, np.cumsum(areas)[:-1] / areas.sum())
    parts = [plan & shapely.box(west, low, east, high) for low, high in pairwise(cuts)]
    closest_m = max(east - west, north - south) / _MAX_CANALS
    spacings = [b.spacing_m if (b.spacing_m or 0) >= closest_m else None for b in bands]
    canals = [
        line
        for band, part, spacing in zip(bands, parts, spacings, strict=True)
        if spacing and part.area > 0
        for line in _canals(part, spacing, _origin(plan), grid=band.grid)
    ]
    notes = {
        "dense": spacings != [band.spacing_m for band in bands],
        "not_to_scale": not DRAWABLE_HA[0] <= areas.sum() <= DRAWABLE_HA[1],
    }
    return Schematic(
        outline=_on_globe(place, plan),
        parts=tuple(_on_globe(place, part) for part in parts),
        canals=_on_globe(place, shapely.MultiLineString(canals)),
        png=_picture(place, plan, cuts, bands, spacings),
        notes=tuple(note for note, applies in notes.items() if applies),
    )


def outline(place: Place, area_ha: float) -> Polygon:
    return _on_globe(place, _plan(place, area_ha))


def _plan(place: Place, area_ha: float) -> Polygon:
    """The place's shape at this area, in metres east and north of it."""
    area_m2 = float(np.clip(area_ha, *DRAWABLE_HA)) * _M2_PER_HA
    corners = np.array(place.outline, dtype=float)
    return Polygon(corners * math.sqrt(area_m2 / Polygon(corners).area))


def _on_globe(place: Place, shape: Geometry) -> Geometry:
    """The inverse of a cylindrical equal-area projection that is true to scale at the place."""
    lat = math.radians(place.lat)

    def degrees(metres: Array) -> Array:
        x, y = metres.T / _RADIUS_M
        north = np.arcsin(math.sin(lat) + y * math.cos(lat))
        return np.column_stack([place.lon + np.degrees(x / math.cos(lat)), np.degrees(north)])

    return shapely.transform(shapely.segmentize(shape, _LONGEST_EDGE_M), degrees)


def _cuts(plan: Polygon, shares: Array) -> Array:
    """The plan's southern edge, the northing below which each share lies, and its northern edge."""
    west, south, east, north = plan.bounds
    low, high = np.full_like(shares, south), np.full_like(shares, north)
    for _ in range(24):
        middle = (low + high) / 2
        below = shapely.area(shapely.intersection(plan, shapely.box(west, south, east, middle)))
        short = below < shares * plan.area
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return np.concatenate([[south], high, [north]])


def _origin(plan: Polygon) -> tuple[float, float]:
    """Where a canal of every stratum passes, so that strata of one spacing share their canals."""
    return plan.centroid.x, plan.centroid.y


def _canals(
    part: Geometry, spacing_m: float, origin: tuple[float, float], *, grid: bool
) -> list[Geometry]:
    def between(low: float, high: float, zero: float) -> Array:
        steps = np.arange(math.ceil((low - zero) / spacing_m), (high - zero) / spacing_m)
        return np.asarray(zero + spacing_m * steps, dtype=float)

    west, south, east, north = part.bounds
    lines = [[(x, south), (x, north)] for x in between(west, east, origin[0])]
    if grid:
        lines += [[(west, y), (east, y)] for y in between(south, north, origin[1])]
    inside = shapely.get_parts([shapely.LineString(line) & part for line in lines])
    return [line for line in inside if line.length > 0]


def _picture(
    place: Place,
    plan: Polygon,
    cuts: Array,
    bands: Sequence[Band],
    spacings: Sequence[float | None],
) -> bytes:
    west, south, east, north = plan.bounds
    pixel_m = max(east - west, north - south) / _PIXELS
    width, height = round((east - west) / pixel_m), round((north - south) / pixel_m)
    x = west + (np.arange(width) + 0.5) * (east - west) / width
    y = _row_northings(place, south, north, height)
    x0, y0 = _origin(plan)
    levels = np.empty((height, width), np.uint8)
    band_of_row = np.searchsorted(cuts[1:-1], y)
    for index, (band, spacing) in enumerate(zip(bands, spacings, strict=True)):
        rows = band_of_row == index
        if not (spacing and band.profile_tc_ha_yr):
            levels[rows] = OXIDATION.level(band.mean_tc_ha_yr)
            continue
        levels[rows] = _shade(band, spacing, x - x0)
        if band.grid:  # the nearer canal is the one that gives the greater loss
            levels[rows] = np.maximum(levels[rows], _shade(band, spacing, y[rows] - y0)[:, None])

    corner_x, corner_y = shapely.get_coordinates(shapely.segmentize(plan, _LONGEST_EDGE_M)).T
    columns = np.interp(corner_x, x, np.arange(width))
    lines = np.interp(-corner_y, -y, np.arange(height))
    mask = Image.new("1", (width, height))
    ImageDraw.Draw(mask).polygon(np.column_stack([columns, lines]).round().ravel().tolist(), fill=1)
    image = Image.fromarray(np.where(np.asarray(mask), levels, np.uint8(LEVELS)))
    image.putpalette(OXIDATION.palette().tobytes() + bytes(3))
    file = io.BytesIO()
    image.save(file, "PNG", transparency=LEVELS, compress_level=4)
    return file.getvalue()


def _shade(band: Band, spacing_m: float, offset_m: Array) -> np.ndarray:
    """Colour levels along a line that crosses the canals, one of which is at offset 0."""
    to_midfield = 1 - np.abs(2 * (offset_m / spacing_m % 1) - 1)
    return OXIDATION.level(np.interp(to_midfield, STEPS, band.profile_tc_ha_yr))


def _row_northings(place: Place, south: float, north: float, rows: int) -> Array:
    """The middle of each row, top first. Leaflet stretches a picture evenly in Mercator."""
    sin, cos = math.sin(math.radians(place.lat)), math.cos(math.radians(place.lat))
    top, bottom = np.arctanh(sin + np.array([north, south]) * cos / _RADIUS_M)
    mercator = top + (np.arange(rows) + 0.5) * (bottom - top) / rows
    northings: Array = (np.tanh(mercator) - sin) * _RADIUS_M / cos
    return northings
