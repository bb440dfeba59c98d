"""Layers as GeoJSON and GeoPackage, in WGS 84 longitude and latitude."""

import json
import math
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyogrio.raw
import shapely

from peatdash.formats.gis.source import LON_LAT
from peatdash.formats.gis.values import Layer

_TYPES = {"point": "Point", "line": "LineString", "polygon": "Polygon"}


def write_geojson(layer: Layer) -> bytes:
    fields = {name: [_value(value) for value in values] for name, values in layer.fields.items()}
    features = [
        f'{{"type":"Feature","properties":{_json({k: v[row] for k, v in fields.items()})},'
        f'"geometry":{geometry or "null"}}}'
        for row, geometry in enumerate(shapely.to_geojson(shapely.orient_polygons(layer.shapes)))
    ]
    head = f'{{"type":"FeatureCollection","name":{_json(layer.name)},"features":[\n'
    return (head + ",\n".join(features) + "\n]}\n").encode("utf-8", "replace")


def write_geopackage(layers: Sequence[Layer]) -> bytes:
    """One table for each layer. Names that differ only in letter case are numbered."""
    if not layers:
        raise ValueError("a GeoPackage needs at least one layer")
    with TemporaryDirectory() as folder:
        path = Path(folder, "layers.gpkg")
        for layer, name in zip(layers, _distinct(layer.name for layer in layers), strict=True):
            *fields, key, geometry = _distinct([*layer.fields, "fid", "geom"])
            columns = [_column(values) for values in layer.fields.values()]
            multi = bool((shapely.get_type_id(layer.shapes) > shapely.GeometryType.POLYGON).any())
            pyogrio.raw.write(
                path,
                shapely.to_wkb(layer.shapes),
                [values for values, _ in columns],
                fields,
                field_mask=[missing for _, missing in columns],
                layer=f"layer_{name}" if name.lower().startswith(("gpkg", "sqlite_")) else name,
                driver="GPKG",
                geometry_type=("Multi" if multi else "") + _TYPES[layer.kind],
                promote_to_multi=multi,
                crs=LON_LAT,
                dataset_options={"VERSION": "1.2"},  # older QGIS warns about later versions
                layer_options={"FID": key, "GEOMETRY_NAME": geometry},
            )
        return path.read_bytes()


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=_text)


def _text(value: Any) -> str:
    return value.isoformat() if isinstance(value, date) else str(value)


def _value(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _distinct(names: Iterable[str]) -> list[str]:
    taken: dict[str, str] = {}
    for name in names:
        free, number = name, 1
        while not free or free.lower() in taken:
            number += 1
            free = f"{name}_{number}"
        taken[free.lower()] = free
    return list(taken.values())


def _column(given: Sequence[Any]) -> tuple[Any, Any]:
    """A field as an array of the narrowest type that holds it all, and where it is missing."""
    values = [_value(value) for value in given]
    missing = np.array([value is None for value in values], dtype=bool)
    types = {type(value) for value in values if value is not None}
    huge = any(isinstance(value, int) and abs(value) >= 2**63 for value in values)
    if types == {date} or (types == {datetime} and not any(v and v.tzinfo for v in values)):
        return np.array(values, "datetime64[D]" if types == {date} else "datetime64[ms]"), missing
    if types and types <= {bool, int, float} and not huge:
        dtype = float if float in types else np.int64 if int in types else bool
        return np.array([value or 0 for value in values], dtype), missing
    return np.array([None if value is None else _text(value) for value in values], object), missing
