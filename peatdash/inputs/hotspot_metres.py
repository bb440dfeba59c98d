"""Hotspots whose coordinates are metres: by the zone that the file states, or the one that fits."""

import re

import numpy as np
from pyproj import CRS

from peatdash.arrays import Array, Mask
from peatdash.formats.gis import zones
from peatdash.formats.gis.projection import transformer
from peatdash.formats.gis.source import LON_LAT
from peatdash.formats.tables import InputTable
from peatdash.formats.tables.cells import Cells, as_text
from peatdash.formats.tables.degrees import counts_down
from peatdash.messages import InputError, Message, Question
from peatdash.model.landscape.hotspots import MappedLand

_KEY = "longitude"  # whose unit the user may give as a zone
_ZONE = re.compile(
    r"(?i)(?:wgs\W*84\W*)?(?:utm\W*)?(?:zon[ea]\W*)?(4[6-9]|5[0-4])(?:\.0)?\W*[a-z]*"
)
_IN_HEADER = re.compile(r"(?i)(?:utm|zon[ea])[\W_]*(4[6-9]|5[0-4])(?!\d|\.\d)")
_EPSG = re.compile(r"(?i)(?:epsg\W*)?(\d{4,5})")
_NORTH, _SOUTH = 32600, 32700  # the EPSG code of a UTM zone, less its number
_SOUTHERN = (8e6, 1.01e7)  # the northings that Indonesia has, south of the equator


def names_no_zone(cells: Cells) -> bool:
    """`Zona` also heads the zones of a park or a concession."""
    return not any(_ZONE.fullmatch(as_text(cell)) for cell in cells.values)


def are_metres(x: Array, y: Array) -> Mask:
    """The rows in metres, if most are. One stray row is more likely a slip."""
    metres: Mask = np.abs(x) > 1e4
    if (metres & (np.abs(y) > 180)).mean() > 0.5:
        return metres
    return np.zeros_like(metres)


def _metres(table: InputTable, key: str) -> Array:
    """Without the sign that the reader gives under a header such as "Y (UTM 48S)"."""
    values: Array = table[key]
    return np.abs(values) if counts_down(table.read[key].header) else values


def _in_degrees(x: Array, y: Array, code: int) -> Array:
    """Longitudes and latitudes, as two rows."""
    placed = np.array(transformer(f"EPSG:{code}", LON_LAT).transform(x, y))
    return np.where(np.isfinite(placed), placed, np.nan)


def _stated_zones(table: InputTable) -> Array:
    """Each row's UTM zone, or NaN. Its letter may be a band, so the northing tells the side."""
    cells = table.cells("zone")
    found = [_ZONE.fullmatch(as_text(cell)) for cell in cells.values]
    numbers = np.array([float(each[1]) if each else np.nan for each in found])
    known = np.unique(numbers[~np.isnan(numbers)])
    headers = " ".join(table.read[key].header for key in ("longitude", "latitude"))
    if len(known) == 1:
        return np.full(len(table), known[0])
    if not len(known) and (named := _IN_HEADER.search(headers)):
        return np.full(len(table), float(named[1]))
    return numbers[cells.codes]


def _told(text: str, x: Array, y: Array, table: InputTable) -> int:
    possible = zones.giving(float(np.median(x)), float(np.median(y)))
    written = _EPSG.fullmatch(text.strip())
    code = int(written[1]) if written else zones.code_named(text)
    if code is None or not (code in possible or zones.places_in(code)):
        problem = Message("hotspot_table.no_such_zone", text=text[:30])
        raise InputError(problem).at(table.layout.name)
    return code


def _fitting(x: Array, y: Array, land: MappedLand | None, table: InputTable) -> int:
    """The one projection that puts any of them on the land or, failing that, near it."""
    on_land = {}
    for code in zones.giving(float(np.median(x)), float(np.median(y))):
        placed = _in_degrees(x, y, code)
        lon, lat = placed[:, ~np.isnan(placed).any(axis=0)]
        if land is not None and land.is_near(lon, lat):
            on_land[code] = int(land.holds(lon, lat).sum())
    if not on_land:
        raise InputError(Message("hotspot_table.no_zone_fits")).at(table.layout.name)
    if len(on_land) == 1:
        return next(iter(on_land))
    codes = [f"EPSG:{code}" for code in sorted(on_land, key=lambda code: -on_land[code])]
    names = [f"{code} ({CRS(code).name})" for code in codes]
    problem = Message("hotspot_table.which_zone", names=names)
    raise Question(problem, f"units.{_KEY}", codes).at(table.layout.name)


def from_metres(table: InputTable, rows: Mask, land: MappedLand | None) -> tuple[Array, Message]:
    """The longitudes and latitudes of `rows`, with NaN for any whose zone is missing."""
    x, y = _metres(table, "longitude")[rows], _metres(table, "latitude")[rows]
    low, high = _SOUTHERN
    if low < np.median(x) < high:
        x, y = y, x
    stated = _stated_zones(table)[rows]
    if told := table.reading.units.get(_KEY):
        codes = np.full(len(x), _told(told, x, y, table))
        why = "hotspot_table.zone_told"
    elif np.isnan(stated).all():
        codes = np.full(len(x), _fitting(x, y, land, table))
        why = "hotspot_table.zone_fitted"
    else:
        codes = np.nan_to_num(stated + np.where(y > low, _SOUTH, _NORTH)).astype(int)
        why = "hotspot_table.zone_stated"
    placed = np.full((2, len(x)), np.nan)
    used = np.unique(codes[codes > 0]).tolist()
    for code in used:
        placed[:, codes == code] = _in_degrees(x[codes == code], y[codes == code], code)
    return placed, Message(why, names=[CRS.from_epsg(code).name for code in used])
