"""GeoJSON: a feature collection, one feature, or bare geometry."""

import json
from collections.abc import Callable, Iterator
from typing import Any

import shapely

from peatdash.formats.gis import limits, shapes
from peatdash.formats.gis.shapes import MaybeShape
from peatdash.formats.gis.source import LON_LAT, Features, LayerSource, columns
from peatdash.formats.gis.values import ShapeKind
from peatdash.messages import InputError, Message

_RawJson = Any  # as parsed, before anything is known of it
_Feature = tuple[MaybeShape, dict[str, object]]  # a shape and its attributes
_SIMPLE: dict[str, Callable[[_RawJson], MaybeShape]] = {
    "Point": shapes.point,
    "LineString": shapes.line,
    "Polygon": shapes.polygon,
}
_MULTI = {
    "MultiPoint": shapely.multipoints,
    "MultiLineString": shapely.multilinestrings,
    "MultiPolygon": shapely.multipolygons,
}


def sources(name: str, text: str, kind: ShapeKind) -> list[LayerSource]:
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
    return [LayerSource(name, lambda: features)] if shapes.holds(found, kind).any() else []


def _with_shape(member: dict[str, object]) -> dict[str, object]:
    """Turns coordinates into a shape as they are parsed, which takes a fraction of the memory."""
    kind = member.get("type")
    coordinates = member.get("coordinates")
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


def _features(document: object) -> Iterator[_Feature]:
    match document:
        case {"type": "FeatureCollection", "features": list(members)}:
            yield from map(_feature, members)
        case {"type": "GeometryCollection", "geometries": list(members)}:
            yield from map(_feature, members)
        case {"type": "Feature"} | {"type": str(), "coordinates": _}:
            yield _feature(document)
        case _:
            raise InputError(Message("gis.not_geojson"))


def _feature(member: object) -> _Feature:
    if not isinstance(member, dict):
        return None, {}
    record = member.get("properties")
    if not isinstance(record, dict):
        record = {}
    if "id" in member:
        record.setdefault("id", member["id"])
    return _shape(member.get("geometry", member)), record


def _shape(geometry: object) -> MaybeShape:
    match geometry:
        case {"coordinates": shapely.Geometry() as shape}:
            return shape
        case {"geometries": list(members)}:
            return shapely.geometrycollections(shapes.as_array([_shape(m) for m in members]))
    return None


def _crs(document: dict[str, object]) -> str:
    match document.get("crs"):
        case None:
            return LON_LAT
        case {"properties": {"name": str(name)}} | str(name):
            return name
        case {"properties": {"code": int(code) | str(code)}}:
            return f"EPSG:{code}"
    return "link"  # never followed: like any projection that is not understood, it is asked about
