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
from numpy.typing import NDArray
from PIL import Image, ImageDraw
from shapely import Geometry, Polygon

from peatdash.arrays import Array, Mask
from peatdash.model.units import Place
from peatdash.present.maps.bands import STEPS, Band
from peatdash.present.maps.legend import LEVELS, OXIDATION

NOWHERE = Place(
    lat=0.0,
    lon=0.0,
    outline=((-3, -2), (3, -2), (3, 2), (-3, 2)),
    label={},
    label_offset_px=(0, 0),
)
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
    spacings = [_drawn_spacing(band, closest_m) for band in bands]
    canals = []
    for band, part, spacing in zip(bands, parts, spacings, strict=True):
        if spacing and part.area > 0:
            canals += _canals(part, spacing, _origin(plan), grid=band.grid)
    notes = []
    if spacings != [band.spacing_m for band in bands]:
        notes.append("dense")
    if not DRAWABLE_HA[0] <= areas.sum() <= DRAWABLE_HA[1]:
        notes.append("not_to_scale")
    x, y = _pixel_centres(place, plan)
    levels = _levels(x, y, plan=plan, cuts=cuts, bands=bands, spacings=spacings)
    return Schematic(
        outline=_on_globe(place, plan),
        parts=tuple(_on_globe(place, part) for part in parts),
        canals=_on_globe(place, shapely.MultiLineString(canals)),
        png=_png(levels, _inside(plan, x, y)),
        notes=tuple(notes),
    )


def _drawn_spacing(band: Band, closest_m: float) -> float | None:
    if band.spacing_m is None or band.spacing_m < closest_m:
        return None
    return band.spacing_m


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
    low = np.full_like(shares, south)
    high = np.full_like(shares, north)
    for _ in range(24):  # each round halves the gap
        middle = (low + high) / 2
        below = shapely.area(shapely.intersection(plan, shapely.box(west, south, east, middle)))
        short = below < shares * plan.area
        low = np.where(short, middle, low)
        high = np.where(short, high, middle)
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


def _pixel_centres(place: Place, plan: Polygon) -> tuple[Array, Array]:
    """The easting of each of the picture's columns, and the northing of each of its rows."""
    west, south, east, north = plan.bounds
    pixel_m = max(east - west, north - south) / _PIXELS
    width = round((east - west) / pixel_m)
    height = round((north - south) / pixel_m)
    x = west + (np.arange(width) + 0.5) * (east - west) / width
    return x, _row_northings(place, south, north, height)


def _levels(
    x: Array,
    y: Array,
    *,
    plan: Polygon,
    cuts: Array,
    bands: Sequence[Band],
    spacings: Sequence[float | None],
) -> NDArray[np.uint8]:
    """Each pixel's colour level."""
    x0, y0 = _origin(plan)
    levels = np.empty((len(y), len(x)), np.uint8)
    band_of_row = np.searchsorted(cuts[1:-1], y)
    for index, (band, spacing) in enumerate(zip(bands, spacings, strict=True)):
        rows = band_of_row == index
        if not (spacing and band.profile_tc_ha_yr):
            levels[rows] = OXIDATION.level(band.mean_tc_ha_yr)
            continue
        levels[rows] = _shade(band, spacing, x - x0)
        if band.grid:  # the nearer canal is the one that gives the greater loss
            levels[rows] = np.maximum(levels[rows], _shade(band, spacing, y[rows] - y0)[:, None])
    return levels


def _inside(plan: Polygon, x: Array, y: Array) -> Mask:
    """The pixels that the plan covers."""
    corner_x, corner_y = shapely.get_coordinates(shapely.segmentize(plan, _LONGEST_EDGE_M)).T
    columns = np.interp(corner_x, x, np.arange(len(x)))
    rows = np.interp(-corner_y, -y, np.arange(len(y)))  # rows run southward
    corners = np.column_stack([columns, rows]).round()
    mask = Image.new("1", (len(x), len(y)))
    ImageDraw.Draw(mask).polygon(corners.ravel().tolist(), fill=1)
    return np.asarray(mask)


def _png(levels: NDArray[np.uint8], inside: Mask) -> bytes:
    image = Image.fromarray(np.where(inside, levels, np.uint8(LEVELS)))
    image.putpalette(OXIDATION.palette().tobytes() + bytes(3))
    file = io.BytesIO()
    image.save(file, "PNG", transparency=LEVELS, compress_level=4)
    return file.getvalue()


def _shade(band: Band, spacing_m: float, offset_m: Array) -> NDArray[np.uint8]:
    """Colour levels along a line that crosses the canals, one of which is at offset 0."""
    to_midfield = 1 - np.abs(2 * (offset_m / spacing_m % 1) - 1)
    return OXIDATION.level(np.interp(to_midfield, STEPS, band.profile_tc_ha_yr))


def _row_northings(place: Place, south: float, north: float, rows: int) -> Array:
    """The middle of each row, top first. Leaflet stretches a picture evenly in Mercator."""
    lat = math.radians(place.lat)
    sin, cos = math.sin(lat), math.cos(lat)
    top, bottom = np.arctanh(sin + np.array([north, south]) * cos / _RADIUS_M)
    mercator = top + (np.arange(rows) + 0.5) * (bottom - top) / rows
    northings: Array = (np.tanh(mercator) - sin) * _RADIUS_M / cos
    return northings
