"""GeoJSON: a feature collection, one feature, or bare geometry."""

import json
from collections.abc import Callable, Iterator
from typing import Any

import shapely

from peatdash.formats.gis import limits, shapes
from peatdash.formats.gis.source import LON_LAT, Features, Source, columns
from peatdash.formats.gis.values import ShapeKind
from peatdash.messages import InputError, Message

_SIMPLE: dict[str, Callable[[Any], Any]] = {
    "Point": shapes.point,
    "LineString": shapes.line,
    "Polygon": shapes.polygon,
}
_MULTI = {
    "MultiPoint": shapely.multipoints,
    "MultiLineString": shapely.multilinestrings,
    "MultiPolygon": shapely.multipolygons,
}


def sources(name: str, text: str, kind: ShapeKind) -> list[Source]:
    limits.check_features(text.count('"Feature"'))
    limits.check_vertices(text.count("["))
    try:
        document = json.loads(text, object_hook=_with_shape, strict=False)
        pairs = list(_features(document))
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(Message("gis.bad_json", line=error.lineno, column=error.colno)) from None
    except (RecursionError, ValueError):
        raise InputError(Message("gis.damaged", format="GeoJSON")) from None
    found = shapes.as_array([shape for shape, _ in pairs])
    features = Features(found, columns([record for _, record in pairs]), _crs(document))
    return [Source(name, lambda: features)] if shapes.holds(found, kind).any() else []


def _with_shape(member: dict[str, Any]) -> dict[str, Any]:
    """Turns coordinates into a shape as they are parsed, which takes a fraction of the memory."""
    kind, coordinates = member.get("type"), member.get("coordinates")
    if isinstance(kind, str) and isinstance(coordinates, list):
        try:
            if kind in _SIMPLE:
                member["coordinates"] = _SIMPLE[kind](coordinates)
            elif kind in _MULTI:
                parts = [_SIMPLE[kind.removeprefix("Multi")](part) for part in coordinates]
                member["coordinates"] = _MULTI[kind](shapes.as_array(parts))
        except (ValueError, TypeError, LookupError, OverflowError, shapely.errors.ShapelyError):
            member["coordinates"] = None
    return member


def _features(document: Any) -> Iterator[tuple[Any, dict[str, Any]]]:
    match document:
        case {"type": "FeatureCollection", "features": list(members)}:
            yield from map(_feature, members)
        case {"type": "GeometryCollection", "geometries": list(members)}:
            yield from map(_feature, members)
        case {"type": "Feature"} | {"type": str(), "coordinates": _}:
            yield _feature(document)
        case _:
            raise InputError(Message("gis.not_geojson"))


def _feature(member: Any) -> tuple[Any, dict[str, Any]]:
    if not isinstance(member, dict):
        return None, {}
    record = member.get("properties")
    record = record if isinstance(record, dict) else {}
    if "id" in member:
        record.setdefault("id", member["id"])
    return _shape(member.get("geometry", member)), record


def _shape(geometry: Any) -> Any:
    match geometry:
        case {"coordinates": shapely.Geometry() as shape}:
            return shape
        case {"geometries": list(members)}:
            return shapely.geometrycollections(shapes.as_array([_shape(m) for m in members]))
    return None


def _crs(document: dict[str, Any]) -> str:
    match document.get("crs"):
        case None:
            return LON_LAT
        case {"properties": {"name": str(name)}} | str(name):
            return name
        case {"properties": {"code": int(code) | str(code)}}:
            return f"EPSG:{code}"
    return "link"  # never followed: like any projection that is not understood, it is asked about
